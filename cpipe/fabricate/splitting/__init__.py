"""Splitting a body that is larger than the bed into pieces."""
