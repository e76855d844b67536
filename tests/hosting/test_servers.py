"""waitress, gunicorn and nginx, with the settings that are shipped."""

import logging
import shutil
import socket
import socketserver
import subprocess
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlencode

import dash
import pytest
from flask import request
from serving import GUNICORN, ROOT, SERVE, free_port, running, wait_until
from visiting import Client

from prokop import hosting
from prokop.analysis.plan import scenario_file
from prokop.analysis.scenarios import timeline
from prokop.analysis.scenarios.scenario import NAME, PLACE, Scenario

ID = "0123456789abcdef" * 2
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


def longest_link():
    """Every parameter, eight measures, the longest names in Bangla, and all that pinned four times."""
    scenario = Scenario.read({"preset": "planning"})
    query = {key: str(value) for key, value in {**scenario.values, **scenario.hospital}.items()}
    query |= {"preset": "planning", NAME.key: "ঢ" * 60, PLACE.key: "ঢ" * 200}
    for slot in timeline.SLOTS:
        query[f"measure{slot}"] = "distancing"
        for part, value in (("start", "100"), ("days", "100"), ("strength", "0.1234567891")):
            query[f"measure{slot}_{part}"] = value
    for _pin in scenario_file.PINS:
        query |= scenario_file.pin(query)
    return "/?" + urlencode(query | {"v": "1", "lang": "bn"})


def status_of(address, line):
    """The server may answer and hang up before all of a long line is sent."""
    with socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])), 30) as link:
        with suppress(ConnectionError):
            link.sendall(f"{line}\r\nHost: prokop\r\n\r\n".encode())
        return int(link.recv(12).split()[1])


@pytest.fixture(scope="module", params=[SERVE, GUNICORN], ids=["waitress", "gunicorn"])
def server(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("server") / "log"
    with path.open("w") as log, running(request.param, ROOT, log=log) as (address, _):
        yield address, path


def test_the_longest_link_opens_and_a_longer_address_is_refused(server):
    client, link = Client(server[0]), longest_link()
    assert len(link) > 20_000
    assert client.request(link)[0] == 200
    assert client.request(f"/_prokop/scenario.json{link[1:]}")[2].count("distancing") == 5 * 8
    for length in (80_000, 8_000_000):
        assert status_of(server[0], f"GET /?{'a' * length} HTTP/1.1") in (414, 431)


def test_a_malformed_request_leaves_no_id_in_the_log(server):
    address, log = server
    for line in (f"GET /?data={ID}", f"GET /?name=a b&data={ID} HTTP/1.1", f"/?upload={ID}"):
        status_of(address, line)
    assert ID not in log.read_text()


@pytest.fixture
def hardened():
    app = dash.Dash("hardened")
    app.layout = dash.html.Div()
    app.server.add_url_rule("/secure", "secure", lambda: str(request.is_secure))
    hosting.harden(app)
    return app.server.test_client()


@pytest.mark.parametrize("name", ["prokop", "waitress", "gunicorn.error"])
def test_a_traceback_is_logged_without_ids(hardened, caplog, name):
    error = PermissionError(13, "Permission denied", f"uploads/{ID}.zip")
    logging.getLogger(name).error("Error handling request %s", f"/?data={ID}", exc_info=error)
    assert "Permission denied" in caplog.text
    assert ID not in caplog.text


@pytest.mark.parametrize(
    ("header", "secure"),
    [
        ("https", True),
        ("https, http", True),
        ("HTTPS,http", True),
        ("http, https", False),
        ("", False),
    ],
)
def test_the_browsers_scheme_is_the_first_forwarded(hardened, header, secure):
    assert hardened.get("/secure", headers={"X-Forwarded-Proto": header}).text == str(secure)


class Replica(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Replica", self.server.server_address[0])
        self.send_header("Scheme", self.headers["X-Forwarded-Proto"])
        self.end_headers()
        self.wfile.write(self.path.encode())

    def log_message(self, *_):
        pass


class NameServer(socketserver.BaseRequestHandler):
    """Answers any question with one address, `server.answer`."""

    def handle(self):
        question, link = self.request
        header = question[:2] + bytes.fromhex("8180 0001 0001 0000 0000")
        record = bytes.fromhex("c00c 0001 0001 00000258 0004")
        reply = header + question[12:] + record + socket.inet_aton(self.server.answer)
        link.sendto(reply, self.client_address)


@contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


@pytest.fixture
def nginx(tmp_path):
    """The shipped file, with only its ports and its name server moved to loopback."""
    if not NGINX:
        pytest.skip("needs nginx")
    port, replica_port = free_port(), free_port()

    def replica(host):
        names.answer = host
        return serving(ThreadingHTTPServer((host, replica_port), Replica))

    def listening():
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with serving(socketserver.UDPServer(("127.0.0.1", 0), NameServer)) as names:
        site = (ROOT / "deploy/nginx.conf").read_text()
        for shipped, ours in {
            "listen 80;": f"listen 127.0.0.1:{port};",
            "resolver 127.0.0.11 ": f"resolver 127.0.0.1:{names.server_address[1]} ",
            "prokop:8050": f"prokop:{replica_port}",
        }.items():
            assert site.count(shipped) == 1
            site = site.replace(shipped, ours)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
        (tmp_path / "nginx.conf").write_text(
            "daemon off; master_process off; pid pid; error_log stderr notice; events {}"
            f"http {{ access_log /dev/stderr; {folders}\n{site} }}"
        )
        with (tmp_path / "log").open("a") as log:
            command = [NGINX, "-p", tmp_path, "-c", "nginx.conf", "-e", "stderr"]
            process = subprocess.Popen(command, stderr=log)
        try:
            wait_until(listening)
            yield Client(f"http://127.0.0.1:{port}"), replica, tmp_path / "log"
        finally:
            process.terminate()
            process.wait(20)


def test_nginx_passes_on_the_link_and_the_browsers_scheme(nginx):
    client, replica, _log = nginx
    with replica("127.0.0.1"):
        assert client.request(longest_link())[2] == longest_link()
        assert client.request("/")[1]["Scheme"] == "http"
        for outer in ("https", "https, http"):
            assert client.request("/", **{"X-Forwarded-Proto": outer})[1]["Scheme"] == outer


def test_nginx_finds_a_rebuilt_replica_and_logs_the_gap_without_ids(nginx):
    client, replica, log = nginx
    link = f"/?data={ID}"
    with replica("127.0.0.1"):
        assert client.request(link)[1]["Replica"] == "127.0.0.1"
    assert client.request(link)[0] == 502
    assert status_of(client.address, f"POST {link} HTTP/1.1\r\nContent-Length: 99999999") == 413
    assert status_of(client.address, f"GET {link}&{'a' * 80_000} HTTP/1.1") == 414
    with replica("127.0.0.2"):
        wait_until(lambda: client.request(link)[1]["Replica"] == "127.0.0.2")
    assert "status=502" in log.read_text()
    assert ID not in log.read_text()
