"""The dashboard. Run `python app.py`, or `gunicorn app:server`."""

import importlib.util
import sys
from pathlib import Path

ROOT = Path(__file__).parent

if not __package__:
    # Run from a checkout, this folder is the package, whatever the folder is called.
    _spec = importlib.util.spec_from_file_location("prokop", ROOT / "__init__.py")
    assert _spec and _spec.loader
    sys.modules["prokop"] = importlib.util.module_from_spec(_spec)
    _spec.loader.exec_module(sys.modules["prokop"])

import errno
import logging
import socket
from typing import NoReturn

import dash
import waitress
from waitress.adjustments import Adjustments

from prokop import hosting, plotly_js, settings
from prokop.analysis import feed_schedule, feeds
from prokop.components import document, routes, shell
from prokop.data.sources import downloads
from prokop.errors import InputError


def _stop(problem: InputError) -> NoReturn:
    print(f"Error: {problem}", file=sys.stderr)
    # gunicorn starts a worker again for ever, unless its status says that the app cannot load.
    sys.exit(4 if "gunicorn" in sys.modules else 2)


try:
    settings.check()
    feeds.check()
    _bundle = plotly_js.slim()
except InputError as problem:
    _stop(problem)
if __name__ == "__main__" and sys.argv[1:] == ["--check-settings"]:  # deploy/gunicorn.conf.py asks.
    sys.exit()

app = dash.Dash(
    "prokop",
    title="Prokop",
    update_title="",
    index_string=document.index(settings.prefix() + _bundle.path if _bundle else None),
    assets_folder=str(ROOT / "assets"),
    requests_pathname_prefix=settings.prefix(),
    routes_pathname_prefix="/",
    suppress_callback_exceptions=True,
    health_endpoint="health",
)
app.layout = shell.layout()
server = app.server
routes.register(server)
if _bundle:
    _bundle.register(server)
hosting.harden(app)
hosting.compress(app)
hosting.share_memory_between_threads()
downloads.download_in_background()
feed_schedule.start()


def serve(host: str = "127.0.0.1", port: int = 8050) -> None:
    # A page load always queues a little.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        listener = waitress.create_server(
            server,
            sockets=_claim(host, port),
            threads=8,
            clear_untrusted_proxy_headers=False,
            max_request_header_size=hosting.LONGEST_ADDRESS + 8192,
        )
    except (OSError, ValueError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            message = f"Port {port} is in use. Choose another: prokop serve --port {port + 1}"
        else:
            message = f"Cannot listen on {host}:{port} ({error}). Check --host and --port."
        raise InputError(message) from error
    print(
        f"Prokop is at http://{host}:{port}{settings.prefix()} (Ctrl+C stops it)",
        file=sys.stderr,
        flush=True,
    )
    listener.run()


def _claim(host: str, port: int) -> list[socket.socket]:
    """waitress would bind with SO_REUSEADDR, which on Windows takes a port that is in use."""
    option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
    sockets = []
    for family, kind, protocol, address in Adjustments(host=host, port=port).listen:
        claimed = socket.socket(family, kind, protocol)
        claimed.setsockopt(socket.SOL_SOCKET, option, 1)
        if family == socket.AF_INET6:
            claimed.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        claimed.bind(address)
        sockets.append(claimed)
    return sockets


if __name__ == "__main__":
    try:
        serve()
    except InputError as problem:
        _stop(problem)
