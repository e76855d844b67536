"""A feed under PROKOP_HOME/feeds: its last good counts, and beside them how the last look went.

Each is replaced whole, so a crash or a full disk leaves the one before.
"""

import json
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from prokop import settings
from prokop.data.dataset import Dataset
from prokop.data.files import PARTIAL, remove, write_atomically
from prokop.data.storage import stored

VERSION = 1


class Status(NamedTuple):
    """Times are seconds since 1970, and 0 for never."""

    tried: float = 0
    succeeded: float = 0
    reason: Mapping[str, str] | None = None  # Of the last failure, by language. Visitors see it.
    signature: str = ""
    wait: float = 0  # After a failure that may pass: the seconds until the next try.


class Kept(NamedTuple):
    dataset: Dataset
    about: Mapping[str, Any]


def status(name: str) -> Status:
    try:
        return Status(**json.loads(_path(name, ".json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return Status()


def set_status(name: str, new: Status) -> None:
    with write_atomically(_path(name, ".json")) as file:
        file.write(json.dumps(new._asdict()).encode())


def revision(name: str) -> tuple[int, int] | None:
    """Changes whenever the counts do. None if there are none."""
    try:
        stat = _path(name, ".zip").stat()
    except OSError:
        return None
    return stat.st_ino, stat.st_mtime_ns


def load(name: str) -> Kept | None:
    try:
        with zipfile.ZipFile(_path(name, ".zip")) as archive:
            about = json.loads(archive.read("manifest.json"))
            counts, revisions = stored.unpack(about, archive)
    except (FileNotFoundError, *stored.DAMAGE):
        return None
    people = about["populations"]
    dataset = Dataset(
        "file", counts, given_populations=people, revisions=revisions, read_as=stored.read_as(about)
    )
    return Kept(dataset, about)


def save(name: str, dataset: Dataset, about: Mapping[str, Any]) -> None:
    fields, members = stored.pack(dataset)
    manifest = {
        "version": VERSION,
        "populations": dict(dataset.given_populations),
        **about,
        **fields,
    }
    with (
        write_atomically(_path(name, ".zip")) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for member, content in {"manifest.json": json.dumps(manifest).encode(), **members}.items():
            archive.writestr(member, content)


@contextmanager
def turn(name: str, wait: bool) -> Iterator[None]:
    """One refresh at a time across workers. The system frees the lock of one that is killed."""
    lock = _path(name, ".lock")
    lock.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(lock).acquire(blocking=wait):
        for leftover in lock.parent.glob(f"{name}.*{PARTIAL}"):
            remove(leftover)
        yield


def _path(name: str, suffix: str) -> Path:
    return settings.home() / "feeds" / f"{name}{suffix}"
