"""A beacon's life as records, runs and marks, with no signal behind them. Times are in seconds.

    log = Log(path, [burst(t) for t in times(19)] + [run("cold", mark("activation", 0))])
    assert log.report()["verdict"] == "pass"
"""

import functools
import itertools
import json
from datetime import datetime, timedelta, timezone

from harness import Program

START = datetime(2026, 1, 5, 10, tzinfo=timezone.utc)
CARRIER_HZ = 406040000.0
NORMAL = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
SELF_TEST = "FFFED0" + NORMAL[6:]
HEX_ID = "193DF380C6FFBFF"

# The nine periods that the EPIRB of Omega's report 14/171 repeats.
LAB_PERIODS_S = [50.51, 47.81, 49.71, 50.11, 47.91, 49.31, 48.31, 52.51, 50.31]
GOOD_PERIODS_S = [min(period, 52.4) for period in LAB_PERIODS_S]

GOOD = {
    "phase_positive_rad": (1.1, 0.002), "phase_negative_rad": (-1.09, 0.002),
    "rise_time_us": (144.7, 0.6), "fall_time_us": (143.8, 0.6), "symmetry": (0.006, 0.0005),
    "bit_rate_bps": (400.06, 0.005), "carrier_ms": (160.03, 0.02), "duration_ms": (520.0, 0.02),
    "power_dbfs": (-12.0, 0.02), "power_dbm": (37.0, 0.5), "power_rise_ms": (0.45, 0.02),
    "power_before_dbc": (-57.0, 1.0), "mask_margin_db": (8.6, 0.5),
}
LOCKED = {"kind": "locked", "correction_ppm": 0, "short_term": 1e-11, "slope_per_min": 1e-12,
          "residual": 1e-11, "power_offset_db": 49}


def utc(seconds):
    return (START + timedelta(seconds=float(seconds))).strftime("%Y-%m-%dT%H:%M:%S.%fZ")


def times(count, first=50.0, periods=GOOD_PERIODS_S):
    cycle = itertools.islice(itertools.cycle(periods), count - 1)
    return list(itertools.accumulate(cycle, initial=first))


@functools.cache
def encode(*arguments):
    return Program("rx406")("encode", *arguments).stdout.strip()


def burst(time_s, hex=NORMAL, hz=(0, 0, 0), noise_hz=0.005, reference=LOCKED, figures={}, **keys):
    """`hz` is the carrier's offset in the three windows; `figures` replaces values."""
    measurements = {key: {"value": figures.get(key, value), "uncertainty": uncertainty}
                    for key, (value, uncertainty) in GOOD.items()}
    uncertainty = (noise_hz ** 2 + 0.4 ** 2) ** 0.5 if reference["kind"] != "none" else None
    for key, offset in zip(("frequency_hz", "frequency_s2_hz", "frequency_s3_hz"), hz):
        measurements[key] = {"value": CARRIER_HZ + offset, "uncertainty": uncertainty}
    return {"site": "bench", "time": utc(time_s), "offset_s": time_s + 10,
            "offset_uncertainty_s": 1e-5, "stretch": "a", "generation": 1, "status": "decoded",
            "hex": hex, "raw_hex": hex, "sure_hex": "F" * len(hex), "cn0_dbhz": 80,
            "offset_hz": 118000 + hz[0], "measurements": measurements,
            "reference": {**reference, "frequency_noise_hz": noise_hz}, **keys}


def mark(kind, time_s, **figures):
    return {"kind": kind, "time": utc(time_s), **figures}


def position(time_s, latitude, longitude):
    return mark("position", time_s, latitude_deg=latitude, longitude_deg=longitude)


def temperature(time_s, celsius):
    return mark("temperature", time_s, temperature_c=celsius)


def run(condition, *marks, start_s=0, end_s=None, **keys):
    end = {} if end_s is None else {"end": utc(end_s)}
    return {"run": {"name": "Test", "condition": condition, "start": utc(start_s), **end, **keys},
            "marks": marks}


class Log:
    def __init__(self, path, lines):
        self.path = path
        Program("tests/series/fill_log")(path, input="".join(json.dumps(x) + "\n" for x in lines))

    def write(self, *options, status=None):
        return Program("rx406")("report", "--db", self.path, *options, status=status)

    def report(self, *options):
        done = self.write("--json", *options)
        assert done.returncode < 2, done.stderr
        report = json.loads(done.stdout)
        assert done.returncode == (report["verdict"] == "fail")
        return report

    def results(self, *options):
        return self.report(*options)["results"]


def missed(results):
    """The keys of the results that are outside their limits."""
    return {key for key, result in results.items() if result["verdict"] in ("fail", "marginal")}
