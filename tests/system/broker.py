"""A real Mosquitto on the loopback interface, which forgets everything when it stops."""

import getpass
import json
import os
import shutil
import subprocess

from harness import free_port, wait_for

MOSQUITTO = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")


class Broker:
    def __init__(self, folder, settings="allow_anonymous true"):
        self.port = free_port()
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self._folder = folder
        self._settings = folder / "mosquitto.conf"
        self._settings.write_text(f"user {getpass.getuser()}\nset_tcp_nodelay true\n"
                                  f"listener {self.port} 127.0.0.1\n{settings}\n")
        self._process = None
        self._listeners = []

    def start(self):
        log = self._folder / "mosquitto.log"
        with open(log, "w") as out:
            self._process = subprocess.Popen([MOSQUITTO, "-c", self._settings], stderr=out)
        wait_for(lambda: " running" in log.read_text() or self._process.poll() is not None)
        assert self._process.poll() is None, log.read_text()
        return self

    def stop(self):
        for process in filter(None, [*self._listeners, self._process]):
            process.kill()
            process.wait()

    def _client(self, program):
        return [program, "-h", "127.0.0.1", "-p", str(self.port), "-q", "1"]

    def publish(self, topic, payload, *options):
        subprocess.run([*self._client("mosquitto_pub"), "-t", topic, "-m", payload, *options],
                       check=True)

    def listen(self):
        """Gives a function that lists what mosquitto_sub has heard on a topic."""
        self.publish("ready", "1", "--retain")
        path = self._folder / f"heard-{len(self._listeners)}"
        with open(path, "w") as out:
            self._listeners.append(
                subprocess.Popen([*self._client("mosquitto_sub"), "-v", "-t", "#"], stdout=out))

        def heard(topic):
            messages = (line.split(" ", 1) for line in path.read_text().split("\n")[:-1])
            return [json.loads(payload) for name, payload in messages if name == topic]

        wait_for(lambda: heard("ready"))
        return heard
