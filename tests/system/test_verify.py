"""rx406 verify: what passes, what does not, and what it writes."""

import contextlib
import json
import os
import signal
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest

from harness import DEADLINE_S, ROOT

NORMAL = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
SELF_TEST = "FFFED0" + NORMAL[6:]
HEX_ID = "193DF380C6FFBFF"
STREAM = ("--rate", "48k", "--center", "406.038M")
RAW = ("--format", "cf32", *STREAM)
QUICK = ("--skip", "repetition_*")
ELSEWHERE = ("--frequency", "406.037M", "--power-dbfs", -20)
GARBLED = ("--flip-bits", "30,37,45,52,60,71,80,95,110,120,130")


def burst(*options):
    return ("--hex", NORMAL, *options)


def stranger(*options):
    return burst("--country", 227, *options)


@pytest.fixture
def air(tx406, tmp_path):
    """Joins runs of tx406 into one recording."""
    def record(*runs):
        path = tmp_path / "air.cf32"
        path.write_bytes(b"".join(
            tx406(*STREAM, "--cn0", 80, "--output", "-", *run, binary=True).stdout for run in runs))
        return path
    return record


class Outcome(dict):
    """The checks by key."""

    def __init__(self, text):
        self.whole = json.loads(text)
        super().__init__({check["key"]: check for check in self.whole["checks"]})

    def having(self, status):
        return {key for key, check in self.items() if check["status"] == status}


@pytest.fixture
def verify(rx406):
    def run(path, *options, failed=()):
        done = rx406("verify", "--json", "--source", f"file:{path}", *RAW, *options,
                     status=1 if failed else 0)
        outcome = Outcome(done.stdout)
        assert outcome.having("failed") == set(failed)
        return outcome
    return run


@pytest.mark.parametrize("expected", [NORMAL, NORMAL[6:], HEX_ID, "193df 380c6 ffbff",
                                      f"0x{NORMAL.lower()}\n"])
def test_a_message_or_an_id_in_any_form_passes(air, verify, expected):
    outcome = verify(air(burst()), "--expect", expected)
    assert {"bursts", "message", "bit_rate_bps", "rise_time_us"} <= outcome.having("passed")
    assert {"power_dbm", "frequency_hz"} <= outcome.having("skipped")


def test_silence_fails(verify, tmp_path):
    (tmp_path / "quiet").write_bytes(bytes(8 * 96000))
    outcome = verify(tmp_path / "quiet", failed={"bursts", "message"})
    assert "Nothing was heard" in outcome["bursts"]["note"]


def test_too_few_bursts_fail_whether_the_file_or_the_time_ends(air, verify):
    path = air(burst("--count", 3, "--period", 2))
    verify(path, "--bursts", 3, *QUICK)
    assert "ended" in verify(path, "--bursts", 4, *QUICK, failed={"bursts"})["bursts"]["note"]
    late = verify(path, "--bursts", 3, "--timeout", 3, *QUICK, failed={"bursts"})
    assert late["bursts"]["heard"] == "2"
    verify(path, "--bursts", 3, failed={"repetition_min_s"})


def test_a_wrong_id_names_the_field(air, verify):
    outcome = verify(air(stranger()), "--expect", HEX_ID, failed={"bursts", "message"})
    (difference,) = outcome["message"]["differences"]
    assert (difference["first_bit"], difference["last_bit"]) == (27, 36)
    assert difference["expected"].startswith("201") and difference["heard"].startswith("227")


def test_a_whole_message_is_held_to_every_bit_and_an_id_is_not(air, verify):
    path = air(burst(), burst("--position", "51.36,1.39"))
    verify(path, "--expect", HEX_ID, *QUICK)
    outcome = verify(path, "--expect", NORMAL, *QUICK, failed={"message"})
    assert "Latitude" in outcome["message"]["differences"][0]["field"]
    verify(path, "--expect", NORMAL, "--expect", outcome["message"]["heard"], *QUICK)


def test_a_mistyped_message_is_not_corrected_into_a_pass(air, verify):
    verify(air(burst()), "--expect", NORMAL.replace("C063", "C062"), failed={"message"})


@pytest.mark.parametrize("fault", [("--flip-bits", 50), ("--flip-bits", "110,115,120,125,130"),
                                   GARBLED, ("--country", 227)])
def test_one_bad_burst_among_good_ones_fails(air, verify, fault):
    verify(air(burst(), burst(*fault), burst()), "--expect", HEX_ID, "--skip", "*",
           failed={"message"})


def test_other_beacons_are_left_out_once_the_one_under_test_is_named(air, verify):
    path = air(stranger(*ELSEWHERE, "--rise-us", 400), burst(*GARBLED, *ELSEWHERE), burst())
    assert "1C7DF380C6FFBFF" in str(verify(path, "--expect", NORMAL).whole["remarks"])
    verify(path, "--expect", NORMAL, "--others", "fail", failed={"message"})
    verify(path, "--skip", "*", failed={"message"})
    verify(air(stranger(), burst()), "--expect", NORMAL, "--others", "ignore")


def test_a_burst_that_the_file_cuts_off_does_not_count(air, verify):
    path = air(burst())
    os.truncate(path, 8 * round(48000 * 0.96))
    outcome = verify(path, "--expect", HEX_ID, failed={"bursts", "message"})
    assert "only a part" in outcome["bursts"]["note"]


def test_a_self_test_does_not_stand_in_for_a_normal_burst(air, verify):
    path = air(burst("--self-test"), burst())
    verify(path, "--expect", NORMAL)
    verify(path, "--expect", NORMAL, "--bursts", 2, failed={"bursts"})
    verify(path, "--expect", SELF_TEST, failed={"message"})
    verify(air(burst("--self-test")), "--expect", NORMAL, failed={"bursts", "message"})


@pytest.mark.parametrize("runs, failed", [
    ([("--self-test", "--tail", 6)], set()),
    ([("--self-test", "--count", 2, "--period", 3)], {"silence"}),
    ([("--self-test", "--position", "1,2")], {"position", "message"}),
    ([()], {"message"}),
])
def test_the_self_test_plan(air, verify, runs, failed):
    outcome = verify(air(*(burst(*run) for run in runs)), "self-test", "--expect", NORMAL,
                     "--silence", 5, failed=failed)
    assert failed or outcome["silence"]["status"] == "passed"


@pytest.mark.parametrize("offset_hz, failed", [(2000, {"silence"}), (-3000, set())])
def test_a_long_carrier_of_the_beacons_own_breaks_the_silence(air, verify, offset_hz, failed):
    path = air(burst("--self-test", "--tail", 6))
    samples = np.fromfile(path, np.complex64)
    samples[96000:192000] += 0.5 * np.exp(2j * np.pi * offset_hz / 48000 * np.arange(96000))
    samples.tofile(path)
    verify(path, "self-test", "--silence", 5, failed=failed)


@pytest.mark.parametrize("period_s, cn0, failed", [
    (100, 70, {"missing_bursts"}), (125, 70, {"missing_bursts"}), (100, 40, set())])
def test_a_strong_beacon_may_not_leave_bursts_out(tx406, verify, tmp_path, period_s, cn0, failed):
    stream = ("--rate", "16k", "--center", "406.039M")
    tx406(*burst(*stream, "--count", 2, "--period", period_s, "--cn0", cn0), "-o", tmp_path / "air")
    verify(tmp_path / "air", *stream, failed=failed)


@pytest.mark.parametrize("options", [("--checks", ""), ("--require", "silence"),
                                     ("--require", "position")])
def test_a_demand_that_checks_nothing_is_refused(rx406, options):
    assert options[1] in rx406("verify", "--source", "loopback", *options, status=2).stderr


@pytest.mark.plain_only
def test_the_production_plan_needs_a_site_that_can_judge_it(air, verify):
    site = ("--reference", "locked", "--power-offset", 49)
    series = ("--count", 18, "--period", 0.8, "--power-dbfs", -12)
    path = air(burst(*series))
    assert verify(path, "production", *site).having("skipped") == set()
    verify(path, "production", failed={"power_dbm", "short_term_stability"})
    verify(air(burst(*series, "--short-term-ppb", 3)), "production", *site,
           failed={"short_term_stability"})


def test_which_lines_count_and_how_tightly(air, verify, tmp_path):
    path = air(burst("--bit-rate", 405))
    verify(path, failed={"bit_rate_bps"})
    verify(path, "--skip", "bit_rate_bps", "--require", "power_dbm", failed={"power_dbm"})
    plan = tmp_path / "my.plan"
    plan.write_text('checks = ["phase_*"];\nlimits = ["carrier_ms=160.5:"];\nbursts = 2;\n')
    outcome = verify(path, plan, "--bursts", 1, failed={"carrier_ms"})
    assert outcome.having("passed") == {"bursts", "message", "phase_positive_rad",
                                        "phase_negative_rad"}


def test_a_marginal_line_fails_only_when_strict(air, verify):
    path = air(burst())
    limit = ("--limit", f"rise_time_us=100:{verify(path)['rise_time_us']['max'] - 0.1}")
    assert verify(path, *limit)["rise_time_us"]["verdict"] == "marginal"
    verify(path, *limit, "--strict", failed={"rise_time_us"})


def test_the_table_and_junit_say_the_same_and_text_stays_text(air, rx406, tmp_path):
    plan = tmp_path / os.fsdecode(b'a<b>&"\x01\xff.plan')
    plan.write_text(f'expect = "{NORMAL}";')
    path = air(burst("--rise-us", 400, "--position", "1,2"))
    done = rx406("verify", plan, "--source", f"file:{path}", *RAW, "--junit", tmp_path / "out.xml",
                 status=1)
    (suite,) = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert suite.get("name") == 'a<b>&"??.plan'
    failures = {case.get("name"): case.find("failure") for case in suite.iter("testcase")
                if case.find("failure") is not None}
    assert set(failures) == {"message", "rise_time_us"} and suite.get("failures") == "2"
    assert "Latitude" in failures["message"].text and "Latitude" in done.stdout
    assert int(suite.get("skipped")) == len(list(suite.iter("skipped"))) > 0
    (row,) = (line for line in done.stdout.splitlines() if "rise_time_us" in line)
    assert row.startswith("FAIL") and row.endswith("50 to 250")


@pytest.mark.parametrize("text, complaint", [
    ("", "empty"),
    ('skip = "message";', "cannot be skipped"),
    ("burts = 3;", ':1: burts: unknown key; did you mean "bursts"'),
    ('\nrequire = ["power_db"];', ":2: require: no line"),
    ('limits = ["rise_time_us=10:400"];', "can only tighten"),
    (f'expect = ["{HEX_ID}", "1C7DF380C6FFBFF"];', "two beacons"),
    ("navigation = ( { within = 3; } );", "needs a position"),
    ('navigation = ( { position = "none"; protocols = "standard"; } );', "no protocol"),
    ('navigation = ( { position = "none"; } );', "--nmea"),
])
def test_a_bad_plan_is_refused_and_leaves_no_earlier_pass(rx406, tmp_path, text, complaint):
    (tmp_path / "plan").write_text(text)
    (tmp_path / "out.xml").write_text("<testsuites/>")
    done = rx406("verify", tmp_path / "plan", "--source", "loopback", "--junit",
                 tmp_path / "out.xml", status=2)
    assert complaint in done.stderr
    assert complaint in ElementTree.parse(tmp_path / "out.xml").find(".//error").get("message")


def test_a_plan_from_windows_reads_the_same(air, verify, tmp_path):
    text = (ROOT / "contrib/plans/self-test.plan").read_text()
    (tmp_path / "plan").write_text(text, encoding="utf-16", newline="\r\n")
    assert verify(air(()), tmp_path / "plan")["silence"]["status"] == "skipped"
    verify(air(()), tmp_path / "plan", "--require", "silence", failed={"silence"})


def test_junit_does_not_overwrite_an_input(air, rx406):
    path = air(burst())
    rx406("verify", "--source", f"file:{path}", *RAW, "--junit", path, status=2)
    assert path.stat().st_size > 0


def start(rx406, *options):
    return subprocess.Popen(rx406.command("verify", "--json", *options), stdin=subprocess.PIPE,
                            stdout=subprocess.PIPE, stderr=subprocess.PIPE)


def finish(process, status):
    try:
        assert process.wait(DEADLINE_S) == status
        return Outcome(process.stdout.read())
    finally:
        process.kill()


def test_an_interrupt_fails_even_after_good_bursts(air, rx406):
    with start(rx406, "--source", "file:-", *RAW) as process:
        process.stdin.write(air(burst("--tail", 4)).read_bytes())
        process.stdin.flush()
        assert NORMAL.encode() in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "interrupted" in finish(process, 1)["bursts"]["note"]


def test_a_pipe_that_stalls_runs_out_of_time(rx406):
    with start(rx406, "--source", "file:-", *RAW, "--timeout", 0.1) as process:
        process.stdin.write(np.zeros(8000, np.complex64).tobytes())
        process.stdin.flush()
        assert "time was up" in finish(process, 1)["bursts"]["note"]


def test_it_follows_a_daemon_and_takes_no_old_burst_unasked(air, rx406, daemon, tmp_path):
    os.mkfifo(tmp_path / "radio")
    with open(tmp_path / "radio", "r+b", buffering=0) as radio:
        running = daemon("--source", f"file:{tmp_path}/radio", *RAW)
        radio.write(air(burst("--rise-us", 400, "--tail", 4)).read_bytes())
        running.bursts(1)
        with start(rx406, "--db", running.db, "--expect", NORMAL) as process:
            assert b"following" in process.stderr.readline()
            radio.write(air(burst("--tail", 4)).read_bytes())
            assert finish(process, 0)["bursts"]["heard"] == "1"
        done = rx406("verify", "--json", "--db", running.db, "--from", "2000-01-01", status=1)
    assert Outcome(done.stdout).having("failed") == {"rise_time_us"}


@pytest.mark.plain_only
def test_silence_passes_only_while_the_daemon_receives(rx406, daemon, tmp_path):
    fates = {"alive": None, "killed": signal.SIGKILL, "hung": signal.SIGSTOP}
    with contextlib.ExitStack() as stack:
        trials = {}
        for name in fates:
            running = daemon("--source", "loopback", db=tmp_path / f"{name}.db")
            stack.callback(running.process.send_signal, signal.SIGCONT)
            trials[name] = running, stack.enter_context(start(
                rx406, "--db", running.db, "--from", "2000-01-01", "--skip", "*", "--silence", 0.1))
        for name, (running, process) in trials.items():
            assert any(b"burst 1" in line for line in process.stderr)
            if fates[name]:
                running.process.send_signal(fates[name])
        for name, (running, process) in trials.items():
            silence = finish(process, 1 if fates[name] else 0)["silence"]
            assert not fates[name] or "No rx406d" in silence["note"]


def test_it_listens_to_a_live_source_and_says_when_that_is_simulated(rx406):
    assert "simulated" in rx406("verify", "--source", "loopback", "--expect", HEX_ID).stdout
