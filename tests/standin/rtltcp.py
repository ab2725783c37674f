"""An rtl_tcp server whose every step is the test's to take."""

import socket
import struct

from harness import DEADLINE_S

R820T = 5
GREETING = struct.pack(">4sII", b"RTL0", R820T, 29)
COMMANDS = {1: "center", 2: "rate", 3: "manual_gain", 4: "gain", 5: "ppm", 7: "test_mode",
            8: "digital_agc"}


class RtlTcpServer:
    """Unless `listening`, its port refuses connections until `accept` is first called."""

    def __init__(self, listening=True):
        self.listener = socket.socket()
        self.listener.bind(("127.0.0.1", 0))
        self.listener.settimeout(DEADLINE_S)
        self.source = f"rtltcp:127.0.0.1:{self.listener.getsockname()[1]}"
        self.client = None
        if listening:
            self.listener.listen()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.hang_up()
        self.listener.close()

    def accept(self, greeting=GREETING):
        """The client before is left waiting until the next one comes."""
        self.listener.listen()
        client, _ = self.listener.accept()
        self.hang_up()
        self.client = client
        self.client.sendall(greeting)

    def settings(self):
        """What the client asks for, up to the gain, which comes last."""
        settings = {}
        while "gain" not in settings:
            command, value = struct.unpack(">Bi", self.client.recv(5, socket.MSG_WAITALL))
            settings[COMMANDS[command]] = value
        return settings

    def send(self, samples):
        self.client.sendall(samples)

    def hang_up(self):
        if self.client:
            self.client.close()
