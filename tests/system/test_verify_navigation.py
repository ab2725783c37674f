"""The navigation script over a pseudo-terminal, against tx406 --nmea."""

import json
import os
import subprocess
from contextlib import ExitStack

import pytest

from harness import DEADLINE_S

pytestmark = pytest.mark.plain_only

STREAM = ("--format", "cf32", "--rate", "16k", "--center", "406.038M")
STEPS = {"standard_location_test": 11, "national_location_test": 11, "test_user_location": 10}
RUNS = [(protocol, fault) for protocol in STEPS for fault in ("", "--truncate-position")]


@pytest.fixture(scope="module")
def outcomes(rx406, tx406):
    """The script runs in real time, so all beacons take it at once."""
    with ExitStack() as stack:
        def start(command, **streams):
            process = stack.enter_context(subprocess.Popen(command, **streams))
            stack.callback(process.kill)
            return process

        verifiers = {}
        for protocol, fault in RUNS:
            # Both open the terminal by name, and cat joins the two, as a null-modem cable does.
            (ours, our_port), (theirs, their_port) = os.openpty(), os.openpty()
            for descriptor in (ours, our_port, theirs, their_port):
                stack.callback(os.close, descriptor)
            start(["cat"], stdin=ours, stdout=theirs)
            beacon = start(tx406.command(
                "--protocol", protocol, "--country", 201, "--nmea", os.ttyname(their_port),
                "--period", 0.75, *STREAM, "--quiet", "--output", "-", *fault.split()),
                stdout=subprocess.PIPE)
            verifiers[protocol, fault] = start(rx406.command(
                "verify", "navigation", "--json", "--nmea", os.ttyname(our_port),
                "--source", "file:-", *STREAM), stdin=beacon.stdout, stdout=subprocess.PIPE)
        return {run: (json.loads(process.communicate(timeout=DEADLINE_S)[0]), process.returncode)
                for run, process in verifiers.items()}


def keys(outcome, status):
    return {check["key"] for check in outcome["checks"] if check["status"] == status}


def test_the_script_passes_a_beacon_that_rounds_and_fails_one_that_truncates(outcomes):
    for protocol, steps in STEPS.items():
        outcome, status = outcomes[protocol, ""]
        assert (status, len(keys(outcome, "passed"))) == (0, 2 + 2 * steps), outcome
        assert not any("note" in check for check in outcome["checks"])

        outcome, status = outcomes[protocol, "--truncate-position"]
        assert status == 1 and "step_4_position" in keys(outcome, "failed"), outcome
        assert all(check["differences"] for check in outcome["checks"]
                   if check["status"] == "failed")
