"""tx406 keys the stand-in radio into the receiver: nominal passes, and a fault fails its line."""

import os

import pytest

from soapy_transmitter import Radio

TEST = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
HEX_ID = "193DF380C6FFBFF"
SITE = ("--format", "cf32", "--reference", "locked", "--power-offset", 43)
WHOLE_BAND = ("--rate", "128k", "--center", "406.05M")
NARROW = ("--rate", "16k", "--center", "406.038M")

# They are reported, but have no limit.
UNLIMITED = {"frequency_s2_hz", "frequency_s3_hz", "power_dbfs", "missing_bursts"}


@pytest.fixture
def radio(tmp_path):
    return Radio(tmp_path)


def transmit(tx406, radio, stream, *options):
    tx406(*radio.device(), "--shielded", "--frequency", "406.04M", "--hex", TEST, *stream,
          *options, env=radio.env)


def having(verdict, results):
    return {key for key, result in results.items() if result.get("verdict") == verdict}


@pytest.fixture
def report_of_a_run(tx406, radio, daemon):
    def report(stream, *options):
        os.mkfifo(radio.sent)
        # Held open, so that neither program waits for the other to start.
        with open(radio.sent, "r+b", buffering=0):
            receiver = daemon("--source", f"file:{radio.sent}", *stream, *SITE)
            transmit(tx406, radio, stream, "--count", 19, *options)
        receiver.bursts(19)
        return receiver.json(f"/api/v1/beacons/{HEX_ID}/report")
    return report


@pytest.mark.plain_only
def test_19_nominal_bursts_pass_every_line(report_of_a_run):
    report = report_of_a_run(WHOLE_BAND)
    assert (report["bursts"], report["verdict"]) == (19, "pass")
    assert set(report["results"]) - having("pass", report["results"]) == UNLIMITED


@pytest.mark.plain_only
@pytest.mark.parametrize("options, lines", [
    ("--short-term-ppb 3", {"short_term_stability"}),
    ("--drift-ppb 2", {"slope_per_min"}),
    ("--residual-ppb 5", {"residual"}),
    ("--period 50", {f"repetition_{key}_s" for key in ("min", "max", "spread", "stddev")}),
])
def test_a_fault_of_the_series_fails_its_own_line(report_of_a_run, options, lines):
    assert having("fail", report_of_a_run(NARROW, *options.split())["results"]) == lines


@pytest.fixture
def one_burst(tx406, rx406, radio):
    def record(*options):
        transmit(tx406, radio, WHOLE_BAND, *options)
        (burst,) = rx406.json("scan", "--json", *WHOLE_BAND, *SITE, "--inverted-sense", "fail",
                              radio.sent)
        assert burst["verdict"] == "fail"
        return burst
    return record


@pytest.mark.plain_only
@pytest.mark.parametrize("options, line", [
    ("--phase-positive 1.3", "phase_positive_rad"),
    ("--phase-negative -0.9", "phase_negative_rad"),
    ("--rise-us 300", "rise_time_us"),
    ("--fall-us 300", "fall_time_us"),
    ("--symmetry 0.08", "symmetry"),
    ("--bit-rate 405", "bit_rate_bps"),
    ("--carrier-ms 163", "carrier_ms"),
    ("--duration-ms 530", "duration_ms"),
    ("--power-dbfs -9", "power_dbm"),
    ("--power-rise-ms 6", "power_rise_ms"),
    ("--power-before-dbc -35", "power_before_dbc"),
    ("--spur-dbc -30", "mask_margin_db"),
    ("--frequency 406.0415M", "frequency_hz"),
])
def test_a_fault_of_the_burst_fails_its_own_line(one_burst, options, line):
    assert having("fail", one_burst(*options.split())["measurements"]) == {line}


def test_a_wrong_bit_and_the_wrong_sense_fail_the_burst_and_no_measurement(one_burst):
    flipped, inverted = one_burst("--flip-bits", 50), one_burst("--invert")
    assert (flipped["hex"], flipped["corrected_bits"]) == (TEST, 1)
    assert flipped["message"]["findings"] and not inverted["message"]["findings"]
    assert not having("fail", flipped["measurements"]) | having("fail", inverted["measurements"])
