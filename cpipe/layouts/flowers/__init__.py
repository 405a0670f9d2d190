"""Flowers whose stems, leaves and petals are central paths.

`layout` reads a flower's `settings`, and `growing` puts a head, a stem and leaves together. `species` has a module
for each kind of flower, written in the terms of `anatomy` and built from `figures`, `blades` and `convex_parts`.
"""
