# yaml-language-server: $schema=../schemas/design.schema.json
# A vinyl decal for a laptop or a window, cut on a Cricut or a Silhouette.
layout: {within: {shape: leaf, height: 220mm}}
target: {process: craft-cutter, material: vinyl, bed: cricut-12x12, colour: "#2f7d4f"}
