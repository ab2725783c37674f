"""tx406 keys a radio through the real SoapySDR, and always unkeys it."""

import os
import signal
import subprocess
from contextlib import contextmanager

import numpy as np
import pytest
from pytest import approx

from harness import DEADLINE_S, wait_for
from oscilloscope import split_bursts, traces
from soapy_transmitter import Radio

BENCH = ("--frequency", "406.04M", "--shielded", "--rate", "32k")
END_BURST = "2"


@pytest.fixture
def radio(tmp_path):
    return Radio(tmp_path)


@pytest.fixture
def send(tx406, radio):
    def run(*options, status=0, **traits):
        return tx406(*radio.device(**traits), *BENCH, *options, env=radio.env, status=status)
    return run


@contextmanager
def keyed(tx406, radio, *options):
    command = tx406.command(*radio.device(), *BENCH, "--count", 0, *options)
    with subprocess.Popen(command, env={**os.environ, **radio.env}, cwd=radio.log.parent,
                          stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_for(lambda: radio.was_keyed, "the radio to be keyed")
            yield process
        finally:
            process.kill()


def test_by_default_it_tunes_aside_at_the_lowest_gain(tx406, radio):
    tx406(*radio.device(), "--frequency", "403.04M", "--delay", 0.01, "--tail", 0, env=radio.env)
    calls = radio.calls
    assert ["setFrequency", "402790000"] in calls and ["setSampleRate", "2000000"] in calls
    assert {call[1] for call in calls if call[0] == "setGain"} == {"0"}
    spectrum = abs(np.fft.fft(radio.samples[40000:60000]))
    assert spectrum.argmax() * 100 == 250e3


def test_gain_is_raised_only_while_keyed(send, radio):
    send("--gain", 20)
    calls = radio.calls
    assert calls[0] == ["setGain", "0"]
    assert calls[calls.index(["activateStream"]) - 1] == ["setGain", "20"]
    radio.assert_unkeyed()


def test_partial_writes_and_timeouts_lose_nothing(tx406, send, radio):
    run = ("--count", 2, "--period", 1)
    send(*run, most=333, timeout_every=5)
    wanted = tx406(*BENCH, *run, "--center", "406.032M", "--output", "-", binary=True).stdout
    wanted, sent = np.frombuffer(wanted, np.complex64), radio.samples
    assert np.array_equal(sent[:len(wanted)], wanted)
    assert [trace.offset_hz for trace in traces(sent, 32000)] == approx([8000, 8000], abs=0.01)


def test_whole_buffers_are_written_and_zeros_push_the_tail_out(send, radio):
    send("--tail", 0)
    writes = [call[1:3] for call in radio.calls if call[0] == "writeStream"]
    assert writes == [["1024", "0"]] * (len(writes) - 1) + [["1024", END_BURST]]
    assert not radio.samples[-16 * 1024:].any()


def test_an_underflow_is_reported_and_matters_once_the_signal_has_begun(send):
    assert "underflow before the first burst" in send(underflow_at=0).stderr
    assert "1 underflow" in send(underflow_at=20000, status=2).stderr
    assert "cannot report an underflow" in send(no_status=1).stderr


def test_a_gain_that_is_not_reached_is_reported(send):
    assert "gain is 0 dB, not the 20 dB" in send("--gain", 20, no_gain=1).stderr
    assert "from 0 to 60 dB" in send("--gain", 61, status=2).stderr


@pytest.mark.parametrize("call", ["setSampleRate", "setFrequency", "setGain", "setupStream"])
def test_a_radio_that_cannot_be_set_up_is_not_keyed(send, radio, call):
    assert f"{call} is refused" in send(refuse=call, status=2).stderr
    assert not radio.was_keyed


def test_a_missing_radio_is_named(send, tmp_path):
    assert "cannot open the radio" in send(plug=tmp_path / "absent", status=2).stderr


@pytest.mark.parametrize("trait, cause", [
    ({"refuse": "activateStream"}, "cannot key"),
    ({"fail_at": 20000}, "failed while sending"),
    ({"stall_at": 20000}, "taken no samples"),
])
def test_it_unkeys_on_an_error(send, radio, trait, cause):
    assert cause in send("--gain", 20, status=2, **trait).stderr
    radio.assert_unkeyed()


@pytest.mark.parametrize("name, status", [
    ("SIGINT", 0), ("SIGTERM", 0), ("SIGHUP", 0), ("SIGQUIT", 0), ("SIGTSTP", 0), ("SIGUSR1", 0),
    ("SIGPIPE", 0), ("SIGRTMIN", 0), ("SIGALRM", 2), ("SIGABRT", -signal.SIGABRT)])
def test_it_unkeys_on_a_signal(tx406, radio, name, status):
    with keyed(tx406, radio, "--real-time", "--gain", 20) as process:
        process.send_signal(getattr(signal, name))
        assert process.wait(DEADLINE_S) == status
    radio.assert_unkeyed()


@pytest.mark.plain_only
def test_it_unkeys_a_driver_that_never_returns(tx406, radio):
    os.mkfifo(radio.sent)
    with open(radio.sent, "r+b", buffering=0), keyed(tx406, radio) as process:
        assert process.wait(DEADLINE_S) == 2
        assert "stuck" in process.stderr.read()
    radio.assert_unkeyed()


def test_an_endless_run_ends_within_the_limit_on_a_whole_burst(send, radio):
    send("--count", 0, "--period", 1, "--max-keyed", 4)
    lengths = [len(piece) / 32000 for piece, _ in split_bursts(radio.samples, 32000)]
    assert lengths == approx([0.532] * 3, abs=0.001)


def test_the_carrier_is_true_where_the_radio_tunes_a_little_off(send, radio):
    send(tunes_to=406_032_123)
    (trace,) = traces(radio.samples, 32000)
    assert trace.offset_hz == approx(8000 - 123, abs=0.01)
