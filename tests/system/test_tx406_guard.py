"""tx406 must not start a rescue. Every radio here is the stand-in, which writes to a file."""

import pytest

from signals.messages import BCH1_GENERATOR, protect, to_hex
from soapy_transmitter import Radio

# The worked example of C/S T.001 annex B, and a test protocol.
DISTRESS = "FFFE2F56E6804002202009655250"
TEST = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"
SELF_TEST = "FFFED0" + DISTRESS[6:]
# The worked example of C/S T.018, which is live.
SPREAD = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"
SPREAD_TEST = "--protocol second_generation_test --country 201 --field tac=9999 --field serial=1"
QUICK = ("--delay", 0, "--tail", 0)


def inverse(text):
    return f"{int(text, 16) ^ (16 ** len(text) - 1):0{len(text)}X}"


def message(sync, first_field):
    return sync + to_hex(protect(first_field, BCH1_GENERATOR) + "010000")


@pytest.fixture
def radio(tmp_path):
    return Radio(tmp_path)


@pytest.fixture
def refused(tx406, radio):
    def reason(*options, **traits):
        done = tx406(*radio.device(**traits), *options, env=radio.env, status=2)
        assert not radio.was_opened
        return done.stderr
    return reason


def test_a_radio_needs_an_explicit_frequency(refused):
    assert "explicit --frequency" in refused("--shielded")
    assert "explicit --frequency" in refused("--center", "406.04M", "--shielded")


@pytest.mark.parametrize("options, part", [
    ("--frequency 406.04M", "the signal would fall in 406.0-406.1 MHz"),
    ("--frequency 405.998M", "the signal would"),
    ("--frequency 406.13M", "the signal would"),
    ("--frequency 405.9M --spur-dbc -30 --spur-offset 120k", "the signal would"),
    ("--frequency 405.5M --drift-ppb 1e5 --count 19", "the signal would"),
    ("--frequency 406.3M", "carrier leak"),
    ("--frequency 405.3M --center 406.05M", "carrier leak"),
    ("--frequency 406.55M", "span the sample rate"),
    ("--frequency 400M --rate 20M", "span the sample rate"),
    ("--frequency 404.05M", "image one sample rate above"),
    ("--frequency 408.05M", "image one sample rate below"),
    ("--frequency 135.35M", "a harmonic of the signal"),
    ("--frequency 121.5M", "emergency channel"),
])
def test_no_part_of_the_signal_enters_a_distress_band_unless_shielded(refused, options, part):
    reason = refused(*options.split())
    assert part in reason and "--shielded" in reason
    assert "live distress" in refused(*options.split(), "--hex", DISTRESS, "--shielded")


def test_a_lime_calibrates_more_widely_than_it_sends(refused):
    assert "calibration tones" in refused("--frequency", "405M", "--rate", "500k", driver="lime")


ALERTS = {
    "as it stands": ["--hex", DISTRESS],
    "without sync bits": ["--hex", DISTRESS[6:]],
    "by its ID": ["--hex", "ADCD00800440401"],
    "by fields": "--protocol serial_plb_user --country 201 --field serial=1".split(),
    "orbitography": "--protocol orbitography --country 201 --field name=A".split(),
    "inverted": ["--hex", DISTRESS, "--invert"],
    "typed upside down": ["--hex", inverse(DISTRESS)],
    "typed upside down and inverted": ["--hex", inverse(DISTRESS), "--invert"],
    "with a wrong bit sync": ["--hex", DISTRESS, "--flip-bits", "3"],
    "with a wrong frame sync": ["--hex", DISTRESS, "--flip-bits", "20"],
    "with an error that makes it look like a test": ["--hex", DISTRESS, "--flip-bits", "37"],
    "the same beyond correction": ["--hex", DISTRESS, "--flip-bits", "37,50,60,70"],
    "a test with an error that makes it look live": ["--hex", TEST, "--flip-bits", "37"],
    "a self-test with its sync flipped": ["--hex", SELF_TEST, "--flip-bits",
                                          "17,18,19,20,21,22,23,24"],
    "a self-test with a damaged sync": ["--hex", SELF_TEST, "--flip-bits", "18"],
    "an inverted self-test": ["--hex", SELF_TEST, "--invert"],
    "a self-test overturned by its deviation": ["--hex", SELF_TEST, "--phase-positive", 1.7,
                                                "--phase-negative", -1.7],
    "upside down behind a self-test sync": ["--hex", "FFFED0" + inverse(DISTRESS[6:])],
    "hidden behind a self-test sync": ["--hex", "FFFED0" + "FEFE2F" + DISTRESS[6:] + "00"],
    "hidden and upside down": ["--hex", "FFFED0" + inverse("00" + DISTRESS)],
    "with positions from NMEA": ["--hex", DISTRESS, "--nmea", "/dev/null"],
    "an ELT(DT) that cancels": ("--protocol elt_dt_location_address --country 201 "
                                "--field address=123456 --cancel").split(),
    "a cancellation alone": ("--protocol elt_dt_location_address --country 201 "
                             "--field address=123456 --field content=cancellation").split(),
    "of the second generation": ["--hex", SPREAD],
    "the same without its parity": ["--hex", SPREAD[:51]],
    "the same by its ID": ["--hex", "9934039823D000000000000"],
    "the same with a false test flag": ["--hex", SPREAD, "--flip-bits", "43"],
    "the same cancelled": ["--hex", SPREAD, "--field", "content=cancellation"],
    "a second-generation test that lost its flag": [*SPREAD_TEST.split(), "--flip-bits", "43"],
    "in a spare protocol": ["--hex", message("FFFE2F", f"01{201:010b}101{0:046b}")],
}


@pytest.mark.parametrize("options", ALERTS.values(), ids=ALERTS)
def test_a_live_distress_message_never_goes_out_in_the_band(refused, options):
    for flag in [], ["--shielded"]:
        reason = refused("--frequency", "406.04M", *options, *flag)
        assert "live distress" in reason and "--shielded" not in reason


@pytest.mark.parametrize("options", [
    ["--frequency", "406.04M", "--shielded"],
    ["--frequency", "406.04M", "--shielded", "--hex", TEST],
    ["--frequency", "406.04M", "--shielded", "--hex", TEST, "--invert"],
    ["--frequency", "406.04M", "--shielded", "--hex", TEST, "--flip-bits", "20,50,51,120"],
    ["--frequency", "406.04M", "--shielded", "--hex", DISTRESS, "--self-test"],
    ["--frequency", "406.04M", "--shielded", "--protocol", "elt_dt_location_test", "--country",
     201, "--cancel", "--period", 0.6],
    ["--frequency", "433.92M", "--hex", DISTRESS],
])
def test_what_is_harmless_is_sent(tx406, radio, options):
    tx406(*radio.device(), "--rate", "16k", *QUICK, *options, env=radio.env)
    assert radio.samples.any()


@pytest.mark.parametrize("options", [
    ["--generation", 2], SPREAD_TEST.split(), ["--hex", SPREAD, "--self-test"]])
def test_a_harmless_spread_burst_needs_only_a_shield(tx406, radio, refused, options):
    assert "--shielded" in refused("--frequency", "406.05M", *options)
    tx406(*radio.device(), "--rate", "160k", *QUICK, "--frequency", "406.05M", "--shielded",
          *options, env=radio.env)
    assert radio.samples.any()


@pytest.mark.parametrize("frequency", ["121.5M", "243M", "60.75M"])
@pytest.mark.parametrize("options", [["--on-air", 97.5], ["--count", 2], ["--count", 0]])
def test_a_lasting_homer_never_goes_on_a_distress_frequency(refused, frequency, options):
    assert "no option allows it" in refused("--homer", "--frequency", frequency, "--shielded",
                                            *options)


def test_a_homer_of_three_sweeps_needs_only_a_shield(tx406, radio, refused):
    assert "--shielded" in refused("--homer", "--frequency", "121.5M")
    tx406(*radio.device(), "--rate", "64k", *QUICK, "--homer", "--frequency", "121.5M",
          "--shielded", env=radio.env)
    assert radio.samples.any()


def test_a_radio_that_tunes_into_the_band_by_itself_is_not_keyed(tx406, radio):
    done = tx406(*radio.device(tunes_to=406e6), "--frequency", "403.04M", env=radio.env, status=2)
    assert "406.0-406.1 MHz" in done.stderr
    assert radio.was_opened and not radio.was_keyed


def test_a_run_longer_than_the_limit_is_refused(refused):
    assert "--max-keyed" in refused("--frequency", "433.92M", "--count", 40)
    assert "--max-keyed" in refused("--frequency", "433.92M", "--count", 2, "--max-keyed", "10s")


def test_the_driver_must_be_named_and_able(refused):
    assert "must name its driver" in refused("--frequency", "433.92M", driver="")
    assert "at least 2M" in refused("--frequency", "433.92M", "--rate", "1M", driver="hackrf")
