# yaml-language-server: $schema=../schemas/design.schema.json
# A plywood heart of lace, with a flower in each cell. Every seed gives other cells.
seed: 1
layout:
  cells: 26
  within: {shape: heart, width: 240mm}
paths: {eta: 0.18}
stroke: {width: 1.7mm, rim: 4mm, min_gap: 0.8mm}
target: {process: laser-cut, material: plywood-3mm, colour: "#b3263e"}
