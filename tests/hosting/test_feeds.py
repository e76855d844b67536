import datetime as dt
import errno
import os
import re
import subprocess
import sys
import threading
from types import SimpleNamespace

import numpy as np
import pytest
from serving import ROOT, file_server

from prokop.analysis import datasets, feed_schedule, feeds
from prokop.analysis.trends import rt
from prokop.components import feed_status
from prokop.data import reader
from prokop.data.sources import dhis2, fetching
from prokop.data.storage import feed_list, feed_store
from prokop.errors import InputError

SECRET = "key-7f3a9"


def counts(days, first=dt.date(2024, 9, 1)):
    rows = [
        f"{first + dt.timedelta(day)},{place},{40 + day * 7 % 11 + len(place)}"
        for day in range(days)
        for place in ("Feni", "Bhola")
    ]
    return "\n".join(["date,region,cases", *rows]).encode()


@pytest.fixture
def listing(tmp_path, monkeypatch):
    monkeypatch.setenv("PROKOP_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("PROKOP_FEEDS", str(tmp_path / "feeds.toml"))
    (tmp_path / "a.csv").write_bytes(counts(40))

    def write(text='[ward]\ndisease = "dengue"\npath = "a.csv"'):
        (tmp_path / "feeds.toml").write_text(text)
        return tmp_path / "a.csv"

    return write


def days_kept():
    return len(datasets.choose("ward").regions)


def test_a_default_feed_follows_its_file_and_is_computed_ahead(listing, prokop, monkeypatch):
    file = listing('[ward]\ndisease = "dengue"\npath = "a.csv"\ndefault = true')
    with pytest.raises(InputError, match="no data yet"):
        datasets.choose(None)
    assert prokop("refresh").code == 0
    file.write_bytes(counts(42))
    assert "New dates: 2" in prokop("refresh", "ward").err
    dataset = datasets.choose(None)
    assert (len(dataset.regions), dataset.disease, len(dataset.revisions.dates)) == (
        42,
        "dengue",
        2,
    )
    assert len(prokop("read", "--feed", "ward").out.splitlines()) == 85
    monkeypatch.setattr(rt, "_estimate", None)
    assert np.isfinite(
        rt.estimate(dataset.places, rt.Method.read({"disease": "dengue"})).rt[-1]
    ).all()


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        ((500, {}), "could not be reached"),
        ((counts(41)[:500], 9000), "could not be reached"),
        ((b"<html>Sign in to see this.</html>", 33), "could not be read"),
        ((counts(20), len(counts(20))), "lacks much"),
    ],
)
def test_a_bad_reply_keeps_the_last_good_data_and_the_secret(
    listing, prokop, monkeypatch, reply, reason
):
    clock = SimpleNamespace(time=lambda: 1000.0)
    for module in (feeds, feed_status):
        monkeypatch.setattr(module, "time", clock)
    replies = [(counts(40), len(counts(40)))]
    with file_server(lambda _name: replies[-1]) as address:
        listing(f'[ward]\ndisease = "dengue"\nurl = "{address}/a.csv?k={SECRET}"')
        assert prokop("refresh").code == 0
        replies.append(reply)
        clock.time = lambda: 1000.0 + 7 * 60
        failed = prokop("refresh")
    shown = str(feed_status.layout("ward"))
    assert (failed.code, days_kept()) == (1, 40)
    assert reason in shown and "Refreshed 7 min ago" in shown
    assert SECRET not in shown + failed.err and "Sign in" not in shown


def test_the_host_can_accept_a_loss(listing, prokop):
    file = listing()
    prokop("refresh")
    file.write_bytes(counts(25))
    assert "--force ward" in prokop("refresh").err
    assert (prokop("refresh", "--force").code, days_kept()) == (0, 25)
    assert "failed" not in str(feed_status.layout("ward"))


def test_old_counts_keep_their_disease_until_a_new_source_is_accepted(listing, prokop):
    listing()
    prokop("refresh")
    listing('[ward]\ndisease = "cholera"\npath = "other.csv"')
    assert (prokop("refresh").code, datasets.choose("ward").disease) == (1, "dengue")


def test_an_edit_to_the_list_counts_whatever_the_files_time(listing):
    for disease in ("dengue", "measles"):
        file = listing(f'[ward]\ndisease = "{disease}"\npath = "a.csv"')
        os.utime(file.with_name("feeds.toml"), (1000, 1000))
        assert feed_list.feeds()["ward"].disease == disease


def test_a_broken_edit_leaves_the_list_before_it_in_use(listing, prokop, caplog):
    file = listing()
    prokop("refresh")
    listing("[ward")
    assert (days_kept(), days_kept(), prokop("refresh").code) == (40, 40, 2)
    assert caplog.text.count("stays in use") == 1
    file.with_name("feeds.toml").unlink()
    assert days_kept() == 40


def test_a_match_lapses_once_the_source_mends_its_spelling(listing, prokop):
    file = listing('[ward]\ndisease = "dengue"\npath = "a.csv"\nmatch = { Bola = "Bhola" }')
    file.write_bytes(counts(40).replace(b"Bhola", b"Bola"))
    assert prokop("refresh").code == 0
    file.write_bytes(counts(41))
    assert ("“Bola” was not used" in prokop("refresh").err, days_kept()) == (True, 41)


def test_a_mistyped_date_cannot_make_every_later_file_seem_to_end_early(listing, prokop):
    file, first = listing(), dt.date.today() - dt.timedelta(42)
    file.write_bytes(counts(40, first))
    prokop("refresh")
    file.write_bytes(counts(41, first) + f"\n{first + dt.timedelta(72)},Feni,44".encode())
    assert ("yet to come" in prokop("refresh").err, days_kept()) == (True, 40)
    file.write_bytes(counts(42, first))
    assert (prokop("refresh").code, days_kept()) == (0, 42)


def test_a_damaged_store_is_made_again(listing, prokop):
    file = listing()
    prokop("refresh")
    with (file.parent / "home/feeds/ward.zip").open("r+b") as store:
        store.seek(30 + len("manifest.json"))  # Where its packed bytes begin.
        store.write(b"\xff" * 8)
    assert (prokop("refresh").code, days_kept()) == (0, 40)


def test_a_full_disk_loses_nothing(listing, prokop, monkeypatch):
    file = listing()
    prokop("refresh")
    file.write_bytes(counts(41))

    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in prokop("refresh").err
    assert days_kept() == 40


def test_a_killed_worker_loses_nothing_and_frees_its_turn(listing, prokop):
    file = listing()
    prokop("refresh")
    file.write_bytes(counts(41))
    dying = "import os; os.fsync = lambda _: os._exit(9); from prokop.cli import main; main(['refresh'])"
    assert subprocess.run([sys.executable, "-c", dying], check=False).returncode == 9
    assert days_kept() == 40
    assert (prokop("refresh").code, days_kept()) == (0, 41)
    assert not list(file.parent.rglob("*.part"))


def test_of_several_workers_one_looks_and_only_when_it_is_due(listing):
    asked = []
    with file_server(lambda name: asked.append(name) or (counts(40), len(counts(40)))) as address:
        listing(f'[ward]\ndisease = "dengue"\nurl = "{address}/a.csv"')
        workers = [threading.Thread(target=feed_schedule.refresh_due, args=[{}]) for _ in range(4)]
        for step in ("start", "join"):
            for worker in workers:
                getattr(worker, step)()
        feed_schedule.refresh_due({})
        assert len(asked) == 1
        feed_store.set_status("ward", feed_store.status("ward")._replace(tried=1))
        feed_schedule.refresh_due({})
    assert len(asked) == 2


def test_the_manuals_list_is_valid_and_its_query_runs_to_today(listing, monkeypatch):
    listing(re.search(r"```toml\n(.*?)```", (ROOT / "docs/feeds.md").read_text(), re.DOTALL)[1])
    feeds.check()
    asked = []

    def read(query, token, answers):
        asked.append((query.first, query.last, token))
        return reader.read(counts(30), answers)

    monkeypatch.setattr(dhis2, "read", read)
    monkeypatch.setenv("PROKOP_DHIS2_TOKEN", SECRET)
    began = dt.date.today()
    feeds.refresh(feed_list.feeds()["dengue"])
    assert asked in [[(dt.date(2026, 1, 1), today, SECRET)] for today in (began, dt.date.today())]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ('path = "a.csv"', "needs disease"),
        ('disease = "plague"\npath = "a.csv"', "must be one of"),
        ('disease = "other"\npath = "a.csv"', "si_mean"),
        ('disease = "dengue"', "exactly one of"),
        ('disease = "dengue"\nurl = "ftp://x"', "https://"),
        ('disease = "dengue"\npath = "a"\nevery = "often"', "30m"),
        ('disease = "dengue"\npath = "a"\nread = { count = "new" }', "no field count"),
        ("disease = dengue", "line 2"),
    ],
)
def test_a_bad_list_names_the_cause(listing, fields, words):
    listing(f"[ward]\n{fields}")
    with pytest.raises(InputError, match=words):
        feeds.check()


def test_one_withdrawn_death_does_not_block_a_feed(listing, prokop):
    file = listing()
    head, *rows = counts(40).decode().splitlines()
    for deaths in (5, 4):
        lines = [f"{row},{int(number < deaths)}" for number, row in enumerate(rows)]
        file.write_text("\n".join([f"{head},deaths", *lines]))
        assert prokop("refresh").code == 0
    assert np.nansum(datasets.choose("ward").regions.series["deaths"]) == 4


@pytest.mark.parametrize(
    ("reply", "minutes"), [((503, {}), 2), ((503, {"Retry-After": 600}), 10), ((404, {}), 1440)]
)
def test_a_passing_failure_is_tried_again_within_minutes(
    listing, prokop, monkeypatch, reply, minutes
):
    monkeypatch.setattr(fetching, "sleep", lambda _seconds: None)
    with file_server(lambda _name: reply) as address:
        listing(f'[ward]\ndisease = "dengue"\nevery = "1d"\nurl = "{address}/a.csv"')
        assert prokop("refresh").code == 1
    tried, due = feed_store.status("ward").tried, []
    for later in (60 * minutes - 1, 60 * minutes + 1):
        monkeypatch.setattr(feeds, "time", SimpleNamespace(time=lambda later=later: tried + later))
        due.append(feeds.is_due(feed_list.feeds()["ward"]))
    assert due == [False, True]


def test_a_feeds_frozen_total_is_no_fall_unless_the_host_says_so(listing, prokop):
    days = []
    for answers in ("{}", '{ zeros = "real" }'):
        file = listing(f'[ward]\ndisease = "dengue"\npath = "a.csv"\nread = {answers}')
        file.write_bytes((ROOT / "tests/fixtures/faults/stalled_total.csv").read_bytes())
        assert prokop("refresh").code == 0
        days.append(days_kept())
    assert days == [39, 49]
