"""How far a homer's figures are from the truth, and how often their intervals hold it."""

import sys

import numpy as np

from harness import Program
from signals import Capture, scan
from signals.homer import Homer, Voice, random_homer

RX406 = Program("rx406")
TRIALS = int(sys.argv[1]) if len(sys.argv) > 1 else 40
KEYS = list(Homer().figures())
LEAST_COVERAGE = 0.9
CASES = {  # the C/N0 of the crest, the length and the sample rate
    "40 dB-Hz": (40, 5, 32e3), "45": (45, 5, 32e3), "50": (50, 5, 32e3), "60": (60, 5, 32e3),
    "80": (80, 5, 32e3), "80, 1.2 s": (80, 1.2, 32e3), "80, 20 kS/s": (80, 3, 20e3),
}


def row(name: str, cells: list, form: str = "") -> None:
    print(f"{name:24}" + "".join(f"{format(cell, form):>12}" for cell in cells))


def measure(signal: Homer | Voice, cn0_dbhz: float, duration_s: float, rate_hz: float,
            seed: int) -> list[dict]:
    capture = Capture([signal], duration_s, rate_hz, signal.frequency_hz + 1500, cn0_dbhz,
                      oversampling=2, seed=seed)
    return scan(RX406, capture, "--reference", "locked", verb="homer")


def trials(*case: float) -> np.ndarray:
    """The error and the stated uncertainty of each figure of each homer that was found."""
    rng = np.random.default_rng(int(sum(case)))
    found = []
    for seed in range(TRIALS):
        homer = random_homer(rng)
        for record in measure(homer, *case, seed)[:1]:
            assert record["sweep"] == ("up" if homer.upward else "down")
            readings = [record["measurements"].get(key, {}) for key in KEYS]
            found.append([(abs(reading.get("value", np.nan) - truth),
                           reading.get("uncertainty", np.nan))
                          for reading, truth in zip(readings, homer.figures().values())])
    return np.array(found).reshape(-1, len(KEYS), 2)


def table(title: str, columns: list, form: str) -> None:
    print(f"\n{title}")
    row("", list(CASES))
    for i, key in enumerate(KEYS):
        row(key, [column[i] for column in columns], form)


def main() -> int:
    runs = [trials(*case) for case in CASES.values()]
    coverages = [1 - np.mean(run[..., 0] > run[..., 1], axis=0) for run in runs]
    table(f"The bound on 95 % of errors, {TRIALS} random homers a column",
          [np.nanpercentile(run[..., 0], 95, axis=0) for run in runs], ".2g")
    row("Found", [len(run) / TRIALS for run in runs], ".0%")
    table("The median stated uncertainty", [np.nanmedian(run[..., 1], axis=0) for run in runs],
          ".2g")
    table("How often the stated interval holds the truth", coverages, ".0%")
    false = sum(bool(measure(Voice(121.5e6, seed), 70, 6, 16e3, seed)) for seed in range(TRIALS))
    print(f"\nSpeech taken for a homer: {false} of {TRIALS}")
    return 0 if np.min(coverages) >= LEAST_COVERAGE and false == 0 else 1


if __name__ == "__main__":
    sys.exit(main())
