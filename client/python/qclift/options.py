"""The keywords of the long calls, for type checkers. Each is the command's option of that name."""
import os
from typing import Any, Iterable, Literal, Mapping, Optional, TypedDict, Union

from numpy.typing import ArrayLike

Path = Union[str, "os.PathLike[str]"]
Duration = Union[float, str, None]
"""Seconds, or a text such as "5m"."""
Sizes = Union[int, range, str, None]
Columns = Union[Iterable[int], str, Literal[False], None]
"""Indices of block columns from 0, or a boolean mask."""
Classes = Union[Iterable[tuple[int, int]], tuple[int, int], str]
Terms = Union[Mapping[Any, float], Iterable[Union[tuple[int, int], str]], tuple[int, int], str]
"""Classes or texts such as "8-cycles", or a weight for each of them."""


class ServerOptions(TypedDict, total=False):
    server: Optional[str]
    token_file: Optional[Path]
    tls_ca: Optional[Path]
    insecure: bool


class WorkOptions(ServerOptions, total=False):
    store: Optional[Path]
    threads: Optional[int]
    time: Duration
    seed: int


class ReadingOptions(TypedDict, total=False):
    tall: bool
    input_format: str
    variable: str
    length: int
    scale_from: int
    shifts_from: int
    keep_rows: int
    puncture: Columns


class SearchOptions(WorkOptions, ReadingOptions, total=False):
    mask: bool
    edges: bool
    free: Columns
    prelift: int
    coupled: bool
    doubly_orthogonal: int
    simplified: bool
    avoid: Classes
    avoid_class: Classes
    avoid_structure: Union[Iterable[str], str]
    avoid_absorbing: Classes
    distance: int
    excuse_fixed: bool
    lift: Sizes
    memory: Sizes
    method: Literal["auto", "exhaustive", "backtrack", "symmetric", "anneal", "peg"]
    all: bool
    minimise: Terms
    minimize: Terms
    goal: float
    start: Any
    """A `Code` or a file."""
    priority: int
    largest_a: int
    output: Path
    format: str
    terminated: int
    tail_biting: int


class DecoderOptions(TypedDict, total=False):
    decoder: Literal["spa", "sum-product", "min-sum", "normalised", "normalized", "offset",
                     "quantised", "quantized", "lp", "acg-alp", "ialp", "halp"]
    schedule: Literal["flooding", "layered"]
    iterations: int
    rounds: int
    scale: float
    offset: float
    bits: int
    clip: float


class ExperimentOptions(WorkOptions, ReadingOptions, DecoderOptions, total=False):
    channel: Literal["awgn", "bsc", "rician", "bec"]
    crossover: ArrayLike
    k_factor: float
    count: Literal["information", "all"]
    lift: int
    plot: Path


class SimulationOptions(ExperimentOptions, total=False):
    erasure: ArrayLike
    errors: Optional[int]
    frames: Optional[float]
    floor: Classes
    floor_frames: float


class ImprovementOptions(ExperimentOptions, total=False):
    ebn0: ArrayLike
    free: Columns
