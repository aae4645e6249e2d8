"""Find, judge and improve QC-LDPC codes.

>>> import qclift
>>> result = qclift.search(base=(3, 5), girth=8, avoid=[(8, 3)])
>>> result.status, result.lift
('proven_minimum', 24)
>>> result.code.census(8, 3)
{}

Rows, columns and bits are counted from 0. Long calls let other threads run, and end at Ctrl-C.
"""
import pkgutil

from ._core import VERSION as __version__
from .code import Code, Distance, Threshold, read
from .errors import Cancelled, Error, InputError, LimitError, Remark, ServiceError
from .handle import Job, Progress
from .jobs import FREE, Curve, Improvement, Result, improve, search, simulate, submit
from .program import run

# The stubs that protoc makes for the service are qclift.v1, wherever the user has put them.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = ["FREE", "Cancelled", "Code", "Curve", "Distance", "Error", "Improvement", "InputError",
           "Job", "LimitError", "Progress", "Remark", "Result", "ServiceError", "Threshold",
           "__version__", "improve", "read", "run", "search", "simulate", "submit"]
