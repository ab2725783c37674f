"""What comes out of an FM receiver that is tuned to a beacon."""

import wave
from pathlib import Path

import numpy as np

from signals import Burst, Capture

IF_RATE_HZ = 96e3
IF_WIDTH_HZ = 14e3


def fm_audio(bursts: list[Burst], rate_hz: int, cn0_dbhz: float, deemphasis_us: float = 0,
             speech_band: bool = False, gain: float = 1, seed: int = 0) -> np.ndarray:
    """A discriminator and the filters after it. A `gain` above 1 clips, and below 0 inverts."""
    duration_s = np.ceil(bursts[-1].start_s + 0.8)
    capture = Capture(bursts, duration_s, IF_RATE_HZ, cn0_dbhz=cn0_dbhz,
                      level_dbfs=bursts[0].power_dbfs, seed=seed)
    spectrum = np.fft.fft(capture.samples())
    hz = np.fft.fftfreq(len(spectrum), 1 / IF_RATE_HZ)
    narrow = np.fft.ifft(spectrum / np.sqrt(1 + (2 * hz / IF_WIDTH_HZ)**12))
    count = round(duration_s * rate_hz)
    spectrum = np.fft.rfft(np.angle(narrow * np.roll(narrow, 1).conj()))[:count // 2 + 1]
    s = 2j * np.pi * np.arange(len(spectrum)) / duration_s
    spectrum /= 1 + s * deemphasis_us * 1e-6
    spectrum *= s / (s + 2 * np.pi * 10)  # a sound card passes no DC
    if speech_band:
        low, high = s / (2 * np.pi * 300), s / (2 * np.pi * 3000)
        spectrum *= low**2 / (low**2 + 1.414 * low + 1) / (high**2 + 1.414 * high + 1)
    sound = np.fft.irfft(spectrum, count)
    data = sound[round((bursts[0].start_s + 0.2) * rate_hz):][:round(0.2 * rate_hz)]
    return np.clip(sound * gain * 0.9 / np.abs(data).max(), -1, 1)


def write_wav(path: Path, sound: np.ndarray, rate_hz: int) -> Path:
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate_hz, 0, "NONE", ""))
        file.writeframes(np.rint(sound * 32767).astype("<i2").tobytes())
    return path
