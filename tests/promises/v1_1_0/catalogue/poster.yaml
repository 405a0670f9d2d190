# yaml-language-server: $schema=../schemas/design.schema.json
# An A4 print: a garden of cells, glowing from gold to blue on a night ground.
seed: 1
layout: {cells: 48, size: [176mm, 263mm]}
paths: {per_leaf: 2}
stroke: {width: 0.55mm, rim: 1.2mm}
target:
  process: poster
  colour: ["#ffe29a", "#ffab5e", "#f0648c", "#6fa8ff"]
  background: "#111a33"
  bed: a4
