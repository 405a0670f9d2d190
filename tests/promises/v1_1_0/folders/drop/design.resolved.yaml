# The design as cpipe built it: every default filled in, lengths in millimetres.
cpipe: 1
name: drop
title: drop
seed: 3
tolerance: 0.1
units: mm
mockup: {wall: '#f1ede6', paper: '#fbf8ef'}
parts:
  drop:
    layout:
      cells: 5
      within: {file: source-1f98550973c8.svg}
      fit: crop
    paths:
      by_sides:
        3: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        4: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        5: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        6: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        7: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        8: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
        9: {distribution: even, per_leaf: 1, eta: 0.16, vary: shape, sampler: chord}
    stroke: {width: 0.4, min_gap: 0.15, corners: filled, pieces: joined, rim: 0.8}
    target:
      process: plotter
      colour: '#17324d'
      formats: [svg]
      spacing: 3.0
      margin: 15.0
      background: '#ffffff'
resize: 150%
