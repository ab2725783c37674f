"""The homer: its figures from signals made by separate code, and their way to log and report."""

import csv
import io

import numpy as np
import pytest

import series
from broker import Broker
from harness.api import Described
from signals import Burst, Capture, Tone, random_message, scan, scan_samples
from signals.homer import Homer, Voice

LOCKED = ("--reference", "locked")
RAW = ("--format", "cf32", "--rate", "16k", "--center", "121.497M")


def capture(*signals, duration_s=2.0, rate_hz=32e3, center_hz=121.5e6, cn0_dbhz=75, **more):
    return Capture(signals, duration_s, rate_hz, center_hz, cn0_dbhz, **more)


def narrow(*signals, duration_s=2.0):
    return capture(*signals, duration_s=duration_s, rate_hz=16e3, center_hz=121.497e6)


def measure(rx406, recording, *options, **more):
    return scan(rx406, recording, *LOCKED, *options, verb="homer", **more)


def values(record):
    return {key: reading["value"] for key, reading in record["measurements"].items()}


def warnings(record):
    return {warning["code"] for warning in record.get("warnings", [])}


def assert_true(record, figures, within=0.02):
    for key, truth in figures.items():
        reading = record["measurements"][key]
        assert abs(reading["value"] - truth) <= reading["uncertainty"], key
        assert reading["value"] == pytest.approx(truth, rel=within), key


@pytest.mark.plain_only
def test_a_laboratorys_homer_measures_back_within_two_percent(rx406):
    homer = Homer(breaks=((2, 1.25), (52, 1.25)))
    record, = measure(rx406, narrow(homer, duration_s=55))
    assert_true(record, {**homer.figures(), "homer_on_air_percent": 97.5, "homer_break_s": 1.25})
    assert record["measurements"]["homer_on_air_percent"]["uncertainty"] < 0.05
    assert (record["signal"], record["sweep"], record["verdict"]) == ("homer", "down", "pass")
    assert not warnings(record)


@pytest.mark.parametrize("homer", [
    Homer(upward=True, tone="sine", depth_percent=88),
    Homer(law="counted", low_hz=320, high_hz=1500, period_s=0.26, duty_percent=50),
    Homer(law="exponential", period_s=0.49, frequency_hz=121.5e6 * (1 + 49e-6)),
    Homer(keyed_phase_rad=0.5, depth_percent=90),
])
def test_every_kind_of_sweep_and_tone(rx406, homer):
    record, = measure(rx406, capture(homer))
    assert_true(record, homer.figures())
    assert record["sweep"] == ("up" if homer.upward else "down")
    assert record["verdict"] == "pass"


@pytest.mark.parametrize("steps", [12, 32, 64])
def test_steps_widen_the_ends_of_the_sweep(rx406, steps):
    record, = measure(rx406, capture(Homer(steps=steps)))
    assert_true(record, Homer().figures(), within=0.5 * 769 / (steps - 1) / 350 + 0.02)


def test_two_self_tests_make_two_records(rx406):
    homers = Homer(start_s=1, end_s=2), Homer(121.499e6, start_s=5, end_s=6, high_hz=1400)
    records = measure(rx406, narrow(*homers, duration_s=7))
    assert len(records) == 2
    for record, homer in zip(records, homers):
        assert_true(record, homer.figures())


def test_each_breach_fails_its_own_line(rx406):
    homer = Homer(121.5065e6, depth_percent=40, low_hz=250, high_hz=850, period_s=0.6,
                  duty_percent=65, breaks=((2.2, 2.3),))
    record, = measure(rx406, capture(homer, duration_s=5), "--power-offset", 35)
    assert_true(record, homer.figures())
    passed = {key for key, reading in record["measurements"].items()
              if "limit" in reading and reading["verdict"] != "fail"}
    assert passed == {"homer_sweep_high_hz"}


def test_a_weak_homer_has_wide_and_true_intervals(rx406):
    record, = measure(rx406, capture(Homer(), duration_s=5, cn0_dbhz=41))
    assert_true(record, Homer().figures(), within=0.05)
    assert "weak" in warnings(record)
    assert record["cn0_dbhz"] == pytest.approx(41, abs=1)


def test_a_self_test_has_no_share_of_time(rx406):
    homer = Homer(start_s=4.1, end_s=5.1)
    record, = measure(rx406, narrow(homer, duration_s=8))
    assert_true(record, {**homer.figures(), "homer_heard_s": 1})
    assert abs(record["offset_s"] - 4.1) <= record["offset_uncertainty_s"]
    assert "homer_on_air_percent" not in values(record) and "too_brief" in warnings(record)


@pytest.mark.parametrize("homer_hz", [121.5e6, 243e6])
def test_it_is_found_anywhere_in_a_dongles_capture(rx406, homer_hz):
    homer = Homer(homer_hz - 5000, power_dbfs=-20)
    recording = capture(homer, Tone(homer_hz + 200e3, -14), Tone(homer_hz + 9e3, -16),
                        duration_s=1.1, rate_hz=600e3, center_hz=homer_hz + 200e3, ppm=40)
    record, = measure(rx406, recording, "--ppm", 40, sample_format="cu8")
    assert_true(record, homer.figures())


def test_a_dc_spike_among_the_sidebands_is_taken_out(rx406):
    homer = Homer(121.5007e6, power_dbfs=-30, depth_percent=90)
    record, = measure(rx406, capture(homer, Tone(121.5e6, -15), cn0_dbhz=90))
    assert_true(record, homer.figures())


@pytest.mark.parametrize("homer, warning", [(Homer(121.5e6), "on_centre"),
                                            (Homer(power_dbfs=3), "overload")])
def test_an_envelope_in_doubt_is_not_judged(rx406, homer, warning):
    record, = measure(rx406, capture(homer), sample_format="cs16")
    assert warning in warnings(record)
    assert "uncertainty" not in record["measurements"]["homer_depth_percent"]
    assert_true(record, {"homer_sweep_low_hz": 350})


def test_a_drifting_carrier_has_no_breaks(rx406):
    record, = measure(rx406, narrow(Homer(drift_hz_per_s=15), duration_s=6))
    assert "homer_break_s" not in values(record)
    assert values(record)["homer_heard_s"] > 5.9


def test_a_pilot_corrects_it(rx406):
    record, = scan(rx406, capture(Homer(), Tone(121.508e6, -20), duration_s=4, ppm=20),
                   "--pilot", "121.508M", verb="homer")
    assert_true(record, {"homer_frequency_hz": Homer().frequency_hz})


@pytest.mark.parametrize("signal", [Tone(121.498e6), Voice(121.498e6, 1), Voice(121.498e6, 2),
                                    Homer(low_hz=800, high_hz=800)])
def test_what_does_not_sweep_is_noted_once_and_not_measured(rx406, signal):
    samples = narrow(signal, duration_s=6).samples().tobytes()
    done = rx406("homer", *RAW, "-", input=samples)
    assert not done.stdout
    assert done.stderr.count("long carrier") == 1 and "no homer was found" in done.stderr


@pytest.mark.parametrize("samples", [1, 300, 8000])
def test_a_scrap_of_silence_holds_none(rx406, samples):
    assert not rx406("homer", *RAW, "-", input=bytes(8 * samples)).stdout


def test_with_no_centre_it_has_an_offset_and_no_frequency(rx406):
    record, = scan_samples(rx406, capture(Homer()).blocks(), "--rate", "32k", verb="homer")
    assert record["offset_hz"] == pytest.approx(-1863, abs=0.1)
    assert "homer_frequency_hz" not in values(record)


@pytest.mark.plain_only
def test_scan_gives_bursts_only_and_points_to_homer(rx406):
    samples = narrow(Homer(start_s=0.5, end_s=3), duration_s=4).samples().tobytes()
    done = rx406("scan", "--json", *RAW, "-", input=samples)
    assert not done.stdout and "rx406 homer" in done.stderr and "carrier" not in done.stderr
    done = rx406("scan", *RAW[:4], "-", input=samples)
    assert not done.stdout and "rx406 homer" in done.stderr
    assert "(unconfirmed)" in rx406("homer", *RAW, "-", input=samples).stdout

    burst = Burst(random_message(np.random.default_rng(1)), 0.3, frequency_hz=121.501e6)
    record, = scan(rx406, capture(burst, duration_s=1.2), "--signal", "bursts")
    assert record["hex"] == burst.hex


def test_tx406_makes_what_it_is_asked_for(rx406, tx406, tmp_path):
    path = tmp_path / "homer.sigmf"
    tx406("--homer", "--rate", "32k", "-o", path)
    record, = rx406.json("homer", "--json", *LOCKED, path)
    assert_true(record, Homer(121.5e6, power_dbfs=-6).figures())

    tx406("--homer", "--rate", "32k", "--frequency", "243M", "--sweep", "up", "--tone", "sine",
          "--depth", 90, "--sweep-low", 400, "--sweep-high", "1.4k", "--sweep-period", 0.4,
          "--on-air", 80, "--period", 3, "--count", 3, "-o", path)
    record, = rx406.json("homer", "--json", *LOCKED, path)
    assert record["sweep"] == "up"
    assert_true(record, {**Homer(243e6, -6, 90, 400, 1400, 0.4, tone="sine").figures(),
                         "homer_on_air_percent": 80, "homer_break_s": 0.6})


@pytest.mark.parametrize("options, cause", [
    (["--homer", "--self-test"], "is for bursts"), (["--homer", "--rise-us", 99], "is a homer"),
    (["--depth", 90], "--homer"), (["--homer", "--sweep-low", "2k"], "above --sweep-high"),
])
def test_tx406_refuses_an_option_that_would_do_nothing(tx406, options, cause):
    assert cause in tx406(*options, "-o", "-", status=2).stderr


@pytest.mark.plain_only
def test_a_runs_report_has_the_homers_of_its_time_and_bench(rx406, make_log, tmp_path):
    log = make_log([series.burst(t) for t in series.times(3)], series.run("cold", end_s=900))
    assert "homer_duty_percent" not in log.results()

    def add(homer, time_s, site):
        rx406("homer", *RAW, "--db", log.path, "--site", site, "--start-time", series.utc(time_s),
              narrow(homer).write(tmp_path / "homer.cf32"))
    add(Homer(duty_percent=70), 1000, "bench")
    add(Homer(duty_percent=70), 100, "another")
    assert "bench-homer" in log.write().stdout
    add(Homer(), 800, "bench")
    report = log.report()
    assert report["bursts"] == 3 and report["verdict"] == "pass"
    assert report["conditions"]["cold"]["results"]["homer_duty_percent"]["max"] == pytest.approx(
        34, abs=0.5)
    for form in ([], ["--html"], ["--csv"]):
        assert "Homer tone duty cycle" in log.write(*form).stdout

    add(Homer(depth_percent=60), 200, "bench-homer")
    assert log.report()["verdict"] == "fail"
    assert series.missed(log.results()) == {"homer_depth_percent"}


def test_a_daemon_logs_it_and_a_collector_reports_it(daemon, make_log, tmp_path):
    log = make_log([series.burst(t) for t in series.times(2)])
    path = narrow(Homer(), duration_s=3).write(tmp_path / "homer.cf32")
    broker = Broker(tmp_path).start()
    try:
        collector = daemon("--source", "none", "--site", "bench", "--mqtt", broker.url,
                           "--mqtt-collect", db=log.path)
        api = Described(daemon("--source", f"file:{path}", *RAW, "--site", "bench-homer",
                               "--start-time", series.utc(60), "--mqtt", broker.url))
        collected, = collector.wait_for(lambda: collector.json("/api/v1/homers")["homers"])
    finally:
        broker.stop()
    record, = api.get("/api/v1/homers")["homers"]
    assert collected["measurements"] == record["measurements"]
    assert api.get("/api/v1/bursts")["bursts"] == api.get("/api/v1/incidents")["incidents"] == []
    api.get(f"/api/v1/bursts/{record['id']}", 404)
    assert set(values(record)) <= {row["key"] for row in api.get("/api/v1/quantities")["homer"]}
    row, = csv.DictReader(io.StringIO(api.get("/api/v1/homers", format="csv").text))
    assert row["sweep"] == "down" and float(row["homer_sweep_low_hz"]) == pytest.approx(350, abs=5)

    report = Described(collector).get(f"/api/v1/beacons/{series.HEX_ID}/report")
    assert report["results"]["homer_sweep_high_hz"]["last"] == pytest.approx(1119, abs=5)
