"""The loopback source plays simulated test beacons through the real pipeline."""

from datetime import datetime, timedelta, timezone

import pytest

GOOD = "193DF380C6FFBFF"


def age(burst):
    return datetime.now(timezone.utc) - datetime.fromisoformat(burst["time"])


def test_a_good_beacon_is_heard_and_marked_as_simulated(daemon):
    first = daemon("--source", "loopback").bursts(1)[-1]
    assert first["simulated"] and first["message"]["test"]
    assert (first["message"]["hex_id"], first["verdict"]) == (GOOD, "pass")
    assert first["offset_s"] < 1
    for key in "frequency_hz", "power_dbm", "power_before_dbc", "mask_margin_db":
        assert first["measurements"][key]["verdict"] == "pass", key


@pytest.mark.plain_only
def test_the_demo_has_twenty_minutes_of_history_with_a_good_and_a_bad_beacon(daemon):
    running = daemon("--source", "loopback:demo")
    bursts = running.bursts(50)
    assert age(bursts[-1]) > timedelta(minutes=19) and age(bursts[0]) > timedelta(0)
    assert all(burst["message"]["test"] and not burst.get("warnings") for burst in bursts)
    assert [burst["verdict"] for burst in bursts if burst["message"]["self_test"]] == ["pass"] * 2

    def verdicts(hex_id):
        results = running.json(f"/api/v1/beacons/{hex_id}/report")["results"]
        return {key: result["verdict"] for key, result in results.items()}

    good = verdicts(GOOD)
    assert "fail" not in good.values()
    assert good["slope_per_min"] == good["repetition_stddev_s"] == "pass"
    (bad,) = {burst["message"]["hex_id"] for burst in bursts if burst["verdict"] == "fail"}
    failed = {key for key, verdict in verdicts(bad).items() if verdict == "fail"}
    assert failed == {"rise_time_us", "fall_time_us", "slope_per_min"}


@pytest.mark.parametrize("options, cause", [
    (["loopback:other"], "loopback or loopback:demo"),
    (["loopback", "--center", "433M"], "out of view"),
])
def test_a_scene_that_cannot_be_played_is_refused(rx406d, tmp_path, options, cause):
    done = rx406d("--db", tmp_path / "log.db", "--listen", "127.0.0.1:0", "--source", *options,
                  status=2)
    assert cause in done.stderr
