import hashlib
import time
from contextlib import suppress
from email.utils import formatdate
from types import SimpleNamespace

import pytest
from serving import file_server

from prokop import settings
from prokop.data.sources import downloads, fetching

BODY = b"date,cases\n" * 20_000


@pytest.fixture
def download_from(no_sources, monkeypatch):
    source = downloads.Source(
        "owner/repo/abc/file.csv", len(BODY), hashlib.sha256(BODY).hexdigest()
    )
    monkeypatch.setattr(downloads, "SOURCES", {"only": source})
    monkeypatch.setattr(fetching, "sleep", lambda _seconds: None)

    def download(body, length=None):
        shares = []
        with file_server(lambda _name: (body, length or len(body))) as mirror:
            monkeypatch.setenv("PROKOP_MIRROR", mirror)
            monkeypatch.delenv("PROKOP_OFFLINE", raising=False)
            downloads.download(shares.append)
        return shares

    return download


def test_a_download_reports_progress_and_is_kept(download_from):
    shares = download_from(BODY)
    assert len(shares) > 2
    assert shares == sorted(shares)
    assert downloads.locate()["only"].read_bytes() == BODY
    assert download_from(b"never asked for") == []


@pytest.mark.parametrize("body", [BODY[:5000], BODY.replace(b"d", b"x"), b""], ids=len)
def test_an_interrupted_or_corrupt_download_is_never_used(download_from, body):
    with pytest.raises(downloads.DownloadError):
        download_from(body, len(BODY))
    assert downloads.locate() == {}
    assert downloads.progress().state == "failed"
    assert not list(settings.home().rglob("file.csv*"))


def test_a_kept_file_that_is_damaged_later_is_fetched_again(download_from):
    download_from(BODY)
    downloads.locate()["only"].write_bytes(BODY[:-1])
    assert downloads.locate() == {}
    download_from(BODY)
    assert downloads.progress().state == "ready"


@pytest.fixture
def mirror(no_sources, monkeypatch):
    """Files a and b, and c of another example. Each is sent once its refusals have run out."""
    digest = hashlib.sha256(BODY).hexdigest()
    files = {name: downloads.Source(f"owner/{name}", len(BODY), digest) for name in "abc"}
    files["c"] = files["c"]._replace(example="another")
    state = SimpleNamespace(refusals={}, pauses=[])

    def answer(name):
        return state.refusals[name].pop(0) if state.refusals.get(name) else (BODY, len(BODY))

    monkeypatch.setattr(downloads, "SOURCES", files)
    monkeypatch.setattr(fetching, "sleep", state.pauses.append)
    with file_server(answer) as address:
        monkeypatch.setenv("PROKOP_MIRROR", address)
        monkeypatch.delenv("PROKOP_OFFLINE")
        yield state


@pytest.mark.parametrize(
    ("refusals", "pauses", "arrived"),
    [
        ([(500, {}), (429, {}), (503, {"Retry-After": "soon"})], [0.5, 1, 2], "ab"),
        ([(429, {"Retry-After": 7})], [7], "ab"),
        ([(502, {})] * 4, [0.5, 1, 2], "b"),
        ([(429, {"Retry-After": 3600})], [], "b"),
        ([(404, {})], [], "b"),
    ],
)
def test_a_busy_server_is_asked_again_and_one_failure_stops_no_other_file(
    mirror, refusals, pauses, arrived
):
    mirror.refusals["a"] = list(refusals)
    with suppress(downloads.DownloadError):
        downloads.download()
    assert (mirror.pauses, "".join(downloads.locate())) == (pauses, arrived)
    reason = downloads.progress().reason
    assert (reason.startswith("a: ") and f"HTTP {refusals[0][0]}" in reason) == ("a" not in arrived)


def test_retry_after_may_be_a_date(mirror):
    mirror.refusals["a"] = [(503, {"Retry-After": formatdate(time.time() + 20, usegmt=True)})]
    downloads.download()
    assert mirror.pauses == [pytest.approx(20, abs=10)]


def test_a_host_that_does_not_answer_is_waited_for_once(mirror, monkeypatch):
    asked = []

    def silence(*request):
        asked.append(request)
        raise TimeoutError

    monkeypatch.setattr(fetching._Session, "follow", silence)
    with pytest.raises(downloads.DownloadError, match=r"^The source took over 20 seconds"):
        downloads.download()
    assert len(asked) == 1


def test_an_example_needs_only_its_own_files(mirror, prokop):
    mirror.refusals["c"] = [(404, {})]
    refused = prokop("fetch")
    assert (refused.code, "c: The source has nothing at its address (HTTP 404)" in refused.err) == (
        1,
        True,
    )
    assert (downloads.progress().state, downloads.progress("another").state) == ("ready", "failed")
    assert prokop("fetch").code == 0
    assert list(downloads.locate("another")) == ["c"]
