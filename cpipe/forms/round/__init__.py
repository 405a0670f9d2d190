"""Printed cylinders, cones, vases and balls.

profile  the outer surface, and its map from the chart
form     the form's settings, and which way up it prints
reading  the `form` section
layout   what a tiling and cells share once they go round
tiling   whole periods of a tiling round the chart
cells    cells that meet themselves round the chart

The *chart* is the surface laid flat without changing small shapes. `cpipe/assemble/round/` makes the body.
"""
