"""Signals with known figures, for tests and benchmarks. Nothing here shares code with rx406.

    rng = numpy.random.default_rng(1)
    burst = Burst(random_message(rng), start_s=0.5, rise_time_us=200)
    capture = Capture([burst], duration_s=1.5, cn0_dbhz=60)
    record, = scan("build/rx406", capture)
    assert record["hex"] == burst.hex
    assert abs(record["measurements"]["symmetry"]["value"] - burst.figures().symmetry) < 0.01
"""

from .burst import Burst, Figures, random_burst
from .capture import Capture, Tone, encode
from .messages import random_message, to_bits, to_hex
from .scan import scan, scan_samples
from .shapes import EDGES, RAMPS
from .trials import Trials, run_trials

__all__ = [
    "Burst", "Capture", "EDGES", "Figures", "RAMPS", "Tone", "Trials", "encode", "random_burst",
    "random_message", "run_trials", "scan", "scan_samples", "to_bits", "to_hex",
]
