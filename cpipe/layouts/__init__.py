"""A layout says where central paths go. It is read from a design, placed as cells, and solved into centre lines.

Each kind has a module or package with its settings, how they are read, its size estimate and its cells.
`kinds.py` lists them, and `base.py` says what each must do.
"""
