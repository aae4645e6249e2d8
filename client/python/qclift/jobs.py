"""Searches, simulations and improvements, on this machine or on a coordinator."""
from __future__ import annotations

import dataclasses
import numbers
import os
import pathlib
import tempfile
from typing import Any, Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .code import Code, Path, read
from .errors import InputError
from .program import run

FREE = -2
"""In the table of a base: a shift that the search chooses."""


@dataclasses.dataclass(frozen=True, eq=False)
class Result:
    """What a search knows when it ends."""

    status: str
    """"proven_minimum", "found" (any other code), "impossible" or "unknown"."""
    lift: int | None
    """A coupled code has no `lift` and no `code`. Its `json` has "memory", and perhaps "taps"."""
    lower_bound: int
    """Every smaller N is refuted."""
    matrix: NDArray[Any] | None
    """The shifts. If a block has several, it is an array of objects, and that entry is a list."""
    code: Code | None
    json: dict[str, Any] = dataclasses.field(repr=False)
    """All that `qclift search --json` prints."""


@dataclasses.dataclass(frozen=True, eq=False)
class Curve:
    """Error rates, with one entry for each point. What was not measured is NaN.

    `fer` and `ber` are counted, over the bits that `count` names.
    """

    ebn0: NDArray[np.float64]
    fer: NDArray[np.float64]
    fer_low: NDArray[np.float64]
    """With `fer_high`, the 95% interval."""
    fer_high: NDArray[np.float64]
    ber: NDArray[np.float64]
    floor: NDArray[np.float64]
    """The sampled floor, where nothing speaks against it. It may still be too low."""
    frames: NDArray[np.int64]
    frame_errors: NDArray[np.int64]
    json: dict[str, Any] = dataclasses.field(repr=False)
    """All that `qclift simulate --json` prints."""
    floor_at_least: NDArray[np.float64]
    """The low end of the sampled floor's interval, which is the figure to quote."""
    count: str
    """"information" or "all"."""


@dataclasses.dataclass(frozen=True, eq=False)
class Improvement:
    """The outcome of `improve`."""

    improved: bool
    code: Code
    """The new code, or the original if none was shown to be better."""
    verdict: str
    before: dict[str, Any] = dataclasses.field(repr=False)
    after: dict[str, Any] = dataclasses.field(repr=False)
    json: dict[str, Any] = dataclasses.field(repr=False)
    """All that `qclift improve --json` prints."""


def search(base: Any = None, girth: int | None = None, *,
           avoid: Iterable[tuple[int, int]] | tuple[int, int] | str = (),
           lift: int | range | str | None = None, time: float | str | None = None,
           store: Path | None = None, server: str | None = None, **options: Any) -> Result:
    """Finds the least N at which the base lifts to such a code, and proves it least.

    `base` is (rows, columns) if it is fully connected; or a table of FREE, -1 (no edge) and fixed
    shifts; or a `Code` or a file. For a table of 0 and 1 add `mask=True`, and to set some of a
    code's block columns free, `free=range(12)`. `avoid` lists ranges (a, b) of LETSs.

    It runs until it has a proof, or for `time` seconds. What it settles stays in the store, also
    after Ctrl-C. Other keywords are options of `qclift search`, written as for `run`.
    """
    if options.get("detach"):
        raise InputError("search waits for its result; to detach, use qclift.run")
    with tempfile.TemporaryDirectory(prefix="qclift-") as scratch:
        found = run("search", base=_base(base, pathlib.Path(scratch)), girth=girth, avoid=avoid,
                    lift=lift, time=time, store=store, server=server, **options)
    rows = found.get("matrix")
    is_qc = rows is not None and found.get("lift") is not None
    return Result(found["status"], found.get("lift"), found["lower_bound"],
                  None if rows is None else _array(rows), Code._of_json(found) if is_qc else None,
                  found)


def simulate(code: Code | Path, ebn0: ArrayLike | None = None, *, errors: int | None = None,
             frames: int | None = None, time: float | str | None = None, **options: Any) -> Curve:
    """Measures error rates at each Eb/N0, until 100 frame errors or the given limits of a point.

    Other keywords are options of `qclift simulate`, written as for `run`: `decoder="normalised"`,
    `count="all"`, `floor=(10, 3)`, `erasure=[0.3, 0.4]`, `server="host:7420"`.
    """
    if options.get("detach"):
        raise InputError("simulate waits for its result; to detach, use qclift.run")
    curve = run("simulate", code, ebn0=ebn0, errors=errors, frames=frames, time=time, **options)
    points = curve["points"]

    def column(key: str, kind: type = float) -> NDArray[Any]:
        return np.array([point[key] for point in points], kind)

    floor = [point["floor"]["fer"] if point.get("floor", {}).get("trusted") else np.nan
             for point in points]
    at_least = np.array([point.get("floor", {}).get("fer_low") for point in points], float)
    return Curve(column("ebn0"), column("fer"), column("fer_low"), column("fer_high"),
                 column("ber"), np.array(floor), column("frames", int), column("frame_errors", int),
                 curve, at_least, curve["count"])


def improve(code: Code | Path, *, time: float | str = 60, free: Iterable[int] | str | None = None,
            **options: Any) -> Improvement:
    """Looks for better shifts, and keeps the base, the length, the rate and the parity part.

    `free` lists the block columns that may change. Other keywords are options of `qclift improve`,
    written as for `run`. Give it the decoder that you use.
    """
    if "output" in options or "format" in options:
        raise InputError("to keep the new code in a file, use improve(...).code.write(path)")
    with tempfile.TemporaryDirectory(prefix="qclift-") as scratch:
        kept = pathlib.Path(scratch, "kept.json")
        report = run("improve", code, output=kept, time=time, free=free, **options)
        return Improvement(report["improved"], read(kept), report["verdict"], report["before"],
                           report["after"], report)


def _base(base: Any, folder: pathlib.Path) -> Any:
    if isinstance(base, str) and ".." in base and not os.path.exists(base):
        raise InputError("search takes one base; for a sweep, use a loop or qclift.run")
    if base is None or isinstance(base, (str, os.PathLike, Code)):
        return base
    table = base.tolist() if hasattr(base, "tolist") else list(base)
    if len(table) == 2 and all(isinstance(size, numbers.Integral) for size in table):
        return f"{table[0]}x{table[1]}"
    if not table or not all(isinstance(row, Iterable) for row in table):
        raise InputError("base is (rows, columns), a table, a Code or a file")
    lines = [" ".join(map(_cell, row)) for row in table]
    # A first row of three numbers could otherwise pass for a header.
    if len(table[0]) == 3:
        lines.insert(0, f"3 {len(table)}")
    path = folder / "base.txt"
    path.write_text("\n".join(lines) + "\n")
    return path


def _cell(entry: Any) -> str:
    if isinstance(entry, (list, tuple)):
        return "&".join(map(_cell, entry)) or "-1"
    return "*" if entry == FREE else str(int(entry) if isinstance(entry, int) else entry)


def _array(rows: list[list[Any]]) -> NDArray[Any]:
    is_multi_edge = any(isinstance(entry, list) for row in rows for entry in row)
    matrix = np.empty((len(rows), len(rows[0])), object if is_multi_edge else np.int64)
    for i, j in np.ndindex(matrix.shape):
        matrix[i, j] = rows[i][j]
    return matrix
