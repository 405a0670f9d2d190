// Draws a flat view or a picture in an SVG element. cpipe/emit/paint_layers.py describes the data.
// Places are millimetres with y up; the SVG has y down.

const SVG = "http://www.w3.org/2000/svg";
const FILLED_SHARE = 0.9; // of the stage, when the whole drawing is fitted
const THINNEST_PEN = 0.8; // pixels; a finer line fades away
const THUMBNAIL_HAIRLINE = 1 / 200; // of the drawing's width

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

function contents({ png, bounds, pngBounds = bounds, shapes }) {
  if (!png) return shapes.flatMap(elementsOf);
  return [svgElement("image", { href: `data:image/png;base64,${png}`, ...boxOf(pngBounds) })];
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
  if (tints) {
    const clip = svgElement("clipPath", { id: newId() }, svgElement("path", { d }));
    elements.push(clip, svgElement("g", { "clip-path": `url(#${clip.id})` }, ...tints.flatMap(elementsOf)));
  }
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

function svgElement(name, attributes, ...children) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}
