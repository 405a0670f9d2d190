"""Windows and labels: the places in a layout that its pattern leaves free.

model     what a design asks for, and what a layer carries
reading   the `window` and `label` keys
letters   a label's text as bold, filled letters
bands     the band or plate round those letters
fitting   windows checked, and labels shrunk, against an outline
layout    any layout of tiles, with its openings

`cpipe/thicken/openings.py` turns them into material.
"""
