"""Live-distress alerts, and the programs that they and failed bursts run."""

import json
import os
from pathlib import Path

import pytest

from feeding import (DISTRESS, DISTRESS_ID, FROM_PIPE, PIPE, TEST_BEACON, feed, fill_disk,
                     free_disk, from_file, query, status)
from harness import wait_for

ASKED = "--alert-replayed"


def script(folder, body, name="hook"):
    path = folder / name
    path.write_text(f"#!/bin/sh\ncd '{folder}'\n{body}\n")
    path.chmod(0o755)
    return path


def lines(path):
    return path.read_text().split("\n")[:-1] if path.exists() else []


def alerts(daemon):
    return daemon.json("/api/v1/incidents", kind="alert")["incidents"]


@pytest.mark.threaded
def test_distress_raises_one_alert_and_runs_its_hook(daemon, tmp_path):
    hook = script(tmp_path, 'echo "$RX406_EVENT $# $NOTIFY_SOCKET" >> calls; cat >> records',
                  name="a hook; $(touch shell)")
    running = daemon(*from_file(tmp_path, TEST_BEACON, DISTRESS, DISTRESS), ASKED,
                     "--on-alert", hook, env={"NOTIFY_SOCKET": str(tmp_path / "systemd")})
    bursts = running.bursts(3)
    running.wait_for(lambda: query(running.db, "SELECT 1 FROM places WHERE id = 3"))
    running.wait_for(lambda: status(running)["outputs"]["hooks_run"])
    alert, = alerts(running)
    assert alert["burst_id"] == 2 and DISTRESS_ID in alert["text"]
    assert alert["text"] in running.stderr
    assert lines(tmp_path / "calls") == ["alert 0 "]
    assert [json.loads(line) for line in lines(tmp_path / "records")] == [bursts[1]]


@pytest.mark.threaded
def test_a_full_disk_holds_up_no_alert(daemon, tmp_path):
    hook = script(tmp_path, "ulimit -f unlimited; cat >> records")
    running = daemon(*FROM_PIPE, ASKED, "--on-alert", hook, **PIPE)
    fill_disk(running.process.pid, 8192)  # the limit binds the hook's input too, though in memory
    feed(running, TEST_BEACON, DISTRESS, DISTRESS)
    running.wait_for(lambda: status(running)["log"]["queued"] == 3)
    running.wait_for(lambda: status(running)["outputs"]["hooks_run"])
    assert DISTRESS_ID in running.stderr and status(running)["outputs"]["alerts"] == 1

    free_disk(running.process.pid)
    running.wait_for(lambda: status(running)["outputs"]["hooks_run"] == 2)
    early, late = map(json.loads, lines(tmp_path / "records"))
    assert "id" not in early and {**early, "id": 2} == late
    assert len(alerts(running)) == 1


def test_a_replayed_file_raises_nothing_unless_asked(daemon, tmp_path):
    hook = script(tmp_path, "touch ran")
    running = daemon(*from_file(tmp_path, DISTRESS, DISTRESS, bit_rate_bps=390),
                     "--on-alert", hook, "--on-failure", hook)
    assert running.bursts(2)[0]["verdict"] == "fail"
    running.wait_for(lambda: len(query(running.db, "SELECT 1 FROM places WHERE id = 2")) == 2)
    assert not alerts(running) and not (tmp_path / "ran").exists()


def test_only_failed_bursts_run_the_failure_hook(daemon, tmp_path):
    running = daemon(*FROM_PIPE, ASKED, "--on-failure", script(tmp_path, "cat >> records; exit 3"),
                     **PIPE)
    feed(running, TEST_BEACON)
    feed(running, TEST_BEACON, TEST_BEACON, bit_rate_bps=390)
    running.wait_for(lambda: status(running)["outputs"]["hooks_failed"] == 2)
    assert [json.loads(line)["id"] for line in lines(tmp_path / "records")] == [2, 3]
    assert "exited with status 3" in running.stderr


def test_a_hook_inherits_no_file_and_no_ignored_signal(daemon, tmp_path):
    hook = script(tmp_path, "ls -l /proc/$$/fd; (kill -PIPE $$); echo survived")
    running = daemon(*from_file(tmp_path, DISTRESS), ASKED, "--on-alert", hook)
    running.wait_for(lambda: status(running)["outputs"]["hooks_run"])
    assert "died: Broken pipe" in running.stderr
    assert f"-> {hook}" in running.stderr and f"-> {running.db}" not in running.stderr


def is_alive(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def test_a_hook_that_hangs_is_killed_with_its_children(daemon, tmp_path):
    hook = script(tmp_path, "sleep 1000 & echo $! >> children; wait")
    running = daemon(*from_file(tmp_path, DISTRESS), ASKED, "--on-alert", hook,
                     "--hook-timeout", "500ms")
    running.wait_for(lambda: "was killed after 0.5 s" in running.stderr)
    wait_for(lambda: not any(map(is_alive, lines(tmp_path / "children"))))


def test_a_hook_that_a_crash_cut_short_runs_after_the_restart_and_then_no_more(daemon, tmp_path):
    os.mkfifo(tmp_path / "gate")
    hook = script(tmp_path, "cat >> records; cat gate")
    options = (ASKED, "--on-alert", hook, "--hook-timeout", "1h")
    first = daemon(*from_file(tmp_path, DISTRESS), *options)
    with open(tmp_path / "gate", "w"):
        first.kill()

    with daemon("--source", "none", *options) as second:
        second.wait_for(lambda: len(lines(tmp_path / "records")) == 2)
        (tmp_path / "gate").write_text("")
        second.wait_for(lambda: status(second)["outputs"]["hooks_run"])
        assert len(alerts(second)) == 1
    assert query(second.db, "SELECT id FROM places WHERE name = 'alert hook'") == [(1,)]


@pytest.mark.parametrize("name, words", [("hook --loud", "in a script"), ("notes", "chmod +x")])
def test_a_hook_that_cannot_run_is_refused_at_the_start(rx406d, tmp_path, name, words):
    script(tmp_path, "")
    (tmp_path / "notes").write_text("")
    assert words in rx406d("--check-config", "--on-alert", tmp_path / name, status=2).stderr
