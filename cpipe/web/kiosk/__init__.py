"""The kiosk: a visitor types a name, turns a few dials and keeps the piece.

template   the design, its dials, and the settings that a visitor's choice gives
checking   whether a choice can be made, and what to tell a child if not
clearance  the room between the name and the pattern
stopping   the nearest dials that work
keeping    the numbered folders, and the table beside them
teacher    the day's pieces: listing, removing and downloading
actions    what the page can ask for
"""
