"""What a receiver records of bursts and tones: its clock, its filter, its noise, its format."""

import dataclasses
import math
import pathlib
from collections.abc import Iterator, Sequence

import numpy as np

from .burst import Burst
from .gen2 import SpreadBurst
from .homer import Homer, Voice

BLOCK = 1 << 16
FILTER_REACH = 32  # samples each side of the anti-alias filter's centre
INTEGER_FORMATS = {  # the type, its zero and its full scale
    "cu8": ("uint8", 127.5, 127.5), "cs8": ("int8", 0, 128), "cs16": ("int16", 0, 32768),
}


@dataclasses.dataclass(frozen=True)
class Tone:
    frequency_hz: float
    power_dbfs: float = -30.0
    start_s: float = -math.inf
    end_s: float = math.inf

    def extent_s(self) -> tuple[float, float]:
        return self.start_s, self.end_s

    def baseband(self, t: np.ndarray, center_hz: float) -> tuple[float, np.ndarray]:
        return 10**(self.power_dbfs / 20), (self.frequency_hz - center_hz) * t


@dataclasses.dataclass(frozen=True)
class Capture:
    signals: Sequence[Burst | SpreadBurst | Tone | Homer | Voice]
    duration_s: float
    rate_hz: float = 256e3
    center_hz: float = 406.05e6
    cn0_dbhz: float = math.inf  # of a signal at `level_dbfs`
    level_dbfs: float = -12.0
    ppm: float = 0.0  # positive: the one crystal behind tuning and sampling runs fast
    drift_ppb_per_min: float = 0.0
    oversampling: int = 1  # above 1, an anti-alias filter passes ±0.4 of the rate
    seed: int = 0

    def blocks(self) -> Iterator[np.ndarray]:
        """The capture in pieces, so that a long one needs little memory."""
        rng = np.random.default_rng(self.seed)
        noise_rms = math.sqrt(10**((self.level_dbfs - self.cn0_dbhz) / 10) * self.rate_hz / 2)
        total = round(self.duration_s * self.rate_hz)
        for first in range(0, total, BLOCK):
            block = self._filtered(first, min(BLOCK, total - first))
            if noise_rms:
                noise = rng.standard_normal(2 * len(block), dtype=np.float32)
                block += np.float32(noise_rms) * noise.view(np.complex64)
            yield block

    def samples(self) -> np.ndarray:
        return np.concatenate(list(self.blocks()))

    def write(self, path: pathlib.Path, sample_format: str = "") -> pathlib.Path:
        """Writes raw samples, by default in the format that the path's suffix names."""
        with open(path, "wb") as file:
            for block in self.blocks():
                file.write(encode(block, sample_format or path.suffix[1:]))
        return path

    def _filtered(self, first: int, count: int) -> np.ndarray:
        factor = self.oversampling
        if factor == 1:
            return self._clean(np.arange(first, first + count) / self.rate_hz)
        reach = FILTER_REACH * factor
        ticks = np.arange(first * factor - reach, (first + count) * factor + reach)
        dense = self._clean(ticks / (self.rate_hz * factor))
        taps = np.sinc(0.9 * np.arange(-reach, reach + 1) / factor) * np.kaiser(2 * reach + 1, 9)
        windows = np.lib.stride_tricks.sliding_window_view(dense, len(taps))[::factor]
        return np.einsum("ij,j", windows, (taps / taps.sum()).astype(np.complex64))

    def _clean(self, clock_s: np.ndarray) -> np.ndarray:
        """The signals, without noise, when the receiver's clock reads `clock_s`."""
        error, drift = self.ppm * 1e-6, self.drift_ppb_per_min * 1e-9 / 60
        t = clock_s / (1 + error)
        ahead_s = t * (error + drift / 2 * t / (1 + error))
        t = clock_s - ahead_s
        out = np.zeros(len(t), np.complex64)
        for signal in self.signals:
            on = slice(*np.searchsorted(t, signal.extent_s()))
            if on.start == on.stop:
                continue
            amplitude, turns = signal.baseband(t[on], self.center_hz)
            turns -= self.center_hz * ahead_s[on]
            angle = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
            out.real[on] += amplitude * np.cos(angle)
            out.imag[on] += amplitude * np.sin(angle)
        return out


def encode(samples: np.ndarray, sample_format: str) -> bytes:
    """Samples as cu8, cs8, cs16 or cf32. The integer formats clip, as a converter does."""
    parts = np.ascontiguousarray(samples, np.complex64).view(np.float32)
    if sample_format == "cf32":
        return parts.tobytes()
    kind, zero, scale = INTEGER_FORMATS[sample_format]
    limits: np.iinfo = np.iinfo(kind)
    return np.clip(np.rint(parts * scale + zero), limits.min, limits.max).astype(kind).tobytes()
