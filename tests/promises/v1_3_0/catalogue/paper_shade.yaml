# yaml-language-server: $schema=../schemas/design.schema.json
# A paper shade for an LED lamp. It is cut flat, rolled up, and glued where its end flowers overlap.
form: {cone: [180mm, 110mm], height: 140mm}
target: {process: laser-cut, material: paper, colour: "#f3e6c8"}
