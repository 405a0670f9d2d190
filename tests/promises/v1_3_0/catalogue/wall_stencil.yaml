# yaml-language-server: $schema=../schemas/design.schema.json
# A mylar stencil for a craft cutter, with marks for stepping its flowers across a wall.
layout: {tiling: hexagonal, edge: 38mm, size: [200mm, 230mm], fit: seamless}
paths: {per_leaf: 2, eta: 0.18}
stroke: {width: 7mm}
target: {process: craft-cutter, material: mylar, bed: cricut-12x12, stencil: true, colour: "#2f6b5e"}
