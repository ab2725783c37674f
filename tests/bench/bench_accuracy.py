"""How far the measurements are from the truth, and how often their intervals hold it."""

import sys

import numpy as np

from harness import Program
from signals import Trials, goals, random_burst, run_trials
from signals.series import run_series

RX406 = Program("rx406")
BURSTS = int(sys.argv[1]) if len(sys.argv) > 1 else 100
SHAPES = ("half_cosine", "gaussian", "critically_damped", "ringing")
LEVELS_DBHZ = (35, 40, 50, 60, 70, 80, 90)
CHANNELS_HZ = (406.025e6, 406.028e6, 406.031e6, 406.037e6, 406.040e6, 406.076e6)
LEAST_COVERAGE = 0.9


def row(name: str, cells: list, form: str = "") -> None:
    print(f"{name:32}" + "".join(f"{format(cell, form):>12}" for cell in cells))


def trials_at(cn0_dbhz: float, seed: int, **fixed: str) -> Trials:
    rng = np.random.default_rng(seed)
    bursts = [random_burst(rng, frequency_hz=rng.choice(CHANNELS_HZ) + rng.uniform(-900, 900),
                           **fixed) for _ in range(BURSTS)]
    return run_trials(RX406, bursts, cn0_dbhz=cn0_dbhz, seed=seed)


def accuracy() -> bool:
    print(f"\nThe bound on 95 % of errors at 80 dB-Hz and 256 kS/s, {BURSTS} bursts a shape")
    runs = [trials_at(80, seed, edge=shape) for seed, shape in enumerate(SHAPES)]
    row("", ["laboratory", "goal", *(shape.split("_")[-1] for shape in SHAPES)])
    met = True
    for goal in goals.GOALS:
        bounds = [np.percentile(run.errors(*goal.keys), 95) for run in runs]
        row(goal.name, [goal.laboratory, goal.ours, *bounds], ".3g")
        met &= all(bound <= goal.ours for bound in bounds)
    return met


def coverage() -> bool:
    runs = [trials_at(level, seed=level) for level in LEVELS_DBHZ]
    print(f"\nHow often the stated interval holds the truth, {BURSTS} bursts a level")
    row("C/N0, dB-Hz", LEVELS_DBHZ)
    for goal in goals.GOALS:
        row(goal.name, [run.coverage(*goal.keys) for run in runs], ".0%")
    row("Good bursts failed", [sum(map(bool, run.failed_lines())) for run in runs])
    row("Bursts not found", [run.records.count({}) for run in runs])

    print("\nThe median stated uncertainty")
    row("C/N0, dB-Hz", LEVELS_DBHZ)
    for goal in goals.GOALS:
        row(goal.name, [np.nanmedian(run.uncertainties(*goal.keys)) for run in runs], ".2g")
    return all(run.coverage(*goal.keys) >= LEAST_COVERAGE for run in runs for goal in goals.GOALS)


def series() -> bool:
    print("\nErrors over 19 bursts, with the receiver 12 ppm off and drifting 40 ppb a minute")
    row("", ["slope/min", "residual", "period, s"])
    row("Goal", [goals.SLOPE_PER_MIN, goals.RESIDUAL, goals.PERIOD_S], ".1e")
    met = True
    for cn0_dbhz, pilot_dbc in (80, -20), (65, -20):
        errors = run_series(RX406, 64e3, cn0_dbhz, pilot_dbc)
        row(f"Bursts {cn0_dbhz}, pilot {cn0_dbhz + pilot_dbc} dB-Hz",
            [errors.slope_per_min, errors.residual, errors.period_s], ".1e")
        met &= (errors.slope_per_min <= goals.SLOPE_PER_MIN and errors.residual <= goals.RESIDUAL
                and errors.period_s <= goals.PERIOD_S)
    return met


if __name__ == "__main__":
    sys.exit(0 if all([accuracy(), coverage(), series()]) else "A goal was missed.")
