# yaml-language-server: $schema=../schemas/design.schema.json
# Twenty earrings on one plate. Each seed is listed twice, for a matching pair.
batch: {seeds: [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10]}
layout: {polygon: 4, diameter: 44mm, rotate: 45}
paths: {distribution: random, per_leaf: [2, 5]}
stroke: {width: 0.9mm}
target:
  process: fdm
  height: 1.4mm
  colour: "#1f7a8c"
  loop: {diameter: 2mm, wall: 1.2mm}
  bed: prusa-mk3
