"""The accuracy that rx406 aims at: 95 % of errors, at 80 dB-Hz and 256 kS/s or more."""

from typing import NamedTuple


class Goal(NamedTuple):
    name: str
    keys: tuple[str, ...]
    laboratory: float
    ours: float


GOALS = (
    Goal("Frequency, Hz", ("frequency_hz", "frequency_s2_hz", "frequency_s3_hz"), 100, 0.01),
    Goal("Phase deviation, rad", ("phase_positive_rad", "phase_negative_rad"), 0.04, 0.004),
    Goal("Rise and fall time, us", ("rise_time_us", "fall_time_us"), 25, 2.5),
    Goal("Symmetry", ("symmetry",), 0.01, 0.001),
    Goal("Bit rate, bit/s", ("bit_rate_bps",), 0.6, 0.01),
    Goal("Carrier and total duration, ms", ("carrier_ms", "duration_ms"), 1, 0.1),
    Goal("Power rise time, ms", ("power_rise_ms",), 0.5, 0.1),
    Goal("Relative power, dB", ("power_dbfs",), 0.5, 0.05),
)

SLOPE_PER_MIN = 2e-11
RESIDUAL = 5e-11
PERIOD_S = 0.2e-3
