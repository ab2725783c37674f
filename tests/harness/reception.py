"""Hard cases for the receiver, and the count of what it made of them.

The tests play a few bursts of each case, and the benchmark plays many.
"""

import dataclasses
import os
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from signals import Burst, Capture, Tone, random_burst, random_message, scan, scan_samples
from signals.messages import BCH2_GENERATOR, protect, to_hex

Program = str | os.PathLike
Record = dict[str, Any]

CENTER_HZ = 406.05e6
LEVEL_DBFS = -50.0
SPACING_S = 0.8


@dataclasses.dataclass
class Tally:
    sent: int = 0
    right: int = 0  # decoded, with every bit right
    wrong: int = 0  # decoded, with some other message
    extra: int = 0  # records where no burst was sent, or a second one for a burst
    records: list[Record] = dataclasses.field(default_factory=list, repr=False)

    @property
    def share(self) -> float:
        return self.right / self.sent


def is_record_of(record: Record, burst: Burst, center_hz: float) -> bool:
    return (abs(record["offset_s"] - burst.start_s) < 0.3
            and abs(record["offset_hz"] + center_hz - burst.frequency_hz) < 150)


def tally(records: list[Record], counted: list[Burst], others: Iterable[Burst] = (),
          center_hz: float = CENTER_HZ) -> Tally:
    result = Tally(sent=len(counted), records=records)
    unheard = sorted([*counted, *others], key=lambda burst: burst.start_s)
    wanted = set(counted)
    for record in records:
        burst = next((each for each in unheard if is_record_of(record, each, center_hz)), None)
        if burst:
            unheard.remove(burst)
        result.extra += burst is None
        if record["status"] == "decoded":
            is_right = burst is not None and record["hex"] == burst.hex
            result.right += is_right and burst in wanted
            result.wrong += not is_right
    return result


def long_burst(rng: np.random.Generator, slot: int, width_hz: float = 5e3, **fixed: Any) -> Burst:
    drawn = {
        "hex": random_message(rng),
        "start_s": 1 + slot * SPACING_S + rng.uniform(0, 0.1),
        "frequency_hz": CENTER_HZ + rng.uniform(-width_hz, width_hz),
        "power_dbfs": LEVEL_DBFS,
    }
    return random_burst(rng, **(drawn | fixed))


def play(program: Program, bursts: list[Burst], cn0_dbhz: float, seed: int, rate_hz: float = 16e3,
         others: Iterable[Burst | Tone] = ()) -> Tally:
    others = list(others)
    capture = Capture([*bursts, *others], bursts[-1].start_s + 1.5, rate_hz, CENTER_HZ, cn0_dbhz,
                      LEVEL_DBFS, seed=seed)
    return tally(scan(program, capture), bursts, [b for b in others if isinstance(b, Burst)])


def white_noise(program: Program, count: int, cn0_dbhz: float, seed: int = 1,
                draw: Callable[[np.random.Generator], dict[str, Any]] = lambda rng: {}) -> Tally:
    rng = np.random.default_rng(seed)
    return play(program, [long_burst(rng, i, **draw(rng)) for i in range(count)], cn0_dbhz, seed)


def doppler(program: Program, count: int, seed: int = 2) -> Tally:
    return white_noise(program, count, 36, seed,
                       lambda rng: {"drift_hz_per_s": rng.uniform(-100, 100)})


def eight_at_once(program: Program, count: int, seed: int = 3) -> Tally:
    rng = np.random.default_rng(seed)
    bursts = [long_burst(rng, slot, frequency_hz=CENTER_HZ + 3e3 * (k - 3.5) + rng.uniform(-9, 9),
                         power_dbfs=LEVEL_DBFS + rng.uniform(-3, 3))
              for slot in range(count // 8) for k in range(8)]
    return play(program, bursts, 45, seed, 48e3)


def under_a_stronger(program: Program, count: int, seed: int = 4) -> Tally:
    rng = np.random.default_rng(seed)
    weak = [long_burst(rng, 2 * slot) for slot in range(count)]
    strong = [long_burst(rng, 0, start_s=burst.start_s + rng.uniform(-0.3, 0.3),
                         frequency_hz=burst.frequency_hz + rng.choice([-12e3, 12e3]),
                         power_dbfs=LEVEL_DBFS + 30) for burst in weak]
    return play(program, weak, 45, seed, 96e3, strong)


def among_carriers(program: Program, count: int, seed: int = 5) -> Tally:
    rng = np.random.default_rng(seed)
    tones = [Tone(CENTER_HZ + offset_hz, LEVEL_DBFS + 20) for offset_hz in (0, 3100, -6000)]
    bursts = [long_burst(rng, slot, frequency_hz=CENTER_HZ + 3100 + rng.choice([-1700, 1700]))
              for slot in range(count)]
    return play(program, bursts, 40, seed, 16e3, tones)


def too_strong(program: Program, count: int, power_dbfs: float, sample_format: str,
               seed: int = 6) -> Tally:
    """100 dB-Hz into a dongle's rate and tuning. Above 0 dBFS, its converter clips."""
    rng = np.random.default_rng(seed)
    bursts = [long_burst(rng, slot, 45e3, power_dbfs=power_dbfs) for slot in range(count)]
    capture = Capture(bursts, bursts[-1].start_s + 0.8, 1.024e6, 405.922e6, 100, power_dbfs,
                      seed=seed)
    return tally(scan(program, capture, sample_format=sample_format), bursts, center_hz=405.922e6)


def moved(message: str, rng: np.random.Generator) -> str:
    """The same beacon a few seconds of arc away: the smallest change that a message can have."""
    bits = [*f"{int(message, 16):0144b}"]
    index = rng.choice([120, 121, 130, 131])
    bits[index] = "10"[int(bits[index])]
    return to_hex("".join(bits[:106]) + protect("".join(bits[106:132]), BCH2_GENERATOR))


def heard_four_times(program: Program, rounds: int, moving: bool = False, seed: int = 7) -> Tally:
    """Twenty beacons on one channel at 26.5 dB-Hz. Counts beacons; a moving one, at its last."""
    total = Tally()
    for round_ in range(rounds):
        rng = np.random.default_rng([seed, round_])
        beacons = [long_burst(rng, slot, 1e3) for slot in range(20)]
        bursts = [dataclasses.replace(
            beacon, start_s=beacon.start_s + hearing * 20 * SPACING_S,
            frequency_hz=beacon.frequency_hz + rng.normal(0, 1),
            carrier_phase_rad=rng.uniform(0, 2 * np.pi),
            hex=moved(beacon.hex, rng) if moving and hearing == 3 else beacon.hex)
            for hearing in range(4) for beacon in beacons]
        result = play(program, bursts, 26.5, seed + 100 * round_)
        heard = {record["hex"] for record in result.records if record["status"] == "decoded"}
        total.sent += len(beacons)
        total.right += sum(burst.hex in heard for burst in bursts[-20:])
        total.wrong += result.wrong
        total.extra += result.extra
    return total


def interference(rng: np.random.Generator, seconds: int, rate_hz: float) -> Iterator[np.ndarray]:
    """Noise with keyed carriers, FM and impulses, a second at a time."""
    count = round(rate_hz)
    t = np.arange(count) / rate_hz

    def carrier(phase_rad: np.ndarray | float, on: np.ndarray) -> np.ndarray:
        amplitude = 10**((rng.uniform(30, 70) - 10 * np.log10(rate_hz)) / 20)
        turns = rng.uniform(-0.4, 0.4) * rate_hz * t
        return amplitude * on * np.exp(1j * (2 * np.pi * turns + phase_rad))

    for _ in range(seconds):
        block = rng.standard_normal(2 * count).view(complex) / np.sqrt(2)
        block += carrier(0, np.sin(2 * np.pi * 10**rng.uniform(-0.2, 2.7) * t) > rng.uniform(-1, 1))
        start_s = rng.uniform(0, 0.4)
        voice = sum(rng.uniform(0, 1.5) * np.sin(2 * np.pi * rng.uniform(150, 1500) * t)
                    for _ in range(rng.integers(1, 5)))
        block += carrier(voice * (t > start_s + rng.uniform(0, 0.25)),
                         (t > start_s) & (t < start_s + rng.uniform(0.3, 0.6)))
        block[rng.integers(count, size=rng.integers(30))] += 10**rng.uniform(0.5, 3)
        yield block * 1e-3


def no_beacon(program: Program, seconds: int, hostile: bool, rate_hz: float,
              seed: int = 8) -> list[Record]:
    noise = Capture([], seconds, rate_hz, cn0_dbhz=30, level_dbfs=LEVEL_DBFS, seed=seed)
    rng = np.random.default_rng(seed)
    blocks = interference(rng, seconds, rate_hz) if hostile else noise.blocks()
    return scan_samples(program, blocks, "--rate", rate_hz, "--center", CENTER_HZ)
