"""Convex cells of even size that fill an outline.

integer_polygons  polygons with whole numbers for corners
sites             points spread evenly over the outline
clipped_centroids the middle of each one's share of a rough outline
fitting           their Voronoi cells, cut at the outline and left with few corners on it
splitting         a concave cell → convex ones
merging           very short edges → points
regularising      corners moved, so that each cell is nearly regular
mosaic            those steps in order
placing           a tile and its paths for each cell
layout            the settings

With `symmetry`:

symmetry          which an outline has, and reading the key
mirrors           the mirrors, and the images of corners in them
wedge             the outline between two mirrors, and sites on and between them
symmetric_mesh    cutting, merging and moving all the images of a cell at once
scoring           how even and round the cells are
symmetric_mosaic  those steps for several plans of sites, and the best result

The cells are part of a seed's artwork, so every number in this package is fixed for good. Libraries are used
only where the result is unique. Corners then lie on a grid of whole numbers, where tests are exact and
ties go to the lowest coordinates.
"""
