"""A printed round form's body. It is worked out in the form's chart, so it needs no boolean operation in 3D.

voids     the holes that the strokes leave
shading   stroke widths that follow a picture
openings  windows and labels among those holes
props     slim struts under whatever would start in mid-air
spokes    a lamp holder's ring and its spokes
shell     the closed mesh of a wall with holes, and its end plates
body      those steps in order
"""
