// The preview: flat drawings and pictures that pan and zoom, and solids that also turn.
import { element } from "./dom.js";
import { Flat, svgElement } from "./flat.js";
import { Handles } from "./handles.js";
import { Measures } from "./measures.js";
import { Orbit } from "./orbit.js";

const LABEL = "Preview. Arrow keys move or turn it, plus and minus zoom, and 0 shows it all.";

// `centre` is the place in millimetres that it looks at and turns about, or null for the middle.
// `x` and `y` shift the picture, in pixels right and down. The angles are radians.
const FITTED_CAMERA = { zoom: 1, centre: null, x: 0, y: 0, bearing: -1.17, elevation: 0.4 };
const LEAST_ZOOM = 0.3;
const MOST_ZOOM = 2000;
const STEEPEST = 1.55; // radians; just short of straight down, past which it would hang upside down

const DRAG_PER_RADIAN = 150; // pixels
const WHEEL_PER_ZOOM = 400; // pixels of scrolling that zoom by a factor of e
const KEY_DRAG = 40; // pixels; an arrow key acts as a drag this long
const KEY_ZOOM = 1.25;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const ZOOM_KEYS = { "+": KEY_ZOOM, "=": KEY_ZOOM, "-": 1 / KEY_ZOOM, _: 1 / KEY_ZOOM };

const LETTER_WIDTH = 8; // pixels that a label needs for each letter, with its padding

const CLOSE_UP_SPAN = 30; // mm across the stage: a stroke can be judged, among enough to know the place
const LEAST_CLOSE_UP = 2; // the zoom for a piece that is hardly larger than that
// Red between white and black, so that it shows on any colour.
const RING_STYLE = {
  position: "absolute",
  translate: "-50% -50%",
  width: "84px",
  height: "84px",
  border: "4px solid #e5192d",
  borderRadius: "50%",
  boxShadow: "0 0 0 3px #fff, inset 0 0 0 3px #fff, 0 0 0 4px #000",
};

document.head.append(element("link", { rel: "stylesheet", href: new URL("stage.css", import.meta.url) }));

export class Stage {
  /** `root` holds an <svg>, a <canvas>, and an element for marks and labels, in that order. */
  constructor(root) {
    this.root = root;
    [this.svg, this.canvas, this.overlay] = root.children;
    this.flat = new Flat(this.svg);
    this.draft = new Flat(svgElement("svg", { class: "draft-picture", role: "img", "aria-label": "A draft of the piece" }));
    this.measures = new Measures();
    this.handles = new Handles();
    this.overlay.before(this.measures.node, this.handles.node);
    this.orbit = null; // made when first needed, as not every browser has WebGL
    this.painter = null; // whichever of the three has the view
    this.pins = []; // each an `element` that stays over the place `at`
    this.ring = null; // the pin that `zoomTo` made
    this.bestBearing = FITTED_CAMERA.bearing; // of the last solid shown
    this.pointers = new Map();
    this.fit();

    root.tabIndex = 0;
    root.setAttribute("role", "application"); // so that a screen reader passes the keys on
    root.setAttribute("aria-label", LABEL);
    root.style.outlineOffset = "-3px";
    this.listen();
  }

  /** Shows all of the view. */
  fit() {
    this.camera = { ...FITTED_CAMERA, ...this.drawn?.camera };
    this.removeRing();
    this.redraw();
  }

  /** Shows a view from cpipe/emit/views.py, and keeps the zoom. */
  show(drawn) {
    const solid = drawn.kind === "solid";
    if (solid) this.orbit ??= new Orbit(this.canvas);
    if (drawn.kind !== this.drawn?.kind) this.camera.centre = null;
    // A form says from where it is best seen. While that stays the same, so does the user's own turning.
    const { bearing, elevation } = drawn.camera ?? FITTED_CAMERA;
    if (solid && bearing !== this.bestBearing) {
      this.bestBearing = bearing;
      Object.assign(this.camera, { bearing, elevation });
    }
    this.drawn = drawn;
    this.painter = solid ? this.orbit : this.flat;
    if (drawn.isDraft) this.painter = this.draft;
    this.painter.load(drawn);
    if (drawn.isDraft) this.svg.after(this.draft.svg);
    else this.draft.svg.remove();
    this.svg.toggleAttribute("hidden", this.painter !== this.flat);
    this.canvas.toggleAttribute("hidden", !solid);
    this.root.style.background = drawn.ground ?? "";
    this.measures.show(drawn);
    this.handles.show(drawn);

    const marks = (drawn.marks ?? []).map(({ at, code }) => pin(at, { className: "mark", title: code }));
    const labels = (drawn.labels ?? []).map(labelPin);
    this.pins = [...marks, ...labels];
    this.removeRing();
    this.overlay.replaceChildren(...this.pins.map(({ element }) => element));
    this.redraw();
  }

  /**
   * Looks closely at a place, [x, y] or [x, y, z] in millimetres, and rings it until the next `show` or `fit`.
   * Returns false, and does nothing, in a view that has no places: the sheets, a mock-up or a picture.
   */
  zoomTo(place) {
    if (!this.drawn?.marks) return false;
    const [x, y, z = 0] = place;
    const centre = [x, y, z];
    const { clientWidth: width, clientHeight: height } = this.root;
    const wantedScale = Math.min(width, height) / CLOSE_UP_SPAN;
    const zoom = wantedScale / this.painter.fittedScale(width, height);
    // On a hidden stage that is not a number.
    Object.assign(this.camera, { centre, x: 0, y: 0, zoom: clamp(zoom || 0, LEAST_CLOSE_UP, MOST_ZOOM) });

    this.removeRing();
    this.ring = { ...pin(centre, { className: "ring" }), place };
    Object.assign(this.ring.element.style, RING_STYLE);
    this.overlay.append(this.ring.element);
    this.redraw();
    return true;
  }

  /**
   * Zooms to the next mark with a finding's code. Returns false if this view has none.
   * Unlike a finding's own places, marks allow for mirroring and for where a batch's pieces are shown.
   */
  zoomToFinding(code) {
    const marks = (this.drawn?.marks ?? []).filter((mark) => mark.code === code);
    if (marks.length === 0) return false;
    const current = marks.findIndex(({ at }) => at === this.ring?.place);
    return this.zoomTo(marks[(current + 1) % marks.length].at);
  }

  /** A small picture of what is shown, as an address for <img>. */
  thumbnail() {
    this.redraw();
    return this.painter.thumbnail();
  }

  /** Draws with the present camera and size. */
  redraw() {
    const { clientWidth: width, clientHeight: height } = this.root;
    if (!this.painter || !width || !height) return;
    const toScreen = this.painter.draw(this.camera, width, height);
    const pins = this.ring ? [...this.pins, this.ring] : this.pins;
    const scale = this.camera.zoom * this.painter.fittedScale(width, height);
    this.measures.place(toScreen);
    this.handles.place(toScreen, scale);
    for (const { at, element, room } of pins) {
      if (room) element.hidden = room * scale < LETTER_WIDTH * element.textContent.length;
      const [x, y] = toScreen(at);
      element.style.left = `${x}px`;
      element.style.top = `${y}px`;
    }
  }

  listen() {
    const { root } = this;
    const release = (event) => this.pointers.delete(event.pointerId);
    root.addEventListener("pointerdown", (event) => {
      root.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, event);
    });
    root.addEventListener("pointermove", (event) => this.drag(event));
    root.addEventListener("pointerup", release);
    root.addEventListener("pointercancel", release);
    root.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    root.addEventListener("keydown", (event) => this.press(event));
    root.addEventListener("dblclick", () => this.fit());
    // The handles' layer fills the stage only once its stylesheet has come.
    const resizing = new ResizeObserver(() => this.redraw());
    for (const each of [root, this.handles.node]) resizing.observe(each);
  }

  press(event) {
    // Those belong to the browser, which zooms the whole page with them.
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      const [right, down] = ARROWS[event.key];
      this.move(KEY_DRAG * right, KEY_DRAG * down, event);
    } else if (event.key in ZOOM_KEYS) {
      this.zoomBy(ZOOM_KEYS[event.key], { x: 0, y: 0 });
    } else if (event.key === "0") {
      this.fit();
    } else {
      return;
    }
    event.preventDefault();
  }

  scroll(event) {
    event.preventDefault();
    this.zoomBy(Math.exp(-event.deltaY / WHEEL_PER_ZOOM), this.fromMiddle(event));
  }

  drag(event) {
    const before = this.pointers.get(event.pointerId);
    if (!before) return;
    this.pointers.set(event.pointerId, event);
    const otherFinger = [...this.pointers.values()].find((pointer) => pointer !== event);
    if (otherFinger) {
      const spread = pixelsApart(event, otherFinger) / pixelsApart(before, otherFinger);
      this.zoomBy(spread, this.fromMiddle(otherFinger));
    } else {
      this.move(event.clientX - before.clientX, event.clientY - before.clientY, event);
    }
  }

  // A solid turns, unless Shift is held; anything else slides.
  move(right, down, { shiftKey }) {
    const { camera } = this;
    if (this.drawn?.kind === "solid" && !shiftKey) {
      camera.bearing -= right / DRAG_PER_RADIAN;
      camera.elevation = clamp(camera.elevation + down / DRAG_PER_RADIAN, -STEEPEST, STEEPEST);
    } else {
      camera.x += right;
      camera.y += down;
    }
    this.redraw();
  }

  // `still` is the point that does not move, in pixels from the stage's middle.
  zoomBy(wanted, still) {
    const { camera } = this;
    const factor = clamp(camera.zoom * wanted, LEAST_ZOOM, MOST_ZOOM) / camera.zoom;
    camera.x = still.x + factor * (camera.x - still.x);
    camera.y = still.y + factor * (camera.y - still.y);
    camera.zoom *= factor;
    this.redraw();
  }

  fromMiddle({ clientX, clientY }) {
    const box = this.root.getBoundingClientRect();
    return { x: clientX - box.left - box.width / 2, y: clientY - box.top - box.height / 2 };
  }

  removeRing() {
    this.ring?.element.remove();
    this.ring = null;
  }
}

function pin(at, properties) {
  return { at, element: Object.assign(document.createElement("span"), properties) };
}

// A label shows only while its piece is wide enough for it, so that it covers no other.
function labelPin({ at, text, room }) {
  const label = pin(at, { className: "label", textContent: text });
  label.element.style.whiteSpace = "nowrap";
  return { ...label, room };
}

// At least 1, since it is divided by.
function pixelsApart(first, second) {
  return Math.max(1, Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY));
}

function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}
