"""200 HTTP clients, 40 of them stalled, beside a stand-in dongle in real time. No sample may go.

Usage: PYTHONPATH=tests python3 tests/bench/bench_clients.py [SECONDS]
"""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from harness import Daemon
from harness.api import LOCATED, RAW, STALLS, Events, burst, copy_first_record, raw_client
from harness.api import recording
from standin import Bench

LISTENERS = 120
POLLERS = 40
PATHS = ["status", "spectrum", "bursts", "bursts?format=csv&limit=300"]


def fill_log(folder):
    path = recording(burst(LOCATED, 1.0)).write(folder / "one.cf32")
    with Daemon(folder, "--source", f"file:{path}", *RAW) as server:
        server.bursts(1)
    copy_first_record(server.db, 1999)


def poll(server, path, until):
    """Asks without a pause, and returns how many replies came."""
    replies = 0
    while time.monotonic() < until:
        assert server.get(f"/api/v1/{path}").status == 200
        replies += 1
    return replies


def main():
    seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 20
    with tempfile.TemporaryDirectory() as name, ExitStack() as running:
        folder = Path(name)
        fill_log(folder)
        bench = Bench(folder)
        bench.plug()
        server = running.enter_context(Daemon(folder, "--source", "rtlsdr", env=bench.env))
        server.wait_for(lambda: server.get("/healthz").status == 200)
        for stall in STALLS:
            running.enter_context(raw_client(server, stall))
        for _ in range(LISTENERS):
            running.enter_context(Events(server))
        until = time.monotonic() + seconds
        with ThreadPoolExecutor(POLLERS) as pool:
            replies = sum(pool.map(lambda n: poll(server, PATHS[n % len(PATHS)], until),
                                   range(POLLERS)))
        status = server.json("/api/v1/status")
        peak = Path(f"/proc/{server.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]
    source = status["source"]
    print(f"{len(STALLS)} stalled, {LISTENERS} listening and {POLLERS} polling clients: "
          f"{replies / seconds:.0f} replies a second, {int(peak) / 1024:.0f} MB at the peak")
    print(f"{status['pipeline']['samples']} samples taken, {source['samples_lost']} lost, "
          f"{source['gaps']} gaps, {source['outages']} outages")
    return source["gaps"] + source["outages"] > 0


if __name__ == "__main__":
    sys.exit(main())
