# yaml-language-server: $schema=../schemas/design.schema.json
# Four sheets of plywood, painted and glued: each shows a little more material than the one in front.
form: {stack: 4, floor: true}
layout: {tiling: hexagonal, rosette: 12, diameter: 280mm}
target: {process: laser-cut, material: plywood-3mm}
