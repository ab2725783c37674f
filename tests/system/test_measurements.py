"""The figures of each burst, against signals whose figures are known."""

import json
import math

import numpy as np
import pytest

from signals import (Burst, Capture, Tone, goals, random_burst, random_message, run_trials, scan,
                     scan_samples)

MESSAGE = random_message(np.random.default_rng(0))
GOOD = Burst(MESSAGE, start_s=0.4)
ALL_KEYS = [key for goal in goals.GOALS for key in goal.keys]
NARROW = {"rate_hz": 16e3, "center_hz": 406.039e6}


def bursts(count, seed, **fixed):
    rng = np.random.default_rng(seed)
    return [random_burst(rng, **fixed) for _ in range(count)]


def scan_one(rx406, *others, burst=GOOD, change=lambda samples: samples, form="cf32", **capture):
    """The record of `burst`, in a capture that `change` may spoil."""
    made = Capture([burst, *others], **{"duration_s": 1.2, "cn0_dbhz": 85, **capture})
    records = scan_samples(rx406, [change(made.samples())], "--rate", made.rate_hz, "--center",
                           made.center_hz, "--reference", "locked", sample_format=form)
    return min(records, key=lambda r: abs(r["offset_hz"] + made.center_hz - burst.frequency_hz))


def assert_honest(record, burst=GOOD):
    """Nothing fails, and every figure that has an uncertainty is near enough to the truth."""
    for key, line in record["measurements"].items():
        assert line["verdict"] != "fail", key
        if key in ALL_KEYS and "uncertainty" in line:
            error = line["value"] - getattr(burst.figures(), key)
            assert abs(error) <= 2 * line["uncertainty"], key


def test_the_known_figures_are_read(rx406, shared):
    records = rx406.json("scan", "--json", shared / "recordings/known-figures.sigmf-data")
    known = json.loads((shared / "recordings/known-figures.json").read_text())
    assert [record["hex"] for record in records] == [burst["hex"] for burst in known]
    for record, burst in zip(records, known):
        assert record["offset_s"] == pytest.approx(burst["offset_s"], abs=1e-4)
        for goal in goals.GOALS:
            for key in burst.keys() & goal.keys:
                assert record["measurements"][key]["value"] == pytest.approx(
                    burst[key], abs=goal.ours, rel=0), key


@pytest.mark.plain_only
def test_errors_are_a_tenth_of_a_laboratorys(rx406):
    trials = run_trials(rx406, bursts(24, seed=1), cn0_dbhz=80)
    for goal in goals.GOALS:
        assert np.percentile(trials.errors(*goal.keys), 95) <= goal.ours, goal.name
    assert trials.coverage(*ALL_KEYS) >= 0.9


@pytest.mark.plain_only
@pytest.mark.parametrize("cn0_dbhz", [35, 50])
def test_weak_bursts_have_true_uncertainties_and_do_not_fail(rx406, cn0_dbhz):
    trials = run_trials(rx406, bursts(25, seed=2, frequency_hz=406.04e6), cn0_dbhz=cn0_dbhz,
                        rate_hz=48e3, center_hz=406.038e6)
    assert trials.coverage(*ALL_KEYS) >= 0.9
    assert np.isfinite(trials.uncertainties(*ALL_KEYS)).mean() >= 0.95
    assert not any(trials.failed_lines())
    assert np.median([r["cn0_dbhz"] for r in trials.records]) == pytest.approx(cn0_dbhz, abs=0.4)


@pytest.mark.plain_only
def test_edges_that_still_ring_at_the_next_have_true_uncertainties(rx406):
    ringing = [Burst(MESSAGE, edge="ringing_long", rise_time_us=us, fall_time_us=us)
               for us in (150, 175, 200)]
    assert run_trials(rx406, ringing, cn0_dbhz=85).coverage("rise_time_us", "fall_time_us") == 1


@pytest.mark.plain_only
def test_wander_that_noise_hides_is_in_the_deviations_uncertainty(rx406):
    wandering = bursts(40, seed=4, frequency_hz=406.04e6, phase_walk_rad=0.7)
    trials = run_trials(rx406, wandering, "--generation", 1, cn0_dbhz=36, **NARROW)
    assert trials.coverage("phase_positive_rad", "phase_negative_rad") >= 0.95
    assert not any(trials.failed_lines())


@pytest.mark.plain_only
@pytest.mark.parametrize("cn0_dbhz", [50, 60])
def test_ramps_in_two_stages_have_true_uncertainties(rx406, cn0_dbhz):
    staged = [Burst(MESSAGE, ramp=ramp, power_rise_ms=ms)
              for ramp in ("creeping", "two_poles", "pausing") for ms in (1, 1.5, 2, 2.5, 3)]
    trials = run_trials(rx406, staged, "--generation", 1, cn0_dbhz=cn0_dbhz, **NARROW)
    assert trials.coverage("power_rise_ms", "carrier_ms", "duration_ms") >= 0.9


def test_recordings_that_begin_alike_are_different_stretches(rx406):
    first, second = (scan_one(rx406, burst=Burst(MESSAGE, start_s=start_s), rate_hz=64e3)
                     for start_s in (0.4, 0.5))
    assert first["stretch"] != second["stretch"]


@pytest.mark.plain_only
def test_a_broken_beacon_fails_the_right_line(rx406):
    cases = [
        ({"phase_positive_rad": 1.5}, {"phase_positive_rad"}),
        ({"phase_negative_rad": -0.7, "inverted": True}, {"phase_negative_rad"}),
        ({"bit_rate_bps": 388}, {"bit_rate_bps", "duration_ms"}),
        ({"bit_rate_bps": 412}, {"bit_rate_bps", "duration_ms"}),
        ({"carrier_ms": 100}, {"carrier_ms", "duration_ms"}),
        ({"carrier_ms": 250}, {"carrier_ms", "duration_ms"}),
        ({"rise_time_us": 20}, {"rise_time_us"}),
        ({"fall_time_us": 500}, {"fall_time_us"}),
        ({"asymmetry": 0.07}, {"symmetry"}),
        ({"power_rise_ms": 8}, {"power_rise_ms"}),
        ]
    trials = run_trials(rx406, [Burst(MESSAGE, **change) for change, _ in cases], cn0_dbhz=80)
    assert trials.failed_lines() == [lines for _, lines in cases]
    assert np.all(trials.errors(*ALL_KEYS) <= 2 * trials.uncertainties(*ALL_KEYS))


@pytest.mark.plain_only
def test_an_undecoded_burst_gives_what_it_has(rx406):
    wrong_sync = Burst("FFFE55" + MESSAGE[6:], start_s=0.4)
    record = scan_one(rx406, burst=wrong_sync)
    assert set(ALL_KEYS) <= record["measurements"].keys()
    assert_honest(record, wrong_sync)

    plain = Burst("", start_s=0.4, carrier_ms=520)
    record = scan_one(rx406, burst=plain)
    has = {key for key in ALL_KEYS if not math.isnan(getattr(plain.figures(), key))}
    assert record["measurements"].keys() & set(ALL_KEYS) == has
    assert_honest(record, plain)


def test_a_spur_fails_the_mask_by_its_height(rx406):
    spur = Tone(GOOD.frequency_hz + 30e3, GOOD.power_dbfs - 34, GOOD.start_s, GOOD.start_s + 0.52)
    line = scan_one(rx406, spur)["measurements"]["mask_margin_db"]
    assert (line["verdict"], line["value"]) == ("fail", pytest.approx(-6, abs=1))


@pytest.mark.parametrize("start_s, end_s", [(0.6, 0.605), (0.7, 1.1)])
def test_what_may_be_anothers_does_not_fail_the_mask(rx406, start_s, end_s):
    other = Tone(GOOD.frequency_hz + 30e3, GOOD.power_dbfs - 25, start_s, end_s)
    assert_honest(scan_one(rx406, other))


@pytest.mark.plain_only
@pytest.mark.parametrize("from_s, to_s, lowest_hz", [
    (0.6, 1.2, -32e3),  # stays
    (0.57, 0.9, -32e3),  # is gone before the burst ends
    (0.6, 1.2, 20e3),  # is far from the carrier
])
def test_noise_that_rises_inside_a_burst_fails_nothing(rx406, from_s, to_s, lowest_hz):
    def add_noise(samples):
        count = round((to_s - from_s) * 64e3)
        spectrum = np.fft.fft(Capture([], count / 64e3, 64e3, cn0_dbhz=45, seed=1).samples())
        spectrum[np.fft.fftfreq(count, 1 / 64e3) < lowest_hz] = 0
        samples[round(from_s * 64e3):][:count] += np.fft.ifft(spectrum)
        return samples

    assert_honest(scan_one(rx406, change=add_noise, cn0_dbhz=70, rate_hz=64e3,
                           center_hz=406.039e6))


def test_a_dc_spike_and_a_steady_tone_do_no_harm(rx406):
    record = scan_one(rx406, Tone(406.05e6, -25), Tone(406.0173e6, -20))
    assert record["measurements"]["mask_margin_db"]["verdict"] == "pass"
    assert record["measurements"]["rise_time_us"]["uncertainty"] < 2.5
    assert_honest(record)


def test_leakage_before_the_burst_is_read_and_judged_with_a_calibration(rx406):
    capture = Capture([Burst(MESSAGE, 0.4, power_before_dbc=-35), Burst(MESSAGE, 1.2)], 2,
                      cn0_dbhz=95)
    leaky, clean = (record["measurements"]["power_before_dbc"]
                    for record in scan(rx406, capture, "--power-offset", 49))
    assert (leaky["verdict"], leaky["value"]) == ("fail", pytest.approx(-35, abs=1))
    assert clean["verdict"] == "pass"


def drop_samples(samples):
    return np.delete(samples, slice(125_000, 125_777))


@pytest.mark.parametrize("caveat, others, spoil", [
    ("narrow_capture", [], {"rate_hz": 16001, "center_hz": 406.039e6, "oversampling": 8}),
    ("overload", [], {"change": lambda samples: samples * 8, "form": "cs16"}),
    ("neighbour", [Burst(MESSAGE, 0.3, 406.046e6)], {}),
    ("unsteady_carrier", [], {"change": drop_samples}),
    ("start_missed", [], {"change": lambda samples: samples[115_000:]}),
])
def test_a_poor_capture_is_named_and_fails_nothing(rx406, caveat, others, spoil):
    record = scan_one(rx406, *others, **spoil)
    assert caveat in [warning["code"] for warning in record["warnings"]]
    assert_honest(record)
