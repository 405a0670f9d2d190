"""The text of a table's cells and the names of its columns, as their author sees them."""

from __future__ import annotations

import re
import unicodedata

# Zero-width characters, which come along with text pasted from web pages.
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\u00ad\u200e\u200f\u202a-\u202e]")
_ODD_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f]")


def tidy(text: str) -> str:
    """A cell as its author sees it: composed, with ordinary spaces and none at either end."""
    text = _INVISIBLE.sub("", text)
    text = _ODD_SPACES.sub(" ", text)
    return unicodedata.normalize("NFC", text).strip()


def folded(name: str) -> str:
    """A column's name in lower case, with underscores for spaces: `First Name` is `first_name`."""
    words = tidy(name).casefold().split()
    return unicodedata.normalize("NFC", "_".join(words))
