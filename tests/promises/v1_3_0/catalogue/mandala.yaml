# yaml-language-server: $schema=../schemas/design.schema.json
# A plywood mandala in one piece: rings of flowers that shrink towards a central one, in a crown of leaves.
layout: {tiling: hexagonal, rosette: 14, diameter: 290mm}
target: {process: laser-cut, material: plywood-3mm, colour: "#7a3b1e"}
