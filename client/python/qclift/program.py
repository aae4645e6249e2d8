"""Runs the `qclift` program as a child, for the commands that have no function here."""
from __future__ import annotations

import json
import logging
import os
import pathlib
import shutil
import signal
import subprocess
import tempfile
from typing import Any, Iterable, Mapping, NamedTuple

from .code import Code
from .columns import indices
from .errors import Error, InputError, ServiceError
from .words import option_words

_PROGRAM = pathlib.Path(__file__).absolute().parent / "bin" / "qclift"
_LOG = logging.getLogger("qclift")
_COLUMN_LISTS = {"free", "puncture"}


class FileText(NamedTuple):
    """It stands for a file of this name and content."""

    name: str
    text: str


def run(command: str, *files: Any, **options: Any) -> dict[str, Any]:
    """Runs any command that has `--json`, and returns that document.

    >>> run("verify", code, girth=8, avoid=[(8, 3)])

    A keyword is the option of that name, with `_` for `-`. True is a flag, and None or False leaves
    it out. A `Code` may stand for a file, `range(20, 41)` for 20..40, and a pair for a class (a,b).
    Columns are indices from 0, or a boolean mask. A string goes as it is, and so counts from 1.

    An answer of "no" is no error. Progress and remarks go to the logger "qclift", at level INFO.
    """
    with tempfile.TemporaryDirectory(prefix="qclift-") as scratch:
        return _execute([command, *command_words(files, options, pathlib.Path(scratch))])


def command_words(files: Iterable[Any], options: Mapping[str, Any],
                  folder: pathlib.Path) -> list[str]:
    """What follows a command's name. Each `Code` becomes a file in the folder."""
    words = ["--json"]
    for name, value in options.items():
        if name in _COLUMN_LISTS:
            value = _column_list(name, value, files, options)
        words += option_words(name, _as_file(value, folder))
    for file in files:
        path = os.fspath(_as_file(file, folder))
        words.append("./" + path if path.startswith("-") else path)
    return words


def _column_list(name: str, chosen: Any, files: Iterable[Any], options: Mapping[str, Any]) -> Any:
    if chosen is None or isinstance(chosen, str):
        return chosen
    if chosen is False:
        return "none" if name == "puncture" else None
    codes = [code for code in (*files, options.get("base")) if isinstance(code, Code)]
    is_known = codes and not options.get("keep_rows")
    columns = indices(name, chosen, codes[0].base_shape[1] if is_known else None)
    return ",".join(str(column + 1) for column in columns) or "none"


def _as_file(value: Any, folder: pathlib.Path) -> Any:
    if isinstance(value, FileText):
        (folder / value.name).write_text(value.text)
        return folder / value.name
    if not isinstance(value, Code):
        return value
    # Jobs and pages go by the file's name.
    name = "".join(letter if letter.isalnum() else "_" for letter in value.name[:50]) or "code"
    path = pathlib.Path(tempfile.mkdtemp(dir=folder), name + ".json")
    value.write(path)
    return path


def _execute(words: list[str]) -> dict[str, Any]:
    # With this, the child ends in good order even if Python is killed.
    setpriv = shutil.which("setpriv")
    guard = [setpriv, "--pdeathsig", "TERM", "--"] if setpriv else []
    said = ""
    with tempfile.TemporaryFile() as output, subprocess.Popen(
            [*guard, str(_PROGRAM), *words], stdin=subprocess.DEVNULL, stdout=output,
            stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as child:
        try:
            for line in child.stderr or ():
                said = line.strip()
                _LOG.info("%s", said)
            status = child.wait()
        except BaseException:
            child.send_signal(signal.SIGINT)  # It stores what it has, and ends within 2 s.
            child.communicate()
            raise
        output.seek(0)
        document = output.read()
    if status in (0, 1) and document:
        return dict(json.loads(document))
    if status in (2, 3):
        raise (InputError if status == 2 else ServiceError)(said.removeprefix("qclift: "))
    raise Error(f"qclift {words[0]} ended with status {status} and no answer: {said}")
