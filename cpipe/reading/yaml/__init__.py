"""A design's YAML text → located nodes → plain values; and edits to that text."""
