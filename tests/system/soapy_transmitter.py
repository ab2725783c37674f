"""Runs tx406 on the stand-in SoapySDR radio, with every real driver out of its reach."""

import numpy as np

from standin import Bench


class Radio:
    def __init__(self, folder):
        self.env = Bench(folder).env
        self.log = folder / "radio.log"
        self.sent = folder / "sent.cf32"

    def device(self, **traits):
        traits = {"driver": "standin", "log": self.log, "tx": self.sent, **traits}
        return "--device", ",".join(f"{name}={value}" for name, value in traits.items())

    @property
    def was_opened(self):
        return self.log.exists()

    @property
    def calls(self):
        """Each as its name and its arguments."""
        return [line.split() for line in self.log.read_text().splitlines()]

    @property
    def was_keyed(self):
        return self.was_opened and ["activateStream"] in self.calls

    @property
    def samples(self):
        return np.fromfile(self.sent, np.complex64)

    def assert_unkeyed(self):
        calls = self.calls
        after = calls[calls.index(["deactivateStream"]) + 1:]
        assert after in ([["setGain", "0"]], [["setGain", "0"], ["closeStream"]])
