// A handle over each label and window, which a drag or the arrow keys move. cpipe/emit/overlays.py has the data.
import { element, replaceKeepingFocus } from "./dom.js";
import { setPixels } from "./measures.js";

const LEAST_DRAG = 4; // pixels; less is a click
const KEY_STEP = 1; // mm
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Handles {
  node = element("div", { className: "handles" });
  onMove = null; // takes the settings to write; without it, there are no handles
  #handles = [];
  #scale = 1; // pixels to a millimetre
  #isHeld = false;

  show({ handles = [] }) {
    if (this.#isHeld || !this.onMove) return;
    this.#handles = handles.map((handle) => ({ ...handle, button: this.#button(handle) }));
    replaceKeepingFocus(this.node, this.#handles.map(({ button }) => button));
  }

  /** `toScreen` maps a place in millimetres to its pixel, and `scale` is in pixels to a millimetre. */
  place(toScreen, scale) {
    this.#scale = scale;
    for (const { bounds, button } of this.#handles) {
      const [left, bottom] = toScreen(bounds.slice(0, 2));
      const [right, top] = toScreen(bounds.slice(2));
      setPixels(button, { left, top, width: right - left, height: bottom - top });
      // In a close-up, a drag is meant to slide the picture.
      button.hidden = right - left > this.node.clientWidth || bottom - top > this.node.clientHeight;
    }
  }

  #button({ key, name, at, matrix }) {
    const button = element("button", { className: "handle", ariaLabel: `Move the ${name}`, title: `Drag to move the ${name}` });
    const moveBy = ([right, up]) => {
      const place = matrix.map(([a, b], axis) => `${Number((at[axis] + a * right + b * up).toFixed(1))}mm`);
      this.onMove({ [key]: `[${place.join(", ")}]` });
    };
    let start;
    const dragged = (event) => [event.clientX - start.clientX, event.clientY - start.clientY];
    const letGo = () => {
      this.#isHeld = false;
      button.style.translate = "";
    };
    button.onpointerdown = (event) => {
      event.stopPropagation(); // or the stage would slide
      button.setPointerCapture(event.pointerId);
      start = event;
      this.#isHeld = true;
    };
    button.onpointermove = (event) => {
      if (this.#isHeld) button.style.translate = dragged(event).map((pixels) => `${pixels}px`).join(" ");
    };
    button.onpointercancel = letGo;
    button.onpointerup = (event) => {
      if (!this.#isHeld) return;
      letGo();
      const [right, down] = dragged(event);
      if (Math.hypot(right, down) >= LEAST_DRAG) moveBy([right / this.#scale, -down / this.#scale]);
    };
    button.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      event.stopPropagation();
      moveBy(ARROWS[event.key].map((steps) => steps * KEY_STEP));
    };
    return button;
  }
}
