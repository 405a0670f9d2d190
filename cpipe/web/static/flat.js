// Draws a flat view or a picture in an SVG element. cpipe/emit/paint_layers.py describes the data,
// and draft_view.py beside it what a draft adds.
// Places are millimetres with y up; the SVG has y down.

const SVG = "http://www.w3.org/2000/svg";
const FILLED_SHARE = 0.9; // of the stage, when the whole drawing is fitted
const THINNEST_PEN = 0.8; // pixels; a finer line fades away
const THUMBNAIL_HAIRLINE = 1 / 200; // of the drawing's width
const STEPS_IN_A_MM = 100; // of a draft's points

let idCount = 0;

export class Flat {
  constructor(svg) {
    this.svg = svg;
  }

  /** Takes a view whose kind is "flat" or "picture". */
  load(drawn) {
    this.drawn = drawn;
    this.svg.replaceChildren(...contents(drawn));
    this.pens = this.svg.querySelectorAll("[stroke-width]");
  }

  /** Pixels to a millimetre at zoom 1, on a stage of this size in pixels. */
  fittedScale(width, height) {
    const [left, bottom, right, top] = this.drawn.bounds;
    return FILLED_SHARE * Math.min(width / (right - left), height / (top - bottom));
  }

  /** Draws, and returns the map from a place to its pixel [x, y]. */
  draw(camera, width, height) {
    const [left, bottom, right, top] = this.drawn.bounds;
    const [centreX, centreY] = camera.centre ?? [(left + right) / 2, (bottom + top) / 2];
    const scale = camera.zoom * this.fittedScale(width, height);
    const viewLeft = centreX - (width / 2 + camera.x) / scale;
    const viewTop = centreY + (height / 2 + camera.y) / scale;
    this.svg.setAttribute("viewBox", [viewLeft, -viewTop, width / scale, height / scale]);
    for (const pen of this.pens) {
      pen.style.vectorEffect = "none";
      pen.style.strokeWidth = Math.max(pen.getAttribute("stroke-width"), THINNEST_PEN / scale);
    }
    return ([x, y]) => [(x - viewLeft) * scale, (viewTop - y) * scale];
  }

  /** The whole drawing, as an address for <img>. */
  thumbnail() {
    const box = boxOf(this.drawn.bounds);
    const copy = svgElement("svg", {
      viewBox: [box.x, box.y, box.width, box.height],
      "stroke-width": box.width * THUMBNAIL_HAIRLINE,
    });
    copy.append(svgElement("rect", { ...box, fill: this.drawn.ground ?? "none" }), ...contents(this.drawn));
    return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  }
}

function contents({ png, bounds, pngBounds = bounds, shapes, motifs }) {
  if (motifs) return shapes.flatMap((shape) => draftElementsOf(shape, motifs));
  if (!png) return shapes.flatMap(elementsOf);
  return [svgElement("image", { href: `data:image/png;base64,${png}`, ...boxOf(pngBounds) })];
}

function draftElementsOf(shape, motifs) {
  const d = shape.d ?? shape.copies.map((copy) => pathDataOf(copy, motifs)).join("");
  const elements = elementsOf({ ...shape, d });
  return shape.clip ? clipped(elements, shape.clip) : elements;
}

// The points are placed here, since a transform would stretch the stroke's width too.
function pathDataOf([motif, xx, xy, yx, yy, right, up], motifs) {
  const rounded = (length) => Math.round(length * STEPS_IN_A_MM) / STEPS_IN_A_MM;
  const placed = ([x, y]) => `${rounded(xx * x + xy * y + right)} ${rounded(-(yx * x + yy * y + up))}`;
  return motifs[motif].map((line) => `M${line.map(placed).join("L")}`).join("");
}

function clipped(elements, d) {
  const clip = svgElement("clipPath", { id: newId() }, svgElement("path", { d }));
  return [clip, svgElement("g", { "clip-path": `url(#${clip.id})` }, ...elements)];
}

function elementsOf({ d, fill = "none", stroke = "none", width, wash, tints }) {
  const path = svgElement("path", { d, fill, stroke });
  const elements = [path];
  if (width) {
    path.setAttribute("stroke-width", width);
    path.setAttribute("stroke-linecap", "round");
    path.setAttribute("stroke-linejoin", "round");
  }
  if (wash) {
    const gradient = gradientOf(wash);
    path.setAttribute("fill", `url(#${gradient.id})`);
    elements.push(gradient);
  }
  if (tints) elements.push(...clipped(tints.flatMap(elementsOf), d));
  return elements;
}

function gradientOf({ centre, radius, colours, stops }) {
  const attributes = { id: newId(), gradientUnits: "userSpaceOnUse", cx: centre[0], cy: -centre[1], r: radius };
  const children = stops.map((offset, index) => svgElement("stop", { offset, "stop-color": colours[index] }));
  return svgElement("radialGradient", attributes, ...children);
}

function boxOf([left, bottom, right, top]) {
  return { x: left, y: -top, width: right - left, height: top - bottom };
}

function newId() {
  idCount += 1;
  return `flat-paint-${idCount}`;
}

export function svgElement(name, attributes, ...children) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}
