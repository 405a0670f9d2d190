"""The files that a design names, and the encodings of text files."""
