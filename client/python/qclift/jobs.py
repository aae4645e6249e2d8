"""Searches, simulations and improvements, on this machine or on a coordinator."""
from __future__ import annotations

import dataclasses
import numbers
import os
from typing import TYPE_CHECKING, Any, Callable, Iterable, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .code import Code
from .errors import InputError
from .handle import Callback, Job, Outcome
from .options import ImprovementOptions, Path, SearchOptions, ServerOptions, SimulationOptions
from .program import FileText, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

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


def search(base: Any = None, girth: int | None = None, *, progress: Callback = None,
           **options: Unpack[SearchOptions]) -> Result:
    """Finds the least N at which the base lifts to such a code, and proves it least.

    `base` is (rows, columns) if it is fully connected; or a table of FREE, -1 (no edge) and fixed
    shifts; or a `Code` or a file. For a table of 0 and 1 add `mask=True`, and to set some of a
    code's block columns free, `free=range(12)`. `avoid` lists ranges (a, b) of LETSs.

    It runs until it has a proof, or for `time` seconds. What it settles stays in the store, also
    after Ctrl-C. `progress` is called with a `Progress` whenever there is news. Other keywords are
    options of `qclift search`, written as for `run`.
    """
    return _to_the_end(_start_search(base, girth, **options), progress)


def simulate(code: Code | Path, ebn0: ArrayLike | None = None, *, progress: Callback = None,
             **options: Unpack[SimulationOptions]) -> Curve:
    """Measures error rates at each Eb/N0, until 100 frame errors or the given limits of a point.

    Other keywords are options of `qclift simulate`, written as for `run`: `decoder="normalised"`,
    `count="all"`, `floor=(10, 3)`, `erasure=[0.3, 0.4]`, `server="host:7420"`.
    """
    return _to_the_end(_start_simulation(code, ebn0, **options), progress)


def improve(code: Code | Path, *, progress: Callback = None,
            **options: Unpack[ImprovementOptions]) -> Improvement:
    """Looks for better shifts, and keeps the base, the length, the rate and the parity part.

    It takes a minute, or `time` seconds. `free` lists the block columns that may change. Other
    keywords are options of `qclift improve`, written as for `run`. Give it the decoder you use.
    """
    return _to_the_end(_start_improvement(code, **options), progress)


@overload
def submit(command: Literal["search"], base: Any = None, girth: int | None = None,
           **options: Unpack[SearchOptions]) -> Job[Result]: ...


@overload
def submit(command: Literal["simulate"], code: Code | Path, ebn0: ArrayLike | None = None,
           **options: Unpack[SimulationOptions]) -> Job[Curve]: ...


@overload
def submit(command: Literal["improve"], code: Code | Path,
           **options: Unpack[ImprovementOptions]) -> Job[Improvement]: ...


@overload
def submit(command: Literal["analyze", "audit", "certify"], *files: Any,
           **options: Any) -> Job[dict[str, Any]]: ...


def submit(command: str, *arguments: Any, **options: Any) -> Job[Any]:
    """Starts what `search`, `simulate` or `improve` would do, and returns once it is running.

    A job on a coordinator goes on after Python has ended. Any other is stopped then.

    With a coordinator, it also takes any other command that can be detached, written as for `run`.
    The result is then that command's JSON.
    """
    starters: dict[str, Callable[..., Job[Any]]] = {
        "search": _start_search, "simulate": _start_simulation, "improve": _start_improvement}
    job = (starters[command](*arguments, **options) if command in starters
           else _start_detached(command, arguments, options))
    try:
        job._wait_for_start()
    except BaseException:
        job.cancel()
        raise
    return job


def _to_the_end(job: Job[Outcome], progress: Callback) -> Outcome:
    try:
        return job.result(progress=progress)
    finally:
        job.cancel()


def _start_search(base: Any = None, girth: int | None = None, **options: Any) -> Job[Result]:
    return Job("search", [], {"base": _base(base), "girth": girth, **options}, _result)


def _start_simulation(code: Code | Path, ebn0: ArrayLike | None = None,
                      **options: Any) -> Job[Curve]:
    return Job("simulate", [code], {"ebn0": ebn0, **options}, _curve)


def _start_improvement(code: Code | Path, **options: Any) -> Job[Improvement]:
    if "output" in options or "format" in options:
        raise InputError("to keep the new code in a file, use improve(...).code.write(path)")
    return Job("improve", [code], options, _improvement)


def _start_detached(command: str, files: Iterable[Any],
                    options: dict[str, Any]) -> Job[dict[str, Any]]:
    output = options.pop("output", None)  # The file is fetched when the job has ended.
    number = str(run(command, *files, **{**options, "detach": True})["job"])
    place = {name: options.get(name) for name in ServerOptions.__annotations__}
    return Job("watch", [number], place,
               lambda _report, _code: run("watch", number, output=output, **place),
               lambda: run("cancel", number, **place))


def _result(found: dict[str, Any], _code: _core.Code | None) -> Result:
    rows = found.get("matrix")
    is_qc = rows is not None and found.get("lift") is not None
    return Result(found["status"], found.get("lift"), found["lower_bound"],
                  None if rows is None else _array(rows), Code._of_json(found) if is_qc else None,
                  found)


def _curve(curve: dict[str, Any], _code: _core.Code | None) -> Curve:
    points = curve["points"]

    def column(key: str, kind: type = float) -> NDArray[Any]:
        return np.array([point[key] for point in points], kind)

    floor = [point["floor"]["fer"] if point.get("floor", {}).get("trusted") else np.nan
             for point in points]
    at_least = np.array([point.get("floor", {}).get("fer_low") for point in points], float)
    return Curve(column("ebn0"), column("fer"), column("fer_low"), column("fer_high"),
                 column("ber"), np.array(floor), column("frames", int), column("frame_errors", int),
                 curve, at_least, curve["count"])


def _improvement(report: dict[str, Any], kept: _core.Code | None) -> Improvement:
    assert kept is not None
    return Improvement(report["improved"], Code._around(kept), report["verdict"], report["before"],
                       report["after"], report)


def _base(base: Any) -> Any:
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
    return FileText("base.txt", "\n".join(lines) + "\n")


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
