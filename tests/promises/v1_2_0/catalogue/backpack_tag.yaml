# yaml-language-server: $schema=../schemas/design.schema.json
# An acrylic tag with the paths of first_print and a name.
seed: 171
layout:
  group:
    - layout: {polygon: 4, diameter: 56mm}
      paths: {distribution: random, per_leaf: [5, 6]}
    - layout: {text: Robin, height: 7mm, max_width: 50mm}
      stroke: {width: 0.8mm}
      move: [0, -32.5mm]
stroke: {width: 0.5mm}
target:
  process: laser-etch
  material: acrylic-3mm
  blank: {rectangle: [60mm, 82mm], radius: 8mm, centre: [0, -1mm]}
  holes: [{at: [0, 33mm], diameter: 5mm}]
