// The controls of a design. Rows are updated in place, so focus, open folds and a dragged slider all stay.
import { INPUTS } from "./dial-inputs.js";
import { element } from "./dom.js";
import { machineInput } from "./machine.js";
import { thumbnails } from "./thumbnails.js";

const MAIN = "";
const CLEARED = "";
const panels = new WeakMap();

// `handlers.onChange(name, value, isFinal)` gets a string, which is empty to clear the key; `isFinal` is false
// while a drag or typing goes on. `handlers.onFile(name, file)` gets a File. `extras` stands before the first fold.
export function showControls(container, controls, handlers, extras) {
  if (!panels.has(container)) panels.set(container, { rows: new Map(), folds: new Map() });
  const panel = panels.get(container);
  panel.handlers = handlers;
  container.classList.add("dials");

  const focused = container.contains(document.activeElement) ? document.activeElement : null;
  const rowsByFold = new Map();
  const rows = new Map();
  for (const control of controls) {
    const row = rowFor(panel, control);
    row.show(control);
    rows.set(control.name, row);
    if (!rowsByFold.has(control.fold)) rowsByFold.set(control.fold, []);
    rowsByFold.get(control.fold).push(row.node);
  }
  panel.rows = rows;

  const folds = [];
  for (const [title, nodes] of rowsByFold) {
    const fold = foldFor(panel, title);
    arrange(fold.body, nodes);
    folds.push(fold.node);
    if (title === MAIN) folds.push(extras);
  }
  arrange(container, folds);
  if (focused && focused !== document.activeElement) document.getElementById(focused.id)?.focus();
}

// Give `parent` these children, moving none that is already in order, since a moved element loses focus.
function arrange(parent, nodes) {
  for (const child of [...parent.children]) {
    if (!nodes.includes(child)) child.remove();
  }
  nodes.forEach((node, index) => {
    if (parent.children[index] !== node) parent.insertBefore(node, parent.children[index] ?? null);
  });
}

// A member's fold stays open when its kind, which follows the colon, changes.
function foldFor(panel, title) {
  const [key] = title.split(":");
  if (!panel.folds.has(key)) {
    const body = element("div", { className: "dial-list" });
    const summary = element("summary");
    const node = title === MAIN ? body : element("details", { className: "dial-fold" }, summary, body);
    panel.folds.set(key, { node, body, summary });
  }
  const fold = panel.folds.get(key);
  fold.summary.textContent = title;
  return fold;
}

function rowFor(panel, control) {
  const row = panel.rows.get(control.name);
  return row?.kind === control.kind ? row : makeRow(panel, control);
}

function makeRow(panel, { name, kind }) {
  const id = `control-${name}`;
  const change = (value, isFinal = true) => panel.handlers.onChange(name, String(value), isFinal);
  const makeInput = kind === "machine" ? machineInput : INPUTS[kind];
  const input = makeInput({ id, change, choose: (file) => panel.handlers.onFile(name, file) });
  const pictures = kind === "choice" ? thumbnails(input.nodes[0], change) : null;
  const label = element("label", { htmlFor: id });
  const help = element("p", { className: "dial-help", id: `${id}-help`, hidden: true });
  const note = element("p", { className: "dial-note", id: `${id}-note` });
  const explain = element("button", { type: "button", className: "dial-icon dial-explain", ariaExpanded: "false" }, "?");
  const clear = element("button", { type: "button", className: "dial-icon dial-clear" }, "×");
  explain.onclick = () => {
    help.hidden = !help.hidden;
    explain.ariaExpanded = String(!help.hidden);
  };
  clear.onclick = () => {
    document.getElementById(id).focus();  // the button is about to go
    panel.handlers.onChange(name, CLEARED, true);
  };
  const body = element("div", { className: "dial-input" }, ...input.nodes);
  const heading = element("div", { className: "dial-name" }, label, explain);
  const node = element("div", { className: `dial dial-${kind}` }, heading, body, clear, note, help);
  if (pictures) note.before(pictures.node);

  function show(control) {
    input.show(control);
    pictures?.show(control);
    label.textContent = control.label;
    help.replaceChildren(...withCode(control.help));
    note.replaceChildren(...withCode(control.disabled ? sentence(control.disabled) : control.note));
    explain.ariaLabel = `Help: ${control.label}`;
    clear.ariaLabel = clear.title = `Reset: ${control.label}`;
    clear.hidden = !control.can_clear || Boolean(control.disabled);
    node.classList.toggle("dial-disabled", Boolean(control.disabled));
    for (const field of body.querySelectorAll("input, select, textarea, button")) {
      field.disabled = Boolean(control.disabled);
      field.setAttribute("aria-describedby", `${note.id} ${help.id}`);
    }
  }
  return { node, kind, show };
}

function sentence(words) {
  return `${words[0].toUpperCase()}${words.slice(1)}.`;
}

// Help marks keys with backticks.
function withCode(text) {
  if (!text) return [];
  return text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}
