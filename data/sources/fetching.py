"""Downloads from an address that the host names, within bounds of size and time.

An address may hold a password or a key, and a server may echo one. So an error here holds only our
own words and a status number: nothing of the address, the reply, or the exception behind it.
"""

import base64
import contextlib
import functools
import http.client
import ipaddress
import socket
import ssl
import threading
import urllib.error
import urllib.request
import zlib
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import SplitResult, quote, unquote, urljoin, urlsplit

from prokop import settings
from prokop.errors import InputError
from prokop.text import _

MOST_BYTES = 50_000_000
MOST_SECONDS = 120
MOST_REDIRECTS = 5
_REDIRECTS = (301, 302, 303, 307, 308)
_PORTS = {"http": 80, "https": 443}
_URL_SIGNS = "%/:=&?~+!$,;'@()*[]"


class FetchError(InputError):
    """Its text is safe for any visitor. `passing` says that another try may work."""

    def __init__(self, message: str, passing: bool = False) -> None:
        super().__init__(message)
        self.passing = passing


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes = field(repr=False)
    retry_after: int | None = None  # Seconds
    left_origin: bool = False  # A redirect led elsewhere, and the credentials stayed behind.


def get(url: str, headers: Mapping[str, str] | None = None) -> bytes:
    """The whole body of a reply of status 200."""
    reply = request(url, headers)
    if reply.status != 200:
        raise refusal(reply.status)
    return reply.body


def request(url: str, headers: Mapping[str, str] | None = None) -> Reply:
    """The reply, whatever its status. `headers` go to the scheme, host and port of `url` alone."""
    # A socket's timeout bounds each wait, not their sum, and a name's look-up has none at all.
    download = _Download()
    outcome: Future[Reply] = Future()

    def work() -> None:
        try:
            outcome.set_result(download.follow(url, headers or {}))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        return outcome.result(MOST_SECONDS)
    except (_Refused, OSError, ValueError, http.client.HTTPException, zlib.error) as error:
        failure = _explained(error)
    finally:
        download.stop()
    raise failure  # Out here, it carries no cause that a log could print.


def refusal(status: int) -> FetchError:
    if status in (401, 403):
        cause = _("The source refused access (HTTP {status}). Check that it is shared with us.")
    elif status in (404, 410):
        cause = _("The source has nothing at its address (HTTP {status}). Check the address.")
    elif status == 429 or status >= 500:
        cause = _("The source is busy or broken (HTTP {status}). Try again later.")
    else:
        cause = _("The source sent no whole file (HTTP {status}). Check the address.")
    return FetchError(cause.format(status=status), passing=status == 429 or status >= 500)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


class _Refused(Exception):
    """Worded only in the caller's thread, which knows the language."""

    def __init__(self, message: Callable[[], str]) -> None:
        self.message = message


class _Download(urllib.request.HTTPSHandler):
    """Keeps hold of its socket, so that another thread can end it."""

    def __init__(self) -> None:
        urllib.request.AbstractHTTPHandler.__init__(self)
        self.socket: socket.socket | None = None
        self.stopped = False

    def follow(self, url: str, headers: Mapping[str, str]) -> Reply:
        first = address = _checked(url)
        private = {**_basic_login(first), **headers}
        left = False
        for _hop in range(MOST_REDIRECTS + 1):
            left = left or _origin(address) != _origin(first)
            with self._open(address, {} if left else private) as response:
                location = response.getheader("Location")
                if response.status not in _REDIRECTS or not location:
                    wait = response.getheader("Retry-After", "")
                    seconds = int(wait) if wait.isdecimal() and len(wait) < 9 else None
                    return Reply(response.status, _body(response), seconds, left)
            location = quote(location, _URL_SIGNS + "#", "latin-1")
            before, address = address, _checked(urljoin(_without_login(address), location))
            if (before.scheme, address.scheme) == ("https", "http"):
                raise _Refused(
                    lambda: _("The source redirects from https to http, which is not safe.")
                )
        raise _Refused(lambda: _("The source redirects too many times. Give its final address."))

    def stop(self) -> None:
        self.stopped = True
        if self.socket:
            with contextlib.suppress(OSError):
                socket.socket.shutdown(self.socket, socket.SHUT_RDWR)

    def _open(self, address: SplitResult, headers: Mapping[str, str]) -> http.client.HTTPResponse:
        opener = urllib.request.OpenerDirector()
        opener.addheaders = [("User-Agent", "prokop"), ("Accept-Encoding", "gzip")]
        opener.add_handler(self)
        if not is_loopback(address.hostname or ""):
            opener.add_handler(urllib.request.ProxyHandler())
        asked = urllib.request.Request(_without_login(address), headers=dict(headers))
        response: http.client.HTTPResponse = opener.open(asked, timeout=MOST_SECONDS)
        return response

    def _connected(
        self, kind: type[http.client.HTTPConnection], host: str, **options: Any
    ) -> http.client.HTTPConnection:
        connection = kind(host, **options)
        connect = connection.connect

        def watched() -> None:
            connect()
            self.socket = connection.sock
            if self.stopped:
                raise TimeoutError

        connection.connect = watched  # type: ignore[method-assign]
        return connection

    def http_open(self, req: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(functools.partial(self._connected, http.client.HTTPConnection), req)

    def https_open(self, req: urllib.request.Request) -> http.client.HTTPResponse:
        return self.do_open(functools.partial(self._connected, http.client.HTTPSConnection), req)

    http_request = urllib.request.AbstractHTTPHandler.do_request_


def _checked(url: str) -> SplitResult:
    address = urlsplit(url.strip())
    if address.scheme not in _PORTS or not address.hostname:
        raise _Refused(lambda: _("A source's address must start with https:// or http://."))
    if settings.offline() and not is_loopback(address.hostname):
        raise _Refused(lambda: _("Downloads are off (PROKOP_OFFLINE)."))
    return address


def _origin(address: SplitResult) -> tuple[str, str | None, int]:
    return address.scheme, address.hostname, address.port or _PORTS[address.scheme]


def _without_login(address: SplitResult) -> str:
    path, query = quote(address.path, _URL_SIGNS), quote(address.query, _URL_SIGNS)
    return SplitResult(address.scheme, address.netloc.rpartition("@")[2], path, query, "").geturl()


def _basic_login(address: SplitResult) -> dict[str, str]:
    if address.username is None:
        return {}
    login = unquote(f"{address.username}:{address.password or ''}")
    return {"Authorization": "Basic " + base64.b64encode(login.encode()).decode()}


def _body(response: http.client.HTTPResponse) -> bytes:
    if (response.length or 0) > MOST_BYTES:
        raise _too_large()
    body = bytearray()
    while piece := response.read(1 << 16):
        body += piece
        if len(body) > MOST_BYTES:
            raise _too_large()
    if response.length:  # Bytes that were promised and never came
        raise http.client.IncompleteRead(b"")
    packing = response.getheader("Content-Encoding", "").strip().lower()
    return bytes(body) if packing in ("", "identity") else _unpacked(bytes(body))


def _unpacked(packed: bytes) -> bytes:
    body = bytearray()
    while packed:  # A gzip stream may have several members.
        unpacker = zlib.decompressobj(zlib.MAX_WBITS | 32)
        body += unpacker.decompress(packed, MOST_BYTES + 1 - len(body))
        if len(body) > MOST_BYTES:
            raise _too_large()
        if not unpacker.eof:
            raise http.client.IncompleteRead(b"")
        packed = unpacker.unused_data
    return bytes(body)


def _too_large() -> _Refused:
    return _Refused(
        lambda: _("The source sent more than {size} MB. Ask it for less.", size=MOST_BYTES // 10**6)
    )


def _explained(error: object) -> FetchError:
    if isinstance(error, urllib.error.URLError):
        error = error.reason
    if isinstance(error, _Refused):
        return FetchError(error.message())
    if isinstance(error, TimeoutError):
        slow = _("The source took over {seconds} seconds. Try again later.", seconds=MOST_SECONDS)
        return FetchError(slow)
    if isinstance(error, ssl.SSLCertVerificationError):
        return FetchError(_("The source's certificate is not trusted. Tell whoever runs it."))
    if isinstance(error, socket.gaierror):
        return FetchError(_("The source's name was not found. Check the address and the network."))
    if isinstance(error, ValueError | http.client.InvalidURL):
        return FetchError(_("The source's address or token is malformed. Check them."))
    if isinstance(error, http.client.HTTPException | zlib.error | ConnectionResetError):
        return FetchError(_("The source's reply was cut short or garbled. Try again later."), True)
    return FetchError(
        _("The source could not be reached. Check the address and the network."), True
    )
