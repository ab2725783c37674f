"""A first-generation burst, and the figures that a perfect laboratory would read from it."""

import dataclasses
import math
from typing import Any

import numpy as np

from .messages import random_message, to_bits
from .shapes import EDGES, RAMPS, USUAL_RAMPS

LEAK_S = 0.02  # how long before the burst the transmitter starts to leak


@dataclasses.dataclass(frozen=True)
class Figures:
    """Named as in the burst record. NaN stands for what the burst does not have."""

    offset_s: float
    frequency_hz: float
    frequency_s2_hz: float
    frequency_s3_hz: float
    power_dbfs: float
    power_rise_ms: float
    duration_ms: float
    carrier_ms: float = math.nan
    phase_positive_rad: float = math.nan
    phase_negative_rad: float = math.nan
    rise_time_us: float = math.nan
    fall_time_us: float = math.nan
    symmetry: float = math.nan
    bit_rate_bps: float = math.nan


@dataclasses.dataclass(frozen=True)
class Burst:
    hex: str  # every bit sent, so any sync word and any length; "" leaves the carrier plain
    start_s: float = 0.5  # the rising 90 % power point
    frequency_hz: float = 406.040e6  # at start_s
    drift_hz_per_s: float = 0.0
    carrier_phase_rad: float = 0.0
    phase_walk_rad: float = 0.0  # phase noise: the RMS of a random walk after one second
    power_dbfs: float = -12.0
    power_rise_ms: float = 0.5
    power_before_dbc: float = -math.inf
    ramp: str = "half_cosine"
    carrier_ms: float = 160.0  # to the first bit's nominal start; all of a plain carrier
    tail_ms: float = 0.0  # from the last bit's end to the falling 90 % power point
    bit_rate_bps: float = 400.0
    phase_positive_rad: float = 1.1
    phase_negative_rad: float = -1.1
    rise_time_us: float = 150.0
    fall_time_us: float = 150.0
    edge: str = "half_cosine"
    asymmetry: float = 0.0  # positive half-bits are this fraction too long at mid-swing
    inverted: bool = False  # a 1 starts with the negative level

    @property
    def duration_s(self) -> float:
        return (self.carrier_ms + self.tail_ms) / 1e3 + 4 * len(self.hex) / self.bit_rate_bps

    def extent_s(self) -> tuple[float, float]:
        """Outside these times the burst is silent."""
        margin_s = LEAK_S - RAMPS[self.ramp].x[0] * self.power_rise_ms / 1e3
        return self.start_s - margin_s, self.start_s + self.duration_s + margin_s

    def baseband(self, t: np.ndarray, center_hz: float) -> tuple[np.ndarray, np.ndarray]:
        """The amplitude, and the phase in turns against `center_hz`, at the rising times `t`."""
        t = t - self.start_s
        phase = self.carrier_phase_rad + self._modulation(t) + self._phase_noise(t)
        turns = (self.frequency_hz - center_hz + self.drift_hz_per_s / 2 * t) * t
        return self._amplitude(t), turns + phase / (2 * np.pi)

    def figures(self) -> Figures:
        def frequency_hz(middle_s: float) -> float:
            return self.frequency_hz + self.drift_hz_per_s * middle_s

        s2_start_s = self.carrier_ms / 1e3 + 22 / self.bit_rate_bps if self.hex else math.nan
        return Figures(
            self.start_s, frequency_hz(0.062), frequency_hz(s2_start_s + 0.05),
            frequency_hz(s2_start_s + 0.15), self.power_dbfs, self.power_rise_ms,
            self.duration_s * 1e3, **(self._modulation_figures() if self.hex else {}))

    def _modulation_figures(self) -> dict[str, float]:
        high, low, edge = self.phase_positive_rad, self.phase_negative_rad, EDGES[self.edge]

        def crossing(start: float, end: float, level: float) -> float:
            return edge.crossing((level - start) / (end - start))

        def rising_us(level: float) -> float:
            return self.rise_time_us * crossing(low, high, level) / self._swing(low, high)

        def falling_us(level: float) -> float:
            return self.fall_time_us * crossing(high, low, level) / self._swing(high, low)

        half_us = 0.5e6 / self.bit_rate_bps
        positive_us = half_us * (1 + self.asymmetry) + falling_us(high / 10) - rising_us(high / 10)
        negative_us = half_us * (1 - self.asymmetry) + rising_us(low / 10) - falling_us(low / 10)
        return {
            "carrier_ms": self._edges()[0][0] * 1e3,
            "phase_positive_rad": high,
            "phase_negative_rad": low,
            "rise_time_us": self.rise_time_us,
            "fall_time_us": self.fall_time_us,
            "symmetry": abs(positive_us - negative_us) / (positive_us + negative_us),
            "bit_rate_bps": self.bit_rate_bps,
        }

    def _swing(self, start: float, end: float) -> float:
        """The time from 0.9 of one level to 0.9 of the other, in the edge shape's units."""
        edge = EDGES[self.edge]
        return (edge.crossing((0.9 * end - start) / (end - start))
                - edge.crossing(-0.1 * start / (end - start)))

    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        """When each edge is half way, and its step in radians."""
        first_halves = to_bits(self.hex) ^ self.inverted
        halves = np.column_stack([first_halves, 1 - first_halves]).ravel()
        levels = np.where(halves, self.phase_positive_rad, self.phase_negative_rad)
        steps = np.diff(levels, prepend=0.0)
        at = np.flatnonzero(steps)
        early = np.sign(steps[at]) * self.asymmetry / 2
        return self.carrier_ms / 1e3 + (at - early) / (2 * self.bit_rate_bps), steps[at]

    def _modulation(self, t: np.ndarray) -> np.ndarray:
        phase, settled = np.zeros(len(t)), np.zeros(len(t) + 1)
        if not self.hex:
            return phase
        high, low, edge = self.phase_positive_rad, self.phase_negative_rad, EDGES[self.edge]
        rising_s = self.rise_time_us / 1e6 / self._swing(low, high)
        falling_s = self.fall_time_us / 1e6 / self._swing(high, low)
        times, steps = self._edges()
        scales = np.where(steps > 0, rising_s, falling_s)
        firsts = np.searchsorted(t, times + edge.x[0] * scales)
        ends = np.searchsorted(t, times + edge.x[-1] * scales)
        for time, step, scale, first, end in zip(times, steps, scales, firsts, ends):
            phase[first:end] += step * edge((t[first:end] - time) / scale)
            settled[end] += step
        return phase + np.cumsum(settled[:-1])

    def _phase_noise(self, t: np.ndarray) -> np.ndarray | float:
        if not self.phase_walk_rad:
            return 0.0
        knots = np.arange(0, self.duration_s, 1e-4)
        steps = np.random.default_rng(round(self.start_s * 1e6)).standard_normal(len(knots))
        return np.interp(t, knots, np.cumsum(steps) * self.phase_walk_rad * 1e-2)

    def _amplitude(self, t: np.ndarray) -> np.ndarray:
        from_nearer_end_s = np.minimum(t, self.duration_s - t)
        power = RAMPS[self.ramp](from_nearer_end_s / (self.power_rise_ms / 1e3))
        power = np.maximum(power, (t < 0) * 10**(self.power_before_dbc / 10))
        return np.sqrt(power) * 10**(self.power_dbfs / 20)


def random_burst(rng: np.random.Generator, **fixed: Any) -> Burst:
    """A burst from anywhere inside the limits of C/S T.001, though on no particular channel."""
    drawn: dict[str, Any] = {
        "hex": random_message(rng, long=bool(rng.integers(2))),
        "frequency_hz": rng.uniform(406.024e6, 406.077e6),
        "carrier_phase_rad": rng.uniform(0, 2 * np.pi),
        "power_rise_ms": rng.uniform(0.2, 2.5),
        "ramp": str(rng.choice(USUAL_RAMPS)),
        "carrier_ms": rng.uniform(158.5, 161.5),
        "bit_rate_bps": rng.uniform(396.1, 403.9),
        "phase_positive_rad": rng.uniform(1.0, 1.2),
        "phase_negative_rad": rng.uniform(-1.2, -1.0),
        "rise_time_us": rng.uniform(50, 250),
        "fall_time_us": rng.uniform(50, 250),
        "edge": str(rng.choice(["half_cosine", "gaussian", "critically_damped", "ringing"])),
        "asymmetry": rng.uniform(-0.04, 0.04),
    }
    return Burst(**(drawn | fixed))
