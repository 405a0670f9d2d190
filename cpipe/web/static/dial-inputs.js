// One input for each kind of control. Each gives its `nodes`, and `show(control)` to bring them up to date.
import { element } from "./dom.js";

const MOST_COLOURS = 8;
const SIGNIFICANT_DIGITS = 5;

function shortened(number) {
  return number === null ? "" : String(Number(number.toPrecision(SIGNIFICANT_DIGITS)));
}

// A field that keeps what is being typed in it, whatever the design says meanwhile.
// `finishTyping` commits it, as Enter does.
function typedField(tag, properties, commit) {
  const field = element(tag, { autocomplete: "off", spellcheck: false, ...properties });
  let isTyping = false;
  field.addEventListener("input", () => { isTyping = true; });
  field.finishTyping = () => {
    if (!isTyping) return;
    isTyping = false;
    commit();
  };
  field.addEventListener("change", field.finishTyping);
  field.addEventListener("blur", field.finishTyping);
  field.show = (text) => {
    if (!isTyping && field.value !== text) field.value = text;
  };
  return field;
}

function number({ id, change }) {
  const slider = element("input", { type: "range", id });
  const field = typedField("input", { type: "text", id: `${id}-typed`, placeholder: "auto" }, () => change(field.value.trim()));
  const unit = element("span", { className: "dial-unit" });
  let isHeld = false;
  slider.onpointerdown = () => { isHeld = true; };
  slider.onpointerup = slider.onpointercancel = slider.onblur = () => { isHeld = false; };
  slider.oninput = () => {
    field.value = slider.value;
    change(slider.value, false);
  };
  slider.onchange = () => change(slider.value);

  function show(control) {
    const value = shortened(control.value);
    slider.classList.toggle("dial-unset", control.value === null);
    slider.ariaValueText = value ? `${value} ${control.unit}` : "automatic";
    field.ariaLabel = `${control.label}, typed`;
    unit.textContent = control.unit;
    if (isHeld) return;
    [slider.min, slider.max, slider.step] = control.span;
    slider.value = value;
    field.show(value);
  }
  return { nodes: [slider, field, unit], show };
}

function choice({ id, change }) {
  const select = element("select", { id, onchange: () => change(select.value) });
  let listed = "";

  function show({ options, option_labels: labels, value }) {
    if (listed !== String(options)) {
      listed = String(options);
      select.replaceChildren(...options.map((option) => element("option", { value: option }, labels[option])));
    }
    select.value = value;
  }
  return { nodes: [select], show };
}

// Lettering is drawn as it is typed, and may have several lines. Other text waits for Enter.
function text({ id, change }) {
  const isLettering = id.endsWith("text");
  const properties = isLettering ? { id, rows: 1, dir: "auto" } : { id, type: "text", placeholder: "not set" };
  const field = typedField(isLettering ? "textarea" : "input", properties, () => change(field.value));
  const unit = element("span", { className: "dial-unit" });
  field.addEventListener("input", () => {
    if (isLettering && field.value.trim()) change(field.value, false);
  });

  function show(control) {
    field.show(control.value ?? "");
    unit.textContent = control.unit;
    unit.hidden = !control.unit;
  }
  return { nodes: [field, unit], show };
}

function colour({ id, change }) {
  const picker = element("input", { type: "color", id });
  picker.oninput = () => change(picker.value, false);
  picker.onchange = () => change(picker.value);
  return { nodes: [picker], show: ({ value }) => { picker.value = value ?? "#000000"; } };
}

function colours({ id, change }) {
  const pickers = element("span", { className: "dial-several" });
  const values = () => [...pickers.children].map((picker) => picker.value);
  const button = (sign, ariaLabel, changed) => element("button", {
    type: "button", className: "dial-icon", ariaLabel, title: ariaLabel, onclick: () => change(changed().join(", ")),
  }, sign);
  const more = button("+", "Add a colour", () => [...values(), values().at(-1)]);
  const fewer = button("−", "Remove the last colour", () => values().slice(0, -1));
  pickers.oninput = () => change(values().join(", "), false);
  pickers.onchange = () => change(values().join(", "));

  function show({ label, value }) {
    showEach(pickers, { id, label, values: value }, () => element("input", { type: "color" }));
    value.forEach((each, index) => { pickers.children[index].value = each; });
    more.hidden = value.length >= MOST_COLOURS;
    fewer.hidden = value.length <= 1;
  }
  return { nodes: [pickers, more, fewer], show };
}

function pair({ id, change }) {
  const fields = element("span", { className: "dial-several" });
  const unit = element("span", { className: "dial-unit" });

  function commit() {
    const typed = [...fields.children].map((field) => field.value.trim());
    if (typed.every(Boolean)) change(typed.join(", "));
    else if (!typed.some(Boolean)) change("");
  }

  function show(control) {
    const values = control.value ?? [null, null];
    showEach(fields, { id, label: control.label, values }, () => typedField("input", { type: "text", placeholder: "auto" }, commit));
    const isHalfTyped = control.value === null && fields.contains(document.activeElement);
    if (!isHalfTyped) values.forEach((value, index) => fields.children[index].show(shortened(value)));
    unit.textContent = control.unit;
  }
  return { nodes: [fields, unit], show };
}

// An empty field of a pair whose other field is filled, if `container` has one. Such a pair is not yet in the design.
export function missingHalf(container) {
  const isFilled = (field) => Boolean(field.value.trim());
  const fields = [...container.querySelectorAll(".dial-pair input")];
  return fields.find((field) => !isFilled(field) && [...field.parentElement.children].some(isFilled));
}

// Give `parent` one labelled input for each value.
function showEach(parent, { id, label, values }, make) {
  while (parent.children.length > values.length) parent.lastChild.remove();
  while (parent.children.length < values.length) parent.append(make());
  [...parent.children].forEach((input, index) => {
    input.id = index ? `${id}-${index + 1}` : id;
    input.ariaLabel = `${label} ${index + 1}`;
  });
}

function toggle({ id, change }) {
  const box = element("input", { type: "checkbox", id, onchange: () => change(box.checked) });
  return { nodes: [box], show: ({ value }) => { box.checked = value; } };
}

// The real input lies, unseen, over the file's name, so it takes clicks and keys.
function file({ id, choose }) {
  const input = element("input", { type: "file", id });
  const name = element("span");
  input.onchange = () => {
    if (input.files.length) choose(input.files[0]);
    input.value = "";  // so that the same file can be chosen again
  };

  function show({ value, accept }) {
    input.accept = accept.join(",");
    name.textContent = value ?? "Choose a file…";
  }
  return { nodes: [element("span", { className: "dial-chooser" }, input, name)], show };
}

export const INPUTS = { number, choice, text, colour, colours, pair, switch: toggle, file };
