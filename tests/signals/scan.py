"""Runs `rx406 scan --json`, or `rx406 homer --json`, on samples, through a pipe."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterable
from typing import Any

import numpy as np

from .capture import Capture, encode

Record = dict[str, Any]


def scan_samples(program: str | os.PathLike, blocks: Iterable[np.ndarray], *options: object,
                 sample_format: str = "cf32", verb: str = "scan") -> list[Record]:
    """The records found in `blocks`. The options must give the rate."""
    command = [program, verb, "--json", "--format", sample_format, *map(str, options), "-"]
    with tempfile.TemporaryFile() as output:
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output) as process:
            assert process.stdin
            for block in blocks:
                process.stdin.write(encode(block, sample_format))
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        output.seek(0)
        return [json.loads(line) for line in output]


def scan(program: str | os.PathLike, capture: Capture, *options: object,
         sample_format: str = "cf32", verb: str = "scan") -> list[Record]:
    """The records found in a capture whose rate and centre the program is told."""
    return scan_samples(program, capture.blocks(), "--rate", capture.rate_hz,
                        "--center", capture.center_hz, *options, sample_format=sample_format,
                        verb=verb)
