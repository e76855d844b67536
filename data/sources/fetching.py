"""The one HTTP client, for examples, feeds and DHIS2. It keeps within bounds of size and time.

An address may hold a password or a key, and a server may echo one. So an error here holds only our
own words and a status number: nothing of the address, the reply, or the exception behind it.
"""

import base64
import ipaddress
import socket
import ssl
import threading
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from time import sleep
from typing import Any
from urllib.parse import SplitResult, quote, unquote, urljoin, urlsplit

import requests
from requests.adapters import HTTPAdapter
from urllib3 import Retry
from urllib3.exceptions import HTTPError, InvalidHeader, ProtocolError

from prokop import settings
from prokop.errors import InputError
from prokop.text import _

MOST_BYTES = 50_000_000
MOST_SECONDS = 120
MOST_REDIRECTS = 5
_PORTS = {"http": 80, "https": 443}
_URL_SIGNS = "%/:=&?~+!$,;'@()*[]#"


class FetchError(InputError):
    """Its text is safe for any visitor. `passing` says that a later try may work."""

    def __init__(self, message: str, passing: bool = False, retry_after: float = 0) -> None:
        super().__init__(message)
        self.passing, self.retry_after = passing, retry_after


class Unreachable(FetchError):
    """The host is silent or unknown, so asking again at once would only wait again."""


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes = field(repr=False)
    url: str = field(default="", repr=False)  # After any redirects.
    retry_after: float = 0  # Seconds
    left_origin: bool = False  # A redirect led elsewhere, and the credentials stayed behind.

    @property
    def busy(self) -> bool:
        return self.status == 429 or self.status >= 500


@dataclass(frozen=True)
class Patience:
    pauses: Sequence[float] = (0.5, 1, 2)  # Seconds before each new try.
    longest_pause: float = 30  # A server that asks for a longer one is not waited for.
    silence: float | None = None  # Seconds without a byte. By default, all that a request has.
    final: Sequence[int] = ()  # The statuses that the caller deals with itself.


def get(url: str, headers: Mapping[str, str] | None = None, **options: Any) -> Reply:
    """A reply of status 200, with its whole body."""
    reply = request(url, headers, **options)
    if reply.status != 200:
        raise refusal(reply)
    return reply


def request(
    url: str,
    headers: Mapping[str, str] | None = None,
    patience: Patience | None = None,
    progress: Callable[[int], None] = lambda _bytes: None,
) -> Reply:
    """The reply, whatever its status. `headers` go to the scheme, host and port of `url` alone."""
    patience = patience or Patience()
    for pause in patience.pauses:
        try:
            reply = _within_time(_Session(patience, progress), url, headers or {})
        except FetchError as error:
            if not error.passing or isinstance(error, Unreachable):
                raise
            sleep(pause)
            continue
        if (
            not reply.busy
            or reply.status in patience.final
            or reply.retry_after > patience.longest_pause
        ):
            return reply
        sleep(max(pause, reply.retry_after))
    return _within_time(_Session(patience, progress), url, headers or {})


def refusal(reply: Reply) -> FetchError:
    if reply.status in (401, 403):
        cause = _("The source refused access (HTTP {status}). Check that it is shared with us.")
    elif reply.status in (404, 410):
        cause = _("The source has nothing at its address (HTTP {status}). Check the address.")
    elif reply.busy:
        cause = _("The source is busy or broken (HTTP {status}). Try again later.")
    else:
        cause = _("The source sent no whole file (HTTP {status}). Check the address.")
    return FetchError(cause.format(status=reply.status), reply.busy, reply.retry_after)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _within_time(session: "_Session", url: str, headers: Mapping[str, str]) -> Reply:
    """A socket's timeout bounds each wait, not their sum, and a name's look-up has none at all."""
    outcome: Future[Reply] = Future()

    def work() -> None:
        try:
            with session:
                outcome.set_result(session.follow(url, headers))
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=copy_context().run, args=[work], daemon=True).start()
    try:
        return outcome.result(MOST_SECONDS)
    except (OSError, ValueError, HTTPError, zlib.error) as error:
        failure = _explained(error, session.silence)
    finally:
        session.stop()
    raise failure  # Out here, it carries no cause that a log could print.


class _Adapter(HTTPAdapter):
    """Trusts the system's certificates too, and keeps its connections so that they can be ended."""

    def __init__(self) -> None:
        super().__init__()
        self.connections: list[Any] = []

    def get_connection_with_tls_context(self, request: Any, *more: Any, **named: Any) -> Any:
        pool: Any = super().get_connection_with_tls_context(request, *more, **named)
        if pool.scheme == "https":
            pool.conn_kw["ssl_context"] = ssl.create_default_context()

        def connection(**options: Any) -> Any:
            self.connections.append(type(pool).ConnectionCls(**options))
            return self.connections[-1]

        pool.ConnectionCls = connection
        return pool


class _Session(requests.Session):
    """Its cookies last for one request's redirects, which OneDrive's open links need."""

    def __init__(self, patience: Patience, progress: Callable[[int], None]) -> None:
        super().__init__()
        self.silence, self.progress = patience.silence, progress
        self.adapter, self.stopped, self.trust_env = _Adapter(), False, False
        self.headers.update({"User-Agent": "prokop", "Accept-Encoding": "gzip"})
        for scheme in _PORTS:
            self.mount(f"{scheme}://", self.adapter)

    def resolve_redirects(self, *_arguments: Any, **_named: Any) -> Any:
        return iter(())  # `follow` checks each one first.

    def follow(self, url: str, headers: Mapping[str, str]) -> Reply:
        first = address = _checked(url)
        private, left = {**_basic_login(first), **headers}, False
        for _hop in range(MOST_REDIRECTS + 1):
            left = left or _origin(address) != _origin(first)
            url = address._replace(netloc=address.netloc.rpartition("@")[2]).geturl()
            local = is_loopback(address.hostname or "")
            proxies = {} if local else requests.utils.get_environ_proxies(url)
            with self.get(
                url,
                headers={} if left else private,
                proxies=proxies,
                timeout=self.silence or 2 * MOST_SECONDS,
                stream=True,
            ) as response:
                if not response.is_redirect:
                    return Reply(
                        response.status_code, self._body(response), url, _wait(response), left
                    )
            location = quote(response.headers["Location"], _URL_SIGNS, "latin-1")
            before, address = address, _checked(urljoin(url, location))
            if (before.scheme, address.scheme) == ("https", "http"):
                raise FetchError(_("The source redirects from https to http, which is not safe."))
        raise FetchError(_("The source redirects too many times. Give its final address."))

    def stop(self) -> None:
        self.stopped = True
        for sock in filter(None, (connection.sock for connection in self.adapter.connections)):
            with suppress(OSError):
                socket.socket.shutdown(sock, socket.SHUT_RDWR)

    def _body(self, response: requests.Response) -> bytes:
        body = bytearray()
        while not self.stopped and (piece := response.raw.read1(1 << 16, decode_content=False)):
            body += piece
            _check_size(len(body) + (response.raw.length_remaining or 0))
            self.progress(len(body))
        if self.stopped or response.raw.length_remaining:
            raise ProtocolError
        packing = response.headers.get("Content-Encoding", "").strip().lower()
        return bytes(body) if packing in ("", "identity") else _unpacked(bytes(body))


def _checked(url: str) -> SplitResult:
    address = urlsplit(url.strip())
    if address.scheme not in _PORTS or not address.hostname:
        raise FetchError(_("A source's address must start with https:// or http://."))
    if settings.offline() and not is_loopback(address.hostname):
        raise FetchError(_("Downloads are off (PROKOP_OFFLINE)."))
    return address


def _origin(address: SplitResult) -> tuple[str, str | None, int]:
    return address.scheme, address.hostname, address.port or _PORTS[address.scheme]


def _basic_login(address: SplitResult) -> dict[str, str]:
    if address.username is None:
        return {}
    login = unquote(f"{address.username}:{address.password or ''}")
    return {"Authorization": "Basic " + base64.b64encode(login.encode()).decode()}


def _wait(response: requests.Response) -> float:
    with suppress(InvalidHeader, ValueError, OverflowError):
        return Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    return 0


def _unpacked(packed: bytes) -> bytes:
    """urllib3 would take a gzip stream that was cut short for a whole one."""
    body = bytearray()
    while packed:  # A gzip stream may have several members.
        unpacker = zlib.decompressobj(zlib.MAX_WBITS | 32)
        body += unpacker.decompress(packed, MOST_BYTES + 1 - len(body))
        _check_size(len(body))
        if not unpacker.eof:
            raise ProtocolError
        packed = unpacker.unused_data
    return bytes(body)


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        most = MOST_BYTES // 10**6
        raise FetchError(_("The source sent more than {size} MB. Ask it for less.", size=most))


def _explained(error: Exception, silence: float | None) -> FetchError:
    def came_from(*kinds: type) -> bool:
        return any(isinstance(cause, kinds) for cause in _causes(error))

    if isinstance(error, FetchError):
        return FetchError(str(error))
    if came_from(TimeoutError):
        seconds = silence or MOST_SECONDS
        return Unreachable(
            _("The source took over {seconds} seconds. Try again later.", seconds=seconds), True
        )
    if came_from(ssl.SSLCertVerificationError):
        return FetchError(_("The source's certificate is not trusted. Tell whoever runs it."))
    if came_from(socket.gaierror):
        return Unreachable(
            _("The source's name was not found. Check the address and the network."), True
        )
    if came_from(ProtocolError, zlib.error):
        return FetchError(_("The source's reply was cut short or garbled. Try again later."), True)
    if isinstance(error, ValueError):
        return FetchError(_("The source's address or token is malformed. Check them."))
    return FetchError(
        _("The source could not be reached. Check the address and the network."), True
    )


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__
