# yaml-language-server: $schema=../schemas/design.schema.json
# A plywood wall panel of whole Penrose rhombs: five-fold, and never repeating.
layout: {tiling: penrose, edge: 45mm, within: {circle: 390mm}, fit: whole}
paths:
  by_name:
    thick: {eta: 0.13}
    thin: {eta: 0.08}
stroke: {width: 1.8mm, rim: 4mm, min_gap: 1mm}
target: {process: laser-cut, material: plywood-3mm, colour: "#7a4a2b"}
