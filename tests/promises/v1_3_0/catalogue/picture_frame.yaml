# yaml-language-server: $schema=../schemas/design.schema.json
# The front of a plywood frame for a 4 × 6 inch photograph, with one row of flowers whose four corners match.
layout: {cells: 18, symmetry: both, within: {rectangle: [190mm, 240mm], radius: 10mm}, window: {rectangle: [95mm, 145mm]}}
paths: {per_leaf: 3, eta: 0.1}
stroke: {width: 1.8mm, rim: 4mm}
target: {process: laser-cut, material: plywood-3mm}
