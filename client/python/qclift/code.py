"""A binary LDPC code: reading, analysis, encoding and decoding, all in this process."""
from __future__ import annotations

import contextlib
import functools
import json
import math
import os
from typing import TYPE_CHECKING, Any, Iterable, Iterator, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from .columns import as_array, indices
from .errors import InputError
from .options import DecoderOptions, Path
from .remarks import warn_of, with_keywords
from .words import option_words

if TYPE_CHECKING:
    import scipy.sparse
    from typing_extensions import Unpack

_FEW_CELLS = 100  # So small a table of zeros and ones is as likely to hold shifts as to be H.
_TOGETHER = 64  # The encoder takes so many messages at once, one in each bit of a number.


class Distance(NamedTuple):
    """Bounds on the minimum distance, which counts punctured bits too."""

    at_least: int
    at_most: int | None
    """The weight of `codeword`, if one was seen."""
    words: int | None
    """How many words have the least weight, if the search ended."""
    codeword: list[int]
    """The positions of its ones."""


class Threshold(NamedTuple):
    """The greatest noise at which ever longer lifts of a base decode."""

    ebn0: float
    sigma: float


class Code:
    """An immutable code: `Code(shifts, lift)`, or `Code(H)` with a dense or sparse H.

    In `shifts`, -1 is a zero block, and a list of shifts is a multi-edge block. Shift s puts the 1
    of a block's row k in column (k + s) mod lift. An H that is made of circulants is recognised as
    QC, with the largest size that fits or the `lift` that is given. With a `lift`, an array of only
    zeros and ones is H, unless it is small and not made of such circulants.

    `punctured` gives the block columns that are not sent, as indices or as a boolean mask. A
    standard's table gets that standard's puncturing and scaling, as in `read`.
    """

    def __init__(self, matrix: Any, lift: int | None = None, *,
                 punctured: Iterable[int] | None = None, name: str = "",
                 scale_from: int | None = None) -> None:
        options = _options(lift=lift, scale_from=scale_from,
                           puncture=None if punctured is None else "none")
        if lift is None or _is_h(matrix, scale_from or lift):
            document: dict[str, Any] = {**_ones_of(matrix), "lift": 1}
        else:
            document = {"format": "qclift-code", "matrix": matrix}
            options.shifts_from = 0
        self._code, notes = _parse({**document, "name": name}, options)
        if punctured is not None:
            chosen = as_array(punctured)
            if lift is None and _means_bits(chosen, self):
                self._code = Code._of_json({**document, "name": name})._code
            self._code = self._punctured(chosen)._code
        warn_of(notes)

    @property
    def lift(self) -> int:
        """The size N of its circulants; 1 if it is not QC."""
        return self._code.lift

    @property
    def base_shape(self) -> tuple[int, int]:
        """The numbers of block rows and block columns."""
        return self._code.rows, self._code.columns

    @property
    def length(self) -> int:
        """The columns of H, punctured or not."""
        return self._code.columns * self.lift

    @property
    def checks(self) -> int:
        """The rows of H."""
        return self._code.rows * self.lift

    @property
    def punctured(self) -> list[int]:
        """The block columns that are not sent."""
        return [column for column, unsent in enumerate(self._code.punctured) if unsent]

    @property
    def name(self) -> str:
        """As it was given, or as its file states it."""
        return self._code.name

    @property
    def circulants(self) -> NDArray[np.int32]:
        """A row (block row, block column, shift) for each circulant, in order."""
        return np.frombuffer(self._code.circulants(), np.int32).reshape(-1, 3)

    @property
    def shifts(self) -> NDArray[np.int64]:
        """The exponent matrix, with -1 for a zero block. A multi-edge code has none."""
        rows, columns, shifts = self.circulants.T
        matrix = np.full(self.base_shape, -1, np.int64)
        matrix[rows, columns] = shifts
        if np.count_nonzero(matrix >= 0) < len(shifts):
            raise InputError("a block holds several circulants; use `circulants`")
        return matrix

    @property
    def H(self) -> scipy.sparse.csr_matrix:
        """The parity-check matrix, made anew each time."""
        import scipy.sparse  # It is slow to load, and most calls do without it.

        rows, columns, shifts = self.circulants.T[:, :, np.newaxis]
        within = np.arange(self.lift)
        ones = ((rows * self.lift + within).ravel(),
                (columns * self.lift + (within + shifts) % self.lift).ravel())
        return scipy.sparse.csr_matrix((np.ones(len(ones[0]), np.int64), ones),
                                       shape=(self.checks, self.length))

    def rank(self) -> int:
        """The rank of H over GF(2)."""
        return self._rank

    def dimension(self) -> int:
        """The number of information bits."""
        return self.length - self.rank()

    def rate(self) -> float:
        """The dimension over the bits that are sent."""
        return self.dimension() / (self.length - self.lift * len(self.punctured))

    def girth(self) -> int | None:
        """The length of a shortest cycle, if there is any."""
        return self._code.girth() or None

    def cycles(self, longest: int, *, threads: int | None = None) -> dict[int, int]:
        """The exact number of cycles of each length from 4 to `longest`."""
        return self._code.cycles(longest, _threads(threads))

    def census(self, a: int, b: int, *, with_leaves: bool = False,
               threads: int | None = None) -> dict[tuple[int, int], int]:
        """The number of LETSs in each class, up to `a` bits and `b` odd checks, that has any.

        `with_leaves` counts all connected elementary sets.
        """
        return self._code.census(a, b, with_leaves, _threads(threads))

    def distance(self, *, time: float = math.inf, threads: int | None = None) -> Distance:
        """The minimum distance, or the bounds that are known after `time` seconds."""
        if not time > 0:
            raise InputError(f"time is a positive number of seconds, not {time}")
        at_least, word, words = self._code.distance(time, _threads(threads))
        if words == 0:
            raise InputError("the code has only the zero word")
        return Distance(at_least, len(word) or None, words, word)

    def threshold(self) -> Threshold:
        """The threshold of its base under sum-product on the Gaussian channel."""
        return Threshold(*self._code.threshold())

    def information_positions(self) -> NDArray[np.int64]:
        """Where `encode` puts the bits of a message."""
        return np.array(self._encoder.information_positions(), np.int64)

    def encode(self, messages: ArrayLike) -> NDArray[np.uint8]:
        """The codeword of a message, or of each row of an array. It has the punctured bits too."""
        bits = np.asarray(messages)
        size = len(self.information_positions())
        if bits.ndim not in (1, 2) or bits.shape[-1] != size or not np.isin(bits, (0, 1)).all():
            raise InputError(f"a message is {size} zeros and ones")
        count = len(np.atleast_2d(bits))
        batches = -(-count // _TOGETHER)
        padded = np.zeros((batches, _TOGETHER, size), np.uint8)
        padded.reshape(batches * _TOGETHER, size)[:count] = bits
        packed = np.packbits(padded.transpose(0, 2, 1), axis=2)
        words = np.frombuffer(self._encoder.encode(packed.tobytes(), batches), np.uint8)
        unpacked = np.unpackbits(words.reshape(batches, self.length, _TOGETHER // 8), axis=2)
        rows = unpacked.transpose(0, 2, 1).reshape(-1, self.length)
        return np.ascontiguousarray(rows[:count] if bits.ndim == 2 else rows[0])

    def decode(self, llrs: ArrayLike, *, threads: int | None = None,
               **options: Unpack[DecoderOptions]) -> NDArray[np.uint8]:
        """The decoder's hard decisions on a word, or on each row of an array.

        A log-likelihood ratio is positive for a likely 0. A word has one for each bit, or for each
        bit that is sent. The result has all bits, and fails some check if decoding has failed.
        The keywords are those of `simulate`; `clip` is the ratio of the quantiser's largest level.
        """
        from . import _jobs  # It is slow to load, and most calls do without it.

        given = np.asarray(llrs)
        is_sent = ~np.repeat(np.isin(np.arange(self._code.columns), self.punctured), self.lift)
        sizes = sorted({np.count_nonzero(is_sent), self.length})
        if given.ndim not in (1, 2) or given.shape[-1] not in sizes or given.dtype.kind not in "if":
            raise InputError(f"a word is {' or '.join(map(str, sizes))} log-likelihood ratios, "
                             f"not an array of {given.dtype} with shape {given.shape}")
        whole = np.zeros((*given.shape[:-1], self.length), np.float32)
        whole[..., slice(None) if given.shape[-1] == self.length else is_sent] = given
        words = [os.fsencode(word) for name, value in (*options.items(), ("threads", threads))
                 for word in option_words(name, value)]
        bits = _jobs.decode(self._code, whole.tobytes(), words)
        return np.frombuffer(bits, np.uint8).reshape(whole.shape).copy()

    def generator(self) -> scipy.sparse.csr_matrix:
        """G, whose row i is the word of the message with a 1 in place i alone."""
        return Code._around(self._code.generator(self._encoder)).H

    def write(self, path: Path, format: str | None = None) -> None:
        """Writes it in the format that is named, or else that of the extension."""
        if format is not None and format not in _core.FORMATS:
            raise InputError(f"format is one of {', '.join(_core.FORMATS)}, not {format!r}")
        chosen = None if format is None else _core.FORMATS.index(format)
        warn_of(self._code.write(os.fsencode(path), chosen))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __reduce__(self) -> tuple[Any, ...]:
        return Code._of_json, (self._json(),)

    def __repr__(self) -> str:
        rows, columns = self.base_shape
        named = f" {self.name!r}" if self.name else ""
        return f"<qclift.Code{named}: {rows}x{columns}, N = {self.lift}, length {self.length}>"

    @functools.cached_property
    def _rank(self) -> int:
        return self._code.rank()

    @functools.cached_property
    def _encoder(self) -> _core.Encoder:
        return self._code.encoder()

    def _identity(self) -> tuple[Any, ...]:
        return self.lift, self.base_shape, tuple(self.punctured), self._code.circulants()

    def _json(self) -> dict[str, Any]:
        return {"lift": self.lift, "rows": self._code.rows, "columns": self._code.columns,
                "circulants": self.circulants.tolist(), "punctured": self.punctured,
                "name": self.name}

    def _punctured(self, chosen: Any) -> Code:
        unsent = indices("punctured", chosen, self._code.columns)
        return Code._of_json({**self._json(), "punctured": unsent})

    @staticmethod
    def _of_json(document: dict[str, Any]) -> Code:
        """Just the code that the document states, with no standard's puncturing."""
        stated: dict[str, Any] = {"punctured": [], **document}
        return Code._around(_parse(stated, _options(lift=document["lift"]))[0])

    @staticmethod
    def _around(core: _core.Code) -> Code:
        code = Code.__new__(Code)
        code._code = core
        return code


def read(path: Path, *, lift: int | None = None, input_format: str = "", variable: str = "",
         length: int | None = None, scale_from: int | None = None, shifts_from: int | None = None,
         tall: bool = False, punctured: Iterable[int] | None = None,
         keep_rows: int | None = None) -> Code:
    """Reads a code in any format. What it has to assume comes as a `Remark` warning.

    The keywords are the options of `qclift analyze`: `shifts_from=1` is `--shifts-from 1`.
    `punctured` gives block columns, as indices from 0 or as a boolean mask. It replaces what the
    file or its standard says, so with `punctured=[]` every bit is sent.
    """
    os.stat(path)  # Raises FileNotFoundError.
    options = _options(lift=lift, input_format=input_format, variable=variable, length=length,
                       scale_from=scale_from, shifts_from=shifts_from, tall=tall,
                       puncture=None if punctured is None else "none")
    with _naming_keywords():
        core, notes = _core.read(os.fsencode(path), options)
    warn_of(notes)
    code = Code._around(core)
    if punctured is not None:
        code = code._punctured(punctured)
    if keep_rows is not None:
        if not 1 <= keep_rows <= core.rows:
            raise InputError(f"keep_rows is from 1 to {core.rows}, not {keep_rows}")
        code = Code._around(code._code.first_rows(keep_rows))
        if len(code.punctured) == code.base_shape[1]:
            raise InputError("punctured and keep_rows leave no bit to send")
    return code


def _options(**values: Any) -> _core.ReadOptions:
    options = _core.ReadOptions()
    for name, value in values.items():
        setattr(options, name, value)
    return options


def _parse(document: dict[str, Any], options: _core.ReadOptions) -> tuple[_core.Code, list[str]]:
    with _naming_keywords():
        return _core.parse(json.dumps(document, default=_plain), options)


def _is_h(matrix: Any, lift: int) -> bool:
    """Whether a matrix that comes with a lift is H itself, by the rule for tables in files."""
    if hasattr(matrix, "tocoo"):
        return True
    is_rectangle = isinstance(matrix, Sequence) and all(
        isinstance(row, (Sequence, np.ndarray)) and len(row) == len(matrix[0])
        and all(map(np.isscalar, row)) for row in matrix)
    if not is_rectangle and not hasattr(matrix, "__array__"):
        return False
    table = np.asarray(matrix)
    if table.ndim != 2 or table.dtype.kind not in "biuf" or not np.isin(table, (0, 1)).all():
        return False
    ones = np.count_nonzero(table)
    if table.dtype == bool or (ones > 0 and lift <= 1):
        return True
    # Shifts mod 2 are all zeros and ones, and may be in any pattern.
    if ones == 0 or (lift == 2 and (table.size <= _FEW_CELLS or 4 * ones >= table.size)):
        return False
    if table.size > _FEW_CELLS:
        return True
    rows, width = table.shape
    if rows % lift or width % lift:
        return False
    blocks = table.reshape(rows // lift, lift, width // lift, lift)
    return bool((blocks == np.roll(blocks, (1, 1), (1, 3))).all())


def _means_bits(chosen: NDArray[Any], code: Code) -> bool:
    """Whether these are columns of an H that has been found to be QC, and not its block columns."""
    if code.lift == 1 or chosen.size == 0:
        return False
    if chosen.dtype == bool:
        return chosen.size == code.length
    if max(indices("punctured", chosen, code.length)) >= code.base_shape[1]:
        return True
    raise InputError(f"H is made of circulants, so punctured may count block columns or bits; give "
                     f"lift={code.lift} for the first, or lift=1 for the second")


def _ones_of(matrix: Any) -> dict[str, Any]:
    if hasattr(matrix, "tocoo"):
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        entries.eliminate_zeros()
        shape, rows, columns, values = entries.shape, entries.row, entries.col, entries.data
    else:
        dense = np.asarray(matrix)
        if dense.ndim != 2:
            raise InputError("H has two dimensions; to read a file, use qclift.read")
        rows, columns = np.nonzero(dense)
        shape, values = dense.shape, dense[rows, columns]
    if np.any(values != 1):
        raise InputError("H holds only zeros and ones; for shifts, use Code(shifts, lift)")
    return {"rows": shape[0], "columns": shape[1],
            "circulants": np.column_stack([rows, columns, np.zeros_like(rows)])}


def _plain(value: Any) -> Any:
    """Of NumPy's arrays and numbers, and of data frames, for JSON."""
    return np.asarray(value).tolist() if hasattr(value, "__array__") else list(value)


@contextlib.contextmanager
def _naming_keywords() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(with_keywords(str(error))) from None


def _threads(threads: int | None) -> int:
    if threads is not None and not 1 <= threads <= 4096:
        raise InputError(f"threads is from 1 to 4096, not {threads}")
    return threads or len(os.sched_getaffinity(0))
