# yaml-language-server: $schema=../schemas/design.schema.json
# A finger-jointed gift box in plywood, with a name on the front and a lid that lifts off.
form: {box: [150mm, 115mm, 105mm], lid: true}
layout:
  label: {text: Ada, style: cut, height: 13mm}
target: {process: laser-cut, material: plywood-3mm, bed: glowforge}
