"""Bursts for a daemon to log, from a file or through its standard input."""

import functools
import json
import resource
import sqlite3
import subprocess
from contextlib import closing

from signals import Burst, Capture, encode

TEST_BEACON = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
DISTRESS = "FFFE2F8E8910781DE8E9553F66299877E51B"
DISTRESS_ID = "1D1220F03BBFDFF"

RATE_HZ = 32e3
SIGNAL = ("--format", "cs16", "--rate", RATE_HZ, "--center", "406.04M")
FROM_PIPE = ("--source", "file:-", *SIGNAL)
PIPE = {"stdin": subprocess.PIPE}


@functools.cache
def samples(*messages, **figures):
    """A burst a second, then enough quiet for the last to come out of the pipeline."""
    bursts = [Burst(message, start_s=0.5 + i, frequency_hz=406.041e6, **figures)
              for i, message in enumerate(messages)]
    capture = Capture(bursts, len(bursts) + 4, RATE_HZ, 406.04e6, cn0_dbhz=70)
    return encode(capture.samples(), "cs16")


def from_file(folder, *messages, **figures):
    """Writes a recording, and gives the options that make a daemon read it."""
    path = folder / "bursts.cs16"
    path.write_bytes(samples(*messages, **figures))
    return ("--source", f"file:{path}", *SIGNAL)


def feed(daemon, *messages, **figures):
    daemon.process.stdin.write(samples(*messages, **figures))
    daemon.process.stdin.flush()


def fill_disk(pid=0, size=4096):
    """From now on the process can write to no file beyond `size` bytes."""
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


def free_disk(pid):
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))


def query(db, statement):
    with closing(sqlite3.connect(db, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def logged(db):
    return [json.loads(text) for text, in query(db, "SELECT json FROM records ORDER BY id")]


def multiply(db, count):
    """Grows a log at rest to `count` records, by copying its first."""
    query(db, f"""
        WITH RECURSIVE n(i) AS (SELECT max(id) + 1 FROM records
                                UNION ALL SELECT i + 1 FROM n WHERE i < {count})
        INSERT INTO records SELECT i, time_us + i, logged_us, site, hex_id, waveform, status,
            verdict, NULL, json_set(json, '$.id', i) FROM n, records WHERE id = 1""")


def status(daemon):
    return daemon.json("/api/v1/status")
