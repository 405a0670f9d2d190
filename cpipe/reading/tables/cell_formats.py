"""A workbook's cell → the text that the spreadsheet shows, and the plain value that a setting takes."""

from __future__ import annotations

import datetime
import re
from typing import Any

_SHOWN_DIGITS = 15  # Excel's precision
_GENERAL = "general"
_LEAST_WITH_EXPONENT = 1e11  # in the General format; a tag wants every digit of so long a number
_FIXED_FORMAT = re.compile(r"0+(\.0+)?%?")

# Formats that a workbook gives only by number, since they follow the computer's region.
_REGIONAL_FORMAT_IDS = {14, 22, *range(27, 37), *range(50, 82)}
_LITERALS = re.compile(r'"[^"]*"|[\\_*].')
_BRACKETS = re.compile(r"\[[^\]]*\]")
_CONDITION = re.compile(r"\[[<>=]")
_SKIPPED = f"(?P<literal>{_LITERALS.pattern}|{_BRACKETS.pattern})"
_LAST_POINT = re.compile(rf"{_SKIPPED}|\.(?![0#?])")
_DATE_PUNCTUATION = re.compile(rf"{_SKIPPED}|[.,/](?![0Pp])")
_LOCALE = re.compile(r"\[\$[^-\]]*-([^\]]+)\]")
# A locale's hexadecimal digits: two for numerals, two for the calendar and four for the language.
_WESTERN_LOCALE = re.compile(r"(0?1?0[01])?(?!f[48]00)[0-9a-f]{1,4}|1[0-9a-f]{4}|x-euro\d|[a-z]{2,3}(-[a-z]+)*")
_ENGLISH_LOCALE = re.compile(r"[0-9a-f]*09|en(-[a-z]+)?")
_OTHER_NUMERALS = re.compile(r"\[(dbnum|natnum)")
_NAMES_IN_DATES = re.compile("mmm|ddd")
_OTHER_DATE_CODES = re.compile("[beg]|aaa")  # eras, other calendars and East Asian weekdays
_DATES_AND_TIMES = (datetime.date, datetime.time, datetime.timedelta)


class UnknownSpelling(Exception):
    """The workbook does not say how the cell is shown. The message completes "the cell is ..."."""


def plain_text(cell: Any) -> str:
    """An openpyxl cell's value with no currency, units or grouping. Formats such as 000, 0.00 and 0% are followed."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        plain = f"{value:.{_SHOWN_DIGITS}g}"
        is_fixed = _FIXED_FORMAT.fullmatch(cell.number_format) and "e" not in plain
        return _formatted(float(plain), cell.number_format) if is_fixed else plain
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).replace("_x000D_", "")  # how xlsx spells the return before a line feed


def shown_text(cell: Any) -> str:
    """An openpyxl cell as a spreadsheet in English shows it. Raises UnknownSpelling."""
    value = cell.value
    if value is None or isinstance(value, bool):
        return plain_text(cell)
    if isinstance(value, str):
        has_text_format = "@" in cell.number_format
        return _formatted(plain_text(cell), cell.number_format) if has_text_format else plain_text(cell)

    is_date = isinstance(value, _DATES_AND_TIMES)
    if _is_regional(cell, is_date=is_date):
        kind = "a date or time" if is_date else "a date or number in a regional format"
        raise UnknownSpelling(f"{kind} ({plain_text(cell)}), which computers spell differently")
    if is_date:
        return _date_text(value, cell.number_format)
    if cell.number_format.lower() in (_GENERAL, "@") and abs(value) >= _LEAST_WITH_EXPONENT:
        return plain_text(cell)
    return _number_text(float(f"{value:.{_SHOWN_DIGITS}g}"), cell.number_format)


def _is_regional(cell: Any, *, is_date: bool) -> bool:
    """Whether the cell's spelling depends on the computer, or needs another language, calendar or numerals."""
    codes = _LITERALS.sub("", cell.number_format).lower()
    locales = _LOCALE.findall(codes)
    if cell.style_array.numFmtId in _REGIONAL_FORMAT_IDS or _OTHER_NUMERALS.search(codes):
        return True
    if not all(_WESTERN_LOCALE.fullmatch(locale) for locale in locales):
        return True
    if not is_date:
        return False
    fields = _BRACKETS.sub("", codes)
    is_english = any(_ENGLISH_LOCALE.fullmatch(locale) for locale in locales)
    return bool(_OTHER_DATE_CODES.search(fields) or (_NAMES_IN_DATES.search(fields) and not is_english))


def _date_text(value: object, number_format: str) -> str:
    if isinstance(value, datetime.timedelta):
        value = value / datetime.timedelta(days=1)
    return _formatted(value, _escaped(_DATE_PUNCTUATION, number_format))


def _number_text(value: float, number_format: str) -> str:
    """Refuses what xlfmt would get wrong: a second decimal point, and a minus sign lost under a condition."""
    codes = _LITERALS.sub("", number_format)
    text = _formatted(value, _escaped(_LAST_POINT, number_format))
    has_two_points = any(section.count(".") > 1 for section in _BRACKETS.sub("", codes).split(";"))
    lost_its_sign = value < 0 and _CONDITION.search(codes) and set(text).isdisjoint("-(")
    if has_two_points or lost_its_sign:
        raise _cannot_follow(number_format)
    return text


def _escaped(punctuation: re.Pattern[str], number_format: str) -> str:
    """With a backslash before that punctuation. Without one, xlfmt drops the points of `dd.mm.yyyy` and `0.`."""
    return punctuation.sub(lambda match: match["literal"] or f"\\{match[0]}", number_format)


def _cannot_follow(number_format: str) -> UnknownSpelling:
    return UnknownSpelling(f"in the format {number_format}, which cpipe cannot follow")


def _formatted(value: object, number_format: str) -> str:
    from xlfmt import format_value

    try:
        return str(format_value(value, number_format))
    except (ArithmeticError, LookupError, ValueError) as error:
        raise _cannot_follow(number_format) from error
