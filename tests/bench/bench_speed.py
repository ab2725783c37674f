"""What reception costs: processor time against rtl_433, memory, 10 MS/s, and the delay to HTTP.

Usage: PYTHONPATH=tests python3 tests/bench/bench_speed.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from harness import Daemon, Program, wait_for
from harness.reception import interference
from signals import Capture, encode, random_burst

RX406 = Program("rx406")
CENTER_HZ = 405.922e6
DONGLE = ["--format", "cu8", "--rate", "1024k", "--center", CENTER_HZ]
RUNS = 5


def capture(rate_hz, duration_s, *starts_s):
    rng = np.random.default_rng(1)
    bursts = [random_burst(rng, start_s=start_s) for start_s in starts_s]
    return Capture(bursts, duration_s, rate_hz, CENTER_HZ, cn0_dbhz=75)


def cost(command, pieces=()):
    """Processor seconds, peak megabytes and lines printed, with `pieces` on standard input."""
    with tempfile.NamedTemporaryFile("r") as usage, tempfile.TemporaryFile() as output:
        timed = ["/usr/bin/time", "-o", usage.name, "-f", "%U %S %M", *map(str, command)]
        with subprocess.Popen(timed, stdin=subprocess.PIPE, stdout=output,
                              stderr=subprocess.DEVNULL) as process:
            for piece in pieces:
                process.stdin.write(piece)
        assert process.returncode == 0, command
        user_s, system_s, peak_kb = map(float, usage.read().split())
        output.seek(0)
        return user_s + system_s, peak_kb / 1024, len(output.readlines())


def scan(*arguments):
    return [RX406, "scan", "--json", "--generation", "1", *arguments]


def check(text, is_met):
    print(f"{text}{'' if is_met else '  FALLS SHORT'}")
    return is_met


def against_rtl_433(minute):
    runs = [(cost(scan(minute)), cost(["rtl_433", "-r", minute])) for _ in range(RUNS)]
    ours_s, theirs_s = (min(run[side][0] for run in runs) for side in (0, 1))
    assert runs[0][0][2] == 2
    return check(f"A minute at 1.024 MS/s: {ours_s:.2f} s; rtl_433 {theirs_s:.2f} s; "
                 f"ratio {ours_s / theirs_s:.2f} (at most 0.33)", ours_s <= theirs_s / 3)


def memory(minute):
    samples = minute.read_bytes()
    one_mb, ten_mb = (cost(scan(*DONGLE, "-"), [samples] * count)[1] for count in (1, 10))
    return check(f"Memory: {one_mb:.1f} MB for a minute, {ten_mb:.1f} MB for ten (under 64)",
                 ten_mb < min(64, one_mb + 1))


def wide(folder):
    path = capture(10e6, 4, 1).write(folder / "wide_405.922M_10000k.cs16")
    seconds, megabytes, records = min(cost(scan(path)) for _ in range(RUNS))
    assert records == 1
    return check(f"10 MS/s: {seconds / 4:.1%} of a core, {megabytes:.1f} MB", seconds < 4)


def storm():
    """The worst that the benchmarks know: each second a new keyed carrier, FM and impulses."""
    blocks = interference(np.random.default_rng(1), 30, 128e3)
    seconds = cost(scan("--format", "cf32", "--rate", "128k", "-"),
                   (encode(block, "cf32") for block in blocks))[0]
    return check(f"A storm of candidates, none shed: {seconds / 30:.1%} of a core", seconds < 30)


def delay(folder):
    """Feeds the daemon in real time, and asks until the record is there."""
    played = capture(1.024e6, 4, 1)
    burst, = played.signals
    samples = encode(played.samples(), "cu8")
    step = 2 * 16384
    with Daemon(folder, "--source", "file:-", *DONGLE, stdin=subprocess.PIPE) as server:
        wait_for(lambda: server.get("/api/v1/bursts").status == 200)
        began = time.monotonic()
        for first in range(0, len(samples), step):
            time.sleep(max(0, began + (first + step) / 2.048e6 - time.monotonic()))
            server.process.stdin.write(samples[first:first + step])
            server.process.stdin.flush()
            if server.json("/api/v1/bursts")["bursts"]:
                break
        late_s = time.monotonic() - began - burst.start_s - burst.duration_s
    return check(f"Served {late_s:.2f} s after the burst's end (at most 1)", late_s <= 1)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        minute = capture(1.024e6, 60, 5, 55).write(folder / "minute_405.922M_1024k.cu8")
        return int(not all([against_rtl_433(minute), memory(minute), wide(folder), storm(),
                            delay(folder)]))


if __name__ == "__main__":
    sys.exit(main())
