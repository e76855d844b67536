"""Results kept under the data's content hash, the settings, and the code that made them.

Workers share them, and only one computes each. What comes of an upload stays on disk beside it.
"""

import hashlib
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, wraps
from importlib.metadata import version
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from prokop import settings
from prokop.analysis import jobs
from prokop.analysis.stores import Disk, Memory, Redis
from prokop.text import language

P = ParamSpec("P")
T = TypeVar("T")

_upload: ContextVar[str] = ContextVar("upload", default="")
_progress_key: ContextVar[str] = ContextVar("progress_key", default="")
_memory: ContextVar[Memory | None] = ContextVar("memory", default=None)


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Arguments must have a `fingerprint` or a repr that says everything about them."""

    @wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
        given = (*args, *kwargs, *kwargs.values())
        parts = [getattr(argument, "fingerprint", argument) for argument in given]
        identity = repr((code_fingerprint(), function.__module__, function.__name__, parts))
        key, store = hashlib.sha256(identity.encode()).hexdigest(), _store()
        if (result := _load(store, key)) is not None:
            return result

        def compute() -> T:
            with store.turn(key), _set(_progress_key, _progress_key.get() or f"{key}.done"):
                if (result := _load(store, key)) is None:
                    result = function(*args, **kwargs)
                    store.set(key, pickle.dumps(result, pickle.HIGHEST_PROTOCOL))
            return result

        size = max((getattr(argument, "size", 0) for argument in given), default=0)
        try:
            return jobs.run((_upload.get(), key, language()), size, compute)
        except jobs.Unfinished as work:
            raise jobs.Unfinished(work.seconds, _load(store, f"{key}.done")) from None

    return wrapper


def with_progress(steps: Sequence[T]) -> Iterator[T]:
    """A cached function's steps, so that those who wait in any worker see how far it is."""
    for done, step in enumerate(steps):
        if done and _progress_key.get():
            _store().set(_progress_key.get(), pickle.dumps(done / len(steps)))
        yield step


@contextmanager
def from_upload(identifier: str) -> Iterator[None]:
    """Whatever is cached within this belongs to that upload, if one is named."""
    with _set(_upload, identifier):
        yield


@contextmanager
def in_memory() -> Iterator[None]:
    """Within this, results are kept in memory alone, and they go when it ends."""
    with _set(_memory, Memory()):
        yield


def forget(upload: str) -> None:
    Disk(upload).clear()
    Disk().tidy()


@cache
def code_fingerprint() -> str:
    """Changes with every upgrade of Prokop or of its numerics, so none serves a stale result."""
    root = Path(__file__).parent.parent
    files = [root / "arrays.py", root / "data/places/districts.csv"]
    files += sorted(root.glob("data/learned/*.json"))
    files += sorted(
        f for part in ("analysis", "data", "models") for f in (root / part).rglob("*.py")
    )
    libraries = " ".join(map(version, ("numpy", "scipy", "pandas")))
    return hashlib.sha256(b"".join(f.read_bytes() for f in files) + libraries.encode()).hexdigest()


def _load(store: Disk | Redis | Memory, key: str) -> Any:
    with suppress(Exception):  # Whatever is wrong with an entry, it is only a miss.
        return pickle.loads(store.get(key) or b"")
    return None


@contextmanager
def _set(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def _store() -> Disk | Redis | Memory:
    if memory := _memory.get():
        return memory
    url = settings.redis_url()
    return _redis(url) if url and not _upload.get() else Disk(_upload.get())


_redis = cache(Redis)
