"""What the receiver hears, and what it does not invent. The benchmark plays more of each case."""

import dataclasses

import numpy as np
import pytest

from harness import reception
from harness.reception import CENTER_HZ, LEVEL_DBFS, long_burst, play, white_noise
from signals import Capture, random_message, scan, scan_samples, to_bits
from signals.messages import to_hex

statistics = pytest.mark.plain_only


def assert_all_heard(tally):
    assert (tally.right, tally.wrong, tally.extra) == (tally.sent, 0, 0)


def warnings_of(record):
    return {warning["code"] for warning in record.get("warnings", [])}


def flipped(message, *numbers):
    bits = to_bits(message)
    bits[[number - 1 for number in numbers]] ^= 1
    return to_hex("".join(map(str, bits)))


@statistics
def test_nine_in_ten_decode_at_30_dbhz(rx406):
    """A decibel less gives six in ten."""
    tally = white_noise(rx406, 150, 30)
    assert tally.share >= 0.9
    assert (tally.wrong, tally.extra) == (0, 0)


@statistics
def test_a_burst_too_weak_to_read_is_neither_guessed_nor_failed(rx406):
    tally = white_noise(rx406, 60, 27)
    assert (tally.wrong, tally.extra) == (0, 0)
    assert len(tally.records) >= 50
    for record in tally.records:
        assert record["verdict"] != "fail"
        assert ("hex" in record) == ("message" in record) == (record["status"] != "undecoded")


@statistics
def test_wrong_unprotected_bits_come_with_a_warning(rx406):
    tally = white_noise(rx406, 40, 29.5, draw=lambda rng: {"hex": random_message(rng, long=False)})
    wrong = [record for record in tally.records
             if record["status"] == "decoded" and int(record["hex"], 16) % 64 != 0b010000]
    assert wrong and all("unsure_bits" in warnings_of(record) for record in wrong)


def test_four_hearings_are_combined(rx406):
    tally = reception.heard_four_times(rx406, 1)
    assert tally.share >= 0.9
    assert (tally.wrong, tally.extra) == (0, 0)


@statistics
def test_combining_hides_no_change_of_position(rx406):
    assert reception.heard_four_times(rx406, 1, moving=True).wrong == 0


@statistics
def test_a_weak_beacon_is_not_taken_for_its_strong_twin(rx406):
    """The same frequency, and the closest message that the code allows."""
    rng = np.random.default_rng(1)
    bursts = []
    for slot in range(0, 60, 2):
        first = long_burst(rng, slot, power_dbfs=LEVEL_DBFS + 15)
        bursts += [first, dataclasses.replace(
            first, hex=reception.moved(first.hex, rng), start_s=first.start_s + 0.8,
            power_dbfs=LEVEL_DBFS)]
    assert play(rx406, bursts, 27, 1).wrong == 0


@pytest.mark.parametrize("case, count", [
    (reception.doppler, 12),
    (reception.eight_at_once, 16),
    (reception.under_a_stronger, 4),
    (reception.among_carriers, 8),
])
def test_hard_channels(rx406, case, count):
    assert_all_heard(case(rx406, count))


def test_phase_noise_is_followed(rx406):
    assert_all_heard(white_noise(rx406, 12, 38, draw=lambda rng: {"phase_walk_rad": 2.0}))


def test_a_step_in_the_noise_makes_no_record_and_hides_none(rx406):
    rng = np.random.default_rng(1)
    bursts = [long_burst(rng, slot) for slot in range(6)]
    samples = Capture(bursts, 7, 16e3, cn0_dbhz=50, level_dbfs=LEVEL_DBFS).samples()
    noise = Capture([], 7, 16e3, cn0_dbhz=36, level_dbfs=LEVEL_DBFS, seed=1).samples()
    samples += noise * (np.arange(len(noise)) // 7000 % 2)
    assert_all_heard(reception.tally(scan_samples(rx406, [samples], "-s", 16e3), bursts))


@pytest.mark.parametrize("power_dbfs, sample_format", [(-6, "cf32"), (12, "cu8")])
def test_a_very_strong_burst_is_one_record(rx406, power_dbfs, sample_format):
    tally = reception.too_strong(rx406, 2, power_dbfs, sample_format)
    assert_all_heard(tally)
    assert {"overload" in warnings_of(record) for record in tally.records} == {power_dbfs > 0}


def test_clipping_at_a_fraction_of_the_rate_fails_no_good_beacon(rx406):
    rng = np.random.default_rng(1)
    bursts = [long_burst(rng, slot, frequency_hz=CENTER_HZ + hz, power_dbfs=12)
              for slot, hz in enumerate([16e3, 8e3, -4e3])]
    records = scan(rx406, Capture(bursts, 3.4, 64e3, cn0_dbhz=95, level_dbfs=12),
                   sample_format="cu8")
    assert_all_heard(reception.tally(records, bursts))
    assert "fail" not in [record["verdict"] for record in records]


@statistics
def test_two_clipped_bursts_make_no_third(rx406):
    rng = np.random.default_rng(1)
    strong = [long_burst(rng, slot, power_dbfs=12) for slot in range(6)]
    weak = [long_burst(rng, slot, frequency_hz=burst.frequency_hz - 12e3, power_dbfs=2)
            for slot, burst in enumerate(strong)]
    records = scan(rx406, Capture(strong + weak, 6, 128e3, cn0_dbhz=100, level_dbfs=12),
                   sample_format="cs16")
    assert_all_heard(reception.tally(records, strong, weak))


def test_an_image_makes_no_record(rx406):
    burst = long_burst(np.random.default_rng(1), 0, frequency_hz=CENTER_HZ + 9e3)
    samples = Capture([burst], 2, 48e3, cn0_dbhz=85, level_dbfs=LEVEL_DBFS).samples()
    records = scan_samples(rx406, [samples + 0.1 * samples.conj()], "-s", 48e3)
    assert_all_heard(reception.tally(records, [burst]))


@pytest.mark.plain_only
def test_noise_gives_no_record(rx406):
    assert reception.no_beacon(rx406, 20, False, 128e3) == []


def test_a_silent_converter_gives_nothing(rx406, tmp_path):
    path = tmp_path / "idle_405.922M_1024k.cu8"
    path.write_bytes(bytes([127]) * 3_000_000)
    result = rx406("scan", "--json", path)
    assert result.stdout == "" and "carrier" not in result.stderr


@pytest.mark.plain_only
def test_interference_gives_no_message(rx406):
    assert [r for r in reception.no_beacon(rx406, 20, True, 32e3) if "hex" in r] == []


@pytest.mark.plain_only
def test_broken_beacons_decode(rx406):
    def corner(rng):
        deviation_rad, edge_us = rng.choice([0.7, 1.5]), rng.choice([20, 500])
        return {"phase_positive_rad": deviation_rad, "phase_negative_rad": -deviation_rad,
                "rise_time_us": edge_us, "fall_time_us": edge_us,
                "bit_rate_bps": rng.choice([388, 412]), "carrier_ms": rng.choice([100, 250])}

    assert_all_heard(white_noise(rx406, 24, 70, draw=corner))


def test_a_clear_burst_decodes_at_a_bit_rate_a_tenth_off(rx406):
    rng = np.random.default_rng(1)
    rates_bps = [360, 380, 420, 440]
    bursts = [long_burst(rng, slot, bit_rate_bps=rate) for slot, rate in enumerate(rates_bps)]
    tally = play(rx406, bursts, 60, 1)
    assert_all_heard(tally)
    measured = [record["measurements"]["bit_rate_bps"]["value"] for record in tally.records]
    assert measured == pytest.approx(rates_bps, abs=0.1)


@pytest.mark.parametrize("cn0_dbhz", [36, 80])
def test_every_kind_of_frame(rx406, cn0_dbhz):
    rng = np.random.default_rng(1)
    messages = [random_message(rng, long, self_test) for long in (0, 1) for self_test in (0, 1)]
    messages.append(random_message(rng, self_test=True)[:28])
    bursts = [long_burst(rng, slot, hex=message, inverted=slot >= 5)
              for slot, message in enumerate(2 * messages)]
    tally = play(rx406, bursts, cn0_dbhz, 1)
    assert_all_heard(tally)
    for record, burst in zip(tally.records, bursts):
        assert record["inverted"] == burst.inverted
        assert record["message"]["self_test"] == burst.hex.startswith("FFFED0")


@pytest.mark.parametrize("bits, status", [
    ((40, 90, 101), "decoded"), ((120, 140), "decoded"), ((108, 119, 130, 141), "partial"),
    ((30, 47, 62, 88, 99), "undecoded"), ((20,), "undecoded"), ((3, 4, 17, 18, 19), "undecoded"),
])
def test_wrong_bits_in_a_strong_burst_are_the_beacons(rx406, bits, status):
    rng = np.random.default_rng(1)
    lawful = random_message(rng)
    sent = flipped(lawful, *bits)
    record, = play(rx406, [long_burst(rng, 0, hex=sent)], 60, 1).records
    assert (record["status"], record["raw_hex"], record["verdict"]) == (status, sent, "fail")
    if status == "decoded":
        assert (record["hex"], record["corrected_bits"]) == (lawful, len(bits))


def test_bursts_in_quick_succession_stay_apart(rx406):
    first = long_burst(np.random.default_rng(1), 0, start_s=0.5, frequency_hz=CENTER_HZ + 1e3)
    bursts = [dataclasses.replace(first, start_s=0.5 + 0.6 * k) for k in range(8)]
    assert_all_heard(play(rx406, bursts, 70, 1))


def test_a_burst_without_modulation_is_logged(rx406):
    burst = long_burst(np.random.default_rng(1), 0, hex="", carrier_ms=520)
    record, = play(rx406, [burst], 60, 1).records
    assert (record["status"], record["verdict"]) == ("undecoded", "fail")
    assert record["measurements"]["duration_ms"]["value"] == pytest.approx(520, abs=1)


@pytest.mark.parametrize("cn0_dbhz", [38, 80])
def test_a_recording_may_start_at_the_first_bit(rx406, cn0_dbhz):
    rng = np.random.default_rng(1)
    for _ in range(3):
        burst = long_burst(rng, 0, start_s=-0.16, carrier_ms=160)
        record, = scan(rx406, Capture([burst], 0.6, 32e3, cn0_dbhz=cn0_dbhz, level_dbfs=LEVEL_DBFS))
        assert record["hex"] == burst.hex
        assert "start_missed" in warnings_of(record)
        assert not {"carrier_ms", "duration_ms", "power_rise_ms"} & set(record["measurements"])


def test_a_recording_that_stops_in_the_second_field_gives_the_identity(rx406):
    burst = long_burst(np.random.default_rng(1), 0, start_s=0.2)
    record, = scan(rx406, Capture([burst], 0.66, 32e3, cn0_dbhz=60, level_dbfs=LEVEL_DBFS))
    assert (record["status"], record["hex"]) == ("partial", burst.hex[:28])
    assert record["verdict"] != "fail"
    assert "end_missed" in warnings_of(record)
