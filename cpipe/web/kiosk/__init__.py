"""The kiosk: a visitor types a name, turns a few dials and keeps the piece.

template   the design, its dials, and the settings that a visitor's choice gives
checking   whether a choice can be made, and what to tell a child if not
keeping    the numbered folders, and the table beside them
actions    what the page can ask for
"""
