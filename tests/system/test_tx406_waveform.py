"""What tx406 writes has the figures that were asked for, as read by independent code."""

import json

import numpy as np
import pytest
from pytest import approx

from oscilloscope import held_spectrum_dbc, split_bursts, traces

DEFAULT = "FFFED08C9EF9C0637FDFF83D15B783E0F66C"
SHORT = "FFFE2F56E6804002202009655250"
CARRIER_HZ = 406.04e6

# Each figure's option, nominal value, and how near a reading between samples must come.
FIGURES = {
    "phase_positive_rad": ("--phase-positive", 1.1, 1e-5),
    "phase_negative_rad": ("--phase-negative", -1.1, 1e-5),
    "rise_time_us": ("--rise-us", 150, 0.2),
    "fall_time_us": ("--fall-us", 150, 0.2),
    "symmetry": ("--symmetry", 0, 2e-5),
    "bit_rate_bps": ("--bit-rate", 400, 1e-3),
    "carrier_ms": ("--carrier-ms", 160, 1e-3),
    "duration_ms": ("--duration-ms", 520, 1e-3),
    "power_rise_ms": ("--power-rise-ms", 0.5, 1e-3),
    "power_dbfs": ("--power-dbfs", -6, 1e-4),
}


@pytest.fixture
def send(tx406):
    def samples(*options, rate_hz, margin_s=0.03):
        margins = ("--delay", margin_s, "--tail", margin_s) if margin_s else ()
        done = tx406("--rate", rate_hz, *margins, *options, "--output", "-", binary=True)
        return np.frombuffer(done.stdout, np.complex64)
    return samples


def test_the_default_is_one_nominal_self_test_between_half_seconds_of_silence(send):
    samples = send(rate_hz=256000, margin_s=None)
    (trace,) = traces(samples, 256000)
    assert trace.hex == DEFAULT
    for name, (_, nominal, tolerance) in FIGURES.items():
        assert getattr(trace, name) == approx(nominal, abs=tolerance), name
    assert trace.power_before_dbc == -np.inf
    on = np.flatnonzero(samples)
    assert (on[0] / 256000, (len(samples) - on[-1]) / 256000) == approx((0.5, 0.5), abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_every_figure_is_exact_whatever_the_others_are(send, seed):
    random = np.random.default_rng(seed).uniform
    asked = dict(
        phase_positive_rad=random(0.8, 1.4), phase_negative_rad=random(-1.4, -0.8),
        rise_time_us=random(45, 400), fall_time_us=random(45, 400), symmetry=random(-0.15, 0.15),
        bit_rate_bps=random(390, 410), carrier_ms=random(150, 170), duration_ms=random(430, 460),
        power_rise_ms=random(0.2, 9), power_dbfs=random(-40, 0))
    rate_hz, offset_hz, before_dbc = random(300e3, 400e3), random(-1e5, 1e5), random(-60, -20)
    options = [word for name, value in asked.items() for word in (FIGURES[name][0], value)]
    samples = send("--hex", SHORT, "--center", CARRIER_HZ - offset_hz, *options,
                   "--power-before-dbc", before_dbc, *["--invert"] * (seed % 2), rate_hz=rate_hz)
    (trace,) = traces(samples, rate_hz)
    for name, value in asked.items():
        assert getattr(trace, name) == approx(value, abs=FIGURES[name][2]), name
    assert trace.offset_hz == approx(offset_hz, abs=1e-3)
    assert trace.power_before_dbc == approx(before_dbc, abs=0.01)


def test_a_slow_ramp_does_not_leak(send):
    (trace,) = traces(send("--power-rise-ms", 8, rate_hz=48000), 48000)
    assert trace.power_before_dbc == -np.inf


def test_a_low_rate_samples_the_same_signal_as_a_high_one(send):
    options = ("--center", "406.037M", "--carrier-ms", 5, "--hex", SHORT)
    low, high = send(*options, rate_hz=16001), send(*options, rate_hz=16001 * 50)
    assert abs(low - high[::50]).max() < 1e-6


def test_a_one_starts_with_a_phase_advance_unless_inverted(send):
    (trace,) = traces(send("--hex", SHORT, rate_hz=48000), 48000)
    assert (trace.hex, trace.duration_ms) == (SHORT, approx(440, abs=0.01))
    (trace,) = traces(send("--hex", SHORT, "--invert", rate_hz=48000), 48000)
    assert int(trace.hex, 16) == int(SHORT, 16) ^ (2 ** 112 - 1)


def test_flipped_bits_are_the_only_wrong_ones(send):
    (trace,) = traces(send("--flip-bits", "1,40", "--flip-bits", 144, rate_hz=48000), 48000)
    assert int(trace.hex, 16) ^ int(DEFAULT, 16) == 1 << 143 | 1 << 104 | 1


def test_the_default_is_inside_the_mask_and_a_spur_has_its_level(send):
    offsets_hz, level_dbc = held_spectrum_dbc(send(rate_hz=128000), 128000, -6)
    for from_hz, limit_dbc in (3e3, -20), (7e3, -30), (12e3, -35), (24e3, -40):
        assert level_dbc[abs(offsets_hz) >= from_hz].max() < limit_dbc - 5
    samples = send("--spur-dbc", -30, "--spur-offset", "-40k", rate_hz=128000)
    offsets_hz, level_dbc = held_spectrum_dbc(samples, 128000, -6)
    assert level_dbc[offsets_hz == -40e3] == approx(-30, abs=0.1)


def test_the_oscillator_has_the_stability_asked_for(send):
    samples = send("--count", 18, "--period", 0.6, "--drift-ppb", 30, "--residual-ppb", 5,
                   "--short-term-ppb", 1, rate_hz=16000)
    bursts = traces(samples, 16000)
    minutes = np.array([burst.time_s for burst in bursts]) / 60
    f2, f3 = (np.array([burst.frequency_hz(first, first + 39) for burst in bursts]) / CARRIER_HZ
              for first in (23, 63))
    line = np.polyfit(minutes, f2, 1)
    assert np.std(f2 - np.polyval(line, minutes)) == approx(5e-9, rel=0.001)
    drift_between_windows = 30e-9 * 0.1 / 60
    short_term = np.sqrt(np.mean((f3 - f2 - drift_between_windows) ** 2) / 2)
    assert short_term == approx(1e-9, rel=0.001)
    assert np.polyfit(minutes[::2], f2[::2], 1)[0] == approx(30e-9, rel=0.001)


def test_noise_is_white_and_gaussian_at_the_density_asked_for(send):
    samples = send("--cn0", 55, "--power-dbfs", -20, "--delay", 4, rate_hz=48000, margin_s=None)
    noise = samples[:4 * 48000].astype(complex)
    power = np.mean(abs(noise) ** 2)
    assert -20 - 10 * np.log10(power / 48000) == approx(55, abs=0.05)
    assert np.mean(abs(noise) ** 4) / power ** 2 == approx(2, abs=0.03)
    assert abs(np.mean(noise ** 2)) < 0.01 * power
    correlation = abs(np.fft.ifft(abs(np.fft.fft(noise)) ** 2))
    assert correlation[1:].max() < 0.012 * correlation[0]


def test_the_seed_decides_the_noise_and_the_level_leaves_it_room(send):
    first, again, other = (send("--cn0", 30, "--seed", seed, rate_hz=48000) for seed in (5, 5, 6))
    assert np.array_equal(first, again) and not np.array_equal(first, other)
    assert 0.5 < abs(first).max() < 1


@pytest.mark.parametrize("name, kind, zero, scale", [
    ("a.cu8", np.uint8, 127.5, 127.5), ("a.cs8", np.int8, 0, 128), ("a.cs16", np.int16, 0, 32768)])
def test_the_name_chooses_the_format(tx406, send, tmp_path, name, kind, zero, scale):
    tx406("--rate", "16k", "--output", tmp_path / name)
    values = (np.fromfile(tmp_path / name, kind) - zero) / scale
    assert abs(values - send(rate_hz=16000, margin_s=None).view(np.float32)).max() < 1.1 / scale


def test_sigmf_says_where_the_samples_are(tx406, tmp_path):
    tx406("--rate", "48k", "--center", "406.03M", "--output", tmp_path / "a.sigmf-data")
    meta = json.loads((tmp_path / "a.sigmf-meta").read_text())
    assert meta["global"]["core:sample_rate"] == 48000
    (trace,) = traces(np.fromfile(tmp_path / "a.sigmf-data", np.complex64), 48000)
    assert meta["captures"][0]["core:frequency"] + trace.offset_hz == approx(CARRIER_HZ, abs=0.01)


def test_bursts_follow_the_designed_periods_after_a_delay(send):
    samples = send("--count", 3, "--delay", 50, rate_hz=16000, margin_s=None)
    starts = [start_s for _, start_s in split_bursts(samples, 16000)]
    assert starts[0] == approx(50, abs=0.01)
    first, second = np.diff(starts)
    assert 47.5 < first < 52.5 and 47.5 < second < 52.5 and abs(first - second) > 1


def test_an_elt_dt_sends_every_five_seconds_and_then_cancels(send):
    samples = send("--protocol", "elt_dt_location_test", "--country", 201, "--count", 3, "--cancel",
                   rate_hz=16000)
    bursts = traces(samples, 16000)
    assert np.diff([burst.time_s for burst in bursts]) == approx([4.9, 4.9, 4] + [10] * 9, abs=1e-3)
    bits = [f"{int(burst.hex, 16):0144b}" for burst in bursts]
    cancels = [word[66:85] == "1111110101111111010" for word in bits]
    assert cancels == [False] * 3 + [True] * 10
    assert len({word[:66] for word in bits}) == 1
