"""A day in the daemon's life, as fast as it will go. Its memory, files and threads must stay flat.

Usage: PYTHONPATH=tests python3 tests/bench/bench_day.py [HOURS]

A beacon sends every 50 s. A client follows the events and polls as a page would, and each hour it
reconnects, exports the whole log and asks for a report. The samples soon reach their cap.
Caches take four hours to fill, so a run of under eight shows growth.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from harness import Daemon
from harness.api import LOCATED, RAW, START, Events, burst, recording

PERIOD_S = 50
PERIODS_AN_HOUR = 3600 // PERIOD_S
ALLOWED_GROWTH = 0.05  # of the first half's peak, in the second half


def one_period():
    signal = burst(LOCATED, 1.0)
    return recording(signal, tail_s=PERIOD_S - signal.extent_s()[1]).samples().tobytes()


def pass_an_hour(server, samples):
    with Events(server) as events:
        for count in range(PERIODS_AN_HOUR):
            server.process.stdin.write(samples)
            server.process.stdin.flush()
            name, record = events.next()
            assert (name, record["hex"]) == ("burst", LOCATED)
            if count == 0:
                first = record
            for path in ("status", "spectrum", "beacons", f"bursts/{record['id']}/waveform"):
                server.json(f"/api/v1/{path}")
    assert server.get("/api/v1/bursts", format="jsonl").text.count("\n") == record["id"]
    assert server.get(f"/api/v1/bursts/{record['id']}/iq").status == 200
    assert server.get(f"/api/v1/beacons/{record['message']['hex_id']}/report", format="html",
                      **{"from": first["time"]}).status == 200
    server.wait_for(lambda: server.json("/api/v1/status")["http"]["connections"] == 1)


def holdings(pid):
    """Resident megabytes, open files and threads."""
    status = Path(f"/proc/{pid}/status").read_text()
    return (int(re.search(r"VmRSS:\s*(\d+)", status)[1]) / 1024,
            len(os.listdir(f"/proc/{pid}/fd")), len(os.listdir(f"/proc/{pid}/task")))


def main():
    hours = int(sys.argv[1]) if len(sys.argv) > 1 else 24
    samples = one_period()
    rows = []
    began = time.monotonic()
    print("hour  bursts  memory MB  files  threads")
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "day.conf")
        settings.write_text("log = { evidence_mb = 8; };")
        with Daemon(folder, "--source", "file:-", *RAW, *START, "--config", settings,
                    stdin=subprocess.PIPE) as server:
            for hour in range(1, hours + 1):
                pass_an_hour(server, samples)
                rows.append(holdings(server.process.pid))
                print("{:4} {:7} {:10.1f} {:6} {:8}".format(hour, hour * PERIODS_AN_HOUR,
                                                            *rows[-1]), flush=True)
    early, late = ([max(column) for column in zip(*half)]
                   for half in (rows[:hours // 2], rows[hours // 2:]))
    growth = late[0] / early[0] - 1
    print(f"The second half's peak memory is {growth:+.1%} of the first's, at "
          f"{hours * 3600 / (time.monotonic() - began):.0f} times real time.")
    # The last poll's connection may not have gone yet.
    return growth > ALLOWED_GROWTH or late[1] > early[1] + 2 or late[2] > early[2] + 1


if __name__ == "__main__":
    sys.exit(main())
