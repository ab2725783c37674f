"""A second-generation beacon's schedule in the report, and its bursts in verify and loopback."""

import itertools

import pytest

from series import Log, burst, encode, mark, missed, run

PLB = ("--protocol", "second_generation_test", "--country", 201, "--tac", 9999, "--serial", 1)
ELT_DT = (*PLB, "--beacon", "elt_dt", "--content", "in_flight")
TWO_WAY = (*PLB, "--rls", "yes", "--content", "two_way")


def spread(low_s, high_s, count):
    """Even steps that come within 0.1 s of both ends."""
    return [low_s + 0.1 + (high_s - low_s - 0.2) * (i * 7 % 18) / 17 for i in range(count)]


def bursts(intervals_s, fields=PLB, first_s=3.0):
    text = encode(*fields)
    return [burst(time_s, text, generation=2, measurements={}, sure_hex="3" + "F" * 62)
            for time_s in itertools.accumulate(intervals_s, initial=first_s)]


@pytest.fixture
def results(tmp_path):
    return lambda lines: Log(tmp_path / "log.db",
                             [*lines, run("ambient", mark("activation", 0))]).results()


FAST, SLOW, SLOWEST = [4.9] * 5, spread(25, 35, 59), spread(115, 125, 50)


@pytest.mark.parametrize("fields, intervals_s", [
    (PLB, FAST + SLOW + SLOWEST),
    (TWO_WAY, FAST + spread(25, 35, 119) + SLOWEST),
    (ELT_DT, [4.9] * 23 + [9.9] * 18 + spread(27, 30, 73)),
], ids=["ordinary", "two-way", "elt-dt"])
def test_a_lawful_schedule_passes(results, fields, intervals_s):
    found = results(bursts(intervals_s, fields))
    assert not missed(found)
    for key in ("first_burst_delay_s", "phase1_interval_s", "phase1_bursts", "phase2_interval_s",
                "phase2_bursts", "phase3_interval_s", "phase3_min_s", "phase3_stddev_s"):
        assert found[key]["verdict"] == "pass", key


@pytest.mark.plain_only
@pytest.mark.parametrize("intervals_s, first_s, keys", [
    (FAST + SLOW[:3], 7, {"first_burst_delay_s"}),
    ([5.1] * 5 + SLOW[:3], 3, {"phase1_interval_s"}),
    (FAST[:4] + SLOW[:3], 3, {"phase1_bursts"}),
    ([4.9] * 9, 3, {"phase1_bursts"}),
    (FAST + [30, 36, 30], 3, {"phase2_interval_s"}),
    (FAST + [30] * 59, 3, {"phase2_min_s", "phase2_max_s", "phase2_stddev_s"}),
    (FAST + SLOW[:40] + SLOWEST[:3], 3, {"phase2_bursts"}),
    (FAST + SLOW + spread(116, 125, 50), 3, {"phase3_min_s"}),
])
def test_each_fault_shows_in_its_own_line(results, intervals_s, first_s, keys):
    assert missed(results(bursts(intervals_s, first_s=first_s))) == keys


@pytest.mark.plain_only
@pytest.mark.parametrize("lost", [2, 6, 20, 65, 66])
def test_a_missing_burst_fails_nothing(results, lost):
    lines = bursts(FAST + SLOW + SLOWEST[:5])
    del lines[lost]
    found = results(lines)
    assert not missed(found) and found["missing_bursts"]["max"] == 1


def test_the_report_has_this_generations_rows(tmp_path):
    text = Log(tmp_path / "log.db", bursts(FAST)).write().stdout
    assert "Chip rate" in text and "Repetition schedule" in text
    assert "Bit rate" not in text and "Medium-term" not in text
    assert "35 to 39" not in text and "47.5" not in text


@pytest.mark.parametrize("fault, status", [("--evm=0", 0), ("--evm=5", 1)])
def test_verify_judges_tx406s_burst(rx406, tx406, tmp_path, fault, status):
    path = tmp_path / "burst.sigmf"
    tx406("--generation", 2, "--rate", "128k", "--chips", "rrc", fault, "-o", path)
    done = rx406("verify", "--source", f"file:{path}", status=status)
    assert "evm_percent" in done.stdout


@pytest.mark.plain_only
def test_loopback_steps_this_generations_lines(rx406):
    proof, = rx406.json("loopback", "--json", "--only", "iq_offset_chips")
    assert proof["verdict"] == "pass"
    assert [step["beacon_verdict"] for step in proof["steps"]] == [
        "fail", "pass", "pass", "pass", "fail"]
