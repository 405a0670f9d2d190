"""Forms: lamps, vases, boxes and stacks. Each reads its keys, and gives the flat layout that fills its surfaces."""
