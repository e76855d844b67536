import errno
import json
import os
import shutil

import numpy as np
import pytest
from serving import ROOT

from prokop import settings
from prokop.analysis import datasets, preview
from prokop.data.reader import limits
from prokop.data.side_files import populations, shapes
from prokop.data.storage import uploads
from prokop.errors import InputError

FILE = (
    b"week,region,cases\n2024-W01,North,70\n2024-W02,North,50\n2024-W01,South,9\n2024-W02,South,\n"
)
SQUARE = [[90, 23], [91, 23], [91, 24], [90, 24], [90, 23]]
pytestmark = pytest.mark.usefixtures("no_sources")


def stored(owner="me"):
    identifier = uploads.create("a.csv", FILE, owner)
    preview.accept(identifier, owner, {}, {"disease": "covid-19"}, keep=False)
    return identifier


def test_an_upload_is_kept_whole_and_only_its_owner_sees_or_deletes_it():
    identifier = stored()
    assert uploads.original(identifier, "me").read() == FILE
    assert (
        uploads.dataset(identifier).regions.fingerprint
        == preview.of_upload(identifier, "me", {}).dataset.regions.fingerprint
    )
    assert (list(uploads.of_owner("me")), uploads.of_owner("you"), uploads.of_owner("")) == (
        [identifier],
        {},
        {},
    )
    with pytest.raises(InputError, match="Only the browser"):
        uploads.delete(identifier, "you")
    datasets.choose(identifier)
    uploads.delete(identifier, "me")
    for gone in (identifier, "../sources/x"):
        with pytest.raises(InputError, match="not here"):
            datasets.choose(gone)


def test_an_upload_of_version_1_opens_whole():
    (settings.home() / "uploads").mkdir(parents=True)
    shutil.copy(ROOT / "tests/fixtures/upload-v1.zip", settings.home() / f"uploads/{'a' * 32}.zip")
    dataset = datasets.choose("a" * 32)
    assert (dataset.name, dataset.disease, dataset.populations["North"]) == (
        "a.csv",
        "dengue",
        5000,
    )
    assert dataset.regions.daily()[[0, -1], 0] == pytest.approx([10, 50 / 7])
    assert np.isnan(dataset.regions.cases[-1, 1])
    assert dataset.shapes["features"][0]["id"] == "North"


def test_the_quota_refuses_and_old_drafts_make_room(monkeypatch):
    monkeypatch.setenv("PROKOP_UPLOAD_QUOTA_MB", "0.4")
    kept, draft = stored(), uploads.create("b.csv", FILE, "me")
    with pytest.raises(InputError, match="space for uploads is full"):
        uploads.create("c.csv", FILE, "me")
    for path in (settings.home() / "uploads").glob("*.zip"):
        os.utime(path, (0, 0))
    new = uploads.create("c.csv", FILE, "me")
    assert set(uploads.of_owner("me")) == {kept, new} != {kept, draft}


def test_a_full_disk_is_named_and_spoils_nothing(monkeypatch):
    identifier = stored()

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="disk is full"):
        uploads.amend(identifier, "me", {"name": "new"}, {})
    assert uploads.dataset(identifier).name == "a.csv"
    assert not list(settings.home().rglob("*.part"))


def test_a_damaged_upload_is_named_and_stops_no_other():
    identifier = stored()
    with (settings.home() / f"uploads/{identifier}.zip").open("r+b") as file:
        file.seek(30 + len("manifest.json"))  # Where its packed bytes begin.
        file.write(b"\xff" * 8)
    with pytest.raises(InputError, match="damaged"):
        datasets.choose(identifier)
    assert [stored()] == list(uploads.of_owner("me"))


def test_a_host_can_make_a_file_or_an_upload_the_default(monkeypatch, tmp_path):
    (tmp_path / "ours.csv").write_bytes(FILE)
    for setting, name in ((tmp_path / "ours.csv", "ours.csv"), (stored(), "a.csv")):
        monkeypatch.setenv("PROKOP_DATA", str(setting))
        assert datasets.choose(None).name == name


def test_shapes_are_matched_by_any_property_and_turned_clockwise():
    def collection(ring):
        geometry = {"type": "Polygon", "coordinates": [ring]}
        return json.dumps(
            {"features": [{"properties": {"code": 7, "NAME_2": "NORTH"}, "geometry": geometry}]}
        ).encode()

    feature = shapes.read(collection(SQUARE), ["North", "South"])["features"][0]
    assert (feature["id"], feature["geometry"]["coordinates"]) == ("North", [[SQUARE[::-1]]])
    for content, words in ((collection([[5e5, 2e6]] * 4), "longitude"), (b"[1]", "not a GeoJSON")):
        with pytest.raises(InputError, match=words):
            shapes.read(content, ["North"])


def test_populations_are_read_by_name():
    assert populations.read(
        b'Place;Population;Area\nnorth;"1,20,000";7\nJessore;5000;3', ["North", "Jashore"]
    ) == {"North": 120_000, "Jashore": 5000}


def test_only_new_uploads_are_limited_by_places_times_days(monkeypatch):
    monkeypatch.setattr(limits, "MOST_UPLOAD_PLACE_DAYS", 10)
    new = uploads.create("a.csv", FILE, "me")
    shutil.copy(ROOT / "tests/fixtures/upload-v1.zip", settings.home() / f"uploads/{'a' * 32}.zip")
    assert preview.of_upload(new, "me", {}).dataset is None
    assert preview.of_upload("a" * 32, "me", {}).dataset is not None
