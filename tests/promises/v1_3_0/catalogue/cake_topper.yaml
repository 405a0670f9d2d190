# yaml-language-server: $schema=../schemas/design.schema.json
# A wedding cake's topper in gold acrylic: two names across a heart of lace, on a stake.
seed: 1
layout:
  within: {shape: heart, width: 170mm}
  label: {text: "Ada & Lee", height: 22mm, at: [0, 14mm]}
target: {process: laser-cut, material: acrylic-3mm, colour: "#c9a23f", stake: true}
