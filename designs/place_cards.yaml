# yaml-language-server: $schema=../schemas/design.schema.json
# A place card of lace for each guest in place_cards.csv, with the name engraved, all on one sheet.
batch: {table: place_cards.csv}
layout:
  within: {rectangle: [96mm, 58mm], radius: 8mm}
  label: {text: "{name}", style: plate, height: 11mm}
stroke: {rim: 2mm}
target: {process: laser-cut, thickness: 2mm, colour: "#e3c391", bed: glowforge}
