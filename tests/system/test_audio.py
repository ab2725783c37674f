"""Bursts in the sound of an FM receiver."""

import json

import numpy as np
import pytest

from harness.fm_audio import fm_audio, write_wav
from harness.reception import long_burst
from signals import random_message


def scan_sound(rx406, tmp_path, sound, rate_hz):
    result = rx406("scan", "--json", write_wav(tmp_path / "radio.wav", sound, rate_hz))
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize("rate_hz, path", [
    (8000, {}),
    (11025, {"gain": -1, "deemphasis_us": 750, "speech_band": True}),
    (22050, {"gain": 8}),
    (44100, {"gain": -5, "deemphasis_us": 750}),
    (48000, {"speech_band": True}),
    (96000, {"gain": 3, "deemphasis_us": 75}),
])
def test_every_path_gives_the_message_and_the_bit_rate(rx406, tmp_path, rate_hz, path):
    rng = np.random.default_rng(rate_hz)
    messages = [random_message(rng), random_message(rng, long=False),
                random_message(rng, self_test=True), random_message(rng, self_test=True)[:28]]
    bursts = [long_burst(rng, slot, 1e3, hex=message) for slot, message in enumerate(messages)]
    records = scan_sound(rx406, tmp_path, fm_audio(bursts, rate_hz, 60, **path), rate_hz)
    assert [(r["status"], r["hex"]) for r in records] == [("decoded", m) for m in messages]
    for record, burst in zip(records, bursts):
        assert list(record["measurements"]) == ["bit_rate_bps"]
        rate = record["measurements"]["bit_rate_bps"]
        assert abs(rate["value"] - burst.bit_rate_bps) < 1.5 * rate["uncertainty"] < 0.6
        assert record["offset_s"] == pytest.approx(burst.start_s, abs=0.004)
        assert not {"cn0_dbhz", "offset_hz", "inverted"} & set(record)
        assert record["verdict"] != "fail"


def test_hiss_and_tones_give_no_record(rx406, tmp_path):
    rng = np.random.default_rng(1)
    t = np.arange(8000) / 8000
    sound = np.concatenate([
        0.1 * rng.standard_normal(len(t)) * rng.uniform(0, 1)
        + 0.3 * np.sin(2 * np.pi * rng.choice([200, 400, 403, 800, 440]) * t) * (t > rng.uniform())
        for _ in range(40)])
    assert scan_sound(rx406, tmp_path, sound, 8000) == []
