// The page holds one thing, a history of the design's text. Controls and typing add to it, and all else shows it.
import { byId, inWords, setAvailable } from "./dom.js";
import { acceptFiles } from "./dropping.js";
import { createEditor } from "./editor.js";
import { openGallery } from "./gallery.js";
import { History, sourceKey } from "./history.js";
import { remembered } from "./machine.js";
import { dismissNotice, notify, reasonOf, showError } from "./messages.js";
import { Panel } from "./panel.js";
import { Preview } from "./preview.js";
import { Saving } from "./saving.js";
import { call } from "./server.js";

const INCOMING = "cpipe-incoming"; // where Explore leaves a design
const EDITOR_OPEN = "cpipe-editor-open";
const TYPING_DRAW_MS = 150; // a pause in typing this long draws the text
const TYPING_STEP_MS = 800; // and one this long ends a step of Undo

const contents = await call("contents");
const history = new History(contents.id);
const editor = createEditor(byId("editor"), { onInput: typed });
const preview = new Preview(history, { onError: showMistakes, onCure: (finding) => panel.cure(finding), onPart: choosePart });
const panel = new Panel(history, preview, contents.mostFileBytes);
const saving = new Saving(history, panel, () => {
  dismissNotice();
  redraw();
});

let shown = null; // the version that the page last showed
let isTyping = false;
let isExploring = false;
let drawTimer;
let stepTimer;

function typed(text) {
  isTyping = true;
  history.edit(text, "typing");
  isTyping = false;
  clearTimeout(stepTimer);
  stepTimer = setTimeout(() => history.endGesture("typing"), TYPING_STEP_MS);
}

function showCurrent() {
  const version = history.current;
  const isOtherDesign = !shown || sourceKey(shown) !== sourceKey(version);
  const isOtherText = shown?.text !== version.text;
  shown = version;
  showHeader(version.source);
  if (editor.getText() !== version.text) editor.setText(version.text);
  if (isOtherDesign && isOtherText) {
    preview.part = 0;
    panel.forgetRecent();
  }
  if (!isOtherDesign && !isOtherText) return;
  clearTimeout(drawTimer);
  if (isTyping) drawTimer = setTimeout(redraw, TYPING_DRAW_MS);
  else redraw();
}

function showHeader(source) {
  const name = source.design ?? inWords(source.draft);
  document.title = `${name} · cpipe`;
  byId("file-name").textContent = name;
  byId("status").textContent = statusOf(source);
  setAvailable(byId("save"), !history.isSaved);
  setAvailable(byId("undo"), history.canUndo);
  setAvailable(byId("redo"), history.canRedo);
}

function statusOf(source) {
  if (source.draft) return "Not saved yet";
  return history.isSaved ? "Saved" : "Unsaved changes";
}

function redraw() {
  panel.refresh();
  return preview.draw();
}

function choosePart(index) {
  preview.part = index;
  return redraw();
}

function showMistakes(error) {
  editor.showProblems((error?.problems ?? []).filter(({ line }) => line));
  showError(error, (line) => {
    byId("source").open = true;
    editor.goToLine(line);
  });
}

async function openDesign(name) {
  try {
    history.openFile(await call("read", {}, { design: name }));
  } catch (error) {
    notify(reasonOf(error));
  }
}

// An example opens suited to the user's machine, if there is one.
async function openExample({ name, text }) {
  const workshop = remembered(contents.machines);
  if (!workshop.machine) return history.openDraft(name, text);
  byId("side").ariaBusy = "true";
  const suited = await call("suit", { text, ...workshop }, { draft: name }).catch((error) => {
    notify(`This example is not set up for your machine. ${reasonOf(error)}`);
  });
  history.openDraft(name, suited?.text ?? text);
  byId("side").ariaBusy = "false";
}

function showGallery(latestContents) {
  openGallery(latestContents, {
    onExample: (example) => leaveFor(() => openExample(example)),
    onDesign: (name) => leaveFor(() => openDesign(name)),
  });
}

// Turn to another design, and say how to get back to any edits.
function leaveFor(open) {
  const left = history.current;
  dismissNotice();
  if (left?.isEdit && !history.isSaved) {
    notify("Your unsaved changes are kept.", { label: "Go back to them", run: () => history.restore(left) });
  }
  open();
}

function onShortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector("dialog[open]")) return;
  const shortcuts = {
    s: () => (event.shiftKey ? saving.askForName() : saving.save()),
    z: () => (event.shiftKey ? history.redo() : history.undo()),
    y: () => history.redo(),
  };
  const run = shortcuts[event.key.toLowerCase()];
  if (!run) return;
  event.preventDefault();
  run();
}

// Open on what this tab had before, or else the served design, or else the gallery over a first design.
async function start() {
  const incoming = sessionStorage.getItem(INCOMING);
  sessionStorage.removeItem(INCOMING);
  if (history.current) showCurrent();
  else if (contents.served) await openDesign(contents.served);
  if (incoming) leaveFor(() => history.openDraft("my-paths", incoming, { isEdit: true }));
  if (history.current) return;
  history.openDraft("untitled", contents.starter);
  showGallery(contents);
}

history.addEventListener("change", showCurrent);
byId("folder").textContent = contents.folder;
byId("undo").onclick = () => history.undo();
byId("redo").onclick = () => history.redo();
byId("parts").onchange = () => choosePart(byId("parts").selectedIndex);
byId("open-gallery").onclick = async () => {
  await panel.catchUp(); // or a waiting change would be made to the next design
  call("contents").then(showGallery, (error) => notify(reasonOf(error)));
};
byId("controls").addEventListener("input", () => setAvailable(byId("save"), true));
byId("source").open = sessionStorage.getItem(EDITOR_OPEN) === "true";
byId("source").ontoggle = () => sessionStorage.setItem(EDITOR_OPEN, byId("source").open);
acceptFiles((file) => {
  byId("gallery").close();
  panel.useFile(file);
});
addEventListener("keydown", onShortcut);

// The history outlives a visit to Explore, but not the tab.
for (const link of document.links) {
  link.onclick = async (event) => {
    isExploring = true;
    if (!panel.isWorking) return;
    event.preventDefault();
    await panel.catchUp();
    location.assign(link.href);
  };
}
addEventListener("beforeunload", (event) => {
  if ((history.hasUnsavedWork || panel.isWorking) && !isExploring) event.preventDefault();
  isExploring = false;
});

await start();
