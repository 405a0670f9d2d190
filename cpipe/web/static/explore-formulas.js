// A scene written out: its inequalities, and the function that x(μ) makes greatest.

import { direction } from "./explore-scene.js";

const DECIMALS = 2;
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

const rounded = (value) => Number(value.toFixed(DECIMALS));
const written = (value) => String(rounded(value)).replace("-", "−");
const slackName = (index) => `s${String(index + 1).replace(/\d/g, (digit) => SUBSCRIPTS[digit])}`;

/** A direction's product with (x, y), such as "0.5x − 0.87y". */
function linear(angle) {
  const terms = direction(angle).map((value, axis) => ({ factor: rounded(value), name: "xy"[axis] }));
  const signed = terms
    .filter(({ factor }) => factor !== 0)
    .map(({ factor, name }) => `${factor < 0 ? "−" : "+"} ${Math.abs(factor) === 1 ? "" : Math.abs(factor)}${name}`);
  return signed.join(" ").replace(/^\+ /, "").replace(/^− /, "−");
}

/** A line for each wall, with its slack: how far the point is from it. */
export function inequalities({ walls }) {
  return walls.map(({ angle, distance }, index) => {
    const side = linear(angle);
    return `${side} ≤ ${written(distance)}, with slack ${slackName(index)} = ${written(distance)} − (${side})`;
  });
}

export function barrierFormula({ walls, objective }) {
  const logs = walls.map(({ weight }, index) => `${weight === 1 ? "" : `${weight}\u00a0`}ln\u00a0${slackName(index)}`);
  return `${linear(objective)} + μ (${logs.join(" + ")})`;
}
