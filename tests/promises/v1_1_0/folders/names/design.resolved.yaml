# The design as cpipe built it: every default filled in, lengths in millimetres.
cpipe: 1
name: names
title: names
seed: 0
tolerance: 0.1
units: mm
mockup: {wall: '#f1ede6', paper: '#fbf8ef'}
batch: {table: source-e1873072acb1.csv}
guide_units: mm
layout: {text: '{name}', height: 10.0, align: centre, line_spacing: 1.6, letter_spacing: 0.0, slant: 0.0, rotate: 0.0}
paths: {}
stroke: {width: 0.6, min_gap: 0.15}
target:
  process: laser-etch
  formats: [svg]
  colour: '#dcb988'
  spacing: 3.0
  margin: 5.0
  layers: {cut: '#ff0000', score: '#0000ff', engrave: '#000000'}
  thickness: 3.0
  kerf: 0.0
  numbers: false
  mark: engrave
  blank: rectangle
  mirror: false
