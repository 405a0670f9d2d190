"""Signs that a cell's letters were lost or wrongly decoded.

A file in a one-byte code page does not say which. Any of them decodes as Windows-1252,
but the others then give words that no Western European language could spell.
"""

# ruff: noqa: RUF001, RUF003 (look-alike characters are the subject here)
from __future__ import annotations

import re

SAVE_AS_UTF8 = 'save the table as "CSV UTF-8" or as xlsx'

# The letters beyond ASCII that can meet in one word.
_ALPHABETS = {
    "Danish and Norwegian": "æøåé",
    "Dutch and Albanian": "çéèëïöü",
    "Estonian, Finnish and Swedish": "åäéõöüšž",
    "French": "àâæçéèêëîïôœùûüÿ",
    "German": "äöüßé",
    "Icelandic": "áðéíóúýþæö",
    "Italian and Gaelic": "àèéìíòóù",
    "Portuguese": "áàâãçéêíóôõúü",
    "Spanish and Catalan": "áàçéèíïñòóúü",
    "Czech and Slovak, as far as the code pages agree": "áäéíóôúýšž",
}
_WORD = re.compile(r"[^\W\d_]+")
_LONG_RUN = re.compile(r"[^\x00-\x7f]{4}|^[^\x00-\x7f]{3}$")  # other scripts have no ASCII letters
_TWO_WIDE_CHARACTERS = re.compile(r"(?!(.)\1)[\xa1-\xff]{4}")  # East Asian code pages spend two such bytes on each
_CAPITAL_INSIDE = re.compile("[a-z][À-ÖØ-ÞŠŒŽŸ]")
_SYMBOLS = "€‚ƒ„†‡ˆ‰‹˜›¡¢£¤¥¦§¨¬¯±³µ¶¸¹¼½¾¿×÷"
_SYMBOL_IN_WORD = re.compile(
    rf"""
      [^\W\d_] [{_SYMBOLS}‘]
    | (?![¡¿„‚‹µ]) [{_SYMBOLS}] [^\W\d_]  # those left out may open a word
    | [^\W\d_] [“”•™©«®°»] [^\W\d_]
    """,
    re.VERBOSE,
)
_TURKISH_OR_ICELANDIC = re.compile("[ðþýÐÞÝ]")  # the bytes of ğ, ş and ı
_NOT_TURKISH = re.compile("[áéíóúæÁÉÍÓÚÆ]")
_QUESTION_MARK_FOR_LETTER = re.compile(r"\?[^\W\d_]|^\?\?[? ]*$")


def is_western(cell: str, whole_text: str) -> bool:
    """Whether a cell of `whole_text`, decoded as Windows-1252, reads like Western European words."""
    if cell.isascii():
        return True
    if "\ufffd" in cell or _SYMBOL_IN_WORD.search(cell) or _CAPITAL_INSIDE.search(cell):
        return False
    if _TWO_WIDE_CHARACTERS.search(cell):
        return False
    if _TURKISH_OR_ICELANDIC.search(cell) and not _NOT_TURKISH.search(whole_text):
        return False
    return all(_is_western_word(word) for word in _WORD.findall(cell))


def _is_western_word(word: str) -> bool:
    if _LONG_RUN.search(word):
        return False
    accented = {letter for letter in word.lower() if not letter.isascii()} - set("ªº²")
    return any(accented <= set(alphabet) for alphabet in _ALPHABETS.values())


def has_question_marks_for_letters(cell: str) -> bool:
    """Whether the cell has a ? for a letter, as Excel's plain CSV has for each that its code page lacks."""
    return bool(_QUESTION_MARK_FOR_LETTER.search(cell))


def is_garbled(cell: str) -> bool:
    """Whether an earlier program lost a letter, or took UTF-8 for Windows-1252 and saved the result."""
    if "\ufffd" in cell:
        return True
    try:
        repaired = cell.encode("cp1252").decode("utf-8")
    except UnicodeError:
        return False
    return repaired != cell
