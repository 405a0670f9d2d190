# yaml-language-server: $schema=../schemas/design.schema.json
# An initial for a door or a shelf, printed in one piece. Change the letter to your own.
seed: 1
layout:
  cells: 30
  within: {text: S, height: 190mm}
paths: {eta: 0.18}
stroke: {width: 0.9mm, rim: 2.4mm}
target: {process: fdm, colour: "#1f5f6b"}
