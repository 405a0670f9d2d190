# yaml-language-server: $schema=../schemas/design.schema.json
# A tag for each name in class_tags.csv, with paths of its own.
batch: {table: class_tags.csv}
layout:
  group:
    - layout: {polygon: 5, diameter: 50mm, rotate: 54}
      paths: {distribution: random, per_leaf: [2, 6]}
    - layout: {text: "{name}", height: 7mm, max_width: 50mm}
      stroke: {width: 0.7mm}
      move: [0, -29.5mm]
stroke: {width: 0.5mm}
target:
  process: laser-etch
  blank: {rectangle: [60mm, 80mm], radius: 8mm, centre: [0, 0]}
  holes: [{at: [0, 33mm], diameter: 5mm}]
  bed: glowforge
