"""Servers and a browser on loopback, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.request import urlopen

ROOT = Path(__file__).parent.parent
PATIENCE = 120  # Seconds. Only a failing test waits so long.
PROKOP = [sys.executable, "-c", "from prokop.cli import main; main()"]
SERVE = [*PROKOP, "serve", "--port", "{port}"]
GUNICORN = [
    sys.executable,
    "-m",
    "gunicorn",
    "-c",
    "deploy/gunicorn.conf.py",
    "-b",
    "127.0.0.1:{port}",
    "app:server",
]


def serve_after(preparation):
    return [*SERVE[:2], f"{preparation}\n{SERVE[2]}", *SERVE[3:]]


def free_port():
    """A port that the system gives to nobody else for a minute, while a server gets ready to take it.

    A closed connection lingers on it, and only a bind by number with SO_REUSEADDR gets past that.
    """
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
        with socket.create_connection(address):
            probe.accept()[0].close()
        return address[1]


@contextmanager
def running(command=SERVE, cwd=None, health="/health", log=None, **settings):
    """Start a server, and give its address and process. A setting of None is removed."""
    port = free_port()
    address = f"http://127.0.0.1:{port}"
    environment = {k: str(v) for k, v in (os.environ | settings).items() if v is not None}
    arguments = [str(part).replace("{port}", str(port)) for part in command]
    process = subprocess.Popen(arguments, env=environment, cwd=cwd, stderr=log)
    try:
        wait_until(lambda: process.poll() is not None or _healthy(address + health))
        assert process.poll() is None, "the server stopped at once"
        yield address, process
    finally:
        process.terminate()
        process.wait(PATIENCE)


@contextmanager
def file_server(answer):
    """Serve `answer(name)`, which gives the bytes to send and the length to announce.

    To refuse, it gives a status and its headers.
    """

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            match answer(self.path.rpartition("/")[2]):
                case int(status), headers:
                    body = b""
                case body, length:
                    status, headers = 200, {"Content-Length": length}
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def wait_until(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.05)


def launch_chromium(playwright):
    # The headless shell draws no window around the page, which saves a quarter of the time.
    first = os.environ.get("PROKOP_BROWSER", "chromium-headless-shell")
    names = (first, "chromium", "chromium-browser", "google-chrome")
    quiet = ["quic", "gpu", "background-networking", "component-update", "sync"]
    return playwright.chromium.launch(
        executable_path=next(filter(None, map(shutil.which, names)), None),
        args=["--no-first-run", *(f"--disable-{feature}" for feature in quiet)],
    )


def _healthy(url):
    try:
        with urlopen(url, timeout=10) as response:
            return response.read() == b"OK"
    except OSError:
        return False
