"""What cpipe chooses where a design is silent: the size of the tiles, their paths, the stroke and the rim."""
