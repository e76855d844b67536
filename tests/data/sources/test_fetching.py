import gzip
import threading
import time
import traceback
from concurrent.futures import Future

import pytest
from answering import answering
from serving import PATIENCE

from prokop.data.sources import fetching

SECRET = "s3cret-value"
LOGIN = {"Authorization": SECRET}


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr(fetching, "sleep", lambda _seconds: None)


def refusal(url, headers=LOGIN):
    with pytest.raises(fetching.FetchError) as caught:
        fetching.get(url, headers)
    assert SECRET not in "".join(traceback.format_exception(caught.value))
    return str(caught.value)


def test_a_packed_body_comes_whole():
    packed = gzip.compress(b"a,b\n") + gzip.compress(b"1,2\n")
    with answering(lambda r: r.reply(packed, Content_Encoding="gzip")) as server:
        assert fetching.get(server.url + "/ডেঙ্গু cases.csv").body == b"a,b\n1,2\n"


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda r: r.reply(b"a,b", Content_Length=50), "cut short"),
        (lambda r: r.reply(b"3\r\na,b\r\n", Transfer_Encoding="chunked"), "cut short"),
        (lambda r: r.reply(gzip.compress(b"a,b")[:-4], Content_Encoding="gzip"), "cut short"),
        (lambda r: r.wfile.write(SECRET.encode() + b"\r\n"), "garbled"),
        (lambda r: r.reply(b"a,b", 206), "no whole file"),
        (lambda r: r.reply(SECRET.encode(), 403), "refused access"),
        (lambda r: r.reply(bytes(2000)), "more than"),
        (lambda r: r.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + bytes(2000)), "more than"),
        (lambda r: r.reply(gzip.compress(bytes(9000)), Content_Encoding="gzip"), "more than"),
        (lambda r: r.reply(status=302, Location=r.path), "too many"),
    ],
)
def test_a_bad_reply_is_named_and_no_secret_is(answer, words, monkeypatch):
    monkeypatch.setattr(fetching, "MOST_BYTES", 1000)
    with answering(answer) as server:
        assert words in refusal(f"{server.url}/?key={SECRET}")


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nX-Slow: ", b"HTTP/1.0 200 OK\r\n\r\n"])
def test_a_slow_drip_is_cut_off(start, monkeypatch):
    monkeypatch.setattr(fetching, "MOST_SECONDS", 0.5)
    dripping, hung_up = threading.Event(), threading.Event()

    class TimedFromTheFirstDrop(Future):
        def result(self, timeout):
            dripping.wait(PATIENCE)
            return super().result(timeout)

    monkeypatch.setattr(fetching, "Future", TimedFromTheFirstDrop)

    def drip(request):
        dripping.set()
        try:
            request.wfile.write(start)
            for _drop in range(600):
                request.wfile.write(b"x")
                time.sleep(0.05)
        except ConnectionError:
            hung_up.set()

    with answering(drip) as server:
        assert "took over" in refusal(server.url)
        assert hung_up.wait(PATIENCE)


@pytest.mark.parametrize(("login", "headers"), [("", LOGIN), ("me:pass@", None)])
def test_credentials_follow_a_redirect_only_within_their_origin(login, headers):
    with answering(lambda r: r.reply(b"ok")) as other:
        moves = {"/": "/near", "/near": other.url}
        with answering(lambda r: r.reply(status=302, Location=moves[r.path])) as first:
            assert fetching.get(first.url.replace("//", "//" + login), headers).body == b"ok"
    assert ["Authorization" in r.headers for r in first.asked + other.asked] == [True, True, False]


def test_only_the_web_is_read(tmp_path):
    (file := tmp_path / "counts.csv").write_text("a,b")
    assert "https://" in refusal(file.as_uri())
    with answering(lambda r: r.reply(status=302, Location=file.as_uri())) as server:
        assert "https://" in refusal(server.url)
        assert "malformed" in refusal(server.url, {"Authorization": SECRET + "\nx"})


def test_offline_refuses_what_is_not_loopback(monkeypatch):
    monkeypatch.setattr(fetching, "is_loopback", lambda host: False)
    with answering(lambda r: r.reply(b"ok")) as server:
        assert "PROKOP_OFFLINE" in refusal(server.url)
    assert server.asked == []
