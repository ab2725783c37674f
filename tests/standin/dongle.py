"""Plugs stand-in dongles in, and spoils them."""

import json

from harness import BUILD


class Dongle:
    """Its settings, which `set` changes while a program has it open:

    serial, maker, product  the USB strings
    tuner                   R820T, R828D or none
    samples                 a cu8 file, played once each time it starts; noise follows
    pace                    fast: the file is not held to real time
    fault                   permission, no_lock or stall
    failed_transfers        how many fail, every other one, each time it starts
    """

    def __init__(self, path, **settings):
        self.path = path
        self.settings = {"serial": "00000001", "maker": "Realtek", "product": "RTL2838UHIDIR",
                         "tuner": "R820T"}
        self.set(**settings)

    def set(self, **settings):
        """Also plugs it in again."""
        self.settings.update(settings)
        draft = self.path.with_suffix(".new")
        draft.write_text("".join(f"{key}={value}\n" for key, value in self.settings.items()))
        draft.replace(self.path)

    def unplug(self):
        self.path.unlink()

    @property
    def starts(self):
        """What its registers said each time that it began to sample."""
        log = self.path.with_suffix(".log")
        return [json.loads(line) for line in log.read_text().splitlines()] if log.exists() else []


class Bench:
    """A program that is run with `env` sees these dongles, the SoapySDR stand-in and no other."""

    def __init__(self, folder):
        self.folder = folder / "usb"
        self.folder.mkdir()
        self.count = 0
        # LD_PRELOAD would do as well, but AddressSanitizer refuses it.
        self.env = {"STANDIN_USB": str(self.folder),
                    "LD_LIBRARY_PATH": str(BUILD / "standin/usb"),
                    "SOAPY_SDR_PLUGIN_PATH": str(BUILD / "standin/soapy"),
                    "SOAPY_SDR_ROOT": str(self.folder)}

    def plug(self, **settings):
        self.count += 1
        return Dongle(self.folder / f"{self.count - 1}.txt", **settings)
