"""Many sites, through a real broker."""

import json
import socket
import subprocess
from contextlib import ExitStack

import pytest

from broker import Broker
from feeding import (DISTRESS, FROM_PIPE, PIPE, TEST_BEACON, feed, fill_disk, from_file, logged,
                     multiply, query, status)
from harness import wait_for

NO_RADIO = ("--source", "none")


@pytest.fixture
def brokers(tmp_path):
    with ExitStack() as running:
        def make(*settings):
            broker = Broker(tmp_path, *settings)
            running.callback(broker.stop)
            return broker
        yield make


@pytest.fixture
def site(daemon, tmp_path):
    def start(name, url, *options, **more):
        return daemon("--site", name, "--mqtt", url, *options, db=tmp_path / f"{name}.db", **more)
    return start


def wait_for_mqtt(daemon, key, value=True):
    daemon.wait_for(lambda: status(daemon)["mqtt"][key] == value, f"{key} to be {value}")


def assert_holds(collector, *sites):
    """Waits until the collector has just what the sites have, but for the ids that it gave."""
    wanted = [record for site in sites for record in logged(site.db)]
    collector.wait_for(
        lambda: query(collector.db, "SELECT count(*) FROM records")[0][0] >= len(wanted))
    held = logged(collector.db)
    for record in held:
        record["id"] = record.pop("origin_id")

    def identity(record):
        return record["site"], record["id"]
    assert sorted(held, key=identity) == sorted(wanted, key=identity)


def test_records_alerts_and_the_last_will_are_published(brokers, daemon, tmp_path):
    broker = brokers().start()
    heard = broker.listen()
    name, topic = "bench/1 +#é", "lab/406/bench%2F1%20%2B%23%C3%A9"
    running = daemon(*from_file(tmp_path, DISTRESS), "--alert-replayed", "--site", name,
                     "--mqtt", broker.url, "--mqtt-prefix", "lab/406")
    alert, = running.wait_for(lambda: heard(f"{topic}/incidents"))
    assert alert["kind"] == "alert"
    assert heard(f"{topic}/records") == running.bursts(1)
    running.kill()
    later = broker.listen()
    wait_for(lambda: later(f"{topic}/status")[-1:] == [{"site": name, "online": False}])
    assert heard(f"{topic}/status")[0] == {"site": name, "online": True}


@pytest.mark.threaded
def test_a_collector_misses_nothing_while_the_broker_comes_and_goes(brokers, site):
    broker = brokers()
    north, south = (site(name, broker.url, *FROM_PIPE, **PIPE) for name in ("north", "south"))
    centre = site("centre", broker.url, *NO_RADIO, "--mqtt-collect")
    for count in (1, 2):
        for each in (north, south):
            feed(each, TEST_BEACON)
            each.bursts(count)
        wait_for_mqtt(north, "connected", False)
        broker.start()
        assert_holds(centre, north, south)
        broker.stop()
    assert len(centre.bursts(site="north")) == 2
    assert "records wait in the log" in north.stderr


def test_publishing_resumes_after_a_restart_with_no_record_twice(brokers, site, tmp_path):
    broker = brokers().start()
    heard = broker.listen()
    for count in (1, 2):
        with site("north", broker.url, *from_file(tmp_path, TEST_BEACON)) as north:
            wait_for_mqtt(north, "published", 1)
            north.wait_for(lambda: len(heard("rx406/north/records")) >= count)
    assert [record["id"] for record in heard("rx406/north/records")] == [1, 2]


@pytest.mark.plain_only
def test_a_new_collector_gets_what_was_published_before_it_came(brokers, site, tmp_path):
    broker = brokers().start()
    with site("north", broker.url, *from_file(tmp_path, TEST_BEACON)) as north:
        north.bursts(1)
    multiply(north.db, 130)
    north = site("north", broker.url, *NO_RADIO)
    north.wait_for(lambda: query(north.db, "SELECT 1 FROM places"
                                           " WHERE name = 'mqtt records' AND id = 130"))
    assert_holds(site("centre", broker.url, *NO_RADIO, "--mqtt-collect"), north)


@pytest.mark.plain_only
def test_a_site_restored_from_a_backup_is_collected_whole(brokers, site, rx406, tmp_path):
    broker = brokers().start()
    copy = tmp_path / "copy.db"
    with site("centre", broker.url, *NO_RADIO, "--mqtt-collect") as centre:
        with site("north", broker.url, *FROM_PIPE, **PIPE) as north:
            rx406("backup", "--db", north.db, copy)
            feed(north, TEST_BEACON)
            centre.bursts(1)
    broker.stop()
    copy.replace(north.db)
    broker.start()
    north = site("north", broker.url, *from_file(tmp_path, DISTRESS, DISTRESS))
    wait_for_mqtt(north, "published", 2)
    centre = site("centre", broker.url, *NO_RADIO, "--mqtt-collect")
    assert sorted(record["origin_id"] for record in centre.bursts(3)) == [1, 1, 2]


def test_records_that_name_no_site_get_that_of_their_topic(brokers, daemon, tmp_path):
    broker = brokers().start()
    centre = daemon(*from_file(tmp_path, TEST_BEACON), "--mqtt", broker.url, "--mqtt-collect")
    heard = broker.listen()
    centre.wait_for(lambda: heard(f"rx406/{socket.gethostname()}/status"))
    wait_for_mqtt(centre, "published", 1)
    broker.publish("rx406/far%20%C3%A9/records", theirs(1).replace('"site": "far", ', ""))
    centre.wait_for(lambda: centre.bursts(site="far é"))
    assert [record.get("site") for record in logged(centre.db)] == [None, "far é"]


def theirs(number):
    return json.dumps({"id": number, "site": "far", "generation": 1, "status": "undecoded",
                       "verdict": "not_judged"})


def test_a_collector_drops_doubles_rubbish_and_its_own_echo(brokers, site, tmp_path):
    broker = brokers().start()
    centre = site("centre", broker.url, *from_file(tmp_path, TEST_BEACON), "--mqtt-collect")
    wait_for_mqtt(centre, "published", 1)
    broker.publish("rx406/far/batch", '{"log": "x", "after": "soon", "ids": [null, -1, {}]}')
    for payload in (theirs(1), theirs(1), "", "{", '{"id": 1}', " " * 70000 + theirs(3), theirs(2)):
        broker.publish("rx406/far/records", payload)
    wait_for_mqtt(centre, "collected", 2)
    assert status(centre)["mqtt"] == {"connected": True, "published": 1, "collected": 2,
                                      "rejected": 4}
    assert [record.get("origin_id") for record in logged(centre.db)] == [None, 1, 2]


def test_a_record_is_acknowledged_only_once_it_is_on_the_disk(brokers, site):
    broker = brokers().start()
    centre = site("centre", broker.url, *NO_RADIO, "--mqtt-collect")
    heard = broker.listen()
    centre.wait_for(lambda: heard("rx406/centre/batch"))
    fill_disk(centre.process.pid)
    broker.publish("rx406/far/records", theirs(1))
    centre.wait_for(lambda: "cannot use the log" in centre.stderr)
    centre.kill()
    assert site("centre", broker.url, *NO_RADIO, "--mqtt-collect").bursts(1)[0]["site"] == "far"


def test_a_broker_that_never_answers_does_not_hold_up_the_stop(site):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        north = site("north", f"127.0.0.1:{mute.getsockname()[1]}", *NO_RADIO)
        with mute.accept()[0]:
            north.stop()
    assert "does not answer" not in north.stderr


def make_certificate(folder, name):
    """It vouches for itself, and for the host localhost."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", f"/CN={name}",
                    "-addext", "subjectAltName=DNS:localhost", "-keyout", f"{name}.key",
                    "-out", f"{name}.pem"], cwd=folder, check=True, capture_output=True)
    return folder / f"{name}.pem", folder / f"{name}.key"


def test_tls_and_passwords_are_checked_and_a_refusal_is_not_final(brokers, site, tmp_path):
    brokers_own, brokers_key = make_certificate(tmp_path, "broker")
    ours, our_key = make_certificate(tmp_path, "site")
    subprocess.run(["mosquitto_passwd", "-b", "-c", tmp_path / "users", "lab", "pass word"],
                   check=True)
    broker = brokers(f"password_file {tmp_path}/users\ncertfile {brokers_own}\n"
                     f"keyfile {brokers_key}\ncafile {ours}\nrequire_certificate true").start()
    password = tmp_path / "password"
    password.write_text("wrong")
    login = ("--mqtt-username", "lab", "--mqtt-password-file", password,
             "--mqtt-certificate", ours, "--mqtt-key", our_key)

    for host, trust in (("localhost", ()), ("localhost", ("--mqtt-ca", ours)),
                        ("127.0.0.1", ("--mqtt-ca", brokers_own))):
        with site("wary", f"mqtts://{host}:{broker.port}", *NO_RADIO, *login, *trust) as wary:
            wary.wait_for(lambda: "TLS failed" in wary.stderr)

    north = site("north", f"mqtts://localhost:{broker.port}", *from_file(tmp_path, TEST_BEACON),
                 *login, "--mqtt-ca", brokers_own)
    north.wait_for(lambda: "not authorised" in north.stderr)
    password.write_bytes("\ufeffpass word\r\n".encode())
    wait_for_mqtt(north, "published", 1)
    assert "pass word" not in north.stderr + json.dumps(status(north))


@pytest.mark.parametrize("options, words", [
    ("--mqtt http://localhost", "mqtt://HOST[:PORT]"),
    ("--mqtt localhost:70000", "mqtt://HOST[:PORT]"),
    ("--mqtt mqtt://[::1", "mqtt://HOST[:PORT]"),
    ("--mqtt mqtt://me:secret@localhost", "--mqtt-password-file"),
    ("--mqtt localhost --mqtt-prefix lab/#", "cannot start a topic"),
    ("--mqtt localhost --mqtt-ca ca.pem", "mqtts://"),
    ("--mqtt mqtts://localhost --mqtt-ca ca.pem", "cannot read ca.pem"),
    ("--mqtt localhost --mqtt-password-file password", "--mqtt-username"),
    ("--mqtt-collect", "needs a broker"),
])
def test_wrong_settings_are_refused_with_the_cure(rx406d, options, words):
    refusal = rx406d("--check-config", *options.split(), status=2).stderr
    assert words in refusal and "secret" not in refusal
