"""Long work done beside the server's requests, so that it never takes the threads that answer them.

A request waits a moment for its job. If that is not enough it is told how far the job is, and asks again.
"""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import Any

# Place-days, or bytes of a file. Large jobs go one at a time, and small ones do not queue behind them.
LARGE = 200_000
_LANES = {True: threading.Semaphore(1), False: threading.Semaphore(2)}
# The requests that may sit and wait. The rest of a worker's threads stay free for the sliders.
_SEATS = 2
_STANDING_SECONDS = 0.3
# A job that nobody has asked after for this long is not started, or its outcome not kept.
_ABANDONED_SECONDS = 60

_patience: ContextVar[float | None] = ContextVar("patience", default=None)
_jobs: dict[Hashable, "_Job"] = {}
_listing = threading.Lock()
_waiting: dict[object, float] = {}  # Each request's patience, in the order of arrival.


class Unfinished(Exception):
    """The work goes on. `share` is how much is done, where the job can tell."""

    def __init__(self, seconds: float, share: float | None = None) -> None:
        self.seconds, self.share = seconds, share


@contextmanager
def waiting_at_most(seconds: float | None) -> Iterator[None]:
    """Within this, `run` gives up on a job that is older. With None it does the work itself."""
    token = _patience.set(seconds)
    try:
        yield
    finally:
        _patience.reset(token)


def run(key: Hashable, size: int, work: Callable[[], Any]) -> Any:
    """The outcome of `work`, which all who ask with this key share."""
    patience = _patience.get()
    if patience is None:
        return work()
    with _listing:
        for old in [k for k, job in _jobs.items() if job.done.is_set() and job.is_abandoned()]:
            del _jobs[old]
        job = _jobs[key] = _jobs.get(key) or _Job(work, _LANES[size > LARGE])
        job.asked = time.monotonic()
    if not job.wait(patience):
        raise Unfinished(time.monotonic() - job.began)
    with _listing:
        if _jobs.get(key) is job:
            del _jobs[key]
    if job.error:
        raise job.error
    return job.result


def _is_seated(request: object) -> bool:
    """Only the requests with the longest timeouts may wait in a thread. The others must ask again."""
    waiting = _waiting.copy()
    return request in sorted(waiting, key=lambda each: -waiting[each])[:_SEATS]


class _Job:
    def __init__(self, work: Callable[[], Any], lane: threading.Semaphore) -> None:
        self.began = self.asked = time.monotonic()
        self.done = threading.Event()
        self.result: Any = None
        self.error: Exception | None = None
        threading.Thread(
            target=copy_context().run, args=(self._do, work, lane), daemon=True
        ).start()

    def is_abandoned(self) -> bool:
        return time.monotonic() - self.asked > _ABANDONED_SECONDS

    def wait(self, patience: float) -> bool:
        request = object()
        _waiting[request] = patience
        try:
            while True:
                seconds = patience if _is_seated(request) else min(patience, _STANDING_SECONDS)
                left = self.began + seconds - time.monotonic()
                if self.done.wait(min(left, _STANDING_SECONDS)):
                    return True
                self.asked = time.monotonic()
                if left <= 0:
                    return False
        finally:
            del _waiting[request]

    def _do(self, work: Callable[[], Any], lane: threading.Semaphore) -> None:
        try:
            with lane, waiting_at_most(None):
                if self.is_abandoned():
                    raise Unfinished(0)
                self.result = work()
        except Exception as error:
            self.error = error
        finally:
            self.done.set()
