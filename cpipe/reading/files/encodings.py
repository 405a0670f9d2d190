"""A design file's bytes → text, undoing what editors and word processors do to it."""

from __future__ import annotations

import codecs
import re
from pathlib import Path

from cpipe.errors import DesignError, Place

MOST_BYTES = 1_000_000

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_LINE_ENDS = re.compile("\r\n?|[\x85\u2028\u2029]")
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u205f\u3000]")
# Zero-width characters, and the Ctrl-Z with which old editors end a file.
_INVISIBLE = re.compile("[\ufeff\u200b\u2060\u00ad]|\x1a\\s*\\Z")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_TRAILING_BLANKS = re.compile(r"(?<![ \t])[ \t]+$", re.MULTILINE)
# The groups hold everything but the first backtick of each fence.
_CODE_FENCE = re.compile(r"\A(\s*)`(``\w*\n.*\n)`(``\s*)\Z", re.DOTALL)
_SURROGATE_PAIR = re.compile(r"(?<!\\)\\u(d[89ab][0-9a-f]{2})\\u(d[c-f][0-9a-f]{2})", re.IGNORECASE)

_CURLY_QUOTE = re.compile("[\u2018-\u201e]")
# The bounds on length keep a line full of unclosed quotes quick to scan.
_QUOTES_AND_BRACKETS = re.compile(
    r"""
    # Straight-quoted values and comments come first, so that curly quotes inside them are left alone.
      (?<![^\s\[{,:]) (?: "(?:[^"\\\n]|\\.){0,2000}" | '[^'\n]{0,2000}' )
    | (?<!\S) \#.*
    | (?P<bracket> [\[\]{}] )
    | (?: [\u201c\u201d\u201e] (?P<double> [^\u201c\u201d\n]{0,2000} ) [\u201c\u201d]
        | [\u2018\u2019\u201a] (?P<single> [^\u2018\n]{0,2000}? ) [\u2018\u2019]
      )
      (?= [ ]* (?: $ | [,:\]}] | [ ]\# ) )  # where a key or value can end
    """,
    re.MULTILINE | re.VERBOSE,
)
_LOOK_BACK = 200  # characters before a quote in which to find what it follows


def read_bytes(path: Path) -> bytes:
    """The file's bytes, or of a huge file just enough for `decode` to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        reason = (error.strerror or "").lower()
        if isinstance(error, FileNotFoundError):
            reason = "there is no such file"
        advice = "check the path, or start a design with `cpipe new NAME`"
        raise DesignError.at(Place(str(path)), f"cannot read the design: {reason}; {advice}") from None


def encoding_of(data: bytes) -> str:
    """The codec that reads `data`, and writes it back with the same byte-order mark."""
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    if b"\0" in data[:4]:  # UTF-16 with no mark: half the bytes of plain letters are zero
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8"


def decode(data: bytes, file: str) -> str:
    """The text as its author sees it, with line feeds for line ends. `file` is what errors call it."""
    if len(data) > MOST_BYTES:
        message = f"the file size is over the limit of {MOST_BYTES:,} bytes; a design is a short text file"
        raise DesignError.at(Place(file), message)
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError:
        message = "this is not text in UTF-8, UTF-16 or Windows-1252; save the design as UTF-8 plain text"
        raise DesignError.at(Place(file), message) from None
    return re.sub("\r+\n?", _line_feeds, text)


def _line_feeds(returns: re.Match[str]) -> str:
    """Any number of returns before a line feed end one line. Without one, each ends a line."""
    if returns[0].endswith("\n"):
        return "\n"
    return "\n" * len(returns[0])


def plain(text: str, file: str) -> str:
    """The text with typographic spaces and quotes turned into the ones that YAML knows."""
    text = _LINE_ENDS.sub("\n", text)
    text = _ODD_SPACES.sub(" ", text)
    text = _INVISIBLE.sub("", text)
    _refuse_control_characters(text, file)
    text = _CODE_FENCE.sub(r"\1#\2#\3", text)  # a pasted fence becomes two comments
    text = _SURROGATE_PAIR.sub(_as_one_escape, text)
    text = _TRAILING_BLANKS.sub(lambda blanks: " " * len(blanks[0]), text)
    if _CURLY_QUOTE.search(text):
        text = _straighten_quotes(text)
    return text


def _refuse_control_characters(text: str, file: str) -> None:
    found = _CONTROL.search(text)
    if not found:
        return
    line = text.count("\n", 0, found.start()) + 1
    column = found.start() - text.rfind("\n", 0, found.start())
    place = Place(file, line=line, column=column, source=text.split("\n")[line - 1])
    message = f"control character U+{ord(found[0]):04X}; remove it, and save the design as plain text"
    raise DesignError.at(place, message)


def _as_one_escape(pair: re.Match[str]) -> str:
    """JSON spells a character above U+FFFF as two escapes, which YAML refuses."""
    character = bytes.fromhex(pair[1] + pair[2]).decode("utf-16-be")
    return f"\\U{ord(character):08X}"


def _straighten_quotes(text: str) -> str:
    """Straighten the curly quotes round a whole key or value. Those within one are the author's own."""
    open_brackets = 0

    def straighten(found: re.Match[str]) -> str:
        nonlocal open_brackets
        if found["bracket"] in ("[", "{"):
            open_brackets += 1
        elif found["bracket"]:
            open_brackets = max(0, open_brackets - 1)

        inside = found["double"]
        if inside is None:
            inside = found["single"]
        if inside is None or not _starts_value(text, found.start(), in_brackets=open_brackets > 0):
            return found[0]
        escaped = inside.replace("'", "''")
        return f"'{escaped}'"

    return _QUOTES_AND_BRACKETS.sub(straighten, text)


def _starts_value(text: str, offset: int, *, in_brackets: bool) -> bool:
    """Whether a key or a value can start at `offset`."""
    recent = text[max(0, offset - _LOOK_BACK) : offset]
    before = recent.rpartition("\n")[2].strip()
    if before in ("", "-"):
        return True
    openers = ":[{," if in_brackets else ":"
    return before[-1] in openers
