"""The HTTP server itself: who is let in, its limits, and TLS."""

import socket
import ssl
import subprocess
from contextlib import ExitStack

import pytest

from harness import Daemon
from harness.api import Events, is_cut_off, raw_client

TOKEN = "0123456789abcdef"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
RUN = {"name": "a run"}
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Daemon(tmp_path_factory.mktemp("http"), "--source", "none",
                "--hosts", "bench.example") as daemon:
        yield daemon


@pytest.fixture
def token_file(tmp_path):
    (tmp_path / "token").write_text(f"{TOKEN}\n")
    return tmp_path / "token"


@pytest.fixture(scope="module")
def tls_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tls")
    for name in ("ours", "other"):
        subprocess.run(["openssl", "req", "-x509", "-nodes", "-newkey", "ec", "-pkeyopt",
                        "ec_paramgen_curve:P-256", "-subj", "/CN=rx406", "-addext",
                        "subjectAltName=IP:127.0.0.1", "-keyout", f"{name}.key", "-out",
                        f"{name}.pem"], cwd=folder, check=True, capture_output=True)
    return folder


def refusal(reply):
    return reply.status, reply.json()["error"]["code"]


def limited(daemon, folder, limits):
    (folder / "limits.conf").write_text(f"http = {{ {limits} }};")
    return daemon("--source", "none", "--config", folder / "limits.conf")


def test_wrong_path_and_method(server):
    assert refusal(server.get("/api/v2/bursts")) == (404, "not_found")
    assert refusal(server.get("/../Makefile")) == (404, "not_found")
    assert refusal(server.get("/healthz%00")) == (400, "bad_request")
    assert refusal(server.get("/healthz", verbose=1)) == (400, "bad_parameter")
    reply = server.request("DELETE", "/api/v1/runs")
    assert refusal(reply) == (405, "method_not_allowed")
    assert reply.headers["Allow"] == "GET, HEAD, POST"


def test_one_connection_serves_many_requests(server):
    connection = server.connect()
    for method, path in [("GET", "/api/v1/bursts"), ("HEAD", "/healthz"), ("GET", "/")]:
        connection.request(method, path)
        reply = connection.getresponse()
        assert (reply.status, reply.will_close) == (200, False)
        assert bool(reply.read()) == (method == "GET")
    connection.close()


@pytest.mark.parametrize("path", [b"bursts", b"events"])
def test_head_of_a_stream_has_no_body(server, path):
    with raw_client(server, b"HEAD /api/v1/%s HTTP/1.1\r\n\r\n" % path) as client:
        head, body = client.makefile("rb").read().split(b"\r\n\r\n", 1)
    assert (head[:12], body) == (b"HTTP/1.1 200", b"")


def test_page_may_run_only_its_own_files(server):
    reply = server.get("/", view="log")
    assert (reply.status, reply.headers.get_content_type()) == (200, "text/html")
    policy, = reply.headers.get_all("Content-Security-Policy")
    assert "script-src 'self';" in policy and "unsafe" not in policy
    assert reply.headers["X-Content-Type-Options"] == "nosniff"


def test_host_is_checked(server):
    assert refusal(server.get("/api/v1/bursts", {"Host": "other.example"})) == (403, "unknown_host")
    for host in ("localhost:1234", "bench.example"):
        assert server.get("/api/v1/bursts", {"Host": host}).status == 200


def test_only_our_own_page_may_change_things(server):
    before = server.json("/api/v1/runs")
    for headers in ({"Origin": "http://other.example"}, {"Sec-Fetch-Site": "cross-site"}):
        assert refusal(server.request("POST", "/api/v1/runs", RUN, headers)) == (403, "cross_site")
    form = server.request("POST", "/api/v1/runs", '{"name": "x"}', {"Content-Type": "text/plain"})
    assert refusal(form) == (415, "not_json")
    assert server.json("/api/v1/runs") == before
    assert server.request("POST", "/api/v1/runs", RUN, {"Origin": server.url}).status == 201


@pytest.mark.parametrize("body, status", [
    (b'\xef\xbb\xbf{"name":\r\n"x"}', 201), (b'{"name": "x"}'.ljust(16384), 201), (b"[]", 400),
    (b'{"name": "x"', 400), (b'{"name": "\xe9"}', 400), (b'{"name": "x", "name": "y"}', 400),
    (b"[" * 16384, 400),
], ids=range(7))
def test_bodies(server, body, status):
    assert server.request("POST", "/api/v1/runs", body, JSON).status == status


@pytest.mark.parametrize("head, status", [
    (b"POST /api/v1/runs HTTP/1.1\r\nContent-Length: 16385", 413),
    (b"POST /api/v1/runs HTTP/1.1\r\nTransfer-Encoding: chunked", 411),
    (b"GET /" + b"a" * 2048 + b" HTTP/1.1", 414),
    (b"GET /?" + b"a&" * 100 + b" HTTP/1.1", 400),
    (b"GET / HTTP/1.1\r\nFiller: " + b"a" * 40000, 431),
], ids=range(5))
def test_too_much_is_refused_without_waiting_for_it(server, head, status):
    with raw_client(server, head + b"\r\nHost: localhost\r\n\r\n") as client:
        assert client.recv(12) == b"HTTP/1.1 %d" % status


def test_token(daemon, token_file):
    server = daemon("--source", "none", "--token-file", token_file)
    for path, methods in server.json("/api/v1/openapi.json", BEARER)["paths"].items():
        for method in methods if path not in ("/healthz", "/api/v1/session") else ():
            assert refusal(server.request(method.upper(), path)) == (401, "unauthorized")
    wrong = server.get("/metrics", {"Authorization": f"Bearer {TOKEN[:-1]}"})
    assert (wrong.status, wrong.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert server.get("/healthz").status == server.get("/").status == 200
    assert server.request("POST", "/api/v1/runs", RUN, BEARER).status == 201
    assert TOKEN not in server.stdout + server.stderr + server.get("/api/v1/status", BEARER).text


def test_anonymous_readers_cannot_change_things(daemon, token_file):
    server = daemon("--source", "none", "--token-file", token_file, "--anonymous-read")
    assert server.json("/api/v1/runs") == {"runs": []}
    assert refusal(server.request("POST", "/api/v1/runs", RUN)) == (401, "unauthorized")
    server.stop()
    server = daemon("--source", "none", "--anonymous-read")
    assert refusal(server.request("POST", "/api/v1/runs", RUN)) == (403, "read_only")


def test_a_browser_stays_signed_in_over_a_restart(daemon, token_file):
    server = daemon("--source", "none", "--token-file", token_file)
    assert not server.json("/api/v1/session")["may_read"]
    assert server.request("POST", "/api/v1/session").status == 401
    setting = server.request("POST", "/api/v1/session", None, BEARER).headers["Set-Cookie"]
    assert "HttpOnly; SameSite=Strict" in setting and TOKEN not in setting
    cookie = {"Cookie": setting.split(";")[0]}
    server.stop()

    server = daemon("--source", "none", "--token-file", token_file,
                    listen=f"127.0.0.1:{server.port}")
    with Events(server, headers=cookie) as events:
        assert events.response.status == 200
    assert server.request("POST", "/api/v1/runs", RUN, cookie).status == 201
    assert server.request("POST", "/api/v1/runs", RUN, {**cookie, "Origin": "null"}).status == 403
    assert server.request("POST", "/api/v1/session", None, cookie).status == 401
    assert "Max-Age=0" in server.request("DELETE", "/api/v1/session").headers["Set-Cookie"]


def test_an_open_address_needs_a_token_or_a_choice(rx406d, token_file):
    check = ["--check-config", "--listen", "0.0.0.0:8406"]
    assert "--anonymous-read" in rx406d(*check, status=2).stderr
    rx406d(*check, "--anonymous-read")
    rx406d(*check, "--token-file", token_file)


@pytest.mark.parametrize("text, cause", [("\n", "empty"), ("secret", "guessed"),
                                         (f"{TOKEN}\n{TOKEN}", "line break")])
def test_poor_tokens_are_refused(rx406d, token_file, text, cause):
    token_file.write_text(text)
    assert cause in rx406d("--check-config", "--token-file", token_file, status=2).stderr


def test_tls(daemon, tls_files, token_file):
    token_file.write_text(f" {TOKEN}\r\n", encoding="utf-16")
    server = daemon("--source", "none", "--token-file", token_file,
                    "--tls-certificate", tls_files / "ours.pem",
                    "--tls-key", tls_files / "ours.key",
                    tls=ssl.create_default_context(cafile=tls_files / "ours.pem"))
    assert server.url.startswith("https://")
    reply = server.request("POST", "/api/v1/session", None, BEARER)
    assert reply.headers["Set-Cookie"].endswith("; Secure")
    with Events(server, headers=BEARER) as events, raw_client(server, b"\x16\x03\x01"):
        assert events.block()["id"] == "0"
        server.stop()


def test_wrong_tls_files_are_named(rx406d, tls_files):
    check = ["--check-config", "--tls-certificate", tls_files / "ours.pem"]
    assert "--tls-key" in rx406d(*check, status=2).stderr
    assert "matching" in rx406d(*check, "--tls-key", tls_files / "other.key", status=2).stderr
    assert "lost.key" in rx406d(*check, "--tls-key", tls_files / "lost.key", status=2).stderr


@pytest.mark.parametrize("limit", ["max_connections", "max_connections_per_address"])
def test_connections_past_the_limit_are_closed(daemon, tmp_path, limit):
    server = limited(daemon, tmp_path, f"{limit} = 3; idle_timeout_s = 3600;")
    with ExitStack() as held:
        for _ in range(3):
            assert held.enter_context(Events(server)).response.status == 200
        assert is_cut_off(held.enter_context(raw_client(server)))


def test_a_stream_that_is_left_makes_room(daemon, tmp_path):
    server = limited(daemon, tmp_path, "max_streams = 1;")
    with Events(server) as events:
        events.block()
        assert refusal(server.get("/api/v1/events")) == (503, "too_many_streams")
    server.wait_for(lambda: server.json("/api/v1/status")["http"]["streams"] == 0)
    with Events(server) as events:
        assert events.response.status == 200


def test_an_idle_client_is_dropped_and_a_quiet_stream_is_not(daemon, tmp_path):
    server = limited(daemon, tmp_path, "idle_timeout_s = 2;")
    with Events(server) as events, raw_client(server, b"GET /hea") as idle:
        events.block()
        assert is_cut_off(idle)
        assert [events.block() for _ in range(4)] == [{"": ""}] * 4


def test_a_port_in_use_is_named(rx406d, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        said = rx406d("--source", "none", "--listen", address, cwd=tmp_path, status=2).stderr
    assert address in said and "choose another" in said
