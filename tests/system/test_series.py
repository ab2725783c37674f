"""Stability and repetition over a series, against NumPy and a laboratory's figures."""

import numpy as np
import pytest
from pytest import approx

from series import (CARRIER_HZ, LAB_PERIODS_S, LOCKED, NORMAL, SELF_TEST, burst, mark, missed, run,
                    temperature, times)

PPB_HZ = CARRIER_HZ * 1e-9
STABILITY = ("short_term_stability", "slope_per_min", "residual")


def steady(moments, **keys):
    return [burst(t, **keys) for t in moments]


def drifting(moments, ppb_at):
    return [burst(t, hz=[ppb_at(t) * PPB_HZ] * 3) for t in moments]


@pytest.mark.plain_only
def test_the_laboratorys_repetition_statistics_are_reproduced(make_log):
    results = make_log(steady(times(19, periods=LAB_PERIODS_S))).results()
    for key, value in {"mean": 49.61, "min": 47.81, "max": 52.51, "spread": 4.7,
                       "stddev": 1.4095}.items():
        assert results[f"repetition_{key}_s"]["last"] == approx(value, abs=1e-4)
    assert missed(results) == {"repetition_max_s"}  # by 10 ms, which this receiver can tell


@pytest.mark.plain_only
def test_a_good_beacon_passes_every_line(make_log):
    report = make_log(steady(times(19))).report()
    assert (report["bursts"], report["verdict"]) == (19, "pass")
    assert {key for key, result in report["results"].items() if result["verdict"] != "pass"} == {
        "frequency_s2_hz", "frequency_s3_hz", "power_dbfs", "missing_bursts"}


def test_stability_agrees_with_numpy_in_every_window(make_log):
    rng = np.random.default_rng(1)
    t = np.array(times(30))
    hz = rng.normal(0, 0.2, (30, 3)) + (0.1 * t / 60)[:, None]
    results = make_log([burst(*pair[:1], hz=pair[1]) for pair in zip(t, hz.tolist())]).results()
    expected = []
    for window in (slice(i, i + 18) for i in range(13)):
        minutes, (f1, f2, f3) = t[window] / 60, hz[window].T
        line = np.polyfit(minutes, f2, 1)
        expected.append([np.sqrt(np.mean((f2 - f3) ** 2) / 2), line[0],
                         np.std(f2 - np.polyval(line, minutes))])
    for key, values in zip(STABILITY, np.array(expected).T / CARRIER_HZ):
        assert [results[key][end] for end in ("min", "max", "last")] == approx(
            [values.min(), values.max(), values[-1]], rel=1e-3, abs=0)
    assert results["nominal_frequency_hz"]["last"] == approx(CARRIER_HZ + f1.mean(), abs=1e-3)


@pytest.mark.parametrize("key, offsets", [
    ("slope_per_min", lambda i, t: [-1.3 * t / 60] * 3),
    ("residual", lambda i, t: [4 * (-1) ** i] * 3),
    ("short_term_stability", lambda i, t: [0, 0, 3.5]),
])
@pytest.mark.plain_only
def test_each_instability_fails_its_own_line(make_log, key, offsets):
    bursts = [burst(t, hz=np.array(offsets(i, t)) * PPB_HZ) for i, t in enumerate(times(19))]
    assert missed(make_log(bursts).results()) == {key}


@pytest.mark.plain_only
@pytest.mark.parametrize("sigma_ppb", [0.1, 0.6, 4])
def test_uncertainties_hold_the_truth_and_noise_fails_no_good_beacon(make_log, sigma_ppb):
    rng = np.random.default_rng(2)
    t = np.array(times(18))
    own = rng.normal(0, 0.8, (18, 3)) * PPB_HZ
    truth = make_log([burst(x, hz=hz) for x, hz in zip(t, own)]).results()
    noisy = [burst(x + 1000 * trial, hz=hz + rng.normal(0, sigma_ppb * PPB_HZ, 3),
                   noise_hz=1.96 * sigma_ppb * PPB_HZ, stretch=str(trial))
             for trial in range(20) for x, hz in zip(t, own)]
    results = make_log(noisy).results()
    assert not missed(results)
    for key in STABILITY:
        result = results[key]
        worst = max(abs(result[end] - truth[key]["last"]) for end in ("min", "max"))
        assert worst < 1.7 * result["uncertainty"] < 4 * worst  # the worst of 20, at 95 %


def test_without_a_reference_drift_is_shown_but_not_judged(make_log):
    bursts = [burst(t, hz=[40 * PPB_HZ * t / 60] * 3, reference={"kind": "none"})
              for t in times(19)]
    results = make_log(bursts).results()
    assert results["slope_per_min"]["last"] == approx(4e-8, rel=1e-3, abs=0)
    for key in ("nominal_frequency_hz", *STABILITY):
        assert results[key]["verdict"] == "not_judged" and "uncertainty" not in results[key]
    assert results["repetition_mean_s"]["verdict"] == "pass"


@pytest.mark.plain_only
def test_one_burst_without_the_pilot_leaves_its_windows_unjudged(make_log):
    bursts = steady(times(19))
    bursts[9]["reference"] = {"kind": "pilot", "frequency_noise_hz": 0.005}
    assert {make_log(bursts).results()[key]["verdict"] for key in STABILITY} == {"not_judged"}


@pytest.mark.plain_only
def test_a_poor_reference_does_not_fail_the_beacon(make_log):
    poor = {**LOCKED, "kind": "stated", "slope_per_min": 5e-9}
    bursts = [burst(t, hz=[4 * PPB_HZ * t / 60] * 3, reference=poor) for t in times(19)]
    assert make_log(bursts).results()["slope_per_min"]["verdict"] == "not_judged"


def test_warm_up_is_excused_only_after_an_activation_mark(make_log):
    bursts = drifting(times(40), lambda t: max(0, 850 - t) / 60 * 8)
    assert "slope_per_min" in missed(make_log(bursts).results())
    marked = make_log(bursts, run("cold", mark("activation", 0)))
    results = marked.results()
    assert not missed(results) and abs(results["slope_per_min"]["min"]) < 1e-12
    early = marked.results("--to", bursts[18]["time"])
    assert early["slope_per_min"]["verdict"] == "not_judged"
    assert early["slope_per_min"]["last"] < -5e-9
    assert early["short_term_stability"]["verdict"] == "pass"


@pytest.mark.plain_only
def test_slope_limits_follow_the_condition_and_the_part_of_a_gradient(make_log):
    bursts = drifting(times(140), lambda t: np.clip(t - 2000, 0, 2000) / 60 * 1.6)
    profile = [temperature(t, c) for t, c in [(0, -20), (2000, -20), (4000, -17), (7000, -17)]]
    results = make_log(bursts, run("gradient", *profile, end_s=7100)).results()
    assert not missed(results)
    assert results["ramp_slope_per_min"]["max"] == approx(1.6e-9, rel=1e-3, abs=0)
    assert abs(results["steady_slope_per_min"]["max"]) < 1e-11
    flat = [temperature(0, -20), temperature(7000, -20)]
    assert "steady_slope_per_min" in missed(make_log(bursts, run("gradient", *flat)).results())
    assert not missed(make_log(bursts, run("thermal_shock")).results())
    assert missed(make_log(bursts, run("hot")).results()) == {"slope_per_min"}


def test_a_gap_splits_the_series(make_log):
    after = [burst(t, hz=[50] * 3, stretch="b") for t in times(12, first=620)]
    report = make_log(steady(times(12)), after).report()
    assert [event["kind"] for event in report["events"]] == ["gap"]
    for key in ("repetition_min_s", *STABILITY):
        assert report["results"][key]["verdict"] == "not_judged"
    assert report["results"]["repetition_min_s"]["min"] == approx(47.81)
    assert report["results"]["residual"]["max"] == 0


def test_a_missing_burst_is_shown_and_is_no_period(make_log):
    moments = times(22)
    del moments[8]
    report = make_log(steady(moments)).report()
    results = report["results"]
    assert [event["kind"] for event in report["events"]] == ["missing"]
    assert results["missing_bursts"]["last"] == 1 and results["repetition_max_s"]["max"] < 52.5
    assert results["repetition_max_s"]["verdict"] == "not_judged"
    assert (report["verdict"], results["residual"]["verdict"]) == ("pass", "pass")


def test_a_garbled_burst_in_a_missing_ones_place_fails(make_log):
    bursts = steady(times(5))
    bursts[2].update(status="undecoded", hex=None, raw_hex="FFFE0F" + NORMAL[6:])
    assert missed(make_log(bursts).results()) == {"faulty_messages"}
    bursts[2]["offset_hz"] += 3000
    assert not missed(make_log(bursts).results())


@pytest.mark.parametrize("periods, count, keys", [
    ([50.0], 19, {"min", "max", "spread", "stddev"}),
    ([50.0, 46.0], 3, {"min"}),
    ([50.0, 70.0], 3, {"max"}),
    ([100.0], 5, {"max"}),
])
@pytest.mark.plain_only
def test_wrong_periods_fail(make_log, periods, count, keys):
    assert missed(make_log(steady(times(count, periods=periods))).results()) == {
        f"repetition_{key}_s" for key in keys}


@pytest.mark.plain_only
def test_truly_random_periods_pass_a_long_run(make_log):
    periods = np.random.default_rng(3).uniform(47.5, 52.5, 200).tolist()
    results = make_log(steady(times(200, periods=periods))).results()
    assert results["repetition_min_s"]["max"] > 48 and not missed(results)


def test_self_tests_stand_apart(make_log):
    slow = burst(420, SELF_TEST, hz=[30] * 3, figures={"rise_time_us": 300})
    report = make_log(sorted([*steady(times(19)), slow], key=lambda x: x["time"])).report()
    assert not missed(report["results"])
    assert report["results"]["repetition_min_s"]["verdict"] == "pass"
    assert missed(report["self_test"]["results"]) == {"rise_time_us"}
    assert (report["verdict"], report["self_test"]["bursts"]) == ("fail", 1)


def test_a_recording_scanned_twice_counts_as_it_was_read_last(make_log):
    first = steady(times(19), replayed=True, hz=[5000] * 3)
    again = steady([t * (1 + 12e-6) for t in times(19)], replayed=True)
    report = make_log(first + again).report()
    assert (report["bursts"], report["verdict"], report["events"]) == (19, "pass", [])


@pytest.mark.plain_only
@pytest.mark.parametrize("count, outliers, rad, weak, verdict", [
    (200, 1, 1.203, True, "marginal"),
    (200, 1, 1.206, True, "fail"),  # six sigmas out
    (200, 6, 1.203, True, "fail"),
    (200, 1, 1.203, False, "fail"),
    (19, 1, 1.203, True, "fail"),
])
def test_only_what_noise_explains_is_forgiven(make_log, count, outliers, rad, weak, verdict):
    warnings = [{"code": "weak"}] if weak else []
    bursts = [burst(t, warnings=warnings, figures={"phase_positive_rad": value})
              for t, value in zip(times(count), [rad] * outliers + [1.19] * count)]
    assert make_log(bursts).report()["verdict"] == verdict
