"""Runs each cmocka program. One that starts threads, or says "threaded", also meets TSan."""

import re
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, DEADLINE_S, ROOT

OUTCOMES = {"passed": "OK", "failed": "FAILED", "skipped": "SKIPPED"}


def programs():
    for source in sorted(Path(__file__).parent.glob("test_*.c")):
        threaded = re.search("pthread_create|threaded", source.read_text())
        yield pytest.param(source.stem, marks=[pytest.mark.threaded] if threaded else [])


@pytest.mark.parametrize("name", programs())
def test_program(name, record_property):
    done = subprocess.run([BUILD / "tests/unit" / name], cwd=ROOT, timeout=DEADLINE_S,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    # Only the verdicts, and not the list of failures that each group ends with.
    verdicts = re.findall(r"^\[ RUN +\].*?^\[ +(OK|FAILED|SKIPPED) +\]", done.stdout, re.M | re.S)
    for outcome, word in OUTCOMES.items():
        record_property(outcome, verdicts.count(word))
    if done.returncode != 0 or not verdicts or "FAILED" in verdicts:
        pytest.fail(f"exit status {done.returncode}\n{done.stdout}", pytrace=False)
