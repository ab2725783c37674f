"""rx406 loopback, through the pipe and through the stand-in radio."""

import json
import os
import shutil
import subprocess

import pytest

from harness import DEADLINE_S
from soapy_transmitter import Radio

RECEIVER = ("--format", "cf32", "--rate", "32k", "--center", "406.032M")


def verdicts(proof, key):
    return [(step["beacon_verdict"], step["verdict"]) for step in proof["steps"]
            if step["key"] == key]


@pytest.mark.plain_only
def test_the_pipe_proves_every_line_on_both_sides_of_its_limit(rx406):
    (proof,) = rx406.json("loopback", "--json")
    assert {step["verdict"] for step in proof["steps"]} == {proof["verdict"]} == {"pass"}
    limited = {step["key"] for step in proof["steps"] if "limit" in step}
    assert len(limited) >= 17
    for key in limited:
        assert set(verdicts(proof, key)) == {("pass", "pass"), ("fail", "pass")}, key


@pytest.mark.plain_only
def test_the_table_shows_sent_against_measured(rx406):
    lines = rx406("loopback", "--only", "bit_rate_bps").stdout.splitlines()
    assert lines[1].split()[:3] == ["bit_rate_bps", "395.200", "395.200"]
    assert lines[-1].startswith("PASS")


@pytest.fixture
def through_radios(rx406, tmp_path):
    def run(*options, status, flags=("--shielded",)):
        radio = Radio(tmp_path)
        os.mkfifo(radio.sent)
        with open(radio.sent, "r+b", buffering=0) as cable:
            cable.write(bytes(32768))
            done = rx406("loopback", "--json", *radio.device(), "--frequency", "406.04M", *flags,
                         "--tx-rate", "32k", "--tx-center", "406.032M",
                         "--source", f"file:{radio.sent}", *RECEIVER, *options,
                         env=radio.env, status=status)
        return done, radio
    return run


def test_a_true_receiver_passes_and_says_what_was_not_proven(through_radios):
    done, radio = through_radios("--only", "phase_positive_rad,frequency_hz,power_dbm", status=0)
    proof = json.loads(done.stdout)
    assert [site for _, site in verdicts(proof, "phase_positive_rad")] == ["pass"] * 5
    assert verdicts(proof, "frequency_hz") == verdicts(proof, "power_dbm") == [("not_judged",) * 2]
    assert radio.calls.count(["activateStream"]) == radio.calls.count(["deactivateStream"]) == 6


def test_a_receiver_that_is_wrong_with_confidence_fails(through_radios):
    done, _ = through_radios("--only", "frequency_hz", "--tx-clock-source", "external",
                             "--reference", "locked", "--center", "406.03205M", status=1)
    steps = json.loads(done.stdout)["steps"]
    assert [(round(step["measured"] - step["sent"]), step["verdict"]) for step in steps] == [
        (50, "fail")] * 5


def test_the_transmitters_guard_holds(through_radios):
    done, radio = through_radios(flags=(), status=2)
    assert "--shielded" in done.stderr and not radio.was_opened


@pytest.mark.parametrize("options, complaint", [
    ("--device driver=standin", "--frequency"),
    ("--source loopback", "--device"),
    ("--only lifetime_h", "no line that has steps"),
])
def test_wrong_usage(rx406, options, complaint):
    assert complaint in rx406("loopback", *options.split(), status=2).stderr


def test_only_the_transmitter_beside_it_will_do(rx406, build, tmp_path):
    done = subprocess.run([shutil.copy(rx406, tmp_path), "loopback"], capture_output=True,
                          text=True, env={**os.environ, "PATH": str(build)}, timeout=DEADLINE_S)
    assert done.returncode == 2 and "no tx406 beside" in done.stderr
