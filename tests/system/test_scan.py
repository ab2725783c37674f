"""rx406 scan: other people's recordings, the band, long carriers, and its two forms of output."""

import csv
import json
import os
import pty
import subprocess

import numpy as np
import pytest

from harness import wait_for
from harness.reception import long_burst
from signals import Capture, Tone, encode, scan

RECORDINGS = [
    "orbit-004222.cf32", "orbit-013747.cf32", "orbit-021517.cf32", "orbit-021715.cf32",
    "orbit-091950.cf32", "orbit-092422.cf32", "generator-instant-edges.cf32", "downlink.cf32",
    "audio-8bit.wav", "audio-clipped-inverted.wav", "audio-deemphasised.wav", "audio-handheld.wav",
    "audio-stereo.wav", "audio-two-bursts.wav",
]


def records_of(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("name", RECORDINGS)
def test_recordings(rx406, shared, name):
    with open(shared / "recordings/expected.tsv") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["file"] == name]
    options = ["--rate", rows[0]["rate"]] if rows[0]["rate"] else []
    records = records_of(rx406("scan", "--json", *options, shared / "recordings" / name))
    heard = [record for record in records if "hex" in record]
    assert len(heard) == len(rows)
    for record, row in zip(heard, rows):
        assert record["hex"].startswith(row["hex"])
        assert record["offset_s"] == pytest.approx(max(0, float(row["first_bit_s"]) - 0.16),
                                                   abs=0.01)
        if row["offset_hz"]:
            assert record["offset_hz"] == pytest.approx(float(row["offset_hz"]), abs=20)
        assert "frequency_hz" not in record["measurements"]


def at(*frequencies_hz):
    rng = np.random.default_rng(1)
    return [long_burst(rng, 0, start_s=0.2 + 0.03 * slot, frequency_hz=hz, power_dbfs=-25)
            for slot, hz in enumerate(frequencies_hz)]


@pytest.mark.parametrize("rate_hz, center_hz", [
    (1.024e6, 405.922e6), (2.4e6, 405.856e6), (250e3, 406.05e6), (700001, 406.3e6),
    (128e3, 406.05e6)])
def test_the_whole_band_is_searched_and_no_more(rx406, rate_hz, center_hz):
    inside = at(406.1e6, 406.0e6, 406.05e6)
    capture = Capture(inside + at(405.99e6, 406.11e6), 0.9, rate_hz, center_hz, 60, -25)
    records = scan(rx406, capture, sample_format="cu8")
    assert [record["hex"] for record in records] == [burst.hex for burst in inside]
    for record, burst in zip(records, inside):
        assert record["measurements"]["frequency_hz"]["value"] == pytest.approx(
            burst.frequency_hz, abs=0.2)
        assert record["offset_s"] == pytest.approx(burst.start_s, abs=5e-4)


@pytest.mark.parametrize("band", ["406.03M:406.04M", "-20k:-10k"])
def test_band_narrows_the_search(rx406, band):
    bursts = at(406.035e6, 406.06e6)
    record, = scan(rx406, Capture(bursts, 0.9, 96e3, cn0_dbhz=60, level_dbfs=-25), f"--band={band}")
    assert record["hex"] == bursts[0].hex


@pytest.mark.parametrize("options, words", [
    (["--band", "406M"], "LOW:HIGH"),
    (["--band", "406.1M:406M"], "low end first"),
    (["--band", "406M:406.1M"], "--center"),
    (["--band", "406M:406.1M", "--center", "433M"], "out of view"),
    (["--source", "rtlsdr"], "takes a path"),
])
def test_wrong_usage_names_the_cure(rx406, tmp_path, options, words):
    path = Capture([], 0.1, 48e3).write(tmp_path / "quiet.cf32")
    assert words in rx406("scan", "--rate", "48k", *options, path, status=2).stderr


@pytest.mark.plain_only
def test_records_do_not_depend_on_how_the_input_is_cut(rx406, tmp_path):
    capture = Capture(at(406.03e6, 406.07e6), 1.0, 512e3, cn0_dbhz=40, level_dbfs=-25)
    path = capture.write(tmp_path / "two.cs16")
    options = ["scan", "--json", "--format", "cs16", "--rate", "512k"]
    whole = rx406(*options, path).stdout
    data, rng = path.read_bytes(), np.random.default_rng(1)
    with subprocess.Popen([rx406, *options, "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          bufsize=0) as process:
        cuts = [0, *sorted(rng.integers(len(data), size=2000)), len(data)]
        for start, end in zip(cuts, cuts[1:]):
            process.stdin.write(data[start:end])
        pieces, _ = process.communicate()
    assert len(whole.splitlines()) == 2
    assert pieces.decode() == whole


def test_a_record_comes_within_a_second_of_the_bursts_end(rx406, tmp_path):
    """In the stream's time: the input stays open, and nothing later is sent."""
    burst, = at(406.04e6)
    samples = Capture([burst], burst.start_s + burst.duration_s + 0.75, 1.024e6, 405.922e6, 80,
                      -25).samples()
    output = tmp_path / "records"
    with open(output, "wb") as file, subprocess.Popen(
            [rx406, "scan", "--json", "--format", "cu8", "-s", "1024k", "-f", "405.922M", "-"],
            stdin=subprocess.PIPE, stdout=file) as process:
        process.stdin.write(encode(samples, "cu8"))
        process.stdin.flush()
        wait_for(lambda: burst.hex in output.read_text())


def test_long_carriers_are_incidents_and_not_bursts(rx406, tmp_path):
    tones = [Tone(406.052e6, -25, 1, 4), Tone(406.046e6, -25, 2, 49), Tone(406.05e6, -25)]
    path = Capture(tones, 51, 16e3, cn0_dbhz=55, level_dbfs=-25).write(tmp_path / "tones.cf32")
    result = rx406("scan", "--json", "-s", "16k", "-f", "406.05M", path)
    assert result.stdout == ""
    short, stuck, long = (line for line in result.stderr.splitlines() if "carrier of" in line)
    assert float(short.split("heard for ")[1].split()[0]) == pytest.approx(3, abs=0.15)
    assert "passed the 45 s" in stuck
    assert float(long.split("heard for ")[1].split()[0]) == pytest.approx(47, abs=0.15)


def test_people_get_a_table(rx406, tmp_path):
    burst, = at(406.04e6)
    path = Capture([burst], 0.9, cn0_dbhz=85, level_dbfs=-25).write(tmp_path / "one.cf32")
    lines = rx406("scan", "-s", "256k", "-f", "406.05M", path).stdout.splitlines()
    assert any(burst.hex in line for line in lines)
    row, = (line.split() for line in lines if "Bit rate" in line)
    assert float(row[2]) == pytest.approx(burst.bit_rate_bps, abs=0.01)
    assert row[4:] == ["bit/s", "396", "to", "404", "pass"]


def test_a_terminal_shows_progress(rx406):
    reader, terminal = pty.openpty()
    os.set_blocking(reader, False)
    shown = bytearray()

    def progress_is_shown():
        process.stdin.write(bytes(16000))
        process.stdin.flush()
        try:
            shown.extend(os.read(reader, 4096))
        except BlockingIOError:
            pass
        return b" s scanned" in shown

    with subprocess.Popen([rx406, "scan", "--format", "cs8", "-s", "16k", "-"],
                          stdin=subprocess.PIPE, stderr=terminal) as process:
        wait_for(progress_is_shown)
    os.close(reader)
    os.close(terminal)
