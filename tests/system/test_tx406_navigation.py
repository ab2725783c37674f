"""tx406 --nmea encodes the positions that it is fed."""

import os
import subprocess
from functools import reduce

import numpy as np
import pytest

from harness import DEADLINE_S
from oscilloscope import traces

QUICK = ("--rate", "16k", "--delay", 0.01, "--tail", 0.01, "--quiet", "--output", "-")

# Step 2 of the navigation script of C/S T.007, with the bits that approved beacons sent for it.
STEP_2 = "0000.98333,S,00000.95000,W"
ENCODED = {
    "standard_location_test": {(65, 85): 0x100400, (113, 132): 0x8420E},
    "national_location_test": {(59, 85): 0x4002000, (113, 126): 0x284E},
    "test_user_location": {(108, 132): 0x1001000},
}


def sentence(body):
    return f"${body}*{reduce(lambda total, letter: total ^ ord(letter), body, 0):02X}\r\n"


def gga(position, altitude_m=10):
    return sentence(f"GPGGA,120000,{position},1,08,1.0,{altitude_m},M,0.0,M,,")


def field(message, first, last):
    return int(f"{int(message, 16):0144b}"[first - 1:last], 2)


def messages(samples):
    return [trace.hex for trace in traces(np.frombuffer(samples, np.complex64), 16000)]


@pytest.fixture
def encode(tx406, tmp_path):
    def first_message(protocol, text, *options):
        (tmp_path / "track").write_text(text)
        done = tx406("--protocol", protocol, "--country", 201, "--nmea", tmp_path / "track",
                     "--count", 1, "--carrier-ms", 115, *QUICK, *options, binary=True)
        return messages(done.stdout)[0], done.stderr
    return first_message


@pytest.mark.parametrize("protocol", ENCODED)
def test_a_position_is_rounded_as_approved_beacons_do(encode, protocol):
    message, _ = encode(protocol, gga(STEP_2))
    assert {bits: field(message, *bits) for bits in ENCODED[protocol]} == ENCODED[protocol]


def test_the_fault_truncates_to_the_protocols_step(encode):
    message, _ = encode("standard_location_test", gga(STEP_2), "--truncate-position")
    assert field(message, 113, 132) == 0b1_00000_1110_1_00000_1110  # 56" twice, not 60" and 56"
    message, _ = encode("test_user_location", gga("0011.5,N,00008.0,E"), "--truncate-position")
    assert (field(message, 116, 119), field(message, 129, 132)) == (2, 2)  # 8', not 12'


def test_an_elt_dt_keeps_the_last_good_fix_with_its_altitude(encode):
    text = (gga("1000.0,N,02000.0,E", 3000) + sentence("GPRMC,1,A,4500.0,N,00130.0,W,0,0,010126,,")
            + gga(STEP_2).replace("S", "N") + sentence("GPRMC,1,V,,,,,,,010126,,"))
    message, warnings = encode("elt_dt_location_test", text)
    assert (field(message, 67, 75), field(message, 76, 85)) == (90, 512 + 3)
    assert (field(message, 109, 112), field(message, 113, 114)) == (6, 0b11)
    assert "damaged" in warnings


def test_a_pseudo_terminal_moves_a_running_beacon_which_ends_with_its_reader(tx406):
    master, slave = os.openpty()
    command = tx406.command("--nmea", os.ttyname(slave), "--period", 0.55, *QUICK)
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        def next_coarse_position():
            (message,) = messages(process.stdout.read(8800 * 8))
            return field(message, 65, 85)

        try:
            assert next_coarse_position() == 0x0FFBFF
            os.write(master, gga(STEP_2).encode())
            assert any(next_coarse_position() == 0x100400 for _ in range(10))
            process.stdout.close()
            assert process.wait(DEADLINE_S) == 0
        finally:
            process.kill()
            os.close(master)
            os.close(slave)
