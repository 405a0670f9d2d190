// The kiosk's few large dials. They are updated in place, so one that is being dragged stays under the finger.
import { element } from "./dom.js";

const SIMPLE = ["sides", "tiling", "solid", "flower", "per_leaf", "eta", "width"];

function makeControl({ name, label, options, option_labels: labels, span, unit }, turn) {
  const [min, max, step] = span;
  const input = options.length
    ? element("select", {}, ...options.map((option) => element("option", { value: option }, labels?.[option] ?? option)))
    : element("input", span.length ? { type: "range", min, max, step } : { type: "text" });
  const reading = span.length ? [element("output")] : [];
  input.id = `control-${name}`;
  input.showValue = (value) => reading.forEach((output) => { output.textContent = `${value} ${unit}`; });
  input.addEventListener("input", () => {
    input.showValue(input.value);
    if (input.value.trim()) turn(name, input.value);
  });
  return element("label", { className: SIMPLE.includes(name) ? "" : "detail" }, label, input, ...reading);
}

export function showPlainDials(root, controls, turn) {
  const shape = JSON.stringify(controls.map(({ name, label, options }) => [name, label, options]));
  if (root.dataset.shape !== shape) {
    root.dataset.shape = shape;
    root.replaceChildren(...controls.map((control) => makeControl(control, turn)));
  }
  for (const { name, value, span } of controls) {
    const input = root.querySelector(`#control-${name}`);
    if (span.length && value > Number(input.max)) input.max = Math.max(span[1], value);
    if (input.value !== String(value)) input.value = value;
    input.showValue(value);
  }
}
