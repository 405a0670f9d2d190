# yaml-language-server: $schema=../schemas/design.schema.json
# A rose in one lace, for a sun print. Name your own photograph in place of portrait.png.
# That picture is the head of the rose, with its greys darkened, cropped from the preview that this writes:
#   cpipe build rosebud.yaml --set target.colour=white --set mockup.wall=black
layout: {tiling: hexagonal, edge: 2.8mm, within: {circle: 180mm}}
paths: {per_leaf: 2}
stroke:
  shading: {file: portrait.png, thinnest: 0.15mm, thickest: 0.95mm}
target: {process: film}
