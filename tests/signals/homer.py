"""A swept-tone homer with known figures. It goes into a Capture as a burst does."""

import dataclasses
import math

import numpy as np

# How the tone goes from one end to the other, as `u` goes from 0 to 1: its integral over u.
LAWS = {
    "linear": lambda a, b, u: a * u + (b - a) * u**2 / 2,
    "exponential": lambda a, b, u: a * ((b / a)**u - 1) / math.log(b / a),
    "counted": lambda a, b, u: np.log1p((a / b - 1) * u) / (1 / b - 1 / a),  # linear in period
}


@dataclasses.dataclass(frozen=True)
class Homer:
    """By default, what a laboratory measured on a type-approved beacon."""

    frequency_hz: float = 121_498_137.0
    power_dbfs: float = -12.0  # at the crest of the envelope
    depth_percent: float = 100.0
    low_hz: float = 350.0
    high_hz: float = 1119.0
    period_s: float = 0.33
    duty_percent: float = 34.0
    upward: bool = False
    law: str = "linear"
    steps: int = 0  # in place of a law, this many even steps
    tone: str = "square"  # or "sine", whose duty cycle is 50 %
    edge_s: float = 60e-6  # of the square tone
    keyed_phase_rad: float = 0.0  # by how much the crest leads the trough
    drift_hz_per_s: float = 0.0
    start_s: float = -1.0
    end_s: float = math.inf
    breaks: tuple[tuple[float, float], ...] = ()  # each one's start and length

    def extent_s(self) -> tuple[float, float]:
        return self.start_s, self.end_s

    def figures(self) -> dict[str, float]:
        """What a perfect tester would read, by the keys of a record."""
        return {
            "homer_frequency_hz": self.frequency_hz, "homer_power_dbfs": self.power_dbfs,
            "homer_depth_percent": self.depth_percent, "homer_sweep_low_hz": self.low_hz,
            "homer_sweep_high_hz": self.high_hz, "homer_sweep_period_s": self.period_s,
            "homer_sweep_range_hz": self.high_hz - self.low_hz,
            "homer_duty_percent": self.duty_percent if self.tone == "square" else 50.0,
        }

    def _cycles(self, t: np.ndarray) -> np.ndarray:
        ends = (self.low_hz, self.high_hz) if self.upward else (self.high_hz, self.low_hz)
        sweeps, u = np.divmod((t - self.start_s) / self.period_s, 1)
        if self.steps:
            tones_hz = np.linspace(*ends, self.steps)
            turns = np.cumsum([0, *tones_hz]) / self.steps
            return self.period_s * (sweeps * turns[-1]
                                    + np.interp(u * self.steps, range(self.steps + 1), turns))
        return self.period_s * (sweeps * LAWS[self.law](*ends, 1.0) + LAWS[self.law](*ends, u))

    def _tone(self, t: np.ndarray) -> np.ndarray:
        """From 0 in a trough to 1 at a crest."""
        cycles = self._cycles(t)
        if self.tone == "sine":
            return (1 + np.cos(2 * np.pi * cycles)) / 2
        tone_hz = (self._cycles(t + 1e-6) - cycles) / 1e-6
        inside_s = (self.duty_percent / 200 - np.abs(cycles - np.rint(cycles))) / tone_hz
        return (1 + np.sin(np.pi * np.clip(inside_s / self.edge_s, -0.5, 0.5))) / 2

    def baseband(self, t: np.ndarray, center_hz: float) -> tuple[np.ndarray, np.ndarray]:
        tone = self._tone(t)
        trough = (100 - self.depth_percent) / (100 + self.depth_percent)
        amplitude = 10**(self.power_dbfs / 20) * (trough + (1 - trough) * tone)
        for start_s, length_s in self.breaks:
            amplitude[(t >= start_s) & (t < start_s + length_s)] = 0
        turns = (self.frequency_hz - center_hz + self.drift_hz_per_s * t / 2) * t
        return amplitude, turns + self.keyed_phase_rad / (2 * np.pi) * tone


@dataclasses.dataclass(frozen=True)
class Voice:
    """A carrier with speech on it: the harmonics of a gliding pitch under moving formants."""

    frequency_hz: float
    seed: int = 0
    power_dbfs: float = -18.0

    def extent_s(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def baseband(self, t: np.ndarray, center_hz: float) -> tuple[np.ndarray, np.ndarray]:
        rng = np.random.default_rng(self.seed)
        pitch_hz, (glide_hz, vowel_hz, syllable_hz) = rng.uniform(100, 280), rng.uniform(0.4, 3, 3)
        glide = 2 * np.pi * glide_hz * t
        angle = pitch_hz * (2 * np.pi * t - 0.3 / glide_hz * np.cos(glide))
        formant_hz = 700 + 300 * np.sin(2 * np.pi * vowel_hz * t)
        sound = sum(np.cos(n * angle)
                    / (1 + ((n * pitch_hz * (1 + 0.3 * np.sin(glide)) - formant_hz) / 120)**2)
                    for n in range(1, 13))
        loudness = 0.3 * np.abs(np.sin(np.pi * syllable_hz * t))
        return (10**(self.power_dbfs / 20) * (1 + loudness * sound),
                (self.frequency_hz - center_hz) * t)


def random_homer(rng: np.random.Generator, **fixed) -> Homer:
    """Any homer within the usual limits, or somewhat outside them."""
    return Homer(**{
        "frequency_hz": 121.5e6 + rng.choice([-1, 1]) * rng.uniform(50, 6075),
        "depth_percent": rng.choice([100, rng.uniform(60, 100)]),
        "low_hz": rng.uniform(280, 600), "high_hz": rng.uniform(1000, 1650),
        "period_s": rng.uniform(0.23, 0.52), "duty_percent": rng.uniform(28, 60),
        "upward": bool(rng.integers(2)), "law": rng.choice(list(LAWS)),
        "tone": rng.choice(["square", "sine"]), "start_s": -rng.uniform(0.1, 1), **fixed})
