"""The daemon on the real librtlsdr, rtl_tcp and SoapySDR, over stand-in devices that misbehave."""

import subprocess
from datetime import datetime, timezone

import numpy as np
import pytest

import recordings
from harness import free_port
from signals import Burst, Capture, random_message
from standin import Bench, RtlTcpServer

RATE = 1_024_000
CENTER = 405_922_000
BURSTS = [Burst(random_message(np.random.default_rng(i)), start_s, frequency_hz, power_dbfs=-18)
          for i, (start_s, frequency_hz) in enumerate(
              [(0.25, 406.0015e6), (0.45, 406.049e6), (0.65, 406.0985e6)])]
SOAPY = "soapy:driver=standin"


@pytest.fixture(scope="module")
def band(tmp_path_factory):
    capture = Capture(BURSTS, 1.5, RATE, CENTER, cn0_dbhz=65, level_dbfs=-18)
    return capture.write(tmp_path_factory.mktemp("band") / "band.cu8")


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)


def expect_band(records):
    oldest_first = sorted(records, key=lambda record: record["offset_s"])
    assert [record["hex"] for record in oldest_first] == [burst.hex for burst in BURSTS]
    for record, burst in zip(oldest_first, BURSTS):
        assert record["measurements"]["frequency_hz"]["value"] == pytest.approx(
            burst.frequency_hz, abs=0.5)
        assert not record.get("simulated") and not record.get("replayed")


def source(running):
    return running.json("/api/v1/status")["source"]


def await_health(running):
    running.wait_for(lambda: running.get("/healthz").status == 200, "health")


def await_trouble(running, *words):
    """Waits until the status gives a cause with these words, and sees that health says 503."""
    def told():
        causes = [each.get("cause", "") for each in running.json("/api/v1/status")["conditions"]]
        return any(all(word in cause for word in words) for cause in causes)
    running.wait_for(told, f"a cause with {words}")
    assert running.get("/healthz").status == 503


def await_incident(running, kind, words=""):
    return running.wait_for(lambda: [
        each for each in running.json("/api/v1/incidents")["incidents"]
        if each["kind"] == kind and words in each["text"]], f"the {kind}")[-1]


@pytest.mark.threaded
def test_a_dongle_serves_the_whole_band_and_again_after_a_restart(daemon, bench, band):
    dongle = bench.plug(samples=band, pace="fast")
    began = datetime.now(timezone.utc)
    running = daemon(env=bench.env)
    served = running.bursts(3)
    expect_band(served)
    assert abs((datetime.fromisoformat(served[0]["time"]) - began).total_seconds()) < 600
    assert dongle.starts == [
        {"rate_hz": RATE, "center_hz": pytest.approx(CENTER, abs=0.2), "fixed_gain": True}]
    running.stop()
    dongle.set(samples="")
    assert daemon(env=bench.env).bursts(3) == served


def test_a_dongle_is_chosen_by_serial_and_its_real_rate_is_used(daemon, bench):
    first, second = bench.plug(serial="A", fault="permission"), bench.plug(serial="B")
    running = daemon("--source", "rtlsdr:B", "-s", "2M", "-f", "405.9M", "-g", 33, "-p", 40,
                     env=bench.env)
    await_health(running)
    start, = second.starts
    assert not first.starts
    assert source(running)["rate_hz"] == pytest.approx(start["rate_hz"], abs=1e-5) != 2e6
    assert start["center_hz"] == pytest.approx(405.9e6, abs=220), "ppm must not retune it"
    assert "gain 32.8 dB" in running.stderr and "may miss this centre" in running.stderr


@pytest.mark.threaded
def test_a_dongle_that_is_absent_then_unplugged_is_waited_for(daemon, bench, band):
    running = daemon(env=bench.env)
    await_trouble(running, "no RTL-SDR", "plug one in")
    dongle = bench.plug()
    await_health(running)
    dongle.unplug()
    await_incident(running, "outage", "no RTL-SDR")
    await_trouble(running, "RTL-SDR")
    dongle.set(samples=band, pace="fast")
    expect_band(running.bursts(3))
    assert await_incident(running, "outage", "unplugged")["duration_s"] > 0
    assert source(running)["reopens"] == 2


@pytest.mark.threaded
@pytest.mark.plain_only
def test_silent_radios_are_reopened(daemon, bench, tmp_path):
    """Side by side, since each takes three seconds to be noticed."""
    stalled = bench.plug(serial="stalled", fault="stall")
    starved = bench.plug(serial="starved", failed_transfers=15)
    with RtlTcpServer() as server, RtlTcpServer() as taken:
        sources = ["rtlsdr:stalled", "rtlsdr:starved", SOAPY + ",stall_at=5000", server.source]
        daemons = [daemon("--source", each, env=bench.env, db=tmp_path / f"{i}.db")
                   for i, each in enumerate(sources)]
        second_client = daemon("--source", taken.source)
        server.accept()
        taken.accept(greeting=b"")
        await_trouble(daemons[0], "sent nothing for 3 s")
        stalled.set(fault="")
        await_trouble(second_client, "no greeting", "another client")
        server.accept()
        server.send(b"\x80" * (RATE // 2))
        for running in daemons:
            assert await_incident(running, "outage", "sent nothing")["duration_s"] >= 3
    assert len(stalled.starts) >= 2 and len(starved.starts) >= 2


def test_a_failed_transfer_is_logged_as_a_gap(daemon, bench):
    dongle = bench.plug()
    running = daemon(env=bench.env)
    running.wait_for(lambda: running.json("/api/v1/status")["pipeline"]["elapsed_s"] > 0.3)
    dongle.set(failed_transfers=4)
    assert await_incident(running, "gap")["duration_s"] > 0.045
    assert source(running)["samples_lost"] > 0 and len(dongle.starts) == 1


BLOG_V4 = {"maker": "RTLSDRBlog", "product": "Blog V4", "tuner": "R828D"}


@pytest.mark.parametrize("settings, words", [
    ({"fault": "permission"}, ["no permission", "plugdev"]),
    ({"tuner": "none"}, ["no tuner", "replug"]),
    ({"fault": "no_lock"}, ["does not lock", "--center"]),
    (BLOG_V4, ["Blog V4", "librtlsdr 2.0"]),
    ({"serial": "7"}, ["serial number 00000001", "choose from 7"]),
])
def test_an_unusable_dongle_gets_its_cure(daemon, bench, settings, words):
    dongle = bench.plug(**settings)
    running = daemon("--source", "rtlsdr:00000001", env=bench.env)
    await_trouble(running, *words)
    assert not dongle.starts


def test_a_busy_dongle_is_taken_when_it_is_freed(daemon, bench, tmp_path):
    bench.plug()
    first = daemon(env=bench.env)
    await_health(first)
    second = daemon(env=bench.env, db=tmp_path / "second.db")
    await_trouble(second, "busy", "stop the program")
    first.stop()
    await_health(second)


def test_devices_lists_radios_and_their_troubles(rx406, bench):
    for settings in [{}, {}, {"fault": "permission"}, {**BLOG_V4, "serial": "V4\x1b"}]:
        bench.plug(**settings)
    good, twin, locked, blog, soapy = rx406.json("devices", "--json", env=bench.env)
    assert good == {"source": "rtlsdr:00000001",
                    "description": "Realtek RTL2838UHIDIR, R820T tuner"}
    assert "rtl_eeprom" in twin["problem"] and "plugdev" in locked["problem"]
    assert blog["source"] == "rtlsdr:V4?" and "Blog V4" in blog["problem"]
    assert soapy["source"] == SOAPY + ",serial=S1"
    assert "rtlsdr:00000001" in rx406("devices", env=bench.env).stdout


@pytest.mark.parametrize("arguments, words", [
    (["--source", "rtl_sdr"], "use rtlsdr"),
    (["-s", "500k"], "901k to 3.2M"),
    (["-f", "406.04"], "--center"),
    (["--format", "audio"], "leave out --format"),
    (["--source", "rtltcp:127.0.0.1:99999"], "rtltcp:HOST:PORT"),
    (["--source", "soapy:serial=1"], "soapy:driver="),
    (["--source", "file:"], "file:PATH"),
])
def test_settings_that_can_never_work_are_refused_at_once(rx406d, bench, arguments, words):
    assert words in rx406d("--check-config", *arguments, env=bench.env, status=2).stderr


@pytest.mark.threaded
def test_rtl_tcp_is_waited_for_set_up_and_reconnected(daemon, band):
    with RtlTcpServer(listening=False) as server:
        running = daemon("--source", server.source, "-g", 30, "-p", 0)
        await_trouble(running, "Connection refused", "start rtl_tcp")
        server.accept(greeting=b"HTTP/1.1 400")
        await_trouble(running, "check the port")
        server.accept()
        assert server.settings() == {"rate": RATE, "center": CENTER, "ppm": 0, "test_mode": 0,
                                     "digital_agc": 0, "manual_gain": 1, "gain": 300}
        samples = band.read_bytes()
        server.send(samples[:400_001])
        await_health(running)
        server.send(samples[400_001:])
        server.hang_up()
        expect_band(running.bursts(3))
        await_trouble(running, "closed the connection")


@pytest.mark.plain_only
def test_the_real_rtl_tcp(daemon, bench, band):
    dongle = bench.plug(samples=band)
    port = free_port()
    with subprocess.Popen(["rtl_tcp", "-a", "127.0.0.1", "-p", str(port)], env=bench.env,
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            running = daemon("--source", f"rtltcp:127.0.0.1:{port}")
            assert BURSTS[-1].hex in [record["hex"] for record in running.bursts(3)]
            assert len(dongle.starts) == 1
        finally:
            server.kill()


@pytest.mark.threaded
def test_soapy_with_short_reads_timeouts_and_an_overflow(daemon, bench, tmp_path):
    (tmp_path / "rx").write_bytes(bytes(np.tile(recordings.samples(), 2)))
    steering = (f",rx={tmp_path}/rx,log={tmp_path}/calls,most=999,timeout_every=7,"
                f"overflow_at={len(recordings.samples())},tunes_to={recordings.CENTER}")
    running = daemon("--source", SOAPY + steering, "-s", recordings.RATE, "-f", "406.0501M",
                     env=bench.env)
    after, before = running.bursts(2)
    recordings.check(before)
    assert after["hex"] == recordings.HEX
    assert await_incident(running, "gap", "overflow")["offset_s"] == recordings.LENGTH_S
    running.stop()
    assert (tmp_path / "calls").read_text().splitlines() == [
        "setSampleRate 32000", "setFrequency 406050100", "setGainMode 0", "setGain 30",
        "setupStream rx CF32", "activateStream", "deactivateStream", "closeStream"]


def test_soapy_takes_a_rate_on_offer_and_is_reopened(daemon, bench, tmp_path):
    plug = tmp_path / "plug"
    running = daemon("--source", f"{SOAPY},plug={plug},rates=768e3:1.2e6:6e6,no_gain=1", "-g", 40,
                     env=bench.env)
    await_trouble(running, "no radio is attached", "rx406 devices")
    plug.touch()
    await_health(running)
    assert source(running)["rate_hz"] == 1.2e6 and "did not take a gain" in running.stderr
    plug.unlink()
    await_trouble(running, "SoapySDR radio")


@pytest.mark.parametrize("steering, words", [
    (",refuse=setFrequency", "setFrequency is refused"), (",rates=3e6", "--rate 3000000")])
def test_what_a_soapy_driver_refuses_is_told(daemon, bench, steering, words):
    await_trouble(daemon("--source", SOAPY + steering, "-s", "1M", env=bench.env), words)


def test_a_command_does_not_wait_for_a_missing_radio(rx406, bench):
    done = rx406("calibrate", "--carrier", "406.05M", env=bench.env, status=2)
    assert "no RTL-SDR" in done.stderr


@pytest.mark.parametrize("center, told", [("460M", True), ("405.55M", True), ("405.9M", False)])
def test_a_radio_that_is_tuned_off_the_band_says_so(daemon, bench, center, told):
    running = daemon("--source", "rtlsdr", "--center", center, env=bench.env)
    assert ("can miss beacons" in running.stderr) == told
