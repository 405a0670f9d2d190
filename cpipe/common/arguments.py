"""Checks on the types of the arguments that programs give to public functions."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

from cpipe.errors import UsageError


class ArgumentTypeError(UsageError, TypeError):
    """An argument has the wrong type. A program may catch it as either of its bases."""


def wrong_type(name: str, value: object, expected: str) -> ArgumentTypeError:
    """The error to raise for the argument called `name`. `expected` completes "must be ..."."""
    return ArgumentTypeError(f"`{name}` must be {expected}, not {type(value).__name__}")


def as_path(name: str, value: object, expected: str = "a path, as a str or a pathlib.Path") -> Path:
    """The argument as a Path. Raises UsageError if no file could have it as its name."""
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str):
        raise wrong_type(name, value, expected)
    if "\0" in text:
        raise UsageError(f"`{name}` holds a null character, which no path may; remove it")
    return Path(text)


def require_text(name: str, value: object, expected: str = "a str") -> None:
    """Raises UsageError unless the argument is a string."""
    if not isinstance(value, str):
        raise wrong_type(name, value, expected)


def require_function(name: str, value: object) -> None:
    """Raises UsageError unless the argument can be called."""
    if not callable(value):
        raise wrong_type(name, value, "a function, such as print")


def require_mapping(name: str, value: object, *, of: type | tuple[type, ...], example: str) -> None:
    """Raises UsageError unless the argument is None, or maps strings to values of the type `of`."""
    if value is None:
        return
    if not isinstance(value, Mapping):
        raise wrong_type(name, value, f"a dict, such as {example}")
    for key, item in value.items():
        if not isinstance(key, str) or not isinstance(item, of):
            found = f"{type(key).__name__} to {type(item).__name__}"
            raise ArgumentTypeError(f"`{name}` must be a dict such as {example}, but it maps {found}")
