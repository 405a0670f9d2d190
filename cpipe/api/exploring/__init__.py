"""One flat region and one objective at a time, for people who are learning what a central path is.

scene      walls and an objective, as angles and distances
survey     a scene's corners, centre and path
forces     the pull and the pushes along that path
repeating  a path's copies at every corner
design     scenes as the text of a design
"""
