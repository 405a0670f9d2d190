// The gallery: a card for each example, and the designs that are in the folder.
import { byId, element, inWords } from "./dom.js";
import { showFilters } from "./filters.js";

// `contents` is the server's; `onExample` is given {name, text}, and `onDesign` a file's name.
export function openGallery(contents, { onExample, onDesign }) {
  const dialog = byId("gallery");
  const choosing = (choose, choice) => () => {
    choose(choice);
    dialog.close();
  };
  const designs = contents.designs.map((name) => element("button", { onclick: choosing(onDesign, name) }, name));
  byId("designs").replaceChildren(...designs);
  byId("own").hidden = !designs.length;

  const grid = byId("examples");
  const lastChosen = grid.querySelector("[tabindex='0']")?.value;
  const cards = contents.examples.map((example) => card(example, choosing(onExample, example)));
  grid.replaceChildren(...cards);
  grid.onkeydown = (event) => moveFocus(event, cards.filter(({ hidden }) => !hidden));
  showFilters(contents.machines, cards);
  byId("close-gallery").onclick = () => dialog.close();
  dialog.showModal();
  cards.find(({ value }) => value === lastChosen)?.focus();
  if (!lastChosen) cards[0].focus({ preventScroll: true });
}

function card({ name, summary }, onclick) {
  const picture = element("img", { src: `thumbnails/${name}`, alt: "", loading: "lazy" });
  const words = [element("strong", {}, inWords(name)), element("span", {}, summary)];
  const button = element("button", { value: name, tabIndex: -1, onclick }, picture, ...words);
  // The cards are one stop for Tab, and the arrow keys move among them.
  button.onfocus = () => {
    for (const other of button.parentElement.children) other.tabIndex = -1;
    button.tabIndex = 0;
  };
  return button;
}

function moveFocus(event, cards) {
  const index = cards.indexOf(document.activeElement);
  const columns = cards.filter(({ offsetTop }) => offsetTop === cards[0].offsetTop).length;
  const targets = {
    ArrowLeft: index - 1,
    ArrowRight: index + 1,
    ArrowUp: index - columns,
    ArrowDown: index + columns,
    Home: 0,
    End: cards.length - 1,
  };
  if (!(event.key in targets)) return;
  event.preventDefault();
  cards[targets[event.key]]?.focus();
}
