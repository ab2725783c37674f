"""Nineteen bursts through a receiver that is off and drifting, with a pilot in view."""

import dataclasses
import os

import numpy as np

from .burst import Burst
from .capture import Capture, Tone
from .messages import random_message
from .scan import scan

CARRIER_HZ = 406.040e6
PILOT_HZ = 406.048e6
CENTER_HZ = 406.038e6


@dataclasses.dataclass(frozen=True)
class SeriesErrors:
    slope_per_min: float
    residual: float
    period_s: float  # the worst of the eighteen


def medium_term(times_s: np.ndarray, frequencies_hz: np.ndarray) -> np.ndarray:
    """The slope in a minute and the residual of the last 18, as in C/S T.001 2.3.1."""
    minutes, fractions = times_s[-18:] / 60, frequencies_hz[-18:] / CARRIER_HZ - 1
    line = np.polyfit(minutes, fractions, 1)
    return np.array([line[0], np.std(fractions - np.polyval(line, minutes))])


def run_series(program: str | os.PathLike, rate_hz: float, cn0_dbhz: float, pilot_dbc: float,
               seed: int = 0) -> SeriesErrors:
    """The receiver is 12 ppm fast and drifts 40 ppb a minute."""
    rng = np.random.default_rng(seed)
    times_s = 0.5 + np.cumsum([0, *rng.uniform(47.5, 52.5, 18)])
    frequencies_hz = CARRIER_HZ * (1 + 4e-10 * times_s / 60 + rng.normal(0, 8e-10, 19))
    message = random_message(rng)
    bursts = [Burst(message, *when) for when in zip(times_s, frequencies_hz)]
    capture = Capture([*bursts, Tone(PILOT_HZ, bursts[0].power_dbfs + pilot_dbc)], times_s[-1] + 1,
                      rate_hz, CENTER_HZ, cn0_dbhz, ppm=12, drift_ppb_per_min=40, seed=seed)

    records = scan(program, capture, "--pilot", PILOT_HZ)
    assert [record.get("hex") for record in records] == [message] * 19
    seen_s = np.array([record["offset_s"] for record in records])
    seen_hz = np.array([record["measurements"]["frequency_s2_hz"]["value"] for record in records])
    slope, residual = abs(medium_term(seen_s, seen_hz) - medium_term(times_s, frequencies_hz))
    return SeriesErrors(slope, residual, max(abs(np.diff(seen_s - times_s))))
