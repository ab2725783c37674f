"""rx406 scan on recordings as SDR programs write them, whole and damaged."""

import gzip
import struct
import zlib

import numpy as np
import pytest

from recordings import (CENTER, FREQUENCY, HEX, RATE, START, UNIX_START, Scanner, auxi, chunk,
                        numbers, sound, wav)


@pytest.fixture
def scan(rx406, tmp_path):
    return Scanner(rx406, tmp_path)


def console_auxi():
    xml = (f'<?xml version="1.0"?><Definition RadioCenterFreq="{CENTER}" '
           f'UTCSeconds="{UNIX_START}"/>')
    return chunk(b"auxi", xml.encode("utf-16-le"))


def sdriq(bits, start):
    header = struct.pack("<IQQII", RATE, CENTER, start, bits, 0)
    samples = numbers("<i2") if bits == 16 else (numbers("<i4") >> 8).astype("<i4")
    return header + struct.pack("<I", zlib.crc32(header)) + samples.tobytes()


# Each name with its contents, and whether the two give the start. The zone is two hours ahead.
PROGRAMS = {
    "g001_406.05M_32k.cu8": (lambda: numbers("u1"), False),
    "G001_406050KHZ_32KSPS.CS8": (lambda: numbers("i1"), False),
    "gqrx_20260102_030405_406050000_32000_fc.raw": (lambda: numbers("<f4"), True),
    "baseband_406050000Hz_05-04-05_02-01-2026.wav": (lambda: wav(numbers("<i4")), True),
    "SDRSharp_20260102_030405Z_406050000Hz_IQ.wav": (lambda: wav(numbers("u1")), True),
    "SDRuno_20260102_030405Z_406050kHz.WAV": (lambda: wav(numbers("<f4"), rf64=True), True),
    "HDSDR_20260102_030405Z_406051kHz_RF.wav":
        (lambda: wav(numbers("<i2"), before=auxi(hour=3)), True),
    "SDRconnect_IQ_20260102_050405_406050000HZ.wav": (lambda: wav(numbers("<f8")), True),
    "console.wav": (lambda: wav(numbers("<i2"), before=console_auxi()), True),
    "base_2026-01-02T03_04_05_000.wav":
        (lambda: wav(numbers("<i2"), after=auxi(hour=9, converter_rate=RATE)), True),
    "ka9q.wav": (lambda: wav(numbers("<f4"), before=auxi(hour=3), extensible=True), True),
    "old.sdriq": (lambda: sdriq(16, UNIX_START), True),
    "new.SDRIQ": (lambda: sdriq(24, UNIX_START * 1000), True),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_each_program_is_read_with_no_options(scan, name):
    contents, dated = PROGRAMS[name]
    record = scan.one(name, contents(), env={"TZ": "EET-2"})
    assert record.get("time", "")[:19] == (START if dated else "")
    assert "rate 32000 S/s from" in scan.notes and "centre 406.05 MHz from" in scan.notes
    assert ("no time zone" in scan.notes) == name.startswith(("baseband", "SDRconnect"))


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
def test_portapack_side_file(scan, encoding):
    text = f"center_frequency={CENTER}\r\nsample_rate = {RATE}"
    scan.write("bbd_0001.txt", text.encode(encoding))
    scan.one("BBD_0001.C16", numbers("<i2"))


def test_options_override_the_file(scan):
    record = scan.one("x_433.92M_250k.cu8", numbers("<i2"), "--format", "cs16", "-s", RATE,
                      "-f", CENTER, "--start-time", START + "Z")
    assert record["time"].startswith(START)
    assert scan.notes == ""


def test_an_unknown_centre_gets_a_note_and_no_frequency(scan):
    record, = scan("x_32k.cf32", numbers("<f4"))
    assert record["hex"] == HEX and "frequency_hz" not in record["measurements"]
    assert record["offset_hz"] == pytest.approx(FREQUENCY - CENTER, abs=1)
    assert "--center" in scan.notes


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("length, rf64, note", [
    (0, False, "never written"), (0xFFFFFFFF, False, "never written"), (0, True, "never written"),
    (400, False, "is longer"), (4_000_000, False, "cut short")])
def test_a_wav_with_a_wrong_length_is_read_to_its_end(scan, length, rf64, note, piped):
    contents = wav(numbers("<i2"), before=auxi(hour=3), length=length, rf64=rf64)
    scan.one("-" if piped else "x.wav", contents)
    assert piped or note in scan.notes


@pytest.mark.parametrize("name", ["x.wav", "-"])
def test_chunks_after_the_samples_are_not_samples(scan, name):
    scan.one(name, wav(numbers("<f4"), before=auxi(hour=3), after=chunk(b"LIST", b"\xff" * 999)))
    assert "NaN" not in scan.notes and "longer" not in scan.notes


def test_a_file_cut_in_mid_sample(scan):
    scan.one("x_406.05M_32k.cf32", numbers("<f4").tobytes()[:-3])
    assert "middle of a sample" in scan.notes


def test_nan_samples_are_counted(scan):
    spoilt = numbers("<f4")
    spoilt[[10, 5001, 9000]] = np.nan, np.inf, -np.inf
    scan.one("x_406.05M_32k.cf32", spoilt)
    assert "3 of" in scan.notes and "NaN" in scan.notes


@pytest.mark.parametrize("name, contents, words", [
    ("missing.cu8", None, ["No such file", "path"]),
    (".", None, ["folder"]),
    ("x_32k.cu8", b"", ["empty"]),
    ("-", b"", ["standard input", "empty"]),
    ("x_32k.cf32", b"abc", ["no samples"]),
    ("x.bin", bytes(99), ["--format", "--rate"]),
    ("x.sigmf-data", bytes(99), [".sigmf-meta", "--format"]),
    ("x_2.4M.cu8", bytes(99), ["--rate"]),
    ("x.C16", bytes(99), ["--rate"]),
    ("x_8k.cu8", bytes(99), ["8000", "16000", "--rate"]),
    ("x.wav", wav(np.zeros(0, "<i2"))[:30], ["inside its WAV header"]),
    ("x.wav", wav(np.zeros(0, "<i2")), ["no samples"]),
    ("x.sdriq", b"\1" * 99, ["damaged", "--format"]),
    ("x.flac", b"fLaC" + bytes(99), ["cannot decode"]),
    ("x.cu8.gz", gzip.compress(bytes(99)), ["unpack"]),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_input_names_cause_and_cure(scan, name, contents, words):
    assert scan(name, contents, status=2) == []
    assert all(word in scan.notes for word in words), scan.notes


def stereo(left, right):
    return wav(np.column_stack([left, right]).astype("<i2"))


def mu_law(samples):
    biased = np.minimum(np.abs(samples.astype(int)) + 132, 32767)
    exponent = np.log2(biased).astype(int) - 7
    return (~((samples < 0) << 7 | exponent << 4 | biased >> exponent + 3 & 15)).astype("u1")


SOUNDS = {
    "mono.wav": lambda: wav(sound(), channels=1),
    "same.wav": lambda: stereo(sound(), sound()),
    "antiphase.wav": lambda: stereo(sound(), -sound()),
    "right-only.wav": lambda: stereo(0 * sound() + 300, sound()),
    "SDRSharp_20260102_030405Z_406040000Hz_AF.wav": lambda: stereo(sound(), sound()[::-1] // 3),
    "audio_406040000Hz_03-04-05_02-01-2026.wav": lambda: stereo(sound()[::-1] // 3, sound()),
    "telephone.wav": lambda: wav(mu_law(sound()), channels=1, tag=7),
    "sun.au": lambda: struct.pack(">4s5I", b".snd", 24, 0xFFFFFFFF, 3, RATE, 1)
    + sound().astype(">i2").tobytes(),
}


@pytest.mark.parametrize("name", SOUNDS)
def test_sound_is_told_from_iq(scan, name):
    record, = scan(name, SOUNDS[name]())
    assert record["hex"] == HEX and "frequency_hz" not in record.get("measurements", {})


@pytest.mark.parametrize("contents, options", [
    (SOUNDS["antiphase.wav"], []), (SOUNDS["sun.au"], []),
    (SOUNDS["same.wav"], ["--format", "audio", "-s", RATE]),
    (sound, ["--format", "audio", "-s", RATE])], ids=["wav", "au", "wav-given", "rtl_fm"])
def test_sound_through_a_pipe(scan, contents, options):
    record, = scan("-", contents(), *options)
    assert record["hex"] == HEX


def test_two_channels_that_differ_are_iq_and_it_says_so(scan):
    record, = scan("x.wav", wav(numbers("<i2")))
    assert record["offset_hz"] == pytest.approx(FREQUENCY - CENTER, abs=1)
    assert "--format audio" in scan.notes
