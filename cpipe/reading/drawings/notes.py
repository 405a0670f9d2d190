"""How a reader says what it guessed or left out."""

from collections.abc import Callable

# It takes the rest of a sentence that starts with the file's name.
Note = Callable[[str], None]


def no_note(message: str) -> None:
    """A Note that tells nobody."""
