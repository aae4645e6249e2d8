"""The calls on this process's threads, and what becomes of them when it forks or exits."""
from __future__ import annotations

import atexit
import os

from . import _jobs
from .errors import Error

GRACE = 2
"""Seconds in which stopped work stores what it has."""

_calls: set[_jobs.BackgroundCall] = set()
_was_quiet = True  # At the last fork.
_has_lost_threads = False


def start(command: str, words: list[str]) -> _jobs.BackgroundCall:
    if _has_lost_threads:
        raise Error("this process was forked while a job was running, and cannot run one itself; "
                    "use multiprocessing.get_context('spawn')")
    call = _jobs.BackgroundCall(command, [os.fsencode(word) for word in words])
    _forget_ended()
    _calls.add(call)
    return call


def _forget_ended() -> None:
    _calls.difference_update([call for call in list(_calls) if call.wait(0)])


def _before_fork() -> None:
    global _was_quiet
    _forget_ended()
    _was_quiet = not _has_lost_threads and not _calls and _jobs.end_library_threads()


def _after_fork() -> None:
    global _has_lost_threads
    _has_lost_threads = not _was_quiet
    _calls.clear()


def _stop_local_calls() -> None:
    local = [call for call in list(_calls) if not call.is_remote]
    for call in local:
        call.stop()
    for call in local:
        call.wait(GRACE)


os.register_at_fork(before=_before_fork, after_in_child=_after_fork)
atexit.register(_stop_local_calls)
