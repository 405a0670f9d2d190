# yaml-language-server: $schema=../schemas/design.schema.json
# A shade for an LED bulb. It prints upside down, on its spokes, with no supports.
title: Pendant lamp
form: {cone: [200mm, 110mm], height: 160mm, fitting: e27}
target: {process: fdm, colour: "#f2e3c2"}
