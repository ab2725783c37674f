"""A log of a million records: the time of a page under every filter, and an export's memory.

The records are copies of one real one, written straight into the tables. Unless --full-size is
given, which needs 5.5 GB of disk, only the latest 20,000 and the rare ones have all their JSON.
"""

import argparse
import itertools
import random
import re
import sqlite3
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timezone
from pathlib import Path
from typing import NamedTuple

from harness import Daemon

RECORDS = 1_000_000
LIMIT_MS = 50
START_S, PERIOD_S = 1_700_000_000, 50
BUSY_BEACON, RARE_BEACON = "193DF380C6FFBFF", "1D1220F03BBFDFF"

Query = dict[str, str]


class Timing(NamedTuple):
    wait_ms: float
    processor_ms: float
    cursor: str  # of the next page
    query: str


def instant(record_id: int) -> str:
    return datetime.fromtimestamp(START_S + PERIOD_S * record_id, timezone.utc).isoformat()


# Each is tried with every choice of the others, and without. Some that are common alone never
# occur together, which is the worst case for an index of one column.
FILTERS = {
    "beacon": [BUSY_BEACON, RARE_BEACON],
    "site": ["site-0", "site-1", "rare"],
    "verdict": ["pass", "fail", "marginal"],
    "status": ["decoded", "partial", "undecoded"],
    "from": [instant(RECORDS // 4)],
    "to": [instant(RECORDS // 2)],
}


def rows(real: str, full_size: bool) -> Iterator[tuple[object, ...]]:
    """Half are one beacon's; the rest are 20,000 others' and undecoded ones, at 20 sites."""
    rng = random.Random(1)
    for i in range(2, RECORDS + 1):
        site, beacon, status, verdict = "site-0", BUSY_BEACON, "decoded", "pass"
        rare = i % 100_000 == 7
        if rare:
            site, beacon, status, verdict = "rare", RARE_BEACON, "partial", "marginal"
        elif i % 2:
            site, beacon = f"site-{rng.randrange(1, 20)}", f"{rng.randrange(20_000):015X}"
            status = rng.choice(["decoded", "decoded", "partial", "undecoded"])
            verdict = rng.choice(["pass", "fail", "not_judged"])
        whole = full_size or rare or i > RECORDS - 20_000
        yield (i, (START_S + PERIOD_S * i) * 10**6, site, None if status == "undecoded" else beacon,
               status, verdict, real if whole else "{}")


def build(folder: Path, full_size: bool) -> Path:
    with Daemon(folder, "--source", "loopback") as daemon:
        daemon.bursts(1)
    with closing(sqlite3.connect(daemon.db)) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                         "PRAGMA cache_size = -400000; DELETE FROM records WHERE id > 1")
        real, = db.execute("SELECT json FROM records").fetchone()
        db.executemany("INSERT INTO records VALUES (?1, ?2, ?2, ?3, ?4, 'gen1', ?5, ?6, NULL, ?7)",
                       rows(real, full_size))
        db.execute("UPDATE places SET id = ?", (RECORDS,))  # no output has any catching up to do
        db.commit()
    return Path(daemon.db)


def queries() -> Iterator[Query]:
    for values in itertools.product(*(["", *choices] for choices in FILTERS.values())):
        yield {name: value for name, value in zip(FILTERS, values) if value}


def processor_s(daemon: Daemon) -> float:
    """The time that the daemon has run for, by the clock of clock_getcpuclockid(3)."""
    return time.clock_gettime(~daemon.process.pid << 3 | 2)


def time_page(daemon: Daemon, route: str, query: Query) -> Timing:
    """The best of three."""
    waits, costs = [], []
    for _ in range(3):
        start_s, start_cost_s = time.perf_counter(), processor_s(daemon)
        reply = daemon.get(route, None, **query)
        waits.append(1e3 * (time.perf_counter() - start_s))
        costs.append(1e3 * (processor_s(daemon) - start_cost_s))
        assert reply.status == 200, reply.text
    cursor = re.search(rb'"next": ?"([^"]+)"', reply.body[-100:])
    return Timing(min(waits), min(costs), cursor[1].decode() if cursor else "", str(query))


def time_pages(daemon: Daemon, name: str, route: str, each: list[Query]) -> float:
    """Times each query's first two pages, and gives the longest wait."""
    timings = []
    for query in each:
        timings.append(first := time_page(daemon, route, query))
        if first.cursor:
            timings.append(time_page(daemon, route, {**query, "cursor": first.cursor}))
    costliest = max(timings, key=lambda timing: timing.processor_ms)
    print(f"{name}: {len(timings)} pages, the slowest in {max(timings).wait_ms:.1f} ms; at most "
          f"{costliest.processor_ms:.1f} ms of processor time, for {costliest.query}")
    return max(timings).wait_ms


def peak_memory_mb(daemon: Daemon) -> float:
    status = Path(f"/proc/{daemon.process.pid}/status").read_text()
    return int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) / 1e3


def export_growth_mb(daemon: Daemon) -> float:
    before = peak_memory_mb(daemon)
    with closing(daemon.connect()) as connection:
        connection.request("GET", "/api/v1/bursts?format=jsonl")
        reply = connection.getresponse()
        count = sum(block.count(b"\n") for block in iter(lambda: reply.read(1 << 20), b""))
    assert count == RECORDS, count
    growth = peak_memory_mb(daemon) - before
    print(f"export of {count} records: peak memory {before:.1f} MB, and {growth:.1f} MB more")
    return growth


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full-size", action="store_true")
    full_size = parser.parse_args().full_size
    with tempfile.TemporaryDirectory() as folder:
        db = build(Path(folder), full_size)
        start = time.perf_counter()
        with Daemon(folder, "--source", "none") as daemon:
            print(f"{db.stat().st_size / 1e6:.0f} MB; the daemon started in "
                  f"{time.perf_counter() - start:.2f} s")
            growth_mb = export_growth_mb(daemon)
            worst_ms = max(
                time_pages(daemon, f"{name}, {limit} a page", f"/api/v1/{name}",
                           [{**query, "limit": limit} for query in each])
                for name, each in (("bursts", list(queries())), ("beacons", [{}]))
                for limit in ("100", "1000"))
    return 0 if worst_ms < LIMIT_MS and growth_mb < 20 else 1


if __name__ == "__main__":
    sys.exit(main())
