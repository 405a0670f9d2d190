// The Explore page: its state, and what each control does to it.

import { barrierFormula, inequalities } from "./explore-formulas.js";
import * as picture from "./explore-picture.js";
import { connectPlay } from "./explore-play.js";
import {
  FURTHEST, MOST_WALLS, PRESETS, WEIGHTS, allowedDistance, direction, dot, redundantWall, wholeAngle,
} from "./explore-scene.js";
import { ask, latestSolver, solveOnce } from "./explore-server.js";
import * as story from "./explore-story.js";

const SAVED = "cpipe-explore";
const INCOMING = "cpipe-incoming"; // where the main page looks for a design
const MOST_KEPT = 60; // as the server allows
const MOST_UNDOS = 200;
const FIRST_STEP = 90; // of the μ slider: a little short of half way
const KEY_STEPS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10 };
const DISTANCE_STEP = 0.02;

const byId = (id) => document.getElementById(id);
const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);

function sceneOf({ walls, objective }) {
  return structuredClone({ walls, objective });
}

// What Undo and a reload bring back.
let work = JSON.parse(sessionStorage.getItem(SAVED)) ?? { scene: sceneOf(PRESETS.square), kept: [], chosen: 0 };
const history = [];
let gesture = null; // changes in a row with the same gesture are undone together
let solved = null; // the last answer that had a path
let trouble = null;
let answeredScene = null; // the scene that `trouble` speaks of
let mu = null; // held while the scene changes; null takes FIRST_STEP
let telling = story.welcome;
let keeping = Promise.resolve(); // settles when every path asked for is kept

const solve = latestSolver((answer, { isLatest }) => {
  trouble = answer.trouble ?? null;
  answeredScene = answer.scene;
  if (!trouble) {
    solved = { ...answer, mu: [Infinity, ...answer.mu] };
    picture.drawSolved(solved);
    byId("mu").max = solved.mu.length - 1;
    byId("mu").value = stepOfMu();
    showPoint();
  }
  byId("picture").classList.toggle("trouble", Boolean(trouble));
  byId("picture").setAttribute("aria-busy", !isLatest);
  showControls();
  if (isLatest) tell();
});

/** Apply `edit` to the work, so that it can be undone, and say `sentences` about it. */
function change(sentences, edit, by = null) {
  const before = structuredClone(work);
  edit();
  telling = sentences;
  const isNews = !same(before.scene, work.scene) || before.kept.length !== work.kept.length;
  if (isNews) {
    if (by === null || by !== gesture) history.push(before);
    if (history.length > MOST_UNDOS) history.shift();
    gesture = by;
  }
  refresh();
}

function refresh() {
  sessionStorage.setItem(SAVED, JSON.stringify(work));
  showKept();
  showFormulas();
  showControls();
  if (isSolved() && byId("picture").getAttribute("aria-busy") === "false") return tell();
  byId("picture").setAttribute("aria-busy", true);
  solve(work.scene);
}

function isSolved() {
  return !trouble && same(solved?.scene, work.scene);
}

function tell() {
  const facts = { solved, chosen: work.chosen, step: byId("mu").valueAsNumber, keptCount: work.kept.length };
  if (trouble) say(story.TROUBLES[trouble], { isTrouble: true });
  else if (isSolved()) say(telling(facts), { isTrouble: false });
}

function say(text, { isTrouble }) {
  byId("story").classList.toggle("trouble", isTrouble);
  if (byId("story").textContent !== text) byId("story").textContent = text; // or a screen reader repeats it
}

function stepOfMu() {
  if (mu === null) return FIRST_STEP;
  if (mu === Infinity || mu === 0) return solved.mu.indexOf(mu);
  const gaps = solved.mu.map((value) => Math.abs(Math.log(value / mu)));
  return gaps.indexOf(Math.min(...gaps));
}

function showDial(id, value, text) {
  byId(id).value = value;
  byId(id).setAttribute("aria-valuetext", text);
  byId(`${id}-value`).textContent = text;
}

function showPoint() {
  const step = byId("mu").valueAsNumber;
  const value = solved.mu[step];
  showDial("mu", step, value === Infinity ? "∞" : String(Number(value.toPrecision(3))));
  picture.drawPoint(solved, step);
}

function showControls() {
  const { walls, objective } = work.scene;
  const wall = walls[work.chosen];
  const redundant = solved?.redundant.length === walls.length ? solved.redundant : [];
  picture.drawArrow(objective);
  picture.drawWalls(walls, { redundant, chosen: work.chosen });

  const names = walls.map((_, index) => `Wall ${index + 1}`);
  if (byId("wall").length !== names.length) byId("wall").replaceChildren(...names.map((name) => new Option(name)));
  byId("wall").selectedIndex = work.chosen;
  showDial("objective", objective, `${objective}°`);
  showDial("distance", wall.distance, wall.distance.toFixed(2));
  showDial("angle", wall.angle, `${wall.angle}°`);
  showDial("weight", WEIGHTS.indexOf(wall.weight), `×${wall.weight}`);

  // A scene that has changed since its trouble may have a path by now.
  const mayHavePath = !trouble || !same(answeredScene, work.scene);
  // A button that is truly disabled would drop the keyboard's focus.
  const usable = {
    add: !trouble && walls.length < MOST_WALLS,
    remove: walls.length > 1,
    keep: mayHavePath,
    undo: history.length > 0,
    design: mayHavePath || work.kept.length > 0,
  };
  for (const [id, isUsable] of Object.entries(usable)) byId(id).setAttribute("aria-disabled", !isUsable);
}

function showFormulas() {
  const items = inequalities(work.scene).map((text) => Object.assign(document.createElement("li"), { textContent: text }));
  byId("inequalities").replaceChildren(...items);
  byId("formula").textContent = barrierFormula(work.scene);
}

let keptOnShow = null;

function showKept() {
  const scenes = work.kept.map(({ scene }) => scene);
  if (same(scenes, keptOnShow)) return;
  keptOnShow = scenes;
  picture.drawKept(work.kept);
  byId("kept").replaceChildren(...work.kept.map(keptItem));
}

function keptItem(kept, index) {
  const button = document.createElement("button");
  button.setAttribute("aria-label", `Drop kept path ${index + 1}`);
  button.append(picture.thumbnail(kept), "×");
  button.onclick = () => {
    change(story.kept, () => work.kept.splice(index, 1));
    byId("keep").focus();
  };
  const item = document.createElement("li");
  item.append(button);
  return item;
}

function aim(angle, by) {
  change(story.objective, () => (work.scene.objective = wholeAngle(angle)), by);
}

function setWall(index, values, by) {
  const edit = () => {
    work.chosen = index;
    Object.assign(work.scene.walls[index], values);
  };
  change("weight" in values ? story.weight : story.wall, edit, by);
}

function onPress(id, action) {
  byId(id).onclick = () => {
    if (byId(id).getAttribute("aria-disabled") !== "true") action();
  };
}

/** The answer for the scene as it is now, even if the picture has not caught up or the scene changes again. */
async function presentAnswer() {
  return isSolved() ? solved : solveOnce(sceneOf(work.scene));
}

function keep(answer) {
  if (answer.trouble) return;
  if (work.kept.length >= MOST_KEPT) return say(story.full(), { isTrouble: true });
  const { scene, corners, path } = answer;
  const isNew = !work.kept.some((kept) => same(kept.scene, scene));
  change(story.kept, () => {
    if (isNew) work.kept.push({ scene, corners, path });
  });
}

function onSlide(id, action) {
  byId(id).oninput = () => action(byId(id).valueAsNumber, `${id} ${work.chosen}`);
  byId(id).onpointerdown = () => (gesture = null);
}

onSlide("objective", aim);
onSlide("distance", (distance, by) => setWall(work.chosen, { distance }, by));
onSlide("angle", (angle, by) => setWall(work.chosen, { angle }, by));
onSlide("weight", (step, by) => setWall(work.chosen, { weight: WEIGHTS[step] }, by));

function moveTo(step) {
  if (!solved) return;
  mu = solved.mu[step];
  telling = story.mu;
  showPoint();
  tell();
}

onSlide("mu", moveTo);
connectPlay(byId("play"), byId("mu"), moveTo);
byId("wall").onchange = () => setWall(byId("wall").selectedIndex, {});

onPress("add", async () => {
  const { corners } = await presentAnswer();
  if (!corners) return;
  change(story.wall, () => {
    work.chosen = work.scene.walls.length;
    work.scene.walls.push(redundantWall(work.scene.walls, corners));
  });
});

onPress("remove", () => {
  change(story.removed, () => {
    work.scene.walls.splice(work.chosen, 1);
    work.chosen = Math.min(work.chosen, work.scene.walls.length - 1);
  });
});

onPress("keep", () => {
  const answer = presentAnswer();
  keeping = keeping.then(() => answer).then(keep);
});

onPress("undo", () => {
  work = history.pop();
  gesture = null;
  telling = story.undone;
  refresh();
});

onPress("design", async () => {
  await keeping;
  const scenes = work.kept.length ? work.kept.map(({ scene }) => scene) : [work.scene];
  try {
    const { text } = await ask(byId("repeat").checked ? "repeat" : "design", { scenes });
    sessionStorage.setItem(INCOMING, text);
    location.assign("/");
  } catch {
    say(story.TROUBLES.unanswered, { isTrouble: true });
  }
});

for (const preset of Object.values(PRESETS)) {
  const button = document.createElement("button");
  button.textContent = preset.title;
  button.onclick = () => {
    mu = null;
    change(preset === PRESETS.kleeMinty ? story.kleeMinty : story.welcome, () => {
      work.scene = sceneOf(preset);
      work.chosen = preset.walls.length - 1;
    });
  };
  byId("presets").append(button);
}

/** The number of the wall that an event is on, or null. */
function wallAt(event) {
  const node = event.target.closest("[data-wall]");
  return node ? Number(node.dataset.wall) : null;
}

/** What a drag does: it slides the wall that it starts on, and from anywhere else aims the objective. */
function dragFrom(start) {
  const index = wallAt(start);
  if (index === null) {
    return (event) => {
      const [x, y] = picture.pointOf(event);
      aim((Math.atan2(y, x) * 180) / Math.PI, start);
    };
  }
  const wall = work.scene.walls[index];
  const normal = direction(wall.angle);
  const offset = wall.distance - dot(normal, picture.pointOf(start));
  return (event) => setWall(index, { distance: allowedDistance(offset + dot(normal, picture.pointOf(event))) }, start);
}

byId("picture").onpointerdown = (event) => {
  if (!event.isPrimary || event.button !== 0) return;
  const drag = dragFrom(event);
  byId("picture").setPointerCapture(event.pointerId);
  byId("picture").onpointermove = (move) => move.isPrimary && drag(move);
  drag(event);
};
byId("picture").onlostpointercapture = () => (byId("picture").onpointermove = null);

byId("picture").onkeydown = (event) => {
  const steps = KEY_STEPS[event.key];
  if (!steps) return;
  event.preventDefault();
  const index = wallAt(event);
  if (index === null) return aim(work.scene.objective + steps, event.target);
  const distance = allowedDistance(work.scene.walls[index].distance + steps * DISTANCE_STEP);
  setWall(index, { distance }, event.target);
};

document.onkeydown = (event) => {
  if (event.key !== "z" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  byId("undo").click();
};

byId("distance").min = -FURTHEST;
byId("distance").max = FURTHEST;
byId("weight").max = WEIGHTS.length - 1;
picture.drawPlate();
refresh();
