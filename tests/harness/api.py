"""Clients for the HTTP tests, and a short recording to serve."""

import json
import re
import socket
import sqlite3
from contextlib import closing

import jsonschema
import numpy as np

from harness.programs import DEADLINE_S
from signals import Burst, Capture, random_message

RAW = ["--format", "cf32", "--rate", "32k", "--center", "406.04M"]
START = ["--start-time", "2026-01-05T10:00:00Z"]

LOCATED = random_message(np.random.default_rng(1))
UNLOCATED = random_message(np.random.default_rng(2), long=False)

# What 40 clients send before they fall silent and deaf.
STALLS = 10 * [
    b"",
    b"GET /api/v1/sta",
    b"POST /api/v1/runs HTTP/1.1\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{",
] + 5 * [
    b"GET /api/v1/bursts?format=jsonl HTTP/1.1\r\n\r\n",
    b"GET /api/v1/events?after=0 HTTP/1.1\r\n\r\n",
]


def recording(*signals, tail_s=1.0):
    end_s = max(signal.extent_s()[1] for signal in signals)
    return Capture(signals, end_s + tail_s, rate_hz=32e3, center_hz=406.04e6, cn0_dbhz=70)


def burst(message, start_s, **figures):
    return Burst(message, start_s, frequency_hz=406.0403e6, **figures)


def copy_first_record(db, copies):
    """Fills a log that no daemon holds. Each copy is a second later than the one before."""
    with closing(sqlite3.connect(db)) as log, log:
        last, = log.execute("SELECT max(id) FROM records").fetchone()
        log.executemany(
            "INSERT INTO records (id, time_us, logged_us, site, hex_id, waveform, status, verdict,"
            " json) SELECT ?1, time_us + ?1 * 1000000, logged_us, site, hex_id, waveform, status,"
            " verdict, json_set(json, '$.id', ?1) FROM records WHERE id = 1",
            [(last + 1 + n,) for n in range(copies)])


def closed(schema):
    """The schema, but refusing any key that it does not name."""
    if isinstance(schema, list):
        return [closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    strict = {"additionalProperties": False} if schema.get("type") == "object" else {}
    return {**(strict if "properties" in schema else {}),
            **{key: closed(value) for key, value in schema.items()}}


class Described:
    """Talks to a daemon, and holds every exchange against the daemon's OpenAPI description."""

    def __init__(self, daemon):
        self.daemon = daemon
        self.description = daemon.json("/api/v1/openapi.json")
        self.components = closed(self.description["components"])

    def check(self, value, schema):
        if isinstance(schema, str):
            schema = {"$ref": f"#/components/schemas/{schema}"}
        jsonschema.Draft202012Validator({**schema, "components": self.components}).validate(value)

    def operation(self, method, path):
        for pattern, methods in self.description["paths"].items():
            if re.fullmatch(re.sub(r"{\w+}", "[^/]+", pattern), path):
                return methods[method.lower()]
        raise AssertionError(f"{path} is not described")

    def _held(self, operation, reply, status):
        assert reply.status == status, reply.text
        responses = operation["responses"]
        content = responses[str(status) if status < 400 or str(status) in responses
                            else "default"]["content"][reply.headers.get_content_type()]
        if "schema" not in content:
            return reply
        self.check(reply.json(), content["schema"])
        return reply.json()

    def get(self, path, status=200, /, **query):
        """Returns what a JSON reply holds, or else the reply."""
        return self._held(self.operation("GET", path), self.daemon.get(path, **query), status)

    def send(self, method, path, body=None, status=200):
        operation = self.operation(method, path)
        if body is not None and status < 400:
            self.check(body, operation["requestBody"]["content"]["application/json"]["schema"])
        return self._held(operation, self.daemon.request(method, path, body), status)

    def refusal(self, path, status=400, /, **query):
        return self.get(path, status, **query)["error"]["message"]


class Events:
    """An open event stream."""

    def __init__(self, daemon, query="", headers=None):
        self.connection = daemon.connect()
        self.connection.request("GET", f"/api/v1/events{query}", headers=headers or {})
        self.response = self.connection.getresponse()
        self.last_id = None

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.response.close()
        self.connection.close()

    def block(self):
        """The fields up to the next empty line. A heartbeat is {"": ""}."""
        fields = {}
        while (line := self.response.readline().decode()) != "\n":
            assert line, "the event stream ended"
            name, _, value = line.rstrip("\n").partition(":")
            fields[name] = value.removeprefix(" ")
        self.last_id = fields.get("id", self.last_id)
        return fields

    def next(self):
        """The next event's name and data."""
        while "data" not in (fields := self.block()):
            pass
        return fields["event"], json.loads(fields["data"])


def raw_client(daemon, request=b""):
    """A socket that has sent `request`, and that stalls its server soon if it is not read."""
    client = socket.socket()
    client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    client.settimeout(DEADLINE_S)
    client.connect(("127.0.0.1", daemon.port))
    client.sendall(request)
    return client


def is_cut_off(client):
    """Waits for the server to speak or to close the connection, and says which."""
    try:
        return client.recv(1) == b""
    except ConnectionResetError:
        return True
