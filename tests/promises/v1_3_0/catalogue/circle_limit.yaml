# yaml-language-server: $schema=../schemas/design.schema.json
# A printed wall disc: seven-petalled flowers of the hyperbolic plane, shrinking towards the rim.
layout: {hyperbolic: [7, 3], diameter: 250mm}
target: {process: fdm, colour: "#1f4e79"}
