"""What the receiver hears: the decode curve against the limit, and the hard cases.

Usage: PYTHONPATH=tests python3 tests/bench/bench_sensitivity.py [SCALE]

SCALE multiplies the number of bursts and the length of the empty hours.
"""

import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from harness import Program, reception
from signals import Burst, Capture, random_message

RX406 = Program("rx406")
LEVELS_DBHZ = [26, 27, 28, 28.5, 29, 29.5, 30, 31, 32, 34]
CURVE_WIDTH = 50


def limit_curve():
    """Perfect synchronisation, and always the likeliest word, for a burst with nominal figures."""
    burst = Burst(random_message(np.random.default_rng(1)), 0, 406.05e6, power_dbfs=0)
    data = Capture([burst], 0.52).samples()[round(0.16 * 256e3):]
    bit_energy = np.mean(data.imag**2) / burst.bit_rate_bps
    ratios = [bit_energy * 10**(level / 10) for level in LEVELS_DBHZ]
    return [float(share) for share in Program("tests/bench/limit")(*ratios).stdout.split()]


def ninety_percent_dbhz(shares):
    return np.interp(0.9, np.maximum.accumulate(shares), LEVELS_DBHZ)


def draw(tallies, limits):
    print("Long messages in white noise: # decoded with every bit right, | the limit")
    print(f"dB-Hz {'':{CURVE_WIDTH + 1}} decoded   limit  wrong")
    for level, tally, limit in zip(LEVELS_DBHZ, tallies, limits):
        bar = [*("#" * round(CURVE_WIDTH * tally.share)).ljust(CURVE_WIDTH + 1)]
        bar[round(CURVE_WIDTH * limit)] = "|"
        print(f"{level:5.1f} {''.join(bar)} {tally.share:7.1%} {limit:7.1%} "
              f"{tally.wrong:3} of {tally.sent}")
    print(f"90 % at {ninety_percent_dbhz([tally.share for tally in tallies]):.1f} dB-Hz; "
          f"the limit is {ninety_percent_dbhz(limits):.1f}\n")


def overloads(tally):
    return sum(any(warning["code"] == "overload" for warning in record.get("warnings", []))
               for record in tally.records)


def main():
    scale = float(sys.argv[1]) if len(sys.argv) > 1 else 1
    many, some, few, hour = (max(8, round(count * scale)) for count in (1000, 200, 24, 3600))
    rounds = max(1, round(15 * scale))
    with ThreadPoolExecutor(2) as pool:
        hostile = pool.submit(reception.no_beacon, RX406, hour, True, 32e3)
        quiet = pool.submit(reception.no_beacon, RX406, hour, False, 128e3)
        curve = [pool.submit(reception.white_noise, RX406, many, level, seed)
                 for seed, level in enumerate(LEVELS_DBHZ, 100)]
        cases = {name: (least, pool.submit(case, RX406, *arguments))
                 for name, least, case, *arguments in [
            ("Heard four times at 26.5 dB-Hz", 0.9, reception.heard_four_times, rounds),
            ("The same, moving at the fourth", 0, reception.heard_four_times, rounds, True),
            ("Doppler drift", 0.9, reception.doppler, some),
            ("Eight at once", 0.9, reception.eight_at_once, 2 * some),
            ("Under one 30 dB stronger", 0.9, reception.under_a_stronger, some),
            ("Among steady carriers", 0.9, reception.among_carriers, some),
            ("100 dB-Hz", 1, reception.too_strong, few, -6, "cf32"),
            ("Four times past full scale", 1, reception.too_strong, few, 12, "cu8"),
        ]}
    tallies = dict(zip(LEVELS_DBHZ, (each.result() for each in curve)))
    draw(list(tallies.values()), limit_curve())
    rows = [("White noise at 30 dB-Hz", 0.9, tallies[30]),
            ("White noise at 34 dB-Hz", 0.99, tallies[34]),
            *((name, least, future.result()) for name, (least, future) in cases.items())]
    print(f"{'':32}  sent  decoded  needed  wrong  extra  overload")
    for name, least, tally in rows:
        print(f"{name:32} {tally.sent:5} {tally.share:8.1%} {least:7.0%} {tally.wrong:6} "
              f"{tally.extra:6} {overloads(tally):9}")
    worst = max(tally.wrong / tally.sent for tally in tallies.values())
    print(f"Wrong messages at the worst level: {1000 * worst:.1f} in 1,000 (at most 1)")
    messages = 0
    for name, future in ("noise", quiet), ("keyed carriers, FM and impulses", hostile):
        found = sum("hex" in record for record in future.result())
        messages += found
        print(f"{hour} s of {name}: {found} messages, {len(future.result())} records")
    return int(worst > 1e-3 or messages > 0 or any(t.share < least for _, least, t in rows))


if __name__ == "__main__":
    sys.exit(main())
