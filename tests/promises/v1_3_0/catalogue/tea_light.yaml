# yaml-language-server: $schema=../schemas/design.schema.json
# A holder for an LED tea light. It prints as it stands, with no supports.
title: Tea light
form: {cylinder: 80mm, height: 90mm, floor: true}
target: {process: fdm, colour: "#f2e3c2"}
