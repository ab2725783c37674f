"""The log survives what a test site does to it."""

import os
import shutil
import threading
import time

import pytest

from feeding import (FROM_PIPE, PIPE, TEST_BEACON, feed, fill_disk, free_disk, from_file, logged,
                     multiply, query, samples, status)
from harness import Daemon
from signals import Burst, Capture

NO_RADIO = ("--source", "none")
ANY_PORT = ("--listen", "127.0.0.1:0")


@pytest.fixture(scope="module")
def sound_log(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    with Daemon(folder, *from_file(folder, TEST_BEACON)) as daemon:
        daemon.bursts(1)
    multiply(daemon.db, 200)
    query(daemon.db, "UPDATE places SET id = 200")
    return daemon.db


@pytest.fixture
def db(sound_log, tmp_path):
    return shutil.copy(sound_log, tmp_path / "bursts.db")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def flood(daemon):
    """Feeds bursts as fast as the daemon takes them, until it ends."""
    def pour(data=samples(*[TEST_BEACON] * 3), pipe=daemon.process.stdin.fileno()):
        try:
            while os.write(pipe, data):
                pass
        except BrokenPipeError:
            pass
    thread = threading.Thread(target=pour, daemon=True)
    thread.start()
    return thread


@pytest.mark.plain_only
def test_kill_9_loses_nothing_that_was_served(daemon):
    served = {}
    for more in (1, 2, 4):
        running = daemon(*FROM_PIPE, **PIPE)
        pouring = flood(running)
        page = running.bursts(len(served) + more, limit=1000)
        running.kill()
        pouring.join()
        assert served.items() <= {burst["id"]: burst for burst in page}.items()
        served = {burst["id"]: burst for burst in page}
    restarted = daemon(*NO_RADIO)
    assert served.items() <= {burst["id"]: burst for burst in restarted.bursts(limit=1000)}.items()
    assert query(restarted.db, "PRAGMA integrity_check") == [("ok",)]


@pytest.mark.threaded
def test_on_a_full_disk_records_wait_and_health_says_so(daemon):
    running = daemon(*FROM_PIPE, **PIPE)
    feed(running, TEST_BEACON)
    running.bursts(1)
    fill_disk(running.process.pid)
    feed(running, TEST_BEACON, TEST_BEACON)
    running.wait_for(lambda: status(running)["log"]["queued"] == 2)
    running.wait_for(lambda: running.get("/healthz").status == 503)
    assert "log_failing" in running.get("/healthz").text
    assert len(running.bursts()) == 1

    free_disk(running.process.pid)
    assert [burst["id"] for burst in running.bursts(3)] == [3, 2, 1]
    running.wait_for(lambda: running.get("/healthz").status == 200)
    assert running.stderr.count("rx406d: cannot use the log") == 1


def test_a_daemon_starts_on_a_disk_that_is_already_full(daemon, db):
    running = daemon(*FROM_PIPE, **PIPE, preexec_fn=fill_disk)
    feed(running, TEST_BEACON)
    running.wait_for(lambda: running.get("/healthz").status == 503)
    assert len(running.bursts(limit=1000)) == 200
    free_disk(running.process.pid)
    assert running.bursts(201, limit=1000)


def test_a_log_that_is_moved_away_is_missed(daemon, db):
    running = daemon(*FROM_PIPE, **PIPE)
    away = db.rename(db.with_name("away.db"))
    feed(running, TEST_BEACON)
    running.wait_for(lambda: "moved or deleted" in running.stderr)
    away.rename(db)
    assert running.bursts(201, limit=1000)


def make_newer(db):
    query(db, "PRAGMA user_version = 9999")


def make_foreign(db):
    query(db, "PRAGMA application_id = 0")


def drop_a_table(db):
    query(db, "DROP TABLE incidents")


def cut_short(db):
    os.truncate(db, db.stat().st_size // 2)


def scribble(db):
    with open(db, "r+b") as file:
        file.seek(-20 * 4096, os.SEEK_END)
        file.write(b"\xff" * 8192)


def write_prose(db):
    db.write_text("These are my notes from Monday.\n" * 50)


@pytest.mark.parametrize("spoil, words", [
    (make_newer, "newer version"), (make_foreign, "another program's"), (cut_short, "damaged"),
    (scribble, "damaged"), (drop_a_table, "no such table"), (write_prose, "not a database")])
def test_a_log_that_we_cannot_trust_is_refused_untouched(rx406d, db, spoil, words):
    spoil(db)
    before = contents(db.parent)
    assert words in rx406d(*NO_RADIO, *ANY_PORT, "--db", db, status=2).stderr
    assert contents(db.parent) == before


def test_a_newer_log_keeps_the_journal_of_its_crash(daemon, rx406d, db):
    running = daemon(*NO_RADIO)
    make_newer(db)
    running.kill()
    journal = db.with_name(db.name + "-wal")
    before = db.read_bytes(), journal.read_bytes()
    assert "newer version" in rx406d(*NO_RADIO, *ANY_PORT, "--db", db, status=2).stderr
    assert (db.read_bytes(), journal.read_bytes()) == before


def test_a_second_daemon_is_refused_under_any_name(daemon, rx406d, db):
    first = daemon(*NO_RADIO)
    alias = db.with_name("alias.db")
    alias.symlink_to(db)
    for name in (db, alias):
        assert "in use by another" in rx406d(*NO_RADIO, *ANY_PORT, "--db", name, status=2).stderr
    assert first.bursts(100)


@pytest.mark.parametrize("name, words", [("", "not a file"), ("no/where.db", "cannot make")])
def test_a_place_that_can_hold_no_log_is_named(rx406d, tmp_path, name, words):
    assert words in rx406d(*NO_RADIO, *ANY_PORT, "--db", tmp_path / name, status=2).stderr


@pytest.mark.plain_only
def test_an_idle_daemon_writes_nothing(daemon, db):
    before = db.read_bytes(), db.stat().st_mtime_ns
    running = daemon(*FROM_PIPE, **PIPE)
    for _ in range(20):
        feed(running)
    running.wait_for(lambda: status(running)["pipeline"]["elapsed_s"] > 75)
    for route in ("/api/v1/bursts", "/api/v1/beacons", "/metrics", "/healthz"):
        assert running.get(route).status == 200
    assert db.with_name(db.name + "-wal").stat().st_size == 0
    running.stop()
    assert (db.read_bytes(), db.stat().st_mtime_ns) == before


def test_old_records_go_only_when_a_setting_says_so(daemon, db, tmp_path):
    eight_days_ago_us = int((time.time() - 8 * 86400) * 1e6)
    query(db, f"UPDATE records SET logged_us = {eight_days_ago_us} WHERE id <= 3")
    settings = tmp_path / "week.conf"
    settings.write_text("log = { keep_days = 7; };")
    for options, first_id in (((), 1), (("--config", settings), 4)):
        with daemon(*from_file(tmp_path, TEST_BEACON), *options) as running:
            running.wait_for(lambda: status(running)["log"]["records"])
        assert logged(db)[0]["id"] == first_id


def test_a_bursts_samples_scan_back_to_every_figure(daemon, rx406, tmp_path):
    path = Capture([Burst(TEST_BEACON)], duration_s=1.5, cn0_dbhz=80).write(tmp_path / "a.cf32")
    locked = ("--reference", "locked")
    running = daemon("--source", f"file:{path}", "--rate", "256k", "--center", "406.05M", *locked)
    first, = running.bursts(1)
    archive = tmp_path / "burst.sigmf"
    archive.write_bytes(running.get("/api/v1/bursts/1/iq").body)
    again, = rx406.json("scan", "--json", archive, *locked)
    assert (again["hex"], again["verdict"]) == (first["hex"], first["verdict"])
    assert again["measurements"].keys() == first["measurements"].keys()
    for key, figure in first["measurements"].items():
        difference = again["measurements"][key]["value"] - figure["value"]
        assert abs(difference) <= figure["uncertainty"], key


def test_backup_copies_a_log_that_is_being_written(daemon, rx406, db, tmp_path):
    running = daemon(*FROM_PIPE, **PIPE)
    pouring = flood(running)
    running.bursts(201, limit=1000)
    copy = tmp_path / "copies" / "monday.db"
    copy.parent.mkdir()
    rx406("backup", "--db", db, copy)
    running.stop()
    pouring.join()
    assert list(contents(copy.parent)) == [copy.name]
    kept = logged(copy)
    assert len(kept) > 200 and kept == logged(db)[:len(kept)]
    assert daemon(*NO_RADIO, db=copy).get("/api/v1/bursts/201/iq").status == 200


def test_backup_replaces_nothing_and_leaves_no_bad_copy(rx406, db, tmp_path):
    copy = tmp_path / "copy.db"
    assert "exists already" in rx406("backup", "--db", db, db, status=2).stderr
    assert "cannot write" in rx406("backup", "--db", db, copy / "nowhere", status=2).stderr
    assert "cannot open" in rx406("backup", "--db", tmp_path / "none.db", copy, status=2).stderr
    scribble(db)
    assert f"{db} is damaged" in rx406("backup", "--db", db, copy, status=2).stderr
    assert list(contents(tmp_path)) == [db.name]
