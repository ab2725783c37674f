"""tx406 sends the message that was asked for, and refuses what it cannot send before it writes."""

import re

import numpy as np
import pytest

from oscilloscope import traces

TEST = "FFFE2F8C9EF9C0637FDFF83D15B783E0F66C"


def sent(tx406, *options):
    done = tx406(*options, "--rate", "16k", "--output", "-", binary=True)
    (trace,) = traces(np.frombuffer(done.stdout, np.complex64), 16000)
    assert trace.hex in done.stderr
    return trace.hex


@pytest.mark.parametrize("options, wanted", [
    (["--hex", TEST[6:].lower()], TEST),
    (["--hex", TEST, "--self-test"], "FFFED0" + TEST[6:]),
    (["--hex", TEST[:-1] + "D"], TEST[:-1] + "D"),
    (["--hex", "FFFED0" + TEST[6:28]], "FFFED0" + TEST[6:28]),
])
def test_hex_is_sent_as_it_stands(tx406, options, wanted):
    assert sent(tx406, *options) == wanted


def test_fields_give_what_encode_gives(tx406, rx406):
    common = ("--protocol", "rls_location_plb", "--country", 232, "--position", "-51.3,1.4")
    wanted = rx406("encode", *common, "--tac", 3042, "--serial", 7, "--received-type-1", "yes")
    assert sent(tx406, *common, "--field", "tac=3042", "--field", "serial=7",
                "--field", "received-type-1=yes") == wanted.stdout.strip()


def test_the_default_message_stays_a_self_test_when_it_is_moved(tx406, rx406):
    wanted = rx406("encode", "--like", TEST, "--position", "1,2", "--self-test")
    assert sent(tx406, "--position", "1,2") == wanted.stdout.strip()


@pytest.mark.parametrize("options, cause", [
    ("--hex 12345", "--hex"),
    ("--hex=", "--hex is empty"),
    (f"--hex {TEST} --protocol test_user", "not both"),
    ("--protocol test_user", "country"),
    ("--field serial", "NAME=VALUE"),
    ("--device driver=standin", "either --output"),
    ("--gain 3", "only with --device"),
    ("--rate 48k --center 406M", "raise --rate"),
    ("--rate 16k --spur-dbc -30", "raise --rate"),
    ("--rise-us 900 --symmetry 0.2", "run into each other"),
    ("--count 2 --period 0.5", "overlap"),
    ("--cancel", "only an ELT(DT)"),
    ("--flip-bits 145", "no bit 145"),
    ("--phase-positive -1.1", "--phase-positive"),
    ("--nmea /nonexistent", "cannot open"),
    ("--protocol national_user --country 201 --field data=0 --nmea /dev/null", "position"),
])
def test_a_refusal_names_its_cause_and_leaves_the_file_alone(tx406, tmp_path, options, cause):
    path = tmp_path / "kept.cf32"
    path.write_text("kept")
    assert cause in tx406(*options.split(), "--output", path, status=2).stderr
    assert path.read_text() == "kept"


def test_a_full_disk_is_reported(tx406):
    assert "No space" in tx406("--output", "/dev/full", status=2).stderr


def test_an_operators_designator_has_the_bursts_that_the_standard_gives_it(tx406):
    listing = tx406("--protocol", "elt_dt_location_test", "--country", 201, "--operator-3ld", "BAW",
                    "--count", 63, "--rate", "16k", "--output", "/dev/null").stderr
    times, messages = zip(*re.findall(r"at (\S+) s: (\w+)", listing))
    numbers = [number for number, text in enumerate(messages, 1) if text != messages[0]]
    assert numbers == [2, 6, 10, 14, 18, 22, 26, 33, 40, 62]
    before = dict(enumerate(np.diff(np.array(times, float)).round(3), 2))
    assert [before[number] for number in (2, 25, 26, 27, 28, 62)] == [4.9, 9.9, 5, 4.9, 9.9, 15]
    assert 27 < before[62] + before[63] < 30


def test_clipping_and_a_live_message_are_pointed_out(tx406, tmp_path):
    done = tx406("--hex", "ADCD00800440401", "--power-dbfs", 0, "--cn0", 50, "--rate", "16k",
                 "--output", tmp_path / "loud.cu8")
    assert "will clip" in done.stderr and "live distress message" in done.stderr
