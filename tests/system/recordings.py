"""One burst, and the means to store it as SDR programs do."""

import functools
import json
import struct

import numpy as np
import pytest

from signals import Burst, Capture, random_message

HEX = random_message(np.random.default_rng(406), long=True)
RATE = 32000
CENTER = 406_050_000
FREQUENCY = 406_055_000
BURST_S = 0.2
LENGTH_S = 0.875
START = "2026-01-02T03:04:05"
UNIX_START = 1767323045


@functools.cache
def samples(frequency_hz=FREQUENCY):
    burst = Burst(HEX, start_s=BURST_S, frequency_hz=frequency_hz)
    return Capture([burst], LENGTH_S, RATE, CENTER, cn0_dbhz=70).samples()


def numbers(dtype, parts=None):
    """I and Q by turns, or `parts`, at the full scale of a NumPy type."""
    parts = samples().view(np.float32) if parts is None else parts
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        return parts.astype(dtype)
    scale = 2.0**(8 * dtype.itemsize - 1)
    return np.rint(parts.astype(float) * scale + (dtype.kind == "u") * scale).astype(dtype)


def sound():
    """The burst from an FM receiver whose squelch is closed outside it."""
    iq = samples(CENTER)
    turned = iq[1:] * iq[:-1].conj()
    return numbers("<i2", 0.8 * np.angle(turned) * (np.abs(turned) > 0.02))


def chunk(name, body, length=None):
    return name + struct.pack("<I", len(body) if length is None else length) + body \
        + bytes(len(body) % 2)


def auxi(hour, converter_rate=0):
    time = struct.pack("<8H", 2026, 1, 5, 2, hour, 4, 5, 0)
    return chunk(b"auxi", (2 * time + struct.pack("<II", CENTER, converter_rate)).ljust(164, b"\0"))


def wav(data, channels=2, before=b"", after=b"", length=None, rf64=False, extensible=False,
        tag=None):
    tag = tag or (3 if data.dtype.kind == "f" else 1)
    frame = channels * data.itemsize
    form = struct.pack("<HHIIHH", 0xFFFE if extensible else tag, channels, RATE, RATE * frame,
                       frame, 8 * data.itemsize)
    if extensible:
        form += struct.pack("<HHIH14x", 22, 8 * data.itemsize, 3, tag)
    length = data.nbytes if length is None else length
    sizes = chunk(b"ds64", struct.pack("<QQQI", 0, length, 0, 0)) if rf64 else b""
    return chunk(b"RF64" if rf64 else b"RIFF", b"WAVE" + sizes + chunk(b"fmt ", form) + before
                 + chunk(b"data", data.tobytes(), 0xFFFFFFFF if rf64 else length) + after)


class Scanner:
    """Writes a file, or pipes it for "-", scans it, and keeps what was said in `notes`."""

    def __init__(self, rx406, folder):
        self.rx406 = rx406
        self.folder = folder
        self.notes = ""

    def write(self, name, contents):
        (self.folder / name).write_bytes(bytes(contents))

    def __call__(self, name, contents, *arguments, **options):
        if name == "-":
            options["input"] = bytes(contents)
        elif contents is not None:
            self.write(name, contents)
        done = self.rx406("scan", "--json", *arguments, name, cwd=self.folder, **options)
        self.notes = done.stderr
        return [json.loads(line) for line in done.stdout.splitlines()]

    def one(self, *arguments, **options):
        """Insists on the burst, at its time, frequency and level."""
        record, = self(*arguments, **options)
        check(record)
        return record


def check(record, offset_s=BURST_S, frequency_hz=FREQUENCY):
    figures = record["measurements"]
    assert record["hex"] == HEX
    assert record["offset_s"] == pytest.approx(offset_s, abs=0.0005)
    assert figures["frequency_hz"]["value"] == pytest.approx(frequency_hz, abs=0.5)
    assert figures["power_dbfs"]["value"] == pytest.approx(-12, abs=0.2)
