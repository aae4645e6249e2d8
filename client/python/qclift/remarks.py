"""The readers' remarks and advice, in Python's terms."""
from __future__ import annotations

import inspect
import re
import warnings

from .errors import Remark


def with_keywords(text: str) -> str:
    """The readers' advice names the shell's options."""
    text = re.sub(r" as by --puncture [\d.,]+", "", text)
    text = text.replace("--puncture none", "punctured=[]").replace("--tall", "tall=True")
    text = re.sub(r"--input-format (\w+)", r"input_format='\1'", text)
    return re.sub(r"--(lift|length|variable|scale-from|shifts-from)(?: (\d+|N|NAME)\b)?",
                  lambda option: f"{option[1].replace('-', '_')}={option[2] or ''}", text)


def warn_of(notes: list[str]) -> None:
    """Each warning points at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(with_keywords(note), Remark, stacklevel=level)
