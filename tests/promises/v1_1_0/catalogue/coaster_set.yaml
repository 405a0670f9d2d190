# yaml-language-server: $schema=../schemas/design.schema.json
# Six round coasters from one sheet. Each seed gives different paths.
batch: {seeds: 1..6}
layout: {tiling: hexagonal, edge: 17mm, within: {circle: 86mm}}
paths: {distribution: random, per_leaf: [1, 4]}
stroke: {width: 0.6mm, rim: 1.2mm}
target:
  process: laser-etch
  blank: {circle: 96mm, centre: [0, 0]}
  bed: glowforge
