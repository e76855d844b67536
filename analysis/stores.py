"""Where cached results lie: on disk, in Redis, or in memory. A store that fails only costs time."""

import logging
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

from filelock import FileLock

from prokop import settings
from prokop.data.files import write_atomically
from prokop.data.storage import uploads

log = logging.getLogger("prokop")

_PUBLIC = "public"
_STALE_LOCK_SECONDS = 24 * 3600
_REDIS_LOCK_SECONDS = 30
_REDIS_RENEW_SECONDS = _REDIS_LOCK_SECONDS / 3
_REDIS_KEEP_SECONDS = 7 * 24 * 3600
_REDIS_REST_SECONDS = 15
_REDIS_MOST_BYTES = 16 * 1024**2


class Memory:
    """For one call from Python, which must leave no file behind."""

    def __init__(self) -> None:
        self.entries: dict[str, bytes] = {}

    def get(self, key: str) -> bytes | None:
        return self.entries.get(key)

    def set(self, key: str, content: bytes) -> None:
        self.entries[key] = content

    def turn(self, key: str) -> AbstractContextManager[None]:
        return nullcontext()


class Disk:
    """A folder for each upload, so that its results can go with it, and one for all other data."""

    def __init__(self, upload: str = "") -> None:
        self.upload = upload
        self.folder = settings.home() / "cache" / (upload or _PUBLIC)

    def get(self, key: str) -> bytes | None:
        with suppress(OSError):
            return (self.folder / key).read_bytes()
        return None

    def set(self, key: str, content: bytes) -> None:
        with suppress(OSError):
            with write_atomically(self.folder / key) as file:
                file.write(content)
            self.tidy(newest=self.folder / key)

    @contextmanager
    def turn(self, key: str) -> Iterator[None]:
        """The system frees this lock when its holder dies."""
        path = self.folder / f"{key}.lock"
        with ExitStack() as held:
            held.callback(_remove, path)
            with suppress(OSError):
                self.folder.mkdir(parents=True, exist_ok=True)
                held.enter_context(FileLock(path))
            yield
            # The folder was cleared meanwhile, so this may quote a file that has been dropped.
            if self.upload and not path.exists():
                _remove(self.folder / key)

    def clear(self) -> None:
        _remove(self.folder)

    def tidy(self, newest: Path | None = None) -> None:
        """Removes what belongs to no upload that is still here, and then the oldest results."""
        entries = []
        for folder in self.folder.parent.glob("*"):
            if folder.name != _PUBLIC and not uploads.exists(folder.name):
                _remove(folder)
            with suppress(FileNotFoundError):  # Other workers remove files and folders too.
                for path in folder.glob("*"):
                    with suppress(FileNotFoundError):
                        entries.append((path.stat(), path))
        room = settings.cache_limit()
        # Files written within one tick of the disk's clock have the same time.
        for stat, path in sorted(entries, key=lambda e: (e[1] != newest, -e[0].st_mtime)):
            if path.suffix != ".lock":
                room -= max(stat.st_size, 50_000)
                if room < 0:
                    _remove(path)
            elif time.time() - stat.st_mtime > _STALE_LOCK_SECONDS:
                _remove(path)


class Redis:
    """Results that are too large for it, or that come while it is down, go to the disk."""

    def __init__(self, url: str) -> None:
        import redis  # Only hosts with replicas pay for this import.

        self.client = redis.Redis.from_url(
            url, socket_timeout=2, socket_connect_timeout=1, retry=None
        )
        self.down_until = 0.0

    def get(self, key: str) -> bytes | None:
        with self._surviving():
            if self.is_up() and isinstance(found := self.client.get(f"prokop:{key}"), bytes):
                return found
        return Disk().get(key)

    def set(self, key: str, content: bytes) -> None:
        with self._surviving():
            if self.is_up() and len(content) <= _REDIS_MOST_BYTES:
                self.client.set(f"prokop:{key}", content, ex=_REDIS_KEEP_SECONDS)
                return
        Disk().set(key, content)

    @contextmanager
    def turn(self, key: str) -> Iterator[None]:
        """The lock expires if its holder dies, so a living holder keeps renewing it."""
        lock = self.client.lock(f"prokop-lock:{key}", _REDIS_LOCK_SECONDS, thread_local=False)
        finished = threading.Event()

        def renew() -> None:
            while not finished.wait(_REDIS_RENEW_SECONDS):
                with suppress(Exception):
                    lock.reacquire()

        with self._surviving():
            if self.is_up() and lock.acquire():
                threading.Thread(target=renew, daemon=True).start()
        try:
            with Disk().turn(key):  # Redis may go, or evict the lock.
                yield
        finally:
            finished.set()
            with suppress(Exception):
                lock.release()

    def is_up(self) -> bool:
        return time.monotonic() >= self.down_until

    @contextmanager
    def _surviving(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            log.warning("Redis is not answering, so the disk cache is in use: %s", error)
            self.down_until = time.monotonic() + _REDIS_REST_SECONDS


def _remove(path: Path) -> None:
    with suppress(OSError):
        shutil.rmtree(path) if path.is_dir() else path.unlink()
