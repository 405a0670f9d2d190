# yaml-language-server: $schema=../schemas/design.schema.json
# A six-sided plywood lantern for an LED light. Its walls stand in slots in a floor and a top ring.
form: {prism: 6, edge: 80mm, height: 190mm}
target: {process: laser-cut, material: plywood-3mm, bed: glowforge}
