"""One DHIS2 server: asking it, and saying why it refused.

A reply may echo the token, so no error quotes one. Only its status and error code are passed on.
"""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from prokop.data.sources import fetching
from prokop.data.sources.fetching import FetchError, Reply
from prokop.text import N_, _

_PATIENCE = fetching.Patience((1, 2, 4, 8), longest_pause=60)
_TOO_LONG = (504, 524)  # A gateway gave up waiting.
_MOST_PAGES = 100
_NOT_BUILT = N_("DHIS2's analytics tables are not built. Ask its administrator to run analytics.")
_NO_SUCH_ID = N_("DHIS2 knows no such id or level. Look them up with --find and --levels.")
_CONFLICTS = {
    "E7102": _NO_SUCH_ID,
    "E7115": N_("DHIS2 cannot add up this data element. Choose one that holds counts."),
    "E7120": N_(
        "The DHIS2 account may not view these organisation units. Name one of its own with --within, "
        "or ask its administrator for access."
    ),
    "E7121": N_("The DHIS2 account may not read this data. Ask its administrator to share it."),
    "E7124": _NO_SUCH_ID,
    "E7128": N_(
        "Even one period has more rows than DHIS2 allows. Use a level of larger places, or ask its "
        "administrator to raise the limit."
    ),
    "E7217": N_(
        "The DHIS2 account may not view event analytics. Ask its administrator for that right."
    ),
    "E7131": N_("DHIS2 timed out even on one period. Try later, or use a level of larger places."),
}


class TooMuch(FetchError):
    """A smaller query may work."""


class OutsideOwnPlaces(FetchError):
    pass


class NotFound(FetchError):
    pass


@dataclass(frozen=True)
class Server:
    url: str = field(repr=False)
    token: str | None = field(repr=False)

    def ask(
        self, resource: str, parameters: Sequence[tuple[str, object]], can_shrink: bool = False
    ) -> dict[str, Any]:
        # An address copied from the browser goes on into one of DHIS2's apps.
        root = re.sub(r"(?<![:/])/(api|apps|dhis-web-[\w-]+)(/.*)?$", "", self._plain_url)
        url = f"{root}/api/{resource}.json?{urlencode(parameters, safe=':;,')}"
        login = {"Authorization": f"ApiToken {self._token}"} if self._token else {}
        patience = replace(_PATIENCE, final=_TOO_LONG * can_shrink)
        reply = fetching.request(
            url.removesuffix("?"), {"Accept": "application/json"} | login, patience
        )
        if can_shrink and reply.status in _TOO_LONG:
            raise TooMuch("")
        content = _parsed(reply.body)
        if reply.status != 200:
            raise self._refusal(reply, content or {})
        if content is None and reply.body.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            message = _(
                "DHIS2 sent a web page, probably its login page, in place of data. Check the "
                "token, and that the address is the server's own."
            )
            raise FetchError(message)
        if content is None:
            raise garbled()
        return content

    def listing(self, resource: str, **parameters: str) -> Iterator[dict[str, Any]]:
        for page in range(1, _MOST_PAGES + 1):
            content = self.ask(resource, [*parameters.items(), ("page", page)])
            items, pager = content.get(resource), content.get("pager", {})
            if not isinstance(items, list) or not isinstance(pager, dict):
                raise garbled()
            pages = pager.get("pageCount", 1)
            if not isinstance(pages, int) or not all(isinstance(item, dict) for item in items):
                raise garbled()
            yield from items
            if page >= pages:
                return
        raise FetchError(_("Too many names match. Give more of the name."))

    def clean(self, name: object) -> str:
        """A name from the server, fit to print."""
        text = " ".join("".join(c if c >= " " else " " for c in str(name)).split())
        return text.replace(self._token, "…") if self._token else text

    @property
    def _plain_url(self) -> str:
        return re.split(r"[?#]", self.url.strip())[0].rstrip("/")

    @property
    def _token(self) -> str:
        return (self.token or "").strip().removeprefix("ApiToken ")

    def _refusal(self, reply: Reply, content: dict[str, Any]) -> FetchError:
        if reply.status == 409:
            return _conflict(content)
        if reply.status == 404:
            return NotFound(_("No DHIS2 answers at this address (HTTP 404). Check the address."))
        if reply.status not in (401, 403):
            return fetching.refusal(reply)
        if reply.left_origin:
            message = _(
                "DHIS2 redirects to another address, where the token is not sent. Give the "
                "address that a browser ends up at."
            )
        elif reply.status == 403:
            message = _(
                "DHIS2 forbids this request (HTTP 403). Ask its administrator to let the account "
                "read analytics, and to allow the token GET requests from this machine."
            )
        elif re.search(r"ip address|referr?er|method", str(content.get("message")).lower()):
            message = _(
                "The token is limited to other addresses, referrers or methods (HTTP 401). In your "
                "DHIS2 profile, allow it GET requests from this machine, with no referrer."
            )
        elif self._token:
            message = _(
                "DHIS2 refused the token (HTTP 401). It is wrong or has expired, as tokens do "
                "after 30 days by default, or it is limited to other addresses, referrers or methods. "
                "Make a new one in your DHIS2 profile."
            )
        else:
            message = _("DHIS2 asks for a login (HTTP 401). Put a token in PROKOP_DHIS2_TOKEN.")
        return FetchError(message)


def garbled() -> FetchError:
    return FetchError(
        _("DHIS2's reply is incomplete or not what was asked for. Check the address, or try later.")
    )


def _conflict(content: dict[str, Any]) -> FetchError:
    code = str(content.get("errorCode"))
    code = code if re.fullmatch(r"E\d{4}", code) else ""
    said = str(content.get("message")).lower()
    if code in _CONFLICTS:
        cause = _(_CONFLICTS[code])
    elif re.search(r"analytics (table|job)|(table|relation) .*not exist", said):
        cause = _(_NOT_BUILT)
    else:
        cause = _(
            "DHIS2 refused the query. Check the ids and the level, and that its analytics tables "
            "have been built."
        )
    kind = {"E7128": TooMuch, "E7131": TooMuch, "E7120": OutsideOwnPlaces}.get(code, FetchError)
    return kind(f"{cause} ({f'HTTP 409 {code}'.strip()})")


def _parsed(body: bytes) -> dict[str, Any] | None:
    try:
        content = json.loads(body)
    except (ValueError, RecursionError):
        return None
    return content if isinstance(content, dict) else None
