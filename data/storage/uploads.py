"""Uploads kept under PROKOP_HOME: one zip file each, named by an id that nobody can guess.

It holds manifest.json and the original file. Once its reading has been accepted it also holds
counts.npz, so that a later reader cannot change what a link shows, and perhaps shapes.json.
Format 2 adds the quality report to the manifest, and may lack the original.

A newer file is a draft of its own, which names the upload that it `replaces`. It goes into that
upload's zip in one write, which moves what was there under other/, for restoring.

The link shows the counts. All else needs the owner's cookie, and is reached through `owned`.
"""

import dataclasses
import datetime as dt
import errno
import hashlib
import json
import re
import secrets
import time
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from filelock import FileLock

from prokop import settings
from prokop.data import revisions
from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.files import PARTIAL, remove, write_atomically
from prokop.data.storage import stored
from prokop.errors import InputError
from prokop.text import _

VERSION = 2
_ID = re.compile(r"[0-9a-f]{32}")
_DRAFT_SECONDS = 24 * 3600
# Each upload counts for at least this much of the quota, which bounds their number too.
_LEAST_BYTES = 200_000
_OTHER = "other/"
# What belongs to one version. The rest, such as the disease, populations and map, is the upload's.
_VERSION_MEMBERS = ("original", stored.COUNTS, stored.REVISIONS)
_VERSION_FIELDS = (
    *("name", "updated", "original", "start", "regions"),
    *("options", "guesses", "idle_matches", "findings"),
)
Manifest = dict[str, Any]


class Original(NamedTuple):
    """The file as it was uploaded. Only `original` makes one."""

    identifier: str
    size: int
    checksum: int

    def read(self) -> bytes:
        with _opened(self.identifier) as archive:
            return archive.read("original")


def create(name: str, content: bytes, owner: str, inherited: Manifest | None = None) -> str:
    """Store a file as a draft, and give its id."""
    identifier = secrets.token_hex(16)
    manifest = {
        "version": VERSION,
        "name": "".join(c for c in name if c.isprintable())[:120] or "upload",
        "created": dt.date.today().isoformat(),
        "owner": _digest(owner),
        "options": {},
        "populations": {},
        **(inherited or {}),
    }
    with _changing():
        superseded = waiting_for(manifest["replaces"], owner) if inherited else []
        _write(identifier, manifest, {"original": content}, superseded)
    return identifier


def is_id(text: str) -> bool:
    return bool(_ID.fullmatch(text))


def exists(identifier: str) -> bool:
    return is_id(identifier) and _path(identifier).exists()


def manifest(identifier: str) -> Manifest:
    with _opened(identifier) as archive:
        return _manifest_in(archive)


def _manifest_in(archive: zipfile.ZipFile) -> Manifest:
    found = json.loads(archive.read("manifest.json"))
    if found.get("version") not in range(1, VERSION + 1):
        raise InputError(
            _("This upload was stored by a newer Prokop. Ask the host to upgrade."), "data"
        )
    return found


def original(identifier: str, owner: str) -> Original:
    if not has_original(owned(identifier, owner)):
        raise InputError(
            _("Only the counts of this file were kept. Upload it again to correct them.")
        )
    with _opened(identifier) as archive:
        member = archive.getinfo("original")
    return Original(identifier, member.file_size, member.CRC)


def has_original(about: Manifest) -> bool:
    return about.get("original", True)


def revision(identifier: str) -> tuple[int, int]:
    """Changes whenever the upload does."""
    with _opened(identifier):
        stat = _path(identifier).stat()
    return stat.st_ino, stat.st_mtime_ns


def dataset(identifier: str) -> Dataset:
    # One opening, so that an update meanwhile cannot pair these dates with other counts.
    with _opened(identifier) as archive:
        about = _manifest_in(archive)
        if "regions" not in about:
            raise _not_found()
        counts, history = stored.unpack(about, archive)
        shapes = (
            json.loads(archive.read("shapes.json")) if "shapes.json" in archive.namelist() else None
        )
    return Dataset(
        "file",
        counts,
        about["name"],
        given_populations=about["populations"],
        revisions=history,
        disease=about["disease"],
        disease_values=about.get("disease_values", {}),
        shapes=shapes,
        read_as=stored.read_as(about),
    )


def accept(identifier: str, owner: str, read: Dataset, about: Manifest, keep_file: bool) -> None:
    """Keep a reading, with the file or in its place."""
    with _changing():
        was, members = owned(identifier, owner), _members(identifier)
        # The history was counted under the reading that is being corrected.
        if "regions" in was and (
            dataset(identifier).as_reported.fingerprint != read.as_reported.fingerprint
        ):
            members.pop(stored.REVISIONS, None)
        _write(identifier, *_with_reading(was | about, members, read, keep_file))


def replace(
    draft: str, owner: str, read: Dataset, about: Manifest, *, keep_file: bool, continues: bool
) -> None:
    """Make a draft's reading the present version. It `continues` the history, or starts afresh."""
    with _changing():
        new = owned(draft, owner)
        identifier = new["replaces"]
        was, before = owned(identifier, owner), dataset(identifier)
        if continues:
            history = revisions.after_update(
                before.as_reported, before.revisions, read.as_reported, read.revisions
            )
            read = dataclasses.replace(read, revisions=history)
        members = {n: m for n, m in _members(identifier).items() if not n.startswith(_OTHER)}
        was, members = _swapped(was | {"other": {}}, members)
        today = dt.date.today().isoformat()
        was |= {**about, "name": new["name"], "updated": today, "restored": False, "draft": draft}
        members["original"] = _members(draft)["original"]
        _write(identifier, *_with_reading(was, members, read, keep_file), drafts=[draft])


def restore(identifier: str, owner: str) -> None:
    """Exchange the two versions, so that doing it again undoes it."""
    with _changing():
        about = _with_other(identifier, owner)
        about["restored"] = not about["restored"]
        _write(identifier, *_swapped(about, _members(identifier)))


def other_counts(identifier: str, owner: str) -> Counts:
    """Those of the version that `restore` would bring back."""
    _with_other(identifier, owner)
    with _opened(identifier) as archive:
        return stored.unpack(_manifest_in(archive)["other"], archive, _OTHER)[0]


def waiting_for(identifier: str, owner: str) -> list[str]:
    """The drafts that would update this upload."""
    return [
        draft for draft, about in of_owner(owner).items() if about.get("replaces") == identifier
    ]


def amend(identifier: str, owner: str, changes: Manifest, members: Mapping[str, bytes]) -> None:
    with _changing():
        _write(identifier, owned(identifier, owner) | changes, _members(identifier) | dict(members))


def delete(identifier: str, owner: str) -> None:
    with _changing():
        owned(identifier, owner)
        for each in (*waiting_for(identifier, owner), identifier):
            remove(_path(each))


def owns(about: Manifest, owner: str) -> bool:
    return bool(owner) and secrets.compare_digest(about["owner"], _digest(owner))


def of_owner(owner: str) -> dict[str, Manifest]:
    return (
        {identifier: about for identifier, about in _all() if owns(about, owner)} if owner else {}
    )


def owned(identifier: str, owner: str) -> Manifest:
    about = manifest(identifier)
    if not owns(about, owner):
        raise InputError(
            _("Only the browser that uploaded this file can open, change or delete it.")
        )
    return about


def _with_other(identifier: str, owner: str) -> Manifest:
    about = owned(identifier, owner)
    if "other" not in about:
        raise InputError(_("This upload has no other version to restore."))
    return about


def _with_reading(
    about: Manifest, members: dict[str, bytes], read: Dataset, keep_file: bool
) -> tuple[Manifest, dict[str, bytes]]:
    fields, packed = stored.pack(read)
    about = about | fields | {"populations": {**read.given_populations, **about["populations"]}}
    if not keep_file:
        about |= {"version": VERSION, "original": False}
        if "other" in about:
            about["other"] = about["other"] | {"original": False}
        members = {n: m for n, m in members.items() if n.removeprefix(_OTHER) != "original"}
    return about, members | packed


def _swapped(about: Manifest, members: dict[str, bytes]) -> tuple[Manifest, dict[str, bytes]]:
    present = {key: about[key] for key in _VERSION_FIELDS if key in about}
    shared = {key: value for key, value in about.items() if key not in present}
    moved = {
        _OTHER + name if name in _VERSION_MEMBERS else name.removeprefix(_OTHER): content
        for name, content in members.items()
    }
    return shared | about["other"] | {"other": present}, moved


def _members(identifier: str) -> dict[str, bytes]:
    with _opened(identifier) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "manifest.json"}


def _all() -> Iterator[tuple[str, Manifest]]:
    for path in sorted(_folder().glob("*.zip")):
        with suppress(InputError):
            yield path.stem, manifest(path.stem)


def _write(
    identifier: str, about: Manifest, members: Mapping[str, bytes], drafts: Sequence[str] = ()
) -> None:
    """The `drafts` that this makes needless are removed once it is safely written."""
    path, needless = _path(identifier), [_path(draft) for draft in drafts]
    with write_atomically(path) as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("manifest.json", json.dumps(about))
            for name, content in members.items():
                archive.writestr(name, content)
        others = sum(
            max(p.stat().st_size, _LEAST_BYTES)
            for p in _folder().glob("*.zip")
            if p not in (path, *needless)
        )
        if others + max(file.tell(), _LEAST_BYTES) > settings.upload_quota():
            raise InputError(
                _("The space for uploads is full. Delete one of yours, or ask the host for more.")
            )
    for draft in needless:
        remove(draft)


@contextmanager
def _changing() -> Iterator[None]:
    """One change at a time across workers, after clearing what crashes and abandoned drafts left."""
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        with FileLock(_folder() / "change.lock"):
            for leftover in _folder().glob(f"*{PARTIAL}"):
                leftover.unlink()
            every = dict(_all())
            used = {about.get("draft") for about in every.values()}
            for identifier, about in every.items():
                age = time.time() - _path(identifier).stat().st_mtime
                if "regions" not in about and (age > _DRAFT_SECONDS or identifier in used):
                    remove(_path(identifier))
            yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise InputError(
                _("The server's disk is full, so nothing was saved. Tell the host.")
            ) from error
        message = _(
            "The server cannot write to its folder ({reason}). Tell the host.",
            reason=error.strerror,
        )
        raise InputError(message) from error


@contextmanager
def _opened(identifier: str) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(_path(identifier)) as archive:
            yield archive
    except FileNotFoundError:
        raise _not_found() from None
    except stored.DAMAGE as error:
        raise InputError(
            _("This upload is damaged on the server. Upload the file again."), "data"
        ) from error


def _not_found() -> InputError:
    return InputError(
        _("The upload in this link (data) is not here. It may have been deleted."), "data"
    )


def _path(identifier: str) -> Path:
    if not is_id(identifier):
        raise _not_found()
    return _folder() / f"{identifier}.zip"


def _folder() -> Path:
    return settings.home() / "uploads"


def _digest(owner: str) -> str:
    return hashlib.sha256(owner.encode()).hexdigest()
