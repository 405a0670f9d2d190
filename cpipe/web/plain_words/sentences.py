"""A message for the terminal, with the names of the page's controls in place of its keys."""

from __future__ import annotations

import re

from cpipe.web.controls.draft import schema_at
from cpipe.web.controls.key_names import bare_key, key_name, known_key, value_name

_TYPED = re.compile(r'("[^"\n]*")')  # what the user wrote, which messages put in straight quotes
_KEY = r"[a-z_]+(?:\.[\w-]+|\[\d+\])+"
_VALUE = r"\[[^\]]*\]|[\w-]+(?:\.\d\w*)?"

# Words that only the design's text uses, and advice on how to type it. Applied in order.
_PHRASES = (
    (r", as (?:at|to) \[[^\]]*\] mm[^\n]*", ""),
    (r" \(write (\[[^\]]*\]|\S+), which resize then scales\)", ""),
    (r"\bset seed to \d+, whose pattern has", "another pattern has"),
    (r"\bset paths to auto(,| and) (?=[a-z]+\.)", r"let cpipe choose the paths\1 set "),
    (r"\bset paths to auto\b", "let cpipe choose the paths"),
    (r"\bpaths to auto\b", "let cpipe choose the paths"),
    (r"\bwrite just `(\w+)`, which fits", r"choose the \1 that fits"),
    (r"\bput them in a group with", "lay them over"),
    (r"\bloose piece\(s\), not", "something is not"),
    (r"\bmember(s?)\b", r"shape\1"),
    (r"\bvoid(s?)\b", r"hollow\1"),
    (r"\bfacet(s?)\b", r"side\1"),
    (r"\bglyph(s?)\b", r"letter\1"),
    (r"\bsintered wires\b", "wires printed in powder"),
    (r"\bthe kerf\b", "the laser's cut"),
    (r"\bmake a prism\b", "make a lantern"),
    (r"\bomit fewer\b", "leave out fewer"),
    (r"(?<=: )(seed|name|title|resize|batch|form|layout|paths|stroke|target|tolerance)(?=: )", r"`\1`"),
    (r"\bsuch as 20mm or 1\.5in\b", "such as 20 mm or 1.5 in"),
    (r" × ", " by "),
)
_WHOLE_KEY = re.compile(rf"(?<![\w./-])(?P<key>{_KEY})(?:(?P<joint> to |: )(?P<value>{_VALUE})(?=$|[,;\n]| and ))?")
_QUOTED_KEY = re.compile(r"`(?P<key>[^`:]+)(?:: (?P<value>[^`]+))?`")
_BARE_KEY = re.compile(r"(?<![\w./-])(?:eta|[a-z]+(?:_[a-z]+)+)(?![\w/-]|\.\w)")
_SHORT_NAMES = re.compile(r"(?<![\w./-])(?:fdm|sls|laser-cut|laser-etch|craft-cutter)(?![\w/-]|\.\w)")
_NAMED_TWICE = re.compile(r"^(.+)( was left as it is: )“\1”: ")
_PROCESS = ("target", "process")


def plain_sentence(message: str) -> str:
    """The message without keys or the syntax of the design's text. What it quotes from the user stays."""
    stretches = _TYPED.split(message)
    stretches[::2] = map(_reworded, stretches[::2])
    return _NAMED_TWICE.sub(r"\1\2", "".join(stretches))


def _reworded(text: str) -> str:
    for phrase, plain in _PHRASES:
        text = re.sub(phrase, plain, text)
    text = _QUOTED_KEY.sub(_quoted_key, text)
    text = _WHOLE_KEY.sub(_whole_key, text)
    text = _BARE_KEY.sub(_bare_key, text)
    return _SHORT_NAMES.sub(lambda match: value_name(_PROCESS, match[0]), text)


def _quoted_key(match: re.Match[str]) -> str:
    steps = bare_key(match["key"])
    if steps is None:
        return f"“{match[0].strip('`')}”"
    if match["value"]:
        return f"{key_name(steps)} set to {value_name(steps, match['value'])}"
    return key_name(steps)


def _whole_key(match: re.Match[str]) -> str:
    """A dotted key, with the value after it if that ends the clause. A file's name is left alone."""
    steps = known_key(match["key"])
    if steps is None:
        return match[0]
    if not match["value"]:
        return key_name(steps)
    value = value_name(steps, match["value"])
    is_choice = match["value"] in schema_at(steps).get("enum", ())
    if match["joint"] == ": " and is_choice:
        return value  # as in "use target.process: sls"
    return f"{key_name(steps)}{match['joint']}{value}"


def _bare_key(match: re.Match[str]) -> str:
    steps = bare_key(match[0])
    return key_name(steps) if steps else match[0]
