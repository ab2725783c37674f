"""Second-generation bursts, made by separate code and by someone else, through rx406 scan."""

import dataclasses
import json

import numpy as np
import pytest

from signals import Capture, Tone, random_burst, scan, scan_samples
from signals.gen2 import (CARRIER_HZ, PULSES, in_a_row, is_sent, random_spread_burst,
                          true_figures)

LOCKED = ("--reference", "locked")
RATE_HZ = 128e3


@pytest.fixture
def rng():
    return np.random.default_rng(18)


def lawful(rng, **figures):
    return random_spread_burst(rng, **{"frequency_hz": CARRIER_HZ + 700, "pulse": "rrc", **figures})


def all_sent(records, bursts):
    return len(records) == len(bursts) and all(map(is_sent, records, bursts))


def failed(record):
    return {key for key, measured in record["measurements"].items()
            if measured["verdict"] in ("fail", "marginal")}


def test_another_authors_recording_decodes(rx406, shared):
    recordings = shared / "recordings"
    listed = (recordings / "README.md").read_text()
    record, = rx406.json("scan", "--json", recordings / "second-generation.wav")
    assert record["generation"] == 2 and record["corrected_bits"] == 0
    assert f"`{record['hex']}`" in listed


@pytest.mark.plain_only
def test_every_form_decodes_at_38_dbhz(rx406, rng):
    bursts = in_a_row([random_spread_burst(rng, pulse=pulse, q_sign=sign,
                                           frequency_hz=CARRIER_HZ + rng.choice([-5e3, 5e3]))
                       for pulse in PULSES for sign in (1, -1)], 1.3)
    assert {burst.hex[0] for burst in bursts} == {"0", "8"}
    records = scan(rx406, Capture(bursts, 8.2, 96e3, cn0_dbhz=38))
    assert all_sent(records, bursts)
    assert not any(record.get("faults") for record in records)


@pytest.mark.plain_only
def test_a_burst_of_32_dbhz_decodes_after_some_quiet(rx406, rng):
    burst = random_spread_burst(rng, start_s=3.0)
    assert all_sent(scan(rx406, Capture([burst], 4.3, 80e3, cn0_dbhz=32)), [burst])


@pytest.mark.parametrize("rate_hz, center_hz, sample_format, figures", [
    (76.8e3, CARRIER_HZ, "cf32", {}),
    (100003, 406.04e6, "cs16", {"chip_rate_cps": 38405}),
    (512e3, 405.922e6, "cu8", {"frequency_hz": CARRIER_HZ - 18e3}),
    (96e3, 433.92e6, "cf32", {"frequency_hz": 433.923e6}),
    (200e3, CARRIER_HZ, "cf32", {"frequency_hz": CARRIER_HZ - 35e3}),  # found by its skirt
])
def test_any_capture_that_is_wide_enough(rx406, rng, rate_hz, center_hz, sample_format, figures):
    burst = lawful(rng, start_s=0.1, pulse="half-sine", power_dbfs=-20, **figures)
    capture = Capture([burst], 1.35, rate_hz, center_hz, 65, -20)
    records = scan(rx406, capture, sample_format=sample_format)
    assert all_sent(records, [burst])
    assert records[0]["offset_hz"] == pytest.approx(burst.frequency_hz - center_hz, abs=0.05)


@pytest.mark.parametrize("start_s, length_s, caveats", [
    (0, 1, set()), (-0.05, 1.5, {"start_missed"}), (0.3, 1.27, {"end_missed"})])
def test_a_recording_may_hold_no_more_than_the_burst(rx406, rng, start_s, length_s, caveats):
    burst = lawful(rng, start_s=start_s, pulse="half-sine")
    samples = Capture([burst], length_s, 96e3, cn0_dbhz=42).blocks()
    records = scan_samples(rx406, samples, "--rate", "96k")
    assert all_sent(records, [burst])
    assert caveats <= {warning["code"] for warning in records[0]["warnings"]}


def test_the_generation_and_the_band_can_leave_it_out(rx406, rng, tmp_path):
    path = Capture([lawful(rng, pulse="square")], 1.5, 80e3, cn0_dbhz=50).write(tmp_path / "a.cf32")
    for options, count in (("--generation=2", 1), ("--generation=1", 0), ("--band=-30k:-10k", 0)):
        assert len(rx406.json("scan", "--json", "-s", "80k", options, path)) == count


FAULTS = {
    "frequency_hz": CARRIER_HZ + 1300, "chip_rate_cps": 38401.5, "chip_drift_cps_per_s": 1.5,
    "iq_offset_chips": 0.47, "iq_imbalance_percent": -20, "evm_percent": 4, "duration_ms": 1003,
    "power_rise_ms": 0.8, "power_fall_ms": 0.7, "drift_hz_per_s": 30,
}


@pytest.mark.parametrize("figures", [{}, FAULTS], ids=["sound", "faulty"])
def test_figures_are_true_and_judged(rx406, rng, figures):
    burst = lawful(rng, **figures)
    tones = [Tone(406.045e6, -25), Tone(406.071e6, -20)]
    record, = scan(rx406, Capture([burst, *tones], 1.6, 160e3, 406.045e6, 85), *LOCKED)
    truths = true_figures(burst)
    for key, truth in truths.items():
        measured = record["measurements"][key]
        assert abs(measured["value"] - truth) <= measured["uncertainty"], key
    assert record["offset_s"] == pytest.approx(burst.time_s, abs=record["offset_uncertainty_s"])
    assert failed(record) == (set(truths) - {"power_dbfs"} if figures else set())
    assert {m["verdict"] for m in record["measurements"].values() if "limit" in m} <= {
        "pass", "fail"}


@pytest.mark.parametrize("pulse, verdict", [("half-sine", "pass"), ("square", "fail")])
def test_the_mask(rx406, rng, pulse, verdict):
    burst = lawful(rng, pulse=pulse, start_s=0.1)
    record, = scan(rx406, Capture([burst], 1.25, 400e3, cn0_dbhz=85))
    assert record["measurements"]["mask_margin_db"]["verdict"] == verdict


@pytest.mark.parametrize("wrong_bits, status", [(2, "decoded"), (9, "undecoded")])
def test_a_strong_bursts_wrong_bits_are_the_beacons(rx406, rng, wrong_bits, status):
    burst = lawful(rng, pulse="half-sine")
    errors = sum(1 << 20 * i for i in range(wrong_bits))
    damaged = dataclasses.replace(burst, hex=f"{int(burst.hex, 16) ^ errors:063X}")
    record, = scan(rx406, Capture([damaged], 1.6, 96e3, cn0_dbhz=70))
    assert (record["status"], record["verdict"]) == (status, "fail") and record["faults"]
    assert is_sent(record, burst) == (status == "decoded")
    assert not failed(record)


@pytest.mark.plain_only
@pytest.mark.parametrize("delay_s", [-0.2, 0.3, 0.8])
def test_stronger_neighbours_do_not_hide_a_burst(rx406, rng, delay_s):
    burst = lawful(rng, start_s=0.8, power_dbfs=-50, pulse="half-sine")
    first = random_burst(rng, start_s=0.8 + delay_s, frequency_hz=406.04e6, power_dbfs=-12)
    capture = Capture([burst, first, Tone(406.057e6, -15)], 2.5, RATE_HZ, CARRIER_HZ, 40, -50)
    records = sorted(scan(rx406, capture), key=lambda record: record["generation"])
    assert [record["generation"] for record in records] == [1, 2]
    assert records[0]["hex"] == first.hex and is_sent(records[1], burst)
    assert records[1]["verdict"] != "fail"


@pytest.mark.plain_only
@pytest.mark.parametrize("pulse", PULSES)
def test_a_strong_burst_makes_nothing_else(rx406, rng, tmp_path, pulse):
    capture = Capture([lawful(rng, pulse=pulse)], 1.8, RATE_HZ, cn0_dbhz=100)
    path = capture.write(tmp_path / "a.cf32")
    done = rx406("scan", "--json", "-s", "128k", "-f", "406.05M", path)
    assert [json.loads(line)["generation"] for line in done.stdout.splitlines()] == [2]
    assert "carrier of" not in done.stderr


@pytest.mark.plain_only
@pytest.mark.parametrize("delay_s", [-0.3, 0.2, 0.7])
def test_neither_generation_fails_the_other(rx406, rng, delay_s):
    burst = lawful(rng, start_s=0.6, power_dbfs=-20)
    first = random_burst(rng, start_s=0.6 + delay_s, frequency_hz=406.04e6, power_dbfs=-20)
    records = scan(rx406, Capture([burst, first], 2.3, 160e3, CARRIER_HZ, 85, -20), *LOCKED)
    assert [record["generation"] for record in records] == ([1, 2] if delay_s < 0 else [2, 1])
    assert [record["status"] for record in records] == ["decoded"] * 2
    assert [failed(record) for record in records] == [set(), set()]


@pytest.mark.plain_only
def test_impulses_do_not_hide_a_burst(rx406, rng):
    burst = random_spread_burst(rng, start_s=0.5, power_dbfs=-40)
    samples = Capture([burst], 1.8, 96e3, cn0_dbhz=38, level_dbfs=-40).samples()
    samples[rng.integers(len(samples), size=40)] += 3
    assert all_sent(scan_samples(rx406, [samples], "--rate", "96k"), [burst])


@pytest.mark.parametrize("duration_ms", [960, 1200])
def test_a_burst_of_the_wrong_length_fails(rx406, rng, duration_ms):
    burst = lawful(rng, pulse="half-sine", duration_ms=duration_ms)
    record, = scan(rx406, Capture([burst], 1.7, 80e3, cn0_dbhz=75))
    assert is_sent(record, burst) and failed(record) == {"duration_ms"}


@pytest.mark.plain_only
def test_overlapping_bursts_both_decode(rx406, rng):
    bursts = in_a_row([lawful(rng, pulse="half-sine") for _ in range(2)], 0.5)
    assert all_sent(scan(rx406, Capture(bursts, 2.1, 80e3, cn0_dbhz=60)), bursts)


def test_a_second_of_louder_noise_is_no_burst(rx406):
    samples = Capture([], 2, 80e3, cn0_dbhz=50).samples()
    samples[40000:120000] *= 3
    assert scan_samples(rx406, [samples], "--rate", "80k") == []


@pytest.mark.parametrize("chips", PULSES)
def test_tx406_sends_what_the_separate_generator_does(tx406, rng, chips):
    burst = lawful(rng, start_s=0, pulse=chips, power_rise_ms=0, power_fall_ms=0, q_sign=-1,
                   frequency_hz=CARRIER_HZ, chip_rate_cps=38401, chip_drift_cps_per_s=2,
                   iq_offset_chips=0.45, iq_imbalance_percent=10, drift_hz_per_s=0, phase_turns=0)
    sent = tx406("--hex", burst.hex, "--chips", chips, "--invert", "--chip-rate", 38401,
                 "--chip-drift", 2, "--iq-offset", 0.45, "--iq-imbalance", 10, "--power-rise-ms", 0,
                 "--power-dbfs", -12, "--delay", 0, "--rate", "80k", "-o", "-", binary=True).stdout
    error = np.frombuffer(sent, np.complex64)[:79990] - Capture([burst], 1, 80e3).samples()[:79990]
    assert np.sqrt(np.mean(np.abs(error[1:])**2)) < 0.003 * 10**(-12 / 20)


def test_tx406_refuses_the_other_generations_options(tx406):
    for options in ("--generation=2 --rise-us=100", "--evm=3"):
        assert " is for a " in tx406(*options.split(), "-o", "-", status=2).stderr


def test_tx406_adds_only_the_bch_to_51_digits(tx406, tmp_path):
    wrong_spare_bits = "0039823D32618658622811F0000000000003F0F004030680258"
    sent = tx406("--hex", wrong_spare_bits, "--rate", "80k", "-o", tmp_path / "a.cf32")
    assert wrong_spare_bits in sent.stderr
