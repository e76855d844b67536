"""The file behind a link that people paste. A page that shows the file often holds only part of it."""

import re
from urllib.parse import parse_qsl, urlencode, urlsplit

from prokop.data.sources import fetching
from prokop.errors import InputError
from prokop.text import _

_SHEET = re.compile(
    r"(.*/spreadsheets(?:/u/\d+)?/d/(?!e/)[\w-]+)(?:/(?:edit|view|htmlview|preview))?/?"
)
_PUBLISHED_SHEET = re.compile(r"(.*/spreadsheets(?:/u/\d+)?/d/e/[\w-]+)/pubhtml.*")
_DRIVE_FILE = re.compile(r"/file/d/([\w-]+)(?:/(?:view|edit|preview))?")
_ONEDRIVE = re.compile(r"1drv\.ms|onedrive\.live\.com|\.sharepoint\.com|/:[a-z]:/")
_PAGE = re.compile(rb"\s*(<!doctype html|<html|<head|<!--|<script|<meta)", re.IGNORECASE)
_LOGIN = re.compile(rb"""type=["']?password|<title>[^<]{0,80}(sign|log)[ -]?in""", re.IGNORECASE)
# The classes that Google Sheets and GitHub give to the part of a file that they show.
_VIEWER = re.compile(rb"""class=["'][^"']*\b(waffle|js-csv-data|blob-code)\b""")


def content(url: str) -> bytes:
    """The whole file, or an error that names the cause."""
    # Any server may have "blob" in a path, so other links are changed only if they give a page.
    reply = fetching.get(_download_address(url) if _SHEET.fullmatch(urlsplit(url).path) else url)
    if _is_page(reply.body):
        sharing = next((each for each in (url, reply.url) if _download_address(each) != each), "")
        if sharing:
            reply = fetching.request(_download_address(sharing))
            if reply.busy:
                raise fetching.refusal(reply)
        _refuse_page(reply, bool(sharing))
    return reply.body


def _download_address(url: str) -> str:
    address = urlsplit(url.strip())
    given: dict[str, str] = dict(parse_qsl(f"{address.query}&{address.fragment}"))
    sheet: dict[str, str] = {key: given[key] for key in ("gid", "resourcekey") if key in given}
    query: dict[str, str]
    if found := _SHEET.fullmatch(address.path):
        path, query = f"{found[1]}/export", {"format": "csv", **sheet}
    elif found := _PUBLISHED_SHEET.fullmatch(address.path):
        path, query = f"{found[1]}/pub", {"output": "csv", **sheet}
    elif found := _DRIVE_FILE.fullmatch(address.path):
        path, query = "/uc", {"export": "download", "id": found[1], **sheet}
    elif "/blob/" in address.path:  # GitHub and GitLab
        path, query = address.path.replace("/blob/", "/raw/", 1), given
    elif _ONEDRIVE.search(url):
        path, query = address.path, given | {"download": "1"}
    elif given.get("dl") == "0":  # Dropbox
        path, query = address.path, given | {"dl": "1"}
    else:
        return url
    return address._replace(path=path, query=urlencode(query), fragment="").geturl()


def _is_page(body: bytes) -> bool:
    return bool(_PAGE.match(body.removeprefix(b"\xef\xbb\xbf")))


def _refuse_page(reply: fetching.Reply, from_sharing: bool) -> None:
    """An ordinary page with a table is let through, since some ministries publish just that."""
    if reply.status == 200 and not _is_page(reply.body):
        return
    has_table = re.search(rb"<td\b", reply.body, re.IGNORECASE)
    if reply.status in (401, 403) or (
        _LOGIN.search(reply.body) and (from_sharing or not has_table)
    ):
        raise InputError(
            _("The link leads to a login page. Share the file with anyone who has the link.")
        )
    if from_sharing or not has_table or _VIEWER.search(reply.body):
        raise InputError(
            _(
                "The link gives a web page, and not the whole file. Use the link that downloads it: "
                "“Raw” on GitHub, or the CSV export of a Google sheet."
            )
        )
