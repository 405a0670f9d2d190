# yaml-language-server: $schema=../schemas/design.schema.json
# One panel of a folding screen, cut from a board on a CNC router. Make three, and hinge them.
layout: {tiling: hexagonal, within: {rectangle: [560mm, 1600mm], radius: 30mm}}
stroke: {rim: 40mm}
target: {process: router, material: plywood-12mm, bit: 6mm}
