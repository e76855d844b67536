import pytest
from answering import answering

from prokop.data.sources import shared_links
from prokop.errors import InputError

FILE = b"date,cases\n2026-01-01,5\n"
PART = b'<!DOCTYPE html><table class="waffle"><tr><td>2026-01-01<td>5</table>'
LOGIN = b'<!DOCTYPE html><title>Sign in</title><input type="password">'


def content(link, pages):
    def answer(request):
        page = pages.get(request.path)
        return page(request) if callable(page) else request.reply(page or b"", 200 if page else 404)

    with answering(answer) as server:
        return shared_links.content(server.url + link)


@pytest.mark.parametrize(
    ("link", "download"),
    [
        (
            "/spreadsheets/d/1aB/edit?usp=sharing#gid=7",
            "/spreadsheets/d/1aB/export?format=csv&gid=7",
        ),
        ("/spreadsheets/d/e/2P/pubhtml", "/spreadsheets/d/e/2P/pub?output=csv"),
        ("/owner/repo/blob/main/a.csv", "/owner/repo/raw/main/a.csv"),
        ("/:x:/g/team/Ab?e=1", "/:x:/g/team/Ab?e=1&download=1"),
    ],
)
def test_a_link_to_a_page_gives_the_whole_file_or_a_reason(link, download):
    assert content(link, {link: PART, download: FILE}) == FILE
    with pytest.raises(InputError, match="login page"):
        content(link, {link: PART, download: LOGIN})
    with pytest.raises(InputError, match="not the whole file"):
        content(link, {link: PART, download: PART})


def test_a_short_link_is_followed_to_the_sheet():
    sheet = "/spreadsheets/d/1aB"
    pages = {"/s": lambda r: r.reply(status=302, Location=f"{sheet}/edit"), f"{sheet}/edit": PART}
    assert content("/s", pages | {f"{sheet}/export?format=csv": FILE}) == FILE


def test_cookies_last_across_redirects():
    pages = {
        "/open": lambda r: r.reply(status=302, Location="/file", Set_Cookie="guest=1"),
        "/file": lambda r: r.reply(FILE, 200 if r.headers["Cookie"] == "guest=1" else 403),
    }
    assert content("/open", pages) == FILE


def test_an_ordinary_table_or_path_is_left_alone_but_a_viewer_is_not():
    table = b"<html><table><tr><td>2026-01-01<td>5</table>"
    assert content("/report", {"/report": table}) == table
    assert content("/blob/a.csv", {"/blob/a.csv": FILE}) == FILE
    with pytest.raises(InputError, match="not the whole file"):
        content("/report", {"/report": PART})
