"""A data set's counts and their history of revisions, as the members of a zip file and back."""

import datetime as dt
import io
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from prokop.data.counts import Counts
from prokop.data.dataset import Dataset
from prokop.data.revisions import Revisions

COUNTS, REVISIONS = "counts.npz", "revisions.npz"
# What reading a damaged zip file raises.
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError)
_SPAN = "span_"


def pack(dataset: Dataset) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Fields for a JSON manifest, and members by name. A nowcast is never stored."""
    counts, packed = dataset.as_reported, io.BytesIO()
    arrays: dict[str, Any] = {
        **counts.series,
        **{_SPAN + name: span for name, span in counts.spans.items()},
    }
    np.savez(packed, **arrays)
    members = {COUNTS: packed.getvalue()}
    if dataset.revisions:
        members[REVISIONS] = dataset.revisions.to_bytes()
    return {"start": counts.start.isoformat(), "regions": list(counts.regions)}, members


def read_as(manifest: Mapping[str, Any]) -> dict[str, str]:
    """How the file was read: the user's answers over the guesses. Older manifests have fewer."""
    return {**manifest.get("guesses", {}), **manifest.get("options", {})}


def unpack(
    fields: Mapping[str, Any], archive: zipfile.ZipFile, folder: str = ""
) -> tuple[Counts, Revisions | None]:
    arrays = np.load(io.BytesIO(archive.read(folder + COUNTS)), allow_pickle=False)
    counts = Counts(
        dt.date.fromisoformat(fields["start"]),
        tuple(fields["regions"]),
        {name: arrays[name] for name in arrays if not name.startswith(_SPAN)},
        {name.removeprefix(_SPAN): arrays[name] for name in arrays if name.startswith(_SPAN)},
    )
    revised = folder + REVISIONS in archive.namelist()
    return counts, Revisions.from_bytes(archive.read(folder + REVISIONS)) if revised else None
