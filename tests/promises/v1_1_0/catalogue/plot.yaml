# yaml-language-server: $schema=../schemas/design.schema.json
# A Penrose rosette for a pen plotter, in three pens on A4.
layout: {tiling: penrose, edge: 17mm, within: {circle: 180mm}}
paths: {per_leaf: 3}
stroke: {width: 0.3mm}
target:
  process: plotter
  colour: ["#d1495b", "#00798c", "#17324d"]
  background: "#fbf8ef"
  bed: a4
