"""The event stream, and many clients at once."""

import subprocess
from contextlib import ExitStack

import pytest

from harness.api import LOCATED, RAW, STALLS, Described, Events, burst, copy_first_record
from harness.api import raw_client, recording
from signals import Tone

QUIET_S = 5  # after a signal, by when the pipeline has let go of it


def piped(daemon, *options):
    return daemon("--source", "file:-", *RAW, *options, stdin=subprocess.PIPE)


def send(server, signal):
    server.process.stdin.write(recording(signal, tail_s=QUIET_S).samples().tobytes())
    server.process.stdin.flush()


@pytest.mark.threaded
def test_a_client_that_comes_back_misses_nothing(daemon):
    server = piped(daemon)
    send(server, burst(LOCATED, 1.0))
    server.bursts(1)
    with Events(server) as events:
        assert events.response.headers["Content-Type"] == "text/event-stream"
        assert events.block()["id"] == "1"
        send(server, burst(LOCATED, 1.0))
        assert events.next() == ("burst", server.json("/api/v1/bursts/2"))

    send(server, Tone(406.035e6, start_s=1.0, end_s=4.0))
    send(server, burst(LOCATED, 1.0))
    server.bursts(3)
    server.stop()

    server = daemon("--source", "none")
    with Events(server, "?after=0", {"Last-Event-ID": events.last_id}) as events:
        assert events.next() == ("burst", server.json("/api/v1/bursts/3"))
        name, incident = events.next()
        assert (name, incident["kind"], events.last_id) == ("incident", "long_carrier", "3-1")
        Described(server).check(incident, "Incident")
    with Events(server, "?after=99-99") as events:
        assert events.block()["id"] == "3-1"
    for wrong in ("x", "1-", "-1", "1-2-3", "9" * 19):
        assert server.get("/api/v1/events", after=wrong).status == 400


@pytest.mark.threaded
@pytest.mark.plain_only
def test_200_clients_with_some_stalled_hold_up_nobody(daemon, tmp_path):
    server = piped(daemon)
    send(server, burst(LOCATED, 1.0))
    server.bursts(1)
    server.stop()
    copy_first_record(server.db, 1999)

    (tmp_path / "patient.conf").write_text("http = { idle_timeout_s = 3600; };")
    server = piped(daemon, "--config", tmp_path / "patient.conf")
    with ExitStack() as clients:
        for stall in STALLS:
            clients.enter_context(raw_client(server, stall))
        listeners = [clients.enter_context(Events(server)) for _ in range(200 - len(STALLS))]
        send(server, burst(LOCATED, 1.0))
        assert {listener.next()[1]["id"] for listener in listeners} == {2001}
        assert server.json("/api/v1/status")["http"]["connections"] > 200
        assert server.json("/healthz")["healthy"]

        with Events(server, "?after=1800") as late:
            assert [late.next()[1]["id"] for _ in range(201)] == list(range(1801, 2002))
        server.stop()
