"""Logs that earlier releases wrote. They must open whole for ever, so never make them anew."""

import gzip

import pytest

from feeding import DISTRESS_ID, TEST_BEACON, from_file, logged
from harness import ROOT

TEST_ID = "193DF380C6FFBFF"


@pytest.fixture
def format_1(tmp_path):
    path = tmp_path / "bursts.db"
    path.write_bytes(gzip.decompress((ROOT / "tests/data/log-format-1.db.gz").read_bytes()))
    return path


def test_format_1_is_served_whole(daemon, rx406, format_1, tmp_path):
    written = logged(format_1)
    running = daemon("--source", "none")
    bursts = running.bursts()
    assert sorted(bursts, key=lambda burst: burst["id"]) == written
    assert [(burst["id"], burst["status"], burst["verdict"]) for burst in bursts] == [
        (1, "decoded", "pass"), (5, "decoded", "fail"), (4, "undecoded", "fail"),
        (3, "decoded", "marginal"), (2, "decoded", "pass")]
    assert [burst["origin_id"] for burst in running.bursts(site="north", beacon=TEST_ID)] == [1]
    assert running.get("/api/v1/bursts", format="csv").text.count("\n") == 6

    assert [(beacon["hex_id"], beacon["bursts"], beacon["failed_bursts"])
            for beacon in running.json("/api/v1/beacons")["beacons"]] == [
        (TEST_ID, 3, 1), (DISTRESS_ID, 1, 0)]
    carrier, alert = running.json("/api/v1/incidents")["incidents"]
    assert (carrier["kind"], carrier["duration_s"], alert["burst_id"]) == ("long_carrier", 4, 3)

    run = running.json("/api/v1/runs/1")
    assert (run["name"], run["condition"]) == ("Cold soak", "cold")
    assert [mark["kind"] for mark in run["marks"]] == ["activation", "temperature", "position"]
    assert run["marks"][1]["temperature_c"] == -20

    assert "phase" in running.json("/api/v1/bursts/5/waveform")["traces"]
    archive = tmp_path / "burst.sigmf"
    archive.write_bytes(running.get("/api/v1/bursts/5/iq").body)
    again, = rx406.json("scan", "--json", archive)
    assert again["hex"] == TEST_BEACON
    assert again["measurements"]["bit_rate_bps"]["value"] == pytest.approx(390, abs=0.05)


def test_format_1_is_reported_and_added_to(rx406, daemon, format_1, tmp_path):
    report, = rx406.json("report", "--db", format_1, "--beacon", DISTRESS_ID, "--json", status=None)
    assert report["bursts"] == 1
    assert daemon(*from_file(tmp_path, TEST_BEACON)).bursts(6)[0]["id"] == 6
