"""Sends many bursts through one scan, and sets what was measured beside the truth."""

import dataclasses
import math
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from .burst import Burst
from .capture import Capture
from .scan import Record, scan

PAUSE_S = 0.25


@dataclasses.dataclass(frozen=True)
class Trials:
    bursts: list[Burst]
    records: list[Record]  # one for each burst; empty where it was not found

    def column(self, key: str, part: str) -> np.ndarray:
        """The value or the uncertainty of one measurement in each record; NaN where absent."""
        return np.array([record.get("measurements", {}).get(key, {}).get(part, math.nan)
                         for record in self.records])

    def errors(self, *keys: str) -> np.ndarray:
        """The size of each error, for one key after another."""
        truths = [burst.figures() for burst in self.bursts]
        return np.concatenate([
            abs(self.column(key, "value") - [getattr(truth, key) for truth in truths])
            for key in keys])

    def uncertainties(self, *keys: str) -> np.ndarray:
        return np.concatenate([self.column(key, "uncertainty") for key in keys])

    def coverage(self, *keys: str) -> float:
        """How often a stated interval holds the truth."""
        stated = np.isfinite(self.uncertainties(*keys))
        return float(np.mean((self.errors(*keys) <= self.uncertainties(*keys))[stated]))

    def failed_lines(self) -> list[set[str]]:
        return [{key for key, line in record.get("measurements", {}).items()
                 if line.get("verdict") == "fail"} for record in self.records]


def run_trials(program: str | os.PathLike, bursts: Sequence[Burst], *options: object,
               **capture: Any) -> Trials:
    """Moves the bursts so that they follow one another. `capture` holds fields of a Capture."""
    placed, time_s = [], 2 * PAUSE_S
    for burst in bursts:
        placed.append(dataclasses.replace(burst, start_s=time_s))
        time_s += burst.duration_s + PAUSE_S
    found = scan(program, Capture(placed, time_s, **capture), "--reference", "locked", *options)
    return Trials(placed, [
        next((record for record in found if abs(record["offset_s"] - burst.start_s) < 0.1), {})
        for burst in placed])
