"""The shapes of phase edges and power ramps: curves that go from 0 to 1."""

import math

import numpy as np


class Shape:
    """A step that passes `anchor` at time 0 and takes one unit of time from `low` to `high`."""

    def __init__(self, x: np.ndarray, y: np.ndarray, low: float, anchor: float, high: float):
        self.x, self.y = x, y
        self.x = (x - self.crossing(anchor)) / (self.crossing(high) - self.crossing(low))

    def __call__(self, x: np.ndarray) -> np.ndarray:
        return np.interp(x, self.x, self.y, left=0.0, right=1.0)

    def crossing(self, level: float) -> float:
        """When the step first reaches `level`."""
        i = int(np.argmax(self.y >= level))
        return float(np.interp(level, self.y[i - 1:i + 1], self.x[i - 1:i + 1]))


def _ringing(x: np.ndarray, damping: float) -> np.ndarray:
    pitch = math.sqrt(1 - damping**2)
    return 1 - np.exp(-damping * x) * (np.cos(pitch * x) + damping / pitch * np.sin(pitch * x))


_U = np.linspace(0, 1, 4001)
_CURVES = {
    "half_cosine": (1 - np.cos(np.pi * _U)) / 2,
    "gaussian": np.array([(1 + math.erf(7 * (u - 0.5))) / 2 for u in _U]),
    "critically_damped": 1 - (1 + 16 * _U) * np.exp(-16 * _U),
    "ringing": _ringing(24 * _U, damping=0.55),  # overshoots by 13 % of the swing
    "ringing_long": _ringing(40 * _U, damping=0.3),  # by 37 %
    "linear": _U,
    "single_pole": 1 - np.exp(-13 * _U),
}

# Phase, timed from 5 % to 95 % of the swing.
EDGES = {name: Shape(_U, y, 0.05, 0.5, 0.95) for name, y in _CURVES.items()}

# Power, timed from 10 % to 90 %. All but the last are named for the shape of the amplitude.
RAMPS = {
    name: Shape(_U, y, 0.1, 0.9, 0.9)
    for name, y in {
        "half_cosine": _CURVES["half_cosine"]**2,
        "linear": _U**2,
        "single_pole": _CURVES["single_pole"]**2,
        "linear_power": _U,
    }.items()
}
USUAL_RAMPS = list(RAMPS)

# Amplitudes that come on in two stages.
RAMPS |= {
    name: Shape(_U, y**2, 0.1, 0.9, 0.9)
    for name, y in {
        "creeping": 0.85 * np.minimum(8 * _U, 1) + 0.15 * _U,
        "two_poles": 1 - 0.7 * np.exp(-80 * _U) - 0.3 * np.exp(-8 * _U),
        "pausing": np.interp(_U, [0, 0.125, 0.875, 1], [0, 0.4, 0.4, 1]),
    }.items()
}
