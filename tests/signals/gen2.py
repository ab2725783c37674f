"""A second-generation burst (C/S T.018) with known figures, for a Capture."""

import dataclasses
import functools
import math

import numpy as np

from .messages import COUNTRIES, protect, to_bits, to_hex

CARRIER_HZ = 406.05e6
CHIPS = 38400
BCH_GENERATOR = 0x1C7EB85DF3C97
FIRST_CELLS = {  # cells 22 to 0 of I and of Q, for a normal burst and for a self-test
    False: ("00000000000000000000001", "00110101100000111111100"),
    True: ("10100101100100111110000", "01111001110100100101000"),
}
PULSES = ("half-sine", "rrc", "square")
RRC_REACH = 4  # chips
RRC_STEPS = 512  # in a chip


@functools.cache
def sequence(self_test: bool, arm: int) -> np.ndarray:
    """The chips as logic levels: c[n + 23] = c[n] xor c[n + 18]."""
    chips = [int(cell) for cell in reversed(FIRST_CELLS[self_test][arm])]
    for n in range(CHIPS - 23):
        chips.append(chips[n] ^ chips[n + 18])
    return np.array(chips)


@functools.cache
def _root_raised_cosine() -> np.ndarray:
    """From its middle outwards, as the transform of its spectrum, with a roll-off of 0.8."""
    f = (np.arange(900) + 0.5) / 1000
    spectrum = np.cos(np.pi / 2 * np.clip((f - 0.1) / 0.8, 0, 1))
    t = np.arange((RRC_REACH + 1) * RRC_STEPS) / RRC_STEPS
    return (np.cos(2 * np.pi * np.outer(t, f)) * spectrum).sum(axis=1) * 2 / 1000


def random_message(rng: np.random.Generator, self_test: bool = False) -> str:
    """The 63 digits of a test-coded PLB's general status. A self-test has no position."""

    def field(width: int, end: int = 0) -> str:
        return f"{rng.integers(end or 1 << width):0{width}b}"

    identity = f"{rng.integers(10000, 12000):016b}{field(14)}{rng.choice(COUNTRIES):010b}101"
    position = field(1) + field(7, 90) + field(15) + field(1) + field(8, 180) + field(15)
    status = field(6) + field(11, 2047) + field(10, 1023) + field(8) + "00" + field(3, 6) + "10"
    if self_test:
        position = "01111111000001111100000" + "011111111111110000011111"
        status = field(6) + "1" * 29 + "00" + field(3, 6) + "00"
    data = identity + position + "000" + field(44) + "010" + "1" * 14 + "0000" + status + "00"
    return to_hex(("10" if self_test else "00") + protect(data, BCH_GENERATOR))


@dataclasses.dataclass(frozen=True)
class SpreadBurst:
    hex: str  # 63 digits; leading bits of 10 choose the self-test sequences
    start_s: float = 0.3  # of the first chip, and of the ramp
    frequency_hz: float = CARRIER_HZ  # in the middle of the preamble
    power_dbfs: float = -12.0
    pulse: str = "half-sine"
    q_sign: int = 1
    chip_rate_cps: float = 38400.0  # in the middle of the burst
    chip_drift_cps_per_s: float = 0.0
    iq_offset_chips: float = 0.5
    iq_imbalance_percent: float = 0.0
    evm_percent: float = 0.0  # as random errors of the symbols' amplitudes
    duration_ms: float = 1000.0  # between the 90 % points; past the message, chips are random
    power_rise_ms: float = 0.2  # the amplitude moves in a straight line
    power_fall_ms: float = 0.2
    drift_hz_per_s: float = 0.0
    wobble_hz: float = 0.0  # the peak of a sine, of one cycle a second, in the frequency
    phase_turns: float = 0.0

    def _ramp_s(self, ms: float) -> float:
        return max(ms * 1e-3 / (math.sqrt(0.9) - math.sqrt(0.1)), 1e-9)

    @property
    def time_s(self) -> float:
        """Of the rising 90 % point."""
        return self.start_s + math.sqrt(0.9) * self._ramp_s(self.power_rise_ms)

    def extent_s(self) -> tuple[float, float]:
        fall_s = math.sqrt(0.9) * self._ramp_s(self.power_fall_ms)
        return self.start_s, self.time_s + self.duration_ms * 1e-3 + fall_s

    @functools.cached_property
    def _levels(self) -> list[np.ndarray]:
        """Of each arm, with RRC_REACH + 1 zeros in front."""
        bits = to_bits(self.hex)
        rng = np.random.default_rng(int(self.hex[-8:], 16))
        arms = []
        for arm in (0, 1):
            symbols = 1.0 - 2 * np.concatenate([np.zeros(25), bits[2 + arm::2]])
            errors = rng.standard_normal(150)
            symbols *= 1 + (errors - errors.mean()) / errors.std() * self.evm_percent / 100
            chips = np.repeat(symbols, 256) * (1 - 2 * sequence(bool(bits[0]), arm))
            arms.append(np.concatenate([np.zeros(RRC_REACH + 1), chips, rng.choice([-1, 1], 9999)]))
        return arms

    def _arm(self, arm: int, chips: np.ndarray) -> np.ndarray:
        whole = np.floor(chips)
        part = chips - whole
        index = whole.astype(int) + RRC_REACH + 1
        levels = self._levels[arm]
        if self.pulse == "square":
            return levels[index]
        if self.pulse == "half-sine":
            return levels[index] * math.sqrt(2) * np.sin(np.pi * part)
        pulse = _root_raised_cosine()
        steps = np.rint((part - 0.5) * RRC_STEPS).astype(int)
        return sum((levels[index + k] * pulse[np.abs(steps - k * RRC_STEPS)]
                    for k in range(-RRC_REACH, RRC_REACH + 1)), np.zeros(len(chips)))

    def baseband(self, t: np.ndarray, center_hz: float) -> tuple[np.ndarray, np.ndarray]:
        """The amplitude, and the phase in turns."""
        since = t - self.start_s
        chips = self.chip_rate_cps * since + self.chip_drift_cps_per_s / 2 * since * (since - 1)
        excess = self.iq_imbalance_percent / 200
        i = (1 + excess) * self._arm(0, chips)
        q = (1 - excess) * self._arm(1, chips - self.iq_offset_chips) * self.q_sign
        ramp = np.minimum(since / self._ramp_s(self.power_rise_ms),
                          (self.extent_s()[1] - t) / self._ramp_s(self.power_fall_ms))
        scale = 10**(self.power_dbfs / 20) / math.hypot(1 + excess, 1 - excess)
        aside = since - 1 / 12
        turns = ((self.frequency_hz - center_hz) * since + self.drift_hz_per_s / 2 * aside**2
                 - self.wobble_hz / (2 * np.pi) * np.cos(2 * np.pi * aside) + self.phase_turns)
        return scale * np.clip(ramp, 0, 1) * np.hypot(i, q), turns + np.arctan2(q, i) / (2 * np.pi)


def random_spread_burst(rng: np.random.Generator, **figures: float | str) -> SpreadBurst:
    """Any lawful form, up to 5 kHz off. `figures` override what is drawn."""
    drawn = SpreadBurst(
        random_message(rng, self_test=rng.random() < 0.5),
        start_s=rng.uniform(0.3, 0.4),
        frequency_hz=CARRIER_HZ + rng.uniform(-5e3, 5e3),
        pulse=PULSES[rng.integers(len(PULSES))],
        q_sign=int(rng.choice([-1, 1])),
        chip_rate_cps=38400 + rng.uniform(-0.5, 0.5),
        drift_hz_per_s=rng.uniform(-5, 5),
        phase_turns=rng.random(),
    )
    return dataclasses.replace(drawn, **figures)  # type: ignore[arg-type]


def true_figures(burst: SpreadBurst) -> dict[str, float]:
    """By their keys in a record."""
    t = np.linspace(0.027, 0.807, 400) - 1 / 12  # where a 40 ms window and its partner fit
    wobble = burst.wobble_hz * np.sinc(0.04) * (np.sin(2 * np.pi * (t + 1 / 6))
                                                - np.sin(2 * np.pi * t))
    own = ("frequency_hz", "chip_rate_cps", "chip_drift_cps_per_s", "iq_offset_chips",
           "iq_imbalance_percent", "evm_percent", "duration_ms", "power_rise_ms", "power_fall_ms")
    return {
        **{key: getattr(burst, key) for key in own},
        "power_dbfs": burst.power_dbfs + 10 * math.log10(1 + (burst.evm_percent / 100)**2),
        "frequency_change_hz": float(np.abs(wobble + burst.drift_hz_per_s / 6).max()),
        "preamble_chip_rate_cps": burst.chip_rate_cps - burst.chip_drift_cps_per_s * 5 / 12,
        "preamble_chip_drift_cps_per_s": burst.chip_drift_cps_per_s,
    }


def in_a_row(bursts: list[SpreadBurst], period_s: float) -> list[SpreadBurst]:
    """The same bursts, each a period later than the one before."""
    return [dataclasses.replace(burst, start_s=burst.start_s + i * period_s)
            for i, burst in enumerate(bursts)]


def is_sent(record: dict, burst: SpreadBurst) -> bool:
    """Whether the record has the burst's bits and its sequences."""
    sent = int(burst.hex, 16)
    return (int(record.get("hex", "0"), 16) == sent % (1 << 250)
            and record.get("self_test_codes", False) == bool(sent >> 251))
