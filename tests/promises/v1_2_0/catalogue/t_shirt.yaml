# yaml-language-server: $schema=../schemas/design.schema.json
# Negatives for a shirt: a printed badge for the front, and a large film for the back.
parts:
  front:
    layout: {polygon: 6, diameter: 110mm}
    paths: {per_leaf: 5, eta: 0.04}
    target: {process: solarfast, surface: cloth, colour: "#4a2380"}
  back:
    layout: {tiling: truncated-hexagonal, edge: 24mm, within: {circle: 280mm}, fit: whole}
    paths: {per_leaf: 3, by_sides: {12: {per_leaf: 4, eta: 0.06}}}
    target: {process: film, surface: cloth, dpi: 300, colour: ["#4a2380", "#17457e"]}
