"""Reads a noiseless burst as one would on a screen: by where its samples cross each level.

It is written from the definitions of C/S T.001 alone, and shares nothing with the modulator, the
receiver or the tests' own signal generator, so that a mistake common to those cannot pass.
"""

import numpy as np


def crossings(values, level, rate_hz):
    """The times of the upward and of the downward crossings, between samples."""
    above = values >= level
    at = np.flatnonzero(above[1:] != above[:-1])
    times = (at + (level - values[at]) / (values[at + 1] - values[at])) / rate_hz
    return times[~above[at]], times[above[at]]


def spans(starts, ends):
    """From each end back to the latest start before it."""
    ends = ends[ends > starts[0]]
    return ends - starts[np.searchsorted(starts, ends) - 1]


def split_bursts(samples, rate_hz):
    """Each burst with a little silence around it, and the time at which that piece starts."""
    on = np.flatnonzero(samples)
    margin = int(0.005 * rate_hz)
    breaks = np.flatnonzero(np.diff(on) > margin)
    firsts, lasts = on[np.r_[0, breaks + 1]] - margin, on[np.r_[breaks, -1]] + margin
    return [(samples[first:last], first / rate_hz) for first, last in zip(firsts, lasts)]


class Trace:
    """One burst's power and phase, with its figures under the names that records use."""

    def __init__(self, samples, rate_hz, start_s=0.0):
        self.rate_hz = rate_hz
        self.times = np.arange(len(samples)) / rate_hz
        self.read_power(abs(samples.astype(complex)) ** 2)
        self.time_s = start_s + self.on_s
        self.read_carrier(samples)
        self.read_modulation()

    def within(self, start_s, end_s):
        return (self.times > start_s) & (self.times < end_s)

    def read_power(self, power):
        settled = np.median(power[power > power.max() / 4])
        ten = crossings(power, 0.1 * settled, self.rate_hz)[0][0]
        (self.on_s,), (self.off_s,) = crossings(power, 0.9 * settled, self.rate_hz)
        before = np.interp(ten - 1e-3, self.times, power) / settled
        self.power_dbfs = 10 * np.log10(settled)
        self.power_rise_ms = (self.on_s - ten) * 1e3
        self.power_before_dbc = 10 * np.log10(before) if before else -np.inf
        self.duration_ms = (self.off_s - self.on_s) * 1e3

    def read_carrier(self, samples):
        s1 = self.within(self.on_s + 0.012, self.on_s + 0.112)
        line = np.polyfit(self.times[s1], np.unwrap(np.angle(samples[s1].astype(complex))), 1)
        self.offset_hz = line[0] / (2 * np.pi)
        turned = samples * np.exp(-1j * np.polyval(line, self.times))
        self.phase = np.angle(turned) * self.within(self.on_s, self.off_s)

    def read_modulation(self):
        def at(level):
            return crossings(self.phase[self.times < self.off_s], level, self.rate_hz)

        high = self.phase_positive_rad = np.median(self.phase[self.phase > 0.3])
        low = self.phase_negative_rad = np.median(self.phase[self.phase < -0.3])
        self.first_bit_s = min(at(high / 2)[0][0], at(low / 2)[1][0])
        self.carrier_ms = (self.first_bit_s - self.on_s) * 1e3
        self.rise_time_us = np.median(spans(at(0.9 * low)[0], at(0.9 * high)[0])) * 1e6
        self.fall_time_us = np.median(spans(at(0.9 * high)[1], at(0.9 * low)[1])) * 1e6

        # The bit sync is a square wave of half-bits. Its first edge is only half a swing.
        up, down = at(0.1 * high)
        positive = spans(up, down)[2:12].mean()
        self.bit_rate_bps = 10 / (up[12] - up[2])
        up, down = at(0.1 * low)
        negative = spans(down, up)[2:12].mean()
        self.symmetry = (positive - negative) / (positive + negative)

    def levels(self, bits):
        """The phase in the middle of the first and of the second half of these bits, from 1."""
        starts = self.first_bit_s + (np.asarray(bits) - 1) / self.bit_rate_bps
        return (np.interp(starts + part / self.bit_rate_bps, self.times, self.phase)
                for part in (0.25, 0.75))

    @property
    def hex(self):
        count = round((self.off_s - self.first_bit_s) * self.bit_rate_bps)
        first, second = self.levels(range(1, count + 1))
        return np.packbits(first > second).tobytes().hex().upper()

    def frequency_hz(self, first_bit, last_bit):
        """Over these bits. The mean of a bit's two levels is free of the modulation."""
        bits = np.arange(first_bit, last_bit + 1)
        slope = np.polyfit(bits / self.bit_rate_bps, sum(self.levels(bits)) / 2, 1)[0]
        return self.offset_hz + slope / (2 * np.pi)


def traces(samples, rate_hz):
    return [Trace(piece, rate_hz, start_s) for piece, start_s in split_bursts(samples, rate_hz)]


def held_spectrum_dbc(samples, rate_hz, power_dbfs):
    """Offsets in Hz, and the most that a Gaussian filter 100 Hz wide ever shows at each."""
    sigma = np.sqrt(np.log(2)) / (np.pi * 100) * rate_hz
    window = np.exp(-0.5 * (np.arange(-int(5 * sigma), int(5 * sigma)) / sigma) ** 2)
    frames = np.lib.stride_tricks.sliding_window_view(samples, len(window))[::int(sigma / 2)]
    size = 1 << int(np.log2(rate_hz / 25) + 0.5)
    held = abs(np.fft.fft(frames * window, size)).max(axis=0) / window.sum()
    return np.fft.fftfreq(size, 1 / rate_hz), 20 * np.log10(held + 1e-15) - power_dbfs
