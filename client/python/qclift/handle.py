"""Long work that runs on threads of this process, or that one of them waits for."""
from __future__ import annotations

import dataclasses
import json
import logging
import math
import pathlib
import shutil
import tempfile
import time
import weakref
from typing import Any, Callable, Generic, Iterable, Mapping, Optional, TypeVar

from . import _core
from .errors import Cancelled, Error, InputError
from .program import command_words
from .remarks import warn_of

Outcome = TypeVar("Outcome")
_LOG = logging.getLogger("qclift")
_GLANCE = 0.05  # Seconds between two looks at the work.
_LONGEST_SILENCE = 60  # Of the log.


@dataclasses.dataclass(frozen=True)
class Progress:
    """How far a job has come. It prints as the line that the command would show."""

    text: str
    state: str
    """"running", "done", "timed_out", "cancelled" or "failed"."""
    job: int | None
    """Its number, if a coordinator or a store keeps it."""
    share_done: float | None
    """Of the present stage or N, if that is known."""
    json: dict[str, Any] = dataclasses.field(repr=False)
    """The job, as `qclift jobs --json` listed it when it was last seen running."""

    def __str__(self) -> str:
        return self.text


Callback = Optional[Callable[[Progress], object]]


class Job(Generic[Outcome]):
    """Work that goes on while Python does something else. `submit` makes one."""

    def __init__(self, command: str, files: Iterable[Any], options: Mapping[str, Any],
                 convert: Callable[[dict[str, Any], _core.Code | None], Outcome],
                 cancel: Callable[[], object] | None = None) -> None:
        from . import _jobs, running  # They are slow to load, and much needs no job.

        if options.get("detach"):
            raise InputError(f"to go on without waiting, use qclift.submit({command!r}, ...)")
        self._convert = convert
        self._take_log = _jobs.take_log
        self._grace = running.GRACE
        self._scratch = tempfile.mkdtemp(prefix="qclift-")
        weakref.finalize(self, shutil.rmtree, self._scratch, ignore_errors=True)
        words = command_words(files, options, pathlib.Path(self._scratch))
        self._call = running.start(command, words)
        self._cancel = cancel or self._call.stop
        self._was_cancelled = False

    def done(self) -> bool:
        """Whether it has ended, in whatever way."""
        return self._call.wait(0)

    def progress(self) -> Progress:
        """How far it has come. This does not wait."""
        text, listing = self._call.progress() or ("starting", "")
        seen = json.loads(listing)["jobs"][0] if listing else {}
        if not self.done():
            return Progress(text, "running", seen.get("job") or None,
                            seen.get("progress", {}).get("share_done"), seen)
        try:
            report = json.loads(self._call.report()[0])
        except Error as error:
            report = {"state": "cancelled" if isinstance(error, Cancelled) else "failed"}
        state = report.get("state", "cancelled" if self._was_cancelled else "done")
        return Progress(state.replace("_", " "), state, report.get("job", seen.get("job")) or None,
                        1.0 if state == "done" else None, seen)

    def result(self, timeout: float | None = None, *, progress: Callback = None) -> Outcome:
        """Waits for its end, or raises `TimeoutError` after so many seconds.

        Neither that nor Ctrl-C ends the job. `progress` is called on this thread whenever there is
        news, and once at the end.
        """
        start = time.monotonic()
        limit = math.inf if timeout is None else timeout
        shown, next_log = None, 2.0
        while not self._wait(min(_GLANCE, max(0, start + limit - time.monotonic()))):
            waited = time.monotonic() - start
            if waited >= limit:
                raise TimeoutError(f"the job is still running after {timeout} s")
            if waited >= next_log:
                next_log = waited + min(waited, _LONGEST_SILENCE)
                _LOG.info("%s", self.progress())
            if progress and (now := self.progress()).state == "running" and now.text != shown:
                shown = now.text
                progress(now)
        report, code = self._call.report()
        if progress:
            progress(self.progress())
        return self._convert(json.loads(report), code)

    def cancel(self) -> None:
        """Ends it as Ctrl-C ends the command. `result` then gives what was settled by then."""
        if not self.done():
            self._was_cancelled = True
            self._cancel()
            self._call.wait(self._grace)

    def _wait(self, seconds: float) -> bool:
        has_ended = self._call.wait(seconds)
        remarks, notices = self._call.take_news()
        for line in self._take_log():
            _LOG.warning("%s", line)
        for line in remarks + notices:
            _LOG.info("%s", line)
        # How a file of our own was read is no concern of the caller's.
        warn_of([line for line in remarks if not line.startswith(self._scratch)])
        return has_ended

    def _wait_for_start(self) -> None:
        """Bad input shows by then, and a coordinator has the job."""
        while not self._wait(_GLANCE / 10):
            if self._call.progress():
                return
        self._call.report()
