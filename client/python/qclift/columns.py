"""Choosing columns, by their indices or by a mask, as NumPy does."""
from __future__ import annotations

from typing import Any, Iterable

import numpy as np

from .errors import InputError


def as_array(chosen: Any) -> Any:
    """One dimension, of booleans if it is a mask."""
    return np.atleast_1d(list(chosen) if isinstance(chosen, Iterable) else chosen)


def indices(name: str, chosen: Any, columns: int | None = None) -> list[int]:
    """The columns that the keyword `name` chooses, of so many if that is known."""
    array = as_array(chosen)
    if array.ndim != 1 or (array.size > 0 and array.dtype.kind not in "biu"):
        raise InputError(f"{name} takes indices of columns or a boolean mask, not {chosen!r}")
    if array.dtype == bool:
        if columns not in (None, array.size):
            raise InputError(f"{name} is a mask of {array.size} entries, for {columns} columns")
        return [int(column) for column in np.flatnonzero(array)]
    listed = [int(column) for column in array]
    if len(set(listed)) < len(listed):
        raise InputError(f"{name} lists a column twice; a mask is made of True and False")
    for column in listed:
        if column < 0 or (columns is not None and column >= columns):
            raise InputError(f"{name} counts columns from 0, and there is no column {column}")
    return listed
