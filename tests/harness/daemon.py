"""Starts rx406d on a free port of the loopback interface, and talks to it."""

import http.client
import json
import os
import re
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from harness.programs import DEADLINE_S, SANITIZER_REPORT, Program, wait_for


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    def json(self):
        return json.loads(self.body)


class Daemon:
    """Serves once it is made. Its log is folder/bursts.db, unless `db` names another or is False.

    `listen=None` leaves the address to the settings, `env` adds variables, `tls` is the client's
    SSLContext, and other options go to Popen.
    """

    def __init__(self, folder, *arguments, db=None, listen="127.0.0.1:0", env=None, tls=None,
                 **options):
        self.db = Path(folder) / "bursts.db" if db is None else db
        self.tls = tls
        self._streams = Path(tempfile.mkdtemp(prefix="rx406d-", dir=folder))
        command = Program("rx406d").command(*(["--db", self.db] if self.db else []),
                                            *(["--listen", listen] if listen else []), *arguments)
        with open(self._streams / "out", "wb") as out, open(self._streams / "err", "wb") as err:
            self.process = subprocess.Popen(command, env={**os.environ, **(env or {})}, **{
                "stdin": subprocess.DEVNULL, "stdout": out, "stderr": err, **options})
        try:
            found = self.wait_for(lambda: re.search(r"listening on (\w+)://\S+:(\d+)\n",
                                                    self.stdout), "rx406d to listen")
        except BaseException:
            self.kill()
            raise
        self.port = int(found[2])
        self.url = f"{found[1]}://127.0.0.1:{self.port}"

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()

    @property
    def stdout(self):
        return (self._streams / "out").read_text()

    @property
    def stderr(self):
        return (self._streams / "err").read_text(errors="replace")

    def wait_for(self, condition, what="the condition"):
        """Returns the first true value of condition(), and fails at once if the daemon dies."""
        def while_alive():
            assert self.process.poll() is None, f"rx406d ended: {self.stderr}"
            return condition()
        return wait_for(while_alive, what)

    def connect(self):
        if self.tls:
            return http.client.HTTPSConnection("127.0.0.1", self.port, timeout=DEADLINE_S,
                                               context=self.tls)
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=DEADLINE_S)

    def request(self, method, path, body=None, headers=None):
        """A `body` that is a dict is sent as JSON."""
        if isinstance(body, dict):
            body = json.dumps(body)
            headers = {"Content-Type": "application/json", **(headers or {})}
        connection = self.connect()
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path, headers=None, **query):
        return self.request("GET", f"{path}?{urlencode(query)}" if query else path, None, headers)

    def json(self, path, headers=None, **query):
        reply = self.get(path, headers, **query)
        assert reply.status == 200, reply.text
        return reply.json()

    def bursts(self, count=0, **query):
        """The first page of records, newest first, once it has at least `count`."""
        def page():
            bursts = self.json("/api/v1/bursts", **query)["bursts"]
            return len(bursts) >= count and (bursts,)
        return self.wait_for(page, f"{count} bursts")[0]

    def stop(self, how=signal.SIGTERM):
        """Insists on a clean exit, unless the test has already seen the process end."""
        if self.process.returncode is None:
            self.process.send_signal(how)
            try:
                assert self.process.wait(DEADLINE_S) == 0, self.stderr
            finally:
                self.kill()
        assert not SANITIZER_REPORT.search(self.stderr), self.stderr

    def kill(self):
        self.process.kill()
        self.process.wait()
