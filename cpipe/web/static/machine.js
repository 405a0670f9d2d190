// The user's machine and material, which this browser remembers, and the list that a machine is chosen from.
import { element } from "./dom.js";

const MACHINE = "cpipe-machine";
const MATERIAL = "cpipe-material";

// Each is empty if none was chosen. `machines` are those that cpipe knows.
export function remembered(machines) {
  const machine = machines.find(({ name }) => name === localStorage.getItem(MACHINE));
  const material = machine?.materials.find((name) => name === localStorage.getItem(MATERIAL));
  return { machine: machine?.name ?? "", material: material ?? "" };
}

// Keep the value of a control, if it is the machine or the material.
export function remember(control, value) {
  if (control === "machine") localStorage.setItem(MACHINE, value);
  if (control === "material") localStorage.setItem(MATERIAL, value);
}

// The machines under their headings, for a <select>.
export function machineOptions(machines) {
  const sorts = [...new Set(machines.map(({ sort }) => sort))];
  return sorts.map((label) => {
    const ofSort = machines.filter(({ sort }) => sort === label);
    return element("optgroup", { label }, ...ofSort.map((each) => element("option", { value: each.name }, each.label)));
  });
}

// An input, as those of dial-inputs.js are.
export function machineInput({ id, change }) {
  const select = element("select", { id, onchange: () => change(select.value) });
  let listed = "";

  function show({ machines, value }) {
    const names = String(machines.map(({ name }) => name));
    if (listed !== names) select.replaceChildren(...machineOptions(machines));
    listed = names;
    select.value = value;
  }
  return { nodes: [select], show };
}
