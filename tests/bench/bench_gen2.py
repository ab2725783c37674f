"""Second generation: the decode curve, the errors of each figure, and what the search costs.

Usage: PYTHONPATH=tests python3 tests/bench/bench_gen2.py [curve|errors|cost]...
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np

from bench_speed import CENTER_HZ, RUNS, RX406, check, cost
from signals import Capture, scan
from signals.gen2 import CARRIER_HZ, in_a_row, is_sent, random_spread_burst, true_figures

TRIALS = 40
PERIOD_S = 4.9  # the shortest that C/S T.018 has
LOCKED = ["--reference", "locked"]


def heard(bursts, period_s, *options, **capture):
    """Each burst with its record, or with None; and how many records belong to no burst."""
    bursts = in_a_row(bursts, period_s)
    records = scan(RX406, Capture(bursts, len(bursts) * period_s + 0.5, **capture), *options)
    pairs = [(burst, next((record for record in records
                           if abs(record["offset_s"] - burst.time_s) < 0.01), None))
             for burst in bursts]
    return pairs, len(records) - sum(record is not None for _, record in pairs)


def curve():
    print(f"{TRIALS} bursts each, {PERIOD_S} s apart: any pulse, mode and sign, up to 5 kHz off")
    print("dB-Hz  decoded  undecoded  wrong  stray")
    is_met = True
    for cn0 in (30, 31, 32, 33, 34, 36, 38):
        rng = np.random.default_rng(cn0)
        pairs, stray = heard([random_spread_burst(rng) for _ in range(TRIALS)], PERIOD_S,
                             rate_hz=96e3, cn0_dbhz=cn0, seed=cn0)
        found = [(burst, record) for burst, record in pairs if record]
        right = sum(is_sent(record, burst) for burst, record in found)
        undecoded = sum("hex" not in record for _, record in found)
        wrong = len(found) - right - undecoded
        is_met &= check(f"{cn0:5}  {right / TRIALS:7.0%}  {undecoded:9}  {wrong:5}  {stray:5}",
                        wrong + stray == 0 and (cn0 < 38 or right >= 0.9 * TRIALS))
    return is_met


def imperfect_burst(rng):
    return random_spread_burst(
        rng, power_dbfs=-20, frequency_hz=CARRIER_HZ + rng.uniform(-1500, 1500),
        chip_rate_cps=38400 + rng.uniform(-1, 1), chip_drift_cps_per_s=rng.uniform(-1, 1),
        iq_offset_chips=rng.uniform(0.47, 0.53), iq_imbalance_percent=rng.uniform(-20, 20),
        evm_percent=rng.uniform(0, 4), duration_ms=rng.uniform(998, 1002),
        power_rise_ms=rng.uniform(0.05, 0.8), power_fall_ms=rng.uniform(0.05, 0.8),
        drift_hz_per_s=rng.uniform(-25, 25))


def errors():
    print("RMS error / median uncertainty / share within it, at 256 kS/s with a locked receiver")
    table = {}
    levels = (40, 60, 70, 85)
    for cn0 in levels:
        rng = np.random.default_rng(cn0)
        pairs, _ = heard([imperfect_burst(rng) for _ in range(TRIALS)], 1.6, *LOCKED, seed=cn0,
                         cn0_dbhz=cn0, level_dbfs=-20)
        for burst, record in pairs:
            for key, truth in true_figures(burst).items():
                measured = record["measurements"].get(key, {}) if record else {}
                if "uncertainty" in measured:
                    table.setdefault(key, {}).setdefault(cn0, []).append(
                        (abs(measured["value"] - truth), measured["uncertainty"]))
    print(f"{'':30}" + "".join(f"{cn0:>18} dB-Hz" for cn0 in levels))
    is_met = True
    for key, columns in table.items():
        line, within = f"{key:30}", []
        for cn0 in levels:
            error, uncertainty = np.array(columns.get(cn0, [(math.nan, math.nan)])).T
            within += list(error <= uncertainty) if cn0 in columns else []
            line += (f"{np.sqrt(np.mean(error**2)):10.2g}{np.median(uncertainty):8.2g}"
                     f"{np.mean(error <= uncertainty):6.0%}" if cn0 in columns else f"{'-':>24}")
        is_met &= check(line, np.mean(within) >= 0.9)
    return is_met


def costs():
    def least(path, generation):
        return min(cost([RX406, "scan", "--json", "--generation", generation, path])
                   for _ in range(RUNS))

    rng = np.random.default_rng(1)
    bursts = in_a_row([random_spread_burst(rng, power_dbfs=-20) for _ in range(12)], PERIOD_S)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "minute_405.922M_1024k.cu8"
        Capture([], 60, 1.024e6, CENTER_HZ, 75, -20).write(path)
        first_s, both_s = least(path, "1")[0], least(path, "both")[0]
        Capture(bursts, 60, 1.024e6, CENTER_HZ, 75, -20).write(path)
        busy_s, megabytes, records = least(path, "both")
    assert records == len(bursts)
    return all([
        check(f"A quiet minute at 1.024 MS/s: {both_s:.2f} s; {first_s:.2f} s for the first "
              f"generation alone; ratio {both_s / first_s:.2f} (at most 2)", both_s <= 2 * first_s),
        check(f"Each burst: {(busy_s - both_s) / records * 1e3:.0f} ms more; {megabytes:.1f} MB "
              "in all (under 64)", megabytes < 64)])


def main():
    parts = {"curve": curve, "errors": errors, "cost": costs}
    return int(not all([parts[name]() for name in sys.argv[1:] or parts]))


if __name__ == "__main__":
    sys.exit(main())
