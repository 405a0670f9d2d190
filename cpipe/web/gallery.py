"""The examples as the page offers them: their text, their pictures, and the files that they name."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from cpipe import api
from cpipe.api.starters import example_files, example_summary, example_text
from cpipe.common import resources
from cpipe.web.folder import name_for

PICTURES = Path("docs", "images")  # beside the examples' folder, in a checkout and in a wheel alike
THUMBNAIL_PIXELS = 480


def texts(folder: Path) -> dict[str, str]:
    """The text of each example by name, for use in `folder`."""
    return {name: _text_in(folder, path) for name, path in resources.examples().items()}


def cards(folder: Path) -> list[dict[str, str]]:
    """The name, summary and text of each example, for use in `folder`."""
    return [
        {"name": name, "summary": example_summary(path), "text": _text_in(folder, path)}
        for name, path in resources.examples().items()
    ]


def stand_ins(folder: Path, name: str) -> dict[str, bytes]:
    """The files that an example names, under the names that they would get in `folder`. None for other drafts."""
    example = resources.examples().get(name)
    if example is None:
        return {}
    return {_name_in(folder, file): file.read_bytes() for file in example_files(example)}


@cache
def thumbnail(example: Path) -> tuple[bytes, str]:
    """A picture of an example, and its media type. It is rendered only if the manual has none."""
    shipped = example.parent.parent / PICTURES / f"{example.stem}.jpg"
    if shipped.is_file():
        return shipped.read_bytes(), "image/jpeg"
    return api.check(example).picture(THUMBNAIL_PIXELS), "image/png"


def _text_in(folder: Path, example: Path) -> str:
    """A file of the user's own may have the name of an example's, which then takes another."""
    text = example_text(example)
    for file in example_files(example):
        text = text.replace(file.name, _name_in(folder, file))
    return text


def _name_in(folder: Path, file: Path) -> str:
    return name_for(folder, file.name, file.read_bytes())
