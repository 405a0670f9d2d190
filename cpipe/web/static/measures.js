// Words over the picture: its dimensions, the bed, and the sign of a draft. cpipe/emit/overlays.py has the data.
import { element } from "./dom.js";

const OFFSET = 10; // pixels from the piece to a dimension's line
const PLAN_SIZE = [96, 48]; // pixels that the bed and the piece on it must fit in

export class Measures {
  node = element("div", { className: "measures" });
  #lines = []; // along the width and the height, or none
  #bounds;

  show({ measures = {}, bounds, isDraft }) {
    const { size, sides = [], bed } = measures;
    this.#bounds = bounds;
    this.#lines = sides.map((side) => element("div", { className: "dimension" }, words(side)));
    this.node.replaceChildren(...this.#lines);
    if (size && !sides.length) this.node.append(words(size, "whole-size"));
    if (bed) this.node.append(bedPlan(bed));
    if (isDraft) this.node.append(words("Draft", "draft-sign"));
  }

  /** `toScreen` maps a place in millimetres to its pixel. */
  place(toScreen) {
    if (!this.#lines.length) return;
    const [left, bottom] = toScreen(this.#bounds.slice(0, 2));
    const [right, top] = toScreen(this.#bounds.slice(2));
    const [across, up] = this.#lines;
    setPixels(across, { left, top: bottom + OFFSET, width: right - left });
    setPixels(up, { left: left - OFFSET, top: bottom, width: bottom - top });
  }
}

export function setPixels(node, lengths) {
  for (const [name, pixels] of Object.entries(lengths)) node.style[name] = `${pixels}px`;
}

function words(text, className = "") {
  return element("div", { className: `words ${className}` }, text);
}

// The bed and the piece to one scale. The piece is turned if it fits only that way.
function bedPlan(bed) {
  const fits = (size) => size.every((side, axis) => side <= bed.size[axis]);
  const turned = [...bed.piece].reverse();
  const piece = fits(turned) && !fits(bed.piece) ? turned : bed.piece;
  const scale = Math.min(...PLAN_SIZE.map((room, axis) => room / Math.max(piece[axis], bed.size[axis])));
  const box = (className, [width, depth]) => {
    const node = element("div", { className });
    setPixels(node, { width: width * scale, height: depth * scale });
    return node;
  };
  const plan = element("div", { className: "bed-plan" }, box("bed-piece", piece), box("bed-edge", bed.size));
  return element("div", { className: "words bed" }, plan, `Bed ${bed.words}`);
}
