"""Finds and runs the programs of the build under test, which RX406_BUILD names."""

import json
import os
import re
import socket
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("RX406_BUILD", "build")
SHARED = ROOT.parent / "shared"

# Only a hang should ever reach this, even under a sanitizer on a busy machine.
DEADLINE_S = 120

SANITIZER_REPORT = re.compile(r"(ERROR|WARNING): \w+Sanitizer|: runtime error: ")


def wait_for(condition, what="the condition"):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + DEADLINE_S
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Program(os.PathLike):
    """A built program. Call it to run it; it also serves as its own path."""

    def __init__(self, name):
        self.path = BUILD / name

    def __fspath__(self):
        return str(self.path)

    __str__ = __fspath__

    def command(self, *arguments):
        return [str(self), *map(str, arguments)]

    def __call__(self, *arguments, status=0, input=b"", binary=False, env=None, **options):
        """Runs to the end, and insists on `status` unless that is None. `env` adds variables."""
        options = {"stdout": subprocess.PIPE, "timeout": DEADLINE_S, **options}
        if "stdin" not in options:
            options["input"] = input.encode() if isinstance(input, str) else input
        done = subprocess.run(self.command(*arguments), stderr=subprocess.PIPE,
                              env={**os.environ, **(env or {})}, **options)
        done.stderr = done.stderr.decode(errors="replace")
        if done.stdout is not None and not binary:
            done.stdout = done.stdout.decode()
        assert not SANITIZER_REPORT.search(done.stderr), done.stderr
        assert done.returncode >= 0, f"killed by signal {-done.returncode}: {done.stderr}"
        assert status in (None, done.returncode), f"exit status {done.returncode}: {done.stderr}"
        return done

    def json(self, *arguments, **options):
        """The objects that it prints, one a line."""
        return [json.loads(line) for line in self(*arguments, **options).stdout.splitlines()]
