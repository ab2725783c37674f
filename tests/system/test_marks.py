"""What follows from an operator's marks: delays, lifetime, navigation, RLS and ELT(DT) timing."""

import itertools

import pytest
from pytest import approx

from series import NORMAL, SELF_TEST, burst, encode, mark, missed, position, run, times, utc

ON = mark("activation", 0)
HERE, THERE = (44.5876, 33.4888), (44.5196, 33.5497)


def at(place):
    return encode("--like", NORMAL, "--position", "%f,%f" % place, "--source", "internal")


def verdict_and_value(result):
    return result["verdict"], approx(result["last"], abs=0.01)


# From Omega's report 14/171 and TUV's on the EPIRB3 Pro; the errors are recomputed from them.
LAB_POSITIONS = [
    ("FFFE2F8C9F00C04B24217D7F29B716280201", 44.58760833, 33.48879611, 20.21, 500),
    ("FFFE2F8C9F00C04B202180175D3719400A4B", 44.51956667, 33.54965, 55.57, 500),
    ("FFFE2F8C9EF9C0632C8432D96F379500A39A", 44.58760833, 33.48879611, 20.21, 500),
    ("FFFE2F8C9EF9C0632C8432D96F3784E30E3E", 44.51956667, 33.54965, 55.57, 500),
    ("FFFE2FCC9E0A000C607CEDF5BA259221788C", 44.58760833, 33.48879611, 2227.72, 5250),
    ("FFFE2FCC9E0A000C607CEDF5BA259021875F", 44.51956667, 33.54965, 2002.84, 5250),
    ("FFFED08C9EF9C06333A03ECA66771DA4D4D0", 51.37638889, -1.83055556, 49.37, 500),
    ("FFFED08C9DFE7018CCF024AD44F84ECA2A3C", 51.37638889, -1.83055556, 49.37, 500),
    ("FFFED08C9DFE7018CCD01C855BB856976D56", 50.81138889, -1.62361111, 94.64, 500),
    ("FFFED08C9EF9C06332E0311EC7778EA76951", 50.81138889, -1.62361111, 36.51, 500),
    ("FFFE2F8C9DFFD08FCCD012092FF84FBEA8E5", 50.86903833, -1.244665, 22.69, 500),
]


@pytest.mark.plain_only
def test_the_laboratorys_position_errors(make_log):
    log = make_log(*[[burst(100 * i + 50, hex),
                      run("ambient", position(100 * i, latitude, longitude), start_s=100 * i,
                          end_s=100 * i + 100)]
                     for i, (hex, latitude, longitude, _, _) in enumerate(LAB_POSITIONS)])
    for number, (*_, error_m, limit_m) in enumerate(LAB_POSITIONS, 1):
        result = log.results("--run", number)["position_error_m"]
        assert verdict_and_value(result) == ("pass", error_m)
        assert result["limit"] == {"max": limit_m}


@pytest.mark.plain_only
def test_the_first_burst_delay(make_log):
    def delay(first_s, *more):
        return make_log(burst(first_s), run("hot", ON), *more).results()["first_burst_delay_s"]
    assert verdict_and_value(delay(53.91)) == ("pass", 53.91)
    assert delay(47)["verdict"] == "marginal" and delay(20)["verdict"] == "fail"
    gap = {"incident": "gap", "time": utc(15), "duration_s": 10}
    assert delay(70, gap)["verdict"] == "not_judged"


@pytest.mark.plain_only
def test_an_elt_may_have_been_set_off_by_its_g_switch(make_log):
    elt = encode("--protocol", "national_location_elt", "--country", "201", "--serial", "1")
    assert not missed(make_log(burst(12, elt), run("hot", ON)).results())
    assert missed(make_log(burst(25, elt), run("hot", ON)).results()) == {"first_burst_delay_s"}


def test_a_self_test_is_one_burst(make_log):
    bursts = [burst(t, SELF_TEST) for t in (5, 15)]
    assert missed(make_log(bursts, run("hot", ON)).results()) == {"self_test_bursts"}
    results = make_log(bursts, run("hot", ON, mark("activation", 10))).results()
    assert verdict_and_value(results["self_test_bursts"]) == ("pass", 1)


def test_a_stuck_carrier_counts_only_on_the_beacons_frequency(make_log):
    stuck = [{"incident": "stuck_carrier", "time": utc(100), "offset_hz": hz}
             for hz in (118010, 121000)]
    assert verdict_and_value(make_log(burst(50), stuck).results()["stuck_carriers"]) == ("fail", 1)


def test_acquisition_and_the_update_after_a_move(make_log):
    bursts = [burst(t, NORMAL if t < 140 else at(HERE) if t < 790 else at(THERE))
              for t in times(20)]
    marks = [ON, position(0, *HERE), position(400, *THERE)]
    results = make_log(bursts, run("ambient", *marks)).results()
    assert not missed(results) and results["position_error_m"]["max"] < 60
    assert verdict_and_value(results["acquisition_time_s"]) == ("pass", 148.32)
    assert verdict_and_value(results["update_delay_s"]) == ("pass", 391.74)
    assert verdict_and_value(results["update_interval_s"]) == ("pass", 643.42)


@pytest.mark.parametrize("place, marks, key", [
    (None, [], "acquisition_time_s"),
    (THERE, [], "position_error_m"),
    (HERE, [position(200, *THERE)], "update_delay_s"),
    (HERE, [mark("navigation_removed", 100), mark("activation", 744)], "uncleared_positions"),
])
@pytest.mark.plain_only
def test_navigation_faults_fail_their_own_line(make_log, place, marks, key):
    bursts = [burst(t, at(place) if place else NORMAL) for t in times(30)]
    assert missed(make_log(bursts, run("cold", ON, position(0, *HERE), *marks)).results()) == {key}


@pytest.mark.parametrize("held_min, verdict", [(240, "pass"), (30, "fail"), (999, "fail")])
@pytest.mark.plain_only
def test_the_last_valid_position(make_log, held_min, verdict):
    bursts = [burst(t, at(HERE) if t < 60 + held_min * 60 else NORMAL)
              for t in times(min(310, 2 * held_min))]
    result = make_log(bursts, run("ambient", mark("navigation_removed", 60))).results()
    assert result["last_valid_position_min"]["verdict"] == verdict


@pytest.mark.plain_only
@pytest.mark.parametrize("life_h, verdict", [(25, "pass"), (1, "fail")])
def test_lifetime_ends_when_the_power_does(make_log, life_h, verdict):
    moments = times(int(life_h * 73) + 10)
    bursts = [burst(t, figures={"power_dbm": 37 - t / 3600 / life_h if t < life_h * 3600 else 30})
              for t in moments]
    report = make_log(bursts, run("lifetime", ON)).report()
    assert report["verdict"] == report["results"]["lifetime_h"]["verdict"] == verdict
    assert report["results"]["lifetime_h"]["last"] == approx(life_h, abs=0.02)
    if verdict == "pass":
        assert report["results"]["end_of_life_power_dbm"]["last"] == approx(36, abs=0.01)


def test_a_lifetime_run_that_goes_on_is_not_failed(make_log):
    results = make_log([burst(t) for t in times(5)], run("lifetime", ON)).results()
    assert results["lifetime_h"]["verdict"] == "not_judged"


def test_the_return_links_timeline(make_log):
    asking, received = ("FFFE2F8C9DFFD08FCCD012092FF84FBEA8E5",
                        "FFFE2F8C9DFFD08FCCD012092FFA4FBEA421")

    def report(messages, message_s):
        return make_log([burst(*pair) for pair in zip(times(9), messages)],
                        run("ambient", mark("return_message", message_s))).report()
    good = report([asking] * 3 + [received] * 2, 170)
    assert [event["text"][:23] for event in good["events"]] == [
        "Bits 109-114 are 100001", "Bits 109-114 are 101001"]
    assert verdict_and_value(good["results"]["rls_acknowledgement_s"]) == ("pass", 28.03)
    assert missed(report([asking] * 3 + [received], 110)["results"]) == {"rls_acknowledgement_s"}
    assert missed(report([asking, received, asking], 90)["results"]) == {"rls_reversals"}


def elt_dt(*fields):
    return encode("--protocol", "elt_dt_location_test", "--country", "201", *fields)


PHASE3_S = [27.1 + 2.8 * (7 * i % 18) / 17 for i in range(18)]


def flight(phase1=(4.9, 24), phase2=(9.9, 18), phase3=PHASE3_S, first_s=3):
    intervals = [phase1[0]] * (phase1[1] - 1) + [phase2[0]] * phase2[1] + phase3 + phase3[:2]
    return list(itertools.accumulate(intervals, initial=first_s))


def test_an_elt_dts_schedule_with_its_designator_and_cancellation(make_log):
    moments = flight()
    designator = elt_dt("--content", "operator", "--operator-3ld", "ZGA")
    bursts = [burst(t, designator if i in range(1, 24, 4) else elt_dt())
              for i, t in enumerate(moments)]
    bursts += [burst(moments[i] + delay, designator)
               for i, delay in [(24, 5), (30, 5), (36, 5), (57, 15)]]
    off_s = moments[-1] + 7
    bursts += [burst(off_s + 2 + 10 * i, elt_dt("--content", "cancellation")) for i in range(10)]
    bursts.sort(key=lambda record: record["time"])
    whole = run("ambient", ON, mark("deactivation", off_s), end_s=off_s + 200)
    results = make_log(bursts, whole).results()
    assert not missed(results) and results["slope_per_min"]["verdict"] == "not_judged"
    for key, value in {
            "first_burst_delay_s": 3, "phase1_interval_s": 4.9, "phase1_bursts": 24,
            "phase2_interval_s": 9.9, "phase2_bursts": 18, "phase2_3ld_delay_s": 5,
            "phase3_3ld_delay_s": 15, "repetition_min_s": 27.1, "repetition_max_s": 29.9,
            "cancellation_delay_s": 2, "cancellation_interval_s": 10,
            "cancellation_bursts": 10}.items():
        assert verdict_and_value(results[key]) == ("pass", value), key
    assert missed(make_log(bursts[:-2], whole).results()) == {"cancellation_bursts"}
    assert missed(make_log(bursts[:-10], whole).results()) == {"cancellation_bursts"}


@pytest.mark.parametrize("moments, keys", [
    (flight(phase1=(5.2, 24)), {"phase1_interval_s"}),
    (flight(phase1=(4.9, 20)), {"phase1_bursts"}),
    (flight(phase2=(9.5, 18)), {"phase2_interval_s"}),
    (flight(phase2=(9.9, 21)), {"phase2_bursts"}),
    (flight(phase3=[x + 0.5 for x in PHASE3_S]), {"repetition_min_s", "repetition_max_s"}),
    (flight(first_s=9), {"first_burst_delay_s"}),
    ([t for i, t in enumerate(flight()) if i not in (10, 30, 50)], set()),
    (flight() + flight(first_s=flight()[-1] + 12), set()),  # a crash starts it again
])
@pytest.mark.plain_only
def test_faults_in_an_elt_dts_schedule(make_log, moments, keys):
    bursts = [burst(t, elt_dt()) for t in moments]
    assert missed(make_log(bursts, run("ambient", ON)).results()) == keys
