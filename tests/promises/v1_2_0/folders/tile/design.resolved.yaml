# The design as cpipe built it: every default filled in, lengths in millimetres.
cpipe: 1
name: tile
title: tile
seed: 0
tolerance: 0.1
units: mm
mockup: {wall: '#f1ede6', paper: '#fbf8ef'}
parts:
  tile:
    layout:
      tiling: hexagonal
      rotate: 0.0
      edge: 25.0
      size: [130.0, 60.0]
      fit: crop
    paths: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
    stroke: {width: 3.0, min_gap: 0.8, corners: filled, pieces: joined, rim: 6.0}
    target:
      process: laser-cut
      material: plywood-3mm
      colour: '#d9b382'
      formats: [svg]
      bed: [100.0, 100.0]
      spacing: 3.0
      margin: 5.0
      layers: {cut: '#ff0000', score: '#0000ff', engrave: '#000000'}
      thickness: 3.0
      kerf: 0.2
      numbers: false
      joint: keyed
      clearance: 0.1
