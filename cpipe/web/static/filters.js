// The gallery's questions: on what machine, and what kind of thing. Cards that do not answer them are hidden.
import { byId, element, inWords, replaceKeepingFocus } from "./dom.js";
import { machineOptions, remember, remembered } from "./machine.js";
import { notify, reasonOf } from "./messages.js";
import { call } from "./server.js";

const EVERYTHING = "Everything";
let request = 0;

export function showFilters(machines, cards) {
  let thing = EVERYTHING;

  async function showMachine() {
    const { machine, material } = remembered(machines);
    const materials = machines.find(({ name }) => name === machine)?.materials ?? [];
    const options = materials.map((value) => element("option", { value }, inWords(value)));
    byId("my-machine").value = machine;
    byId("my-material").replaceChildren(element("option", { value: "" }, "As in the example"), ...options);
    byId("my-material").value = material;
    byId("my-material-choice").hidden = materials.length < 2;

    request += 1;
    const own = request;
    byId("things").ariaBusy = "true";
    const shelves = await call("shelves", { machine }).catch((error) => notify(reasonOf(error)));
    if (own !== request) return;
    if (shelves) showCards(shelves);
    byId("things").ariaBusy = "false";
  }

  function showCards(shelves) {
    const things = [EVERYTHING, ...shelves.things.filter((each) => Object.values(shelves.examples).includes(each))];
    if (!things.includes(thing)) thing = EVERYTHING;
    const buttons = things.map((each) => {
      const onclick = () => {
        thing = each;
        showCards(shelves);
      };
      return element("button", { ariaPressed: String(each === thing), onclick }, each);
    });
    replaceKeepingFocus(byId("things"), buttons);
    for (const card of cards) {
      const own = shelves.examples[card.value];
      card.hidden = !own || ![EVERYTHING, own].includes(thing);
    }
    const shown = cards.filter(({ hidden }) => !hidden);
    if (!shown.some(({ tabIndex }) => tabIndex === 0)) shown[0].tabIndex = 0;
  }

  byId("my-machine").replaceChildren(element("option", { value: "" }, "Show all"), ...machineOptions(machines));
  byId("my-machine").onchange = ({ target }) => {
    remember("machine", target.value);
    showMachine();
  };
  byId("my-material").onchange = ({ target }) => remember("material", target.value);
  showMachine();
}
