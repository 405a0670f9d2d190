# yaml-language-server: $schema=../schemas/design.schema.json
# A thin printed bookmark, with a name raised on a plate and a loop for a tassel.
layout:
  within: {rectangle: [48mm, 160mm], radius: 10mm}
  label: {text: "Zoë", style: plate, height: 13mm, at: [0, -42mm]}
target: {process: fdm, height: 0.8mm, loop: true, colour: "#7a2e5c"}
