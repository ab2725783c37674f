"""The routes, against a short recording. Every reply is held against the OpenAPI description."""

import csv
import io
import json
import shutil
import subprocess
import tarfile

import jsonschema
import pytest

from harness import Daemon
from harness.api import LOCATED, RAW, START, UNLOCATED, Described, burst, copy_first_record
from harness.api import recording
from signals import Tone

SITE = "=cmd|'<b>\"é"
NASTY = "<img src=x onerror=alert(1)>'; DROP TABLE runs;--"


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    """Bursts 1 to 3 come from one beacon, and the last of them fails. Burst 4 is another's."""
    folder = tmp_path_factory.mktemp("api")
    path = recording(burst(LOCATED, 1.0), burst(LOCATED, 2.0),
                     burst(LOCATED, 3.0, bit_rate_bps=408), burst(UNLOCATED, 4.0),
                     Tone(406.035e6, start_s=5.0, end_s=8.0)).write(folder / "bench.cf32")
    with Daemon(folder, "--source", f"file:{path}", *RAW, *START, "--site", SITE) as daemon:
        daemon.bursts(4)
        daemon.wait_for(lambda: daemon.json("/api/v1/incidents")["incidents"])
        daemon.wait_for(lambda: daemon.json("/api/v1/status")["source"]["state"] == "ended")
        yield Described(daemon)


@pytest.fixture(scope="module")
def hex_id(api):
    return api.get("/api/v1/bursts/1")["message"]["hex_id"]


def ids(api, **query):
    return [record["id"] for record in api.get("/api/v1/bursts", **query)["bursts"]]


def test_description_is_sound(api):
    for schema in api.description["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)
    text = json.dumps(api.get("/api/v1/openapi.json"))
    named = {part.split('"')[0] for part in text.split("#/components/schemas/")[1:]}
    assert named == set(api.description["components"]["schemas"])


def test_bursts_come_newest_first_and_as_they_are_alone(api):
    page = api.get("/api/v1/bursts")
    assert [record["hex"] for record in page["bursts"]] == [UNLOCATED] + [LOCATED] * 3
    assert page["next"] is None
    assert page["bursts"][2] == api.get("/api/v1/bursts/2")


def test_filters(api, hex_id):
    assert ids(api, beacon=hex_id) == [3, 2, 1]
    assert ids(api, beacon=f"{hex_id[:5].lower()} {hex_id[5:]}") == [3, 2, 1]
    assert ids(api, verdict="fail") == [3]
    assert ids(api, verdict="pass,not_judged,marginal", beacon=hex_id) == [2, 1]
    assert ids(api, status="undecoded") == []
    assert ids(api, site=SITE, order="oldest") == [1, 2, 3, 4]
    assert ids(api, site="x' OR '1'='1") == []


def test_times(api):
    second = api.get("/api/v1/bursts/2")["time"]
    assert ids(api, **{"from": second, "to": second}) == [2]
    assert ids(api, **{"from": "2026-01-05", "to": "2026-01-05"}) == [4, 3, 2, 1]
    assert ids(api, to="2026-01-04") == []
    assert ids(api, to="2026-01-05T04:30:02.5-05:30") == [2, 1]
    assert ids(api, **{"from": "-1s"}) == []
    typed = api.daemon.json("/api/v1/bursts?from=2026-01-05T12:00:02.5+02:00")
    assert len(typed["bursts"]) == 2


def test_paging(api):
    first = api.get("/api/v1/bursts", limit=2)
    second = api.get("/api/v1/bursts", limit=2, cursor=first["next"])
    assert [record["id"] for record in first["bursts"] + second["bursts"]] == [4, 3, 2, 1]
    assert second["next"] is None


@pytest.mark.parametrize("query, cure", [
    ({"limit": "0"}, "from 1 to 1000"), ({"limit": "1001"}, "from 1 to 1000"),
    ({"limit": "ten"}, "from 1 to 1000"), ({"verdict": "bad"}, "marginal"),
    ({"status": "decoded,"}, "undecoded"), ({"format": "xml"}, "geojson"),
    ({"beacon": "ABC"}, "15 or 23"), ({"cursor": "1 OR 1"}, "next"), ({"lim": "1"}, "limit"),
    ({"from": "yesterday"}, "from: "), ({"from": "-1h", "to": "-2h"}, "swap"),
    ({"site": b"\xff"}, "UTF-8"), ({"verdict": b"\xff"}, "marginal"),
])
def test_bad_queries_name_the_cure(api, query, cure):
    assert cure in api.refusal("/api/v1/bursts", **query)


@pytest.mark.parametrize("path", ["bursts/5", "bursts/x", "bursts/-1/iq", "bursts/9/waveform",
                                  "bursts/99999999999999999999", "runs/999", "runs/999/report",
                                  "beacons/000000000000000/report"])
def test_what_is_not_there(api, path):
    assert api.get(f"/api/v1/{path}", 404)["error"]["code"] == "not_found"


def test_exports(api):
    records = api.get("/api/v1/bursts")["bursts"]
    lines = api.get("/api/v1/bursts", format="jsonl")
    assert [json.loads(line) for line in lines.text.splitlines()] == records
    assert lines.headers.get_filename() == "bursts.jsonl"

    rows = list(csv.DictReader(io.StringIO(api.get("/api/v1/bursts", format="csv").text)))
    assert [row["hex"] for row in rows] == [record["hex"] for record in records]
    assert rows[0]["site"] == f"'{SITE}"

    features = api.get("/api/v1/bursts", format="geojson").json()["features"]
    message = records[-1]["message"]
    assert [feature["id"] for feature in features] == [3, 2, 1]
    assert features[0]["geometry"]["coordinates"] == [message["longitude_deg"],
                                                      message["latitude_deg"]]
    assert features[0]["properties"]["hex_id"] == message["hex_id"]
    assert api.get("/api/v1/bursts", format="geojson", to="2020-01-01").json()["features"] == []


@pytest.mark.plain_only
def test_an_export_has_everything_and_a_page_does_not(api, rx406, daemon, tmp_path):
    rx406("backup", "--db", api.daemon.db, tmp_path / "bursts.db")
    copy_first_record(tmp_path / "bursts.db", 1096)
    full = daemon("--source", "none")
    lines = full.get("/api/v1/bursts", format="jsonl").text.splitlines()
    assert [json.loads(line)["id"] for line in lines] == list(range(1100, 0, -1))
    assert len(full.get("/api/v1/bursts", format="csv", limit=150).text.splitlines()) == 151
    assert len(full.bursts()) == 100
    most = full.json("/api/v1/bursts", limit=1000)
    rest = full.json("/api/v1/bursts", limit=1000, cursor=most["next"])
    assert (len(most["bursts"]), rest["bursts"][0]["id"], rest["next"]) == (1000, 100, None)
    assert full.get("/api/v1/bursts/1100/iq").json()["error"]["code"] == "not_kept"


def test_samples_scan_back_to_the_same_result(api, rx406, tmp_path):
    reply = api.get("/api/v1/bursts/3/iq")
    path = tmp_path / reply.headers.get_filename()
    path.write_bytes(reply.body)
    with tarfile.open(path) as archive:
        assert "burst-3/burst-3.sigmf-meta" in archive.getnames()
    again, = rx406.json("scan", "--json", path)
    record = api.get("/api/v1/bursts/3")
    assert (again["hex"], again["verdict"]) == (record["hex"], "fail")
    for key in ("frequency_hz", "bit_rate_bps"):
        assert again["measurements"][key]["value"] == pytest.approx(
            record["measurements"][key]["value"], abs=0.05)


def test_waveform(api):
    assert max(api.get("/api/v1/bursts/1/waveform")["traces"]["phase"]["y"]) == pytest.approx(
        1.1, abs=0.15)


def test_beacons(api, hex_id):
    first = api.get("/api/v1/beacons", limit=1)
    beacon, = api.get("/api/v1/beacons", cursor=first["next"])["beacons"]
    assert (beacon["hex_id"], beacon["bursts"], beacon["failed_bursts"]) == (hex_id, 3, 1)
    assert beacon["first_heard"] == api.get("/api/v1/bursts/1")["time"]
    assert beacon["last_burst"] == api.get("/api/v1/bursts/3")


def test_incidents(api):
    incident, = api.get("/api/v1/incidents", kind="long_carrier,gap")["incidents"]
    assert incident["frequency_hz"] == pytest.approx(406.035e6, abs=50)
    assert api.get("/api/v1/incidents", kind="alert") == {"incidents": [], "next": None}


def test_report_is_the_commands_own(api, rx406, hex_id):
    path = f"/api/v1/beacons/{hex_id}/report"
    command = ["report", "--db", api.daemon.db, "--beacon", hex_id]
    report = api.get(path)
    assert (report["bursts"], report["verdict"]) == (3, "fail")
    assert report["results"] == json.loads(rx406(*command, "--json", status=1).stdout)["results"]
    assert api.get(path, format="csv").text == rx406(*command, "--csv", status=1).stdout
    assert hex_id in api.get(path, format="text").text
    page = api.get(path, format="html")
    assert hex_id in page.text and "<b>\"é" not in page.text
    assert "script-src" not in page.headers["Content-Security-Policy"]
    assert api.get(path, to="2026-01-05T10:00:02.5Z")["bursts"] == 2


def test_trend(api, hex_id):
    trend = api.get(f"/api/v1/beacons/{hex_id}/trend")
    assert trend["id"] == [1, 2, 3]
    assert trend["figures"]["frequency_hz"]["values"] == pytest.approx([406.0403e6] * 3, abs=1)


def test_a_run_from_start_to_report(api, hex_id):
    run = api.send("POST", "/api/v1/runs", {"name": NASTY, "condition": "cold", "hex_id": hex_id,
                                            "start": "2026-01-05T10:00:01.5Z"}, 201)
    path = f"/api/v1/runs/{run['id']}"
    mark = api.send("POST", f"{path}/marks", {"kind": "temperature", "temperature_c": -20,
                                              "time": "2026-01-05T10:00:02Z"}, 201)
    api.send("POST", f"{path}/marks", {"kind": "temperature"}, 400)
    api.send("POST", f"{path}/end", {"end": "2026-01-01"}, 400)
    api.send("POST", f"{path}/end", {"ned": "now"}, 400)
    ended = api.send("POST", f"{path}/end", {"end": "2026-01-05T10:00:02.5Z"})
    api.send("POST", f"{path}/end", status=409)
    assert (ended["name"], ended["marks"]) == (NASTY, [mark])
    assert api.get(path) == api.get("/api/v1/runs")["runs"][0] == ended
    assert api.get(f"{path}/report")["bursts"] == 1
    assert "<img" not in api.get(f"{path}/report", format="html").text
    assert "name" in api.send("POST", "/api/v1/runs", {}, 400)["error"]["message"]


def test_messages(api, rx406):
    assert [api.get("/api/v1/decode", hex=LOCATED)] == rx406.json("decode", "--json", LOCATED)
    assert "digits" in api.refusal("/api/v1/decode", hex="FFFE2F")
    assert "missing" in api.refusal("/api/v1/decode")
    fields = {"protocol": "standard_location_test", "country": 201, "position": "51.5,-1.25"}
    made = api.send("POST", "/api/v1/encode", fields)
    read = api.get("/api/v1/decode", hex=made["hex"])
    assert (read["country_code"], read["latitude_deg"], read["longitude_deg"]) == (201, 51.5, -1.25)
    api.send("POST", "/api/v1/encode", {"protocol": "morse"}, 400)
    assert fields["protocol"] in [one["name"] for one in api.get("/api/v1/protocols")["protocols"]]


def test_quantities_cover_every_measurement(api):
    table = api.get("/api/v1/quantities")
    units = {row["key"]: row["unit"] for row in table["burst"]}
    assert set(api.get("/api/v1/bursts/1")["measurements"]) <= set(units)
    assert units["frequency_hz"] == "Hz"
    assert "short_term_stability" in [row["key"] for row in table["series"]]


def test_status_and_health_after_the_file_has_ended(api):
    status = api.get("/api/v1/status")
    assert (status["site"], status["pipeline"]["bursts"]) == (SITE, 4)
    assert status["last_event_id"] == "4-1"
    assert {"not_calibrated", "replayed", "source_ended"} <= {
        condition["code"] for condition in status["conditions"]}
    assert api.get("/healthz") == {"healthy": True, "faults": []}
    for method in ("GET", "POST", "DELETE"):
        assert api.send(method, "/api/v1/session")["may_change"]


def test_silence_has_no_noise_figure(daemon, tmp_path):
    path = tmp_path / "silence.cf32"
    path.write_bytes(bytes(1_000_000))
    running = daemon("--source", f"file:{path}", *RAW)
    running.wait_for(lambda: running.json("/api/v1/status")["source"]["state"] == "ended")
    assert "noise_dbfs_per_hz" not in running.json("/api/v1/status")["pipeline"]


def test_spectrum_history_holds_a_short_carrier_in_its_own_second(daemon, tmp_path):
    path = recording(Tone(406.045e6, start_s=123.3, end_s=123.6), tail_s=3).write(
        tmp_path / "blip.cf32")
    api = Described(daemon("--source", f"file:{path}", *RAW))
    api.daemon.wait_for(lambda: api.get("/api/v1/status")["source"]["state"] == "ended")

    def peaks(from_s):
        rows = api.get("/api/v1/spectrum", history_from_s=from_s)["spectrum"]["history"]
        return {row["elapsed_s"]: max(row["levels_dbfs"]) for row in rows}
    kept = peaks(0)
    assert list(kept) == list(range(6, 126))
    assert [second for second, peak in kept.items() if peak > kept[6] + 20] == [123]
    assert list(peaks(124)) == [124, 125] and not peaks(999)


def test_spectrum_shows_a_carrier_where_it_is(daemon, tmp_path):
    path = recording(Tone(406.045e6, start_s=0, end_s=2), tail_s=0).write(tmp_path / "tone.cf32")
    api = Described(daemon("--source", f"file:{path}", *RAW))
    api.daemon.wait_for(lambda: api.daemon.json("/api/v1/status")["source"]["state"] == "ended")
    reply = api.get("/api/v1/spectrum")
    spectrum, levels = reply["spectrum"], reply["spectrum"]["levels_dbfs"]
    low, high = spectrum["low_offset_hz"], spectrum["high_offset_hz"]
    peak = low + (high - low) * (levels.index(max(levels)) + 0.5) / len(levels)
    assert spectrum["center_hz"] + peak == pytest.approx(406.045e6, abs=200)
    assert {"name": "S", "frequency_hz": 406.076e6, "opened": True} == reply["channels"][-1]


def test_metrics(api):
    lines = api.get("/metrics").text.splitlines()
    assert {"rx406_bursts_total 4", "rx406_healthy 1", "rx406_log_records_total 4",
            'rx406_condition{code="replayed"} 1', "rx406_samples_total 288000"} <= set(lines)


@pytest.mark.plain_only
@pytest.mark.skipif(not shutil.which("promtool"), reason="promtool is not installed")
def test_metrics_pass_promtool(api):
    checked = subprocess.run(["promtool", "check", "metrics"], input=api.get("/metrics").body,
                             capture_output=True)
    assert (checked.returncode, checked.stderr) == (0, b"")
