"""Spells keywords as the commands' options, whose readers then check them."""
from __future__ import annotations

import os
from typing import Any, Iterable, Iterator

from .errors import InputError

# Each of their values is an option of its own. Other lists are joined by commas.
_REPEATED = {"avoid", "avoid_class", "avoid_structure", "avoid_absorbing", "census", "floor",
             "minimize", "minimise"}


def option_words(name: str, value: Any) -> Iterator[str]:
    """The words for one keyword."""
    key = "--" + name.replace("_", "-")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is True:
        yield key
    elif value is not None and value is not False:
        for text in _texts(name, value):
            if not text:
                raise InputError(f"{name} is empty")
            if "\0" in text:
                raise InputError(f"{name} holds a null character")
            yield f"{key}={text}"


def _texts(name: str, value: Any) -> list[str]:
    if isinstance(value, (str, os.PathLike)):
        return [os.fspath(value)]
    if not isinstance(value, Iterable):
        return [str(value)]
    if isinstance(value, dict):
        return [f"{_joined(term)}={weight}" for term, weight in value.items()]
    if isinstance(value, range) and value.step == 1 and name not in ("ebn0", "taps"):
        return [f"{value.start}..{value.stop - 1}"]
    items = list(value)
    if name in _REPEATED and all(isinstance(item, Iterable) for item in items):
        return [_joined(item) for item in items]
    return [_joined(items)]


def _joined(value: Any) -> str:
    return value if isinstance(value, str) else ",".join(map(str, value))
