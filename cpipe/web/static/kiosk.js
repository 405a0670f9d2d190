// The kiosk. The name field and the turned dials are its whole state, and every request carries all of it.
// Nothing that the server says is ever written into the field, so no letter can be lost.
import { showPlainDials } from "./plain-dials.js";
import { Stage } from "./stage.js";

const LABELS = { sides: "Sides", tiling: "Tiles", solid: "Shape", per_leaf: "Lines", eta: "Curve", width: "Thickness" };
const ASK_FOR_HELP = "Something is not working. Please ask for help.";
const DESIGN_CHANGED = "The design has just changed. Have a look, then keep it if you like it.";
const CONFLICT = 409;
const LARGEST_SEED = 99999;
const RETRY_MS = 2000;
const SECOND_PRESS_MS = 1500;

const byId = (id) => document.getElementById(id);
const stage = new Stage(byId("stage"));
let dials = freshDials(); // in the order last turned, so that the server knows which one to stop
let shown = { choice: null };
let drawing = null;
let retry = null;
let keptAt = -Infinity;

function randomSeed() {
  return String(1 + Math.floor(Math.random() * LARGEST_SEED));
}

// Each child starts from a pattern of their own.
function freshDials() {
  return { seed: randomSeed() };
}

function currentChoice() {
  return { name: byId("maker").value, dials: { ...dials } };
}

function isCurrent(choice) {
  return JSON.stringify(choice) === JSON.stringify(currentChoice());
}

async function ask(action, fields) {
  try {
    const response = await fetch(`/api/kiosk/${action}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
    });
    if (response.status === CONFLICT) return { refusal: DESIGN_CHANGED, outdated: true };
    if (response.ok) return await response.json();
  } catch {
    // The server has stopped, which is no more a visitor's business than any other failure.
  }
  return { refusal: ASK_FOR_HELP };
}

function tell({ refusal = "", kept = "" }) {
  byId("refusal").textContent = refusal;
  byId("kept").textContent = kept;
}

// Resolves once the screen shows the present choice. One request runs at a time, so answers cannot cross.
function draw() {
  drawing ??= drawUntilCurrent().finally(() => { drawing = null; });
  return drawing;
}

async function drawUntilCurrent() {
  do {
    const choice = currentChoice();
    const answer = await ask("show", choice);
    // A slider that went too far comes back, unless the visitor has moved on.
    if (answer.dials && isCurrent(choice)) {
      dials = { ...answer.dials };
      choice.dials = answer.dials;
    }
    shown = { ...answer, choice };
    present(answer);
  } while (!isCurrent(shown.choice));
}

function present(answer) {
  if (answer.drawn) stage.show(answer.drawn);
  byId("stage").classList.toggle("refused", Boolean(answer.refusal));
  byId("refusal").textContent = answer.refusal;
  clearTimeout(retry);
  if (!answer.controls) {
    retry = setTimeout(draw, RETRY_MS);
    return;
  }
  const offered = ["seed", ...answer.controls.map(({ name }) => name)];
  dials = Object.fromEntries(Object.entries(dials).filter(([name]) => offered.includes(name)));
  const controls = answer.controls.map((control) => ({
    ...control,
    label: LABELS[control.name] ?? control.label,
    value: dials[control.name] ?? control.value,
  }));
  showPlainDials(byId("controls"), controls, turn);
}

function changed() {
  tell({ refusal: byId("refusal").textContent });
  draw();
}

function turn(name, value) {
  delete dials[name];
  dials[name] = value;
  changed();
}

async function keep() {
  // The picture first catches up with the last letter typed.
  if (drawing || !isCurrent(shown.choice)) await draw();
  if (shown.refusal) return;

  const answer = await ask("keep", { ...shown.choice, version: shown.version });
  if (answer.outdated) {
    dials = freshDials();
    await draw();
  }
  if (answer.refusal) {
    tell(answer);
    return;
  }
  byId("maker").value = "";
  dials = freshDials();
  stage.fit();
  await draw();
  keptAt = performance.now();
  const whose = answer.name ? `${answer.name}, yours` : "Yours";
  tell({ kept: `${whose} is number ${answer.number}.` });
}

byId("maker").oninput = changed;
byId("another").onclick = () => turn("seed", randomSeed());
byId("keeping").onsubmit = async (event) => {
  event.preventDefault();
  // A second press must neither keep an untouched piece nor wipe the number off the screen.
  const isSecondPress = byId("kept").textContent && performance.now() - keptAt < SECOND_PRESS_MS;
  if (byId("choices").disabled || isSecondPress) return;
  byId("choices").disabled = true;
  try {
    await keep();
  } finally {
    byId("choices").disabled = false;
    byId("maker").focus();
  }
};
draw();
