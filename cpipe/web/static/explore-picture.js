// Drawing. Points are in the region's units with y up; the SVG has y down.

import { levelCurves, levelThrough } from "./explore-levels.js";
import { FURTHEST, along, direction } from "./explore-scene.js";

const UNIT = 100; // SVG units in one of the region's
const PLATE = 1.76; // radius
const TICK = 0.04;
const TICK_DEGREES = 15;
const TANGENT_REACH = 0.6;
const NAME_OFFSET = 0.22;
const LONGEST_FORCE = 0.55;
const FORCE_HEAD = 0.06;
const HEAD_DEGREES = 152; // from the way that an arrow points to each barb
const ORIGIN = [0, 0];

const byId = (id) => document.getElementById(id);

function element(tag, attributes = {}, children = []) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function onScreen([x, y]) {
  return `${(x * UNIT).toFixed(2)} ${(-y * UNIT).toFixed(2)}`;
}

const line = (points) => `M${points.map(onScreen).join("L")}`;
const ring = (points) => `${line(points)}Z`;

function place(node, point, angle = 0) {
  node.setAttribute("transform", `translate(${onScreen(point)}) rotate(${-angle})`);
}

/** A line through a point, square to an angle. */
function across(point, angle, reach) {
  const sideways = direction(angle + 90);
  return line([along(point, sideways, -reach), along(point, sideways, reach)]);
}

/** Where a pointer event is, in the region's units. */
export function pointOf(event) {
  const toPicture = byId("picture").getScreenCTM().inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPicture);
  return [x / UNIT, -y / UNIT];
}

export function drawPlate() {
  let ticks = "";
  for (let angle = 0; angle < 360; angle += TICK_DEGREES) {
    ticks += line([PLATE, PLATE + TICK].map((radius) => along(ORIGIN, direction(angle), radius)));
  }
  byId("ticks").setAttribute("d", ticks);
}

export function drawArrow(angle) {
  const arrow = byId("arrow");
  place(arrow, along(ORIGIN, direction(angle), PLATE), angle);
  arrow.setAttribute("aria-valuenow", angle);
  arrow.setAttribute("aria-valuetext", `${angle} degrees`);
}

function newLine(index) {
  return element("g", { "data-wall": index }, [element("path", { class: "line" }), element("path", { class: "grip" })]);
}

function newHandle(index) {
  const attributes = {
    class: "handle",
    role: "slider",
    tabindex: 0,
    "data-wall": index,
    "aria-label": `Distance of wall ${index + 1}`,
    "aria-valuemin": -FURTHEST,
    "aria-valuemax": FURTHEST,
  };
  const parts = [element("circle", { class: "reach", r: 20 }), element("circle", { class: "knob", r: 7.5 })];
  return element("g", attributes, [...parts, element("text", {}, [index + 1])]);
}

/** Nodes are reused, so that focus and a drag outlive a redraw. */
function resize(parent, count, make) {
  while (parent.children.length > count) parent.lastChild.remove();
  while (parent.children.length < count) parent.append(make(parent.children.length));
}

export function drawWalls(walls, { redundant, chosen }) {
  resize(byId("lines"), walls.length, newLine);
  resize(byId("handles"), walls.length, newHandle);
  walls.forEach((wall, index) => {
    const group = byId("lines").children[index];
    const handle = byId("handles").children[index];
    const foot = along(ORIGIN, direction(wall.angle), wall.distance);
    for (const path of group.children) path.setAttribute("d", across(foot, wall.angle, PLATE));
    group.style.setProperty("--heft", 0.8 + Math.log10(wall.weight) / 2);
    place(handle, foot);
    handle.setAttribute("aria-valuenow", wall.distance);
    for (const node of [group, handle]) {
      node.classList.toggle("redundant", Boolean(redundant[index]));
      node.classList.toggle("chosen", index === chosen);
    }
  });
}

export function drawSolved(solved) {
  byId("region").setAttribute("d", ring(solved.corners));
  byId("outline").setAttribute("d", ring(solved.corners));
  byId("levels").replaceChildren(...levelCurves(solved).map((curve) => element("path", { d: ring(curve) })));
  byId("path").setAttribute("d", line(solved.path));
  place(byId("centre"), solved.path[0]);
  place(byId("optimum"), solved.path.at(-1));
}

/** An arrow from a point. `strength` is a share of the strongest force. */
function forceArrow(point, angle, strength, kind) {
  const length = strength * LONGEST_FORCE;
  const tip = along(point, direction(angle), length);
  const barb = (turn) => along(tip, direction(angle + turn), Math.min(FORCE_HEAD, length / 2));
  return element("path", { class: kind, d: line([point, tip]) + line([barb(HEAD_DEGREES), tip, barb(-HEAD_DEGREES)]) });
}

function drawForces({ scene, stops, pulls, pushes, redundant }, step) {
  const arrows = scene.walls.map((wall, index) =>
    forceArrow(stops[step], wall.angle + 180, pushes[step][index], redundant[index] ? "push redundant" : "push"),
  );
  byId("forces").replaceChildren(...arrows, forceArrow(stops[step], scene.objective, pulls[step], "pull"));
}

/** The point at one of the path's stops, its forces, its level curve, and the line of equal objective that touches it. */
export function drawPoint(solved, step) {
  const point = solved.stops[step];
  const angle = solved.scene.objective;
  place(byId("point"), point);
  drawForces(solved, step);
  place(byId("point-name"), along(point, direction(angle + 50), NAME_OFFSET));
  byId("travelled").setAttribute("d", line(solved.stops.slice(0, step + 1)));
  byId("level").setAttribute("d", ring(levelThrough(solved, point)));
  byId("tangent").setAttribute("d", across(point, angle, TANGENT_REACH));
}

export function drawKept(kept) {
  byId("kept-paths").replaceChildren(...kept.map(({ path }) => element("path", { d: line(path) })));
}

export function thumbnail({ corners, path }) {
  const shapes = [element("path", { d: ring(corners) }), element("path", { d: line(path) })];
  return element("svg", { viewBox: "-170 -170 340 340", "aria-hidden": true }, shapes);
}
