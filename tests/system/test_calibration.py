"""--ppm, --pilot and rx406 calibrate."""

import numpy as np
import pytest

from signals import Burst, Capture, Tone, goals, random_message, scan
from signals.series import run_series

RNG = np.random.default_rng(0)
MESSAGE, OTHER_MESSAGE = random_message(RNG), random_message(RNG)
RADIO = {"rate_hz": 64e3, "center_hz": 406.03e6, "cn0_dbhz": 75, "ppm": 17.25}
RAW = ("--rate", "64k", "--center", "406.03M", "--source")


def recording(tmp_path, signals, duration_s):
    return f"file:{Capture(signals, duration_s, **RADIO).write(tmp_path / 'known.cf32')}"


@pytest.mark.plain_only
def test_a_pilot_lets_a_drifting_receiver_judge_stability(rx406):
    errors = run_series(rx406, rate_hz=24e3, cn0_dbhz=80, pilot_dbc=-20)
    assert errors.slope_per_min <= goals.SLOPE_PER_MIN
    assert errors.residual <= goals.RESIDUAL
    assert errors.period_s <= goals.PERIOD_S


def test_a_lost_pilot_leaves_frequency_unjudged(rx406):
    signals = [Burst(MESSAGE, 0.5), Burst(MESSAGE, 2.5), Tone(406.025e6, end_s=2)]
    with_pilot, without = scan(rx406, Capture(signals, 3.2, **RADIO), "--pilot", "406.025M")
    line = with_pilot["measurements"]["frequency_hz"]
    assert line["verdict"] == "pass"
    assert abs(line["value"] - 406.04e6) <= line["uncertainty"] < 0.05
    assert without["measurements"]["frequency_hz"]["verdict"] == "not_judged"
    assert "pilot_lost" in [warning["code"] for warning in without["warnings"]]


def test_what_calibrate_prints_puts_a_scan_right(rx406, tmp_path):
    path = recording(tmp_path, [Tone(406.045e6, -20), Burst(MESSAGE, 1.5)], 3.2)
    settings = tmp_path / "calibration.conf"
    found = rx406("calibrate", "--carrier", "406.045M", "--level", 29, *RAW, path)
    settings.write_text(found.stdout)
    record, = rx406.json("scan", "--json", "-c", settings, *RAW[:-1], tmp_path / "known.cf32")
    assert abs(record["measurements"]["frequency_hz"]["value"] - 406.04e6) < 0.2
    assert record["measurements"]["power_dbm"]["value"] == pytest.approx(37, abs=0.05)


def test_a_known_beacon_calibrates_too(rx406, tmp_path):
    path = recording(tmp_path, [Burst(MESSAGE, 0.5), Burst(OTHER_MESSAGE, 1.3, 406.037e6)], 2)
    known = ("calibrate", "--json", "--burst", "406.04M", "--level", 37, *RAW, path)
    assert "--beacon" in rx406(*known, status=2).stderr

    hex_id = rx406.json("decode", "--json", MESSAGE)[0]["hex_id"]
    found, = rx406.json(*known, "--beacon", hex_id.lower())
    assert found["ppm"]["value"] == pytest.approx(17.25, abs=1e-3)
    assert found["power_offset_db"]["value"] == pytest.approx(49, abs=0.05)


@pytest.mark.parametrize("arguments, complaint", [
    ((), "--carrier, --burst or --level"),
    (("--carrier", "406.045M"), "no steady carrier"),
    (("--carrier", "400M"), "out of view"),
    (("--burst", "406.04M"), "no burst"),
])
def test_calibrate_says_why_it_cannot(rx406, tmp_path, arguments, complaint):
    done = rx406("calibrate", *arguments, *RAW, recording(tmp_path, [], 1.5), status=2)
    assert complaint in done.stderr and not done.stdout
