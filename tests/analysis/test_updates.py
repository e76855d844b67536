import datetime as dt
import errno
import io
import json
import shutil
import zipfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import openpyxl
import pytest
from serving import ROOT

from prokop import settings
from prokop.analysis import preview, updates
from prokop.data.storage import changes, uploads
from prokop.errors import InputError

pytestmark = pytest.mark.usefixtures("no_sources")


def table(days, places=("Feni", "Bhola"), first=0, late=0, head="cases", form="%Y-%m-%d"):
    rows = [
        f"{dt.date(2024, 3, 1) + dt.timedelta(day):{form}},{place},"
        f"{20 + (day * 7 + len(place)) % 11 + late * (day == 19)}"
        for day in range(first, days)
        for place in places
    ]
    return "\n".join([f"date,district,{head}", *rows]).encode()


def stored(content, **answers):
    identifier = uploads.create("a.csv", content, "me")
    preview.accept(identifier, "me", answers, {"disease": "dengue"}, keep=False)
    return identifier


def update(identifier, content):
    return updates.receive(identifier, "me", "b.csv", content)


def days(identifier):
    return len(uploads.dataset(identifier).regions)


def test_an_update_keeps_the_rest_says_what_changed_and_can_be_undone():
    link = stored(table(20))
    uploads.amend(link, "me", {"populations": {"Feni": 9}}, {"shapes.json": b'{"a": 1}'})
    assert update(link, table(23, ("Feni", "Bhola", "Dhaka"), late=4)) is None
    found, now = updates.last_change(link, "me"), uploads.dataset(link)
    assert (found.new_days, found.revised, found.revised_cases) == (3, 2, 8)
    assert found.sentences()[-1] == "New places: Dhaka."
    assert changes.Changes.from_json(json.loads(json.dumps(found.to_json()))) == found
    assert (now.disease, now.given_populations, now.shapes) == ("dengue", {"Feni": 9}, {"a": 1})
    assert [date.day for date in now.revisions.dates] == [20, 23]
    assert list(uploads.of_owner("me")) == [link]
    updates.restore(link, "me")
    assert (days(link), uploads.dataset(link).revisions) == (20, None)
    assert uploads.original(link, "me").read() == table(20)
    updates.restore(link, "me")
    assert (days(link), uploads.dataset(link).revisions.dates) == (23, now.revisions.dates)


@pytest.mark.parametrize(
    "content",
    [
        table(19),
        table(20),
        table(22, ("Feni",)),
        table(22, first=9),
        table(22, late=900),
        table(22, ("Feni", "Bhola", "Rongpur")),
        table(22, head="confirmed"),
    ],
    ids=["shorter", "same", "lost place", "lost days", "doubled", "misspelt", "other column"],
)
def test_a_doubtful_file_waits_for_its_owner(content):
    link = stored(table(20))
    before = uploads.revision(link)
    draft = update(link, content)
    assert (uploads.waiting_for(link, "me"), uploads.revision(link)) == ([draft], before)
    assert updates.accept(draft, "me", {"afresh": "1"}, keep=False) == link
    assert (uploads.original(link, "me").read(), uploads.exists(draft)) == (content, False)


def test_a_date_in_the_future_waits_for_its_owner(monkeypatch):
    class Date(dt.date):
        today = staticmethod(lambda: dt.date(2024, 3, 21))

    monkeypatch.setattr(changes, "dt", SimpleNamespace(date=Date, timedelta=dt.timedelta))
    link = stored(table(20))
    assert update(link, table(21) + b"\n2024-04-21,Feni,25") is not None
    assert (update(link, table(27)), days(link)) == (None, 27)


def test_a_guess_holds_where_the_new_file_alone_would_not_settle_it():
    link = stored(table(20, form="%d/%m/%Y"))
    draft = update(link, table(10, form="%d/%m/%Y"))
    assert preview.of_upload(draft, "me", {}).dataset.regions.end == dt.date(2024, 3, 10)


def test_a_match_for_an_absent_name_waits_for_its_return():
    link = stored(table(20, ("Feni", "Rongpur")), **{"match:Rongpur": "Rangpur"})
    for length, name in ((21, "Rangpur"), (22, "Rongpur")):
        assert update(link, table(length, ("Feni", name))) is None
        assert set(uploads.dataset(link).regions.regions) == {"Feni", "Rangpur"}


def test_a_first_year_lapses_once_the_dates_have_their_own():
    link = stored(table(20, form="%d %b"), year="2024")
    assert update(link, table(22, first=-70)) is None
    assert uploads.dataset(link).regions.start == dt.date(2023, 12, 22)


def test_an_upload_of_the_first_release_can_be_updated_and_restored():
    link, path = "a" * 32, settings.home() / "uploads" / f"{'a' * 32}.zip"
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(ROOT / "tests/fixtures/upload-v1.zip", path)
    before = uploads.dataset(link).regions
    with zipfile.ZipFile(path) as archive:
        content = archive.read("original") + b"2024-W03,North,40\n2024-W03,South,5\n"
    assert update(link, content) is None
    assert np.nansum(uploads.dataset(link).regions.cases) == np.nansum(before.cases) + 45
    updates.restore(link, "me")
    assert uploads.dataset(link).regions.fingerprint == before.fingerprint


class Killed(BaseException):
    pass


@pytest.mark.parametrize("fault", [Killed(), OSError(errno.ENOSPC, "full")])
@pytest.mark.parametrize("step", range(4))
def test_a_stop_at_any_step_loses_no_version(monkeypatch, fault, step):
    """The steps: writing the draft, writing the upload, removing the draft, and restoring."""
    link, calls = stored(table(20)), iter(range(99))
    update(link, table(21))

    def failing(real):
        def call(*arguments):
            if arguments[-1].suffix == ".zip" and next(calls) == step:
                raise fault
            return real(*arguments)

        return call

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", failing(Path.replace))
        patch.setattr(uploads, "remove", failing(uploads.remove))
        with pytest.raises((Killed, InputError)):
            update(link, table(22)) or updates.restore(link, "me")
    versions = (days(link), len(uploads.other_counts(link, "me")))
    assert versions == ((21, 20) if step < 2 else (22, 21))
    assert update(link, table(23)) is None
    assert (days(link), list(uploads.of_owner("me"))) == (23, [link])


def test_the_quota_counts_a_waiting_file_and_deleting_removes_it(monkeypatch):
    link = stored(table(20))
    monkeypatch.setattr(settings, "upload_quota", lambda: 500_000)
    update(link, table(5))
    with pytest.raises(InputError, match="space for uploads is full"):
        stored(table(20))
    preview.delete(link, "me")
    assert uploads.of_owner("me") == {}


def test_the_newest_version_in_a_file_is_read_whichever_was_chosen_before():
    def versions(*lengths):
        rows = [f"{row},2024-03-{n}" for n in lengths for row in table(n).decode().split("\n")[1:]]
        return "\n".join(["date,district,cases,as_of", *rows]).encode()

    link = stored(versions(19, 20), as_of="2024-03-20")
    assert (update(link, versions(19, 20, 22)), days(link)) == (None, 22)


def test_a_file_of_format_2_is_held_to_the_guesses_that_it_did_not_store():
    link = stored(table(20))
    about = uploads.manifest(link)
    del about["guesses"], about["idle_matches"]
    uploads._write(link, about, uploads._members(link))
    assert update(link, table(22, head="confirmed")) is not None
    assert (update(link, table(22)), days(link)) == (None, 22)


def test_running_totals_are_not_taken_for_new_counts_unasked():
    def file(values):
        rows = [f"2024-03-{day:02},{value}" for day, value in enumerate(values, 1)]
        return "\n".join(["date,cases", *rows]).encode()

    daily = [20 + day * 7 % 11 for day in range(28)]
    link = stored(file(daily[:25]))
    assert (update(link, file(np.cumsum(daily))) is None, days(link)) == (False, 25)


def workbook(**sheets):
    book, packed = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for line in content.decode().split("\n"):
            sheet.append(line.split(","))
    book.save(packed)
    return packed.getvalue()


def test_a_renamed_or_further_sheet_is_read():
    link = stored(workbook(Monday=table(20), Notes=b"Checked"), sheet="Monday")
    assert (update(link, workbook(Tuesday=table(31), Notes=b"Checked")), days(link)) == (None, 31)
    both = workbook(March=table(31), April=table(45, first=31))
    assert (update(link, both), days(link)) == (None, 45)
