"""The daemon's life: starting, stopping, a missing radio, and systemd."""

import os
import signal
import socket
import subprocess

import pytest

from harness import DEADLINE_S
from harness.api import LOCATED, RAW, Described, Events, burst, recording
from standin import Bench


@pytest.mark.threaded
@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_stopping_saves_the_burst_in_hand(daemon, how):
    server = daemon("--source", "file:-", *RAW, stdin=subprocess.PIPE)
    samples = recording(burst(LOCATED, 1.0), tail_s=0.1).samples()
    server.process.stdin.write(samples.tobytes())
    server.process.stdin.flush()
    server.wait_for(lambda: server.json("/api/v1/status")["pipeline"]["samples"] == len(samples))
    with Events(server):
        server.stop(how)
    assert server.stdout == f"listening on {server.url}\n"
    assert [record["hex"] for record in daemon("--source", "none").bursts()] == [LOCATED]


def test_the_log_is_in_the_working_directory_by_default(daemon, tmp_path):
    server = daemon("--source", "none", db=False, cwd=tmp_path)
    assert (tmp_path / "rx406.db").exists() and "rx406.db" in server.stderr
    assert Described(server).get("/api/v1/status")["conditions"] == []


def test_http_is_up_and_unwell_while_the_radio_is_away(daemon, tmp_path):
    bench = Bench(tmp_path)
    api = Described(daemon("--source", "rtlsdr", env=bench.env))
    api.daemon.wait_for(lambda: api.get("/api/v1/status")["source"]["state"] == "away")
    assert [fault["code"] for fault in api.get("/healthz", 503)["faults"]] == ["no_radio"]
    cause = api.get("/api/v1/status")["conditions"][0]["cause"]
    assert "spectrum" not in api.get("/api/v1/spectrum")
    assert "rx406_healthy 0\n" in api.get("/metrics").text

    bench.plug()
    api.daemon.wait_for(lambda: "the radio is back" in api.daemon.stderr)
    assert api.get("/healthz")["healthy"]
    assert api.daemon.stderr.count(cause) == 1


def test_a_missing_file_is_refused_at_once(rx406d, tmp_path):
    done = rx406d("--source", "file:lost.cf32", *RAW, "--listen", "127.0.0.1:0", cwd=tmp_path,
                  status=2)
    assert "lost.cf32" in done.stderr and done.stdout == ""


def test_check_config_touches_nothing(rx406d, tmp_path):
    (tmp_path / "work").mkdir()
    settings = tmp_path / "rx406.conf"
    settings.write_text('http = {\n  listen = "127.0.0.1:1";\n};')
    assert rx406d("--check-config", "-c", settings, cwd=tmp_path / "work").stdout == "ok\n"
    assert os.listdir(tmp_path / "work") == []
    settings.write_text("http = {\n  max_streams = 0;\n};")
    assert "rx406.conf:2" in rx406d("--check-config", "-c", settings, status=2).stderr


def test_checking_finds_what_would_stop_the_start(rx406d, tmp_path):
    for options in (("--center", "405M", "--band", "406M:406.1M"), ("--pilot", "410M")):
        assert "out of view" in rx406d("--check-config", *options, status=2).stderr
    assert "does not exist" in rx406d("--check-config", "--db", tmp_path / "no/log.db").stderr


def test_systemd_hears_ready_then_watchdog_then_stopping(daemon, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        systemd.settimeout(DEADLINE_S)
        server = daemon("--source", "none", env={"NOTIFY_SOCKET": str(tmp_path / "notify"),
                                                 "WATCHDOG_USEC": "400000"})
        assert systemd.recv(200).decode() == f"READY=1\nSTATUS=Serving {server.url}"
        assert [systemd.recv(200) for _ in range(2)] == [b"WATCHDOG=1"] * 2
        server.process.terminate()
        while (notice := systemd.recv(200)) == b"WATCHDOG=1":
            pass
        assert notice == b"STOPPING=1"


def test_lines_for_the_journal_carry_a_priority(daemon, tmp_path):
    with open(tmp_path / "journal", "wb") as journal:
        place = os.fstat(journal.fileno())
        daemon("--source", "none", stderr=journal,
               env={"JOURNAL_STREAM": f"{place.st_dev}:{place.st_ino}"}).stop()
    line, = (tmp_path / "journal").read_text().splitlines()
    assert line[0::2][:2] == "<>" and line[3:].startswith("receiving from none")
