"""How long the report of a 60-hour lifetime run takes, in each form.

Usage: PYTHONPATH=tests python3 tests/bench/bench_report.py
"""

import os
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from series import Log, burst, mark, run, temperature, times

BURSTS = 4347
ALLOWED_CPU_S = 2.0


def lifetime() -> list[dict]:
    """A beacon that warms up, wanders a little, and loses power as its battery runs down."""
    rng = np.random.default_rng(1)
    moments = times(BURSTS, first=54)
    lines = [run("lifetime", mark("activation", 0), temperature(0, -20), end_s=moments[-1] + 60)]
    for t in moments:
        hz = -14 + 30 * np.exp(-t / 170) + 2 * np.sin(t / 9000) + rng.normal(0, 0.06, 3)
        power_dbm = 36.5 - 1.2 * (t / moments[-1]) ** 30 + rng.normal(0, 0.01)
        lines.append(burst(t, hz=hz, figures={"power_dbm": power_dbm}))
    return lines


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        log = Log(Path(folder) / "lifetime.db", lifetime())
        report = log.report()
        print(f"{report['bursts']} bursts over {report['results']['lifetime_h']['last']:.1f} h, "
              f"{report['verdict']}; the log is {os.path.getsize(log.path) / 1e6:.0f} MB")
        print("form   wall s  CPU s  size kB")
        slowest_s = 0.0
        for form in ("text", "json", "csv", "html"):
            began_s, cpu_s = time.monotonic(), children_cpu_s()
            output = log.write(*([] if form == "text" else [f"--{form}"]), status=0).stdout
            cpu_s = children_cpu_s() - cpu_s
            slowest_s = max(slowest_s, cpu_s)
            wall_s = time.monotonic() - began_s
            print(f"{form:5} {wall_s:7.2f} {cpu_s:6.2f} {len(output) / 1e3:8.0f}")
    return report["bursts"] != BURSTS or slowest_s > ALLOWED_CPU_S


if __name__ == "__main__":
    sys.exit(main())
