# The design as cpipe built it: every default filled in, lengths in millimetres.
cpipe: 1
name: charm
title: charm
seed: 5
tolerance: 0.1
units: mm
mockup: {wall: '#f1ede6', paper: '#fbf8ef'}
parts:
  charm:
    layout:
      cells: 4
      within: {shape: heart, width: 60.0}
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
    stroke: {width: 1.6, min_gap: 0.4, corners: filled, pieces: joined, rim: 3.2}
    target:
      process: fdm
      material: pla
      colour: '#1f7a8c'
      formats: [3mf]
      nozzle: 0.4
      spacing: 3.0
      height: 2.0
      loop: {diameter: 4.0, wall: 3.0, angle: 90.0}
