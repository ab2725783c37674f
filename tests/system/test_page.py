"""The page in headless Chromium, against the real daemon. Every test ends on a clean console."""

import csv
import html
import io
from datetime import datetime, timezone

import pytest
from selenium.webdriver import ActionChains, Keys

from feeding import DISTRESS, DISTRESS_ID, FROM_PIPE, PIPE, TEST_BEACON, feed, from_file
from harness import Daemon, free_port
from harness.browser import NARROW, TABLET, WIDE, Browser
from series import HEX_ID, SELF_TEST, START, burst, encode, mark, run, times

pytestmark = pytest.mark.plain_only

MARKUP = "<img src=x onerror=alert(1)>"
SECOND_GENERATION = ("--protocol", "second_generation_test", "--tac", "9999", "--serial", "7",
                     "--country", "201")
NO_SOURCE = ("--source", "none")


@pytest.fixture(scope="module")
def browser():
    started = Browser()
    yield started
    started.driver.quit()


@pytest.fixture
def page(browser, daemon):
    """It needs `daemon` so that it leaves the page before the daemons stop."""
    browser.look()
    yield browser
    browser.leave()
    assert browser.complaints() == []


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    """Has heard two bursts with slow edges."""
    folder = tmp_path_factory.mktemp("bench")
    with Daemon(folder, *from_file(folder, TEST_BEACON, TEST_BEACON, rise_time_us=320)) as running:
        running.bursts(2)
        yield running


def refusals_only(page, *expected):
    """Chromium logs each refused request, even one that the page goes on to explain."""
    page.leave()
    complaints = page.complaints()
    assert complaints and all(any(word in line for word in expected) for line in complaints)


def ago(seconds):
    return (datetime.now(timezone.utc) - START).total_seconds() - seconds


@pytest.mark.parametrize("size, scheme", [(WIDE, "light"), (TABLET, "light"), (NARROW, "dark")])
def test_every_view_opens_and_fits(page, bench, size, scheme):
    page.look(size, scheme)
    for view, text, plots in [
        ("", "Standard location, test", 2), ("burst/1", "Modulation rise time", 5),
        ("beacons", HEX_ID, 0), (f"beacon/{HEX_ID}", "Printable report", 3), ("log", "Albania", 0),
        ("incidents", "No incidents", 0), (f"message?hex={TEST_BEACON}", "BCH-2", 0),
        ("nonsense", "no such view", 0),
    ]:
        page.open(bench, view)
        page.wait("main", text)
        assert len(page.texts("canvas")) == page.script(
            "return Object.keys(Chart.instances).length") == plots, view
        assert not page.overflows(), view
    assert page.texts("#state .tag")[0] == "Not calibrated"
    loaded = page.script("return performance.getEntriesByType('resource').map(e => e.name)")
    assert all(url.startswith(bench.url) for url in loaded)


def test_a_burst_shows_the_records_own_figures(page, bench):
    rise = bench.json("/api/v1/bursts/1")["measurements"]["rise_time_us"]
    page.open(bench, "burst/1")
    row = page.wait(".figures tr", "rise time").split()
    assert row[3:] == [f"{rise['value']:.1f}", "±", row[5], "µs", "50", "to", "250", "Fail"]
    assert 0 <= float(row[5]) - rise["uncertainty"] < 0.1
    assert page.script("const left = (s) => document.querySelector('.gauge.fail ' + s)"
                       ".getBoundingClientRect(); return left('.value').x > left('.allowed').right")
    assert page.wait(".facts div", "Frequency").startswith("Frequency ≈ 406.041")

    traces = bench.json("/api/v1/bursts/1/waveform")["traces"]
    drawn = page.plotted("Spectrum against the mask")
    for line, name in zip(drawn, ["spectrum", "mask"], strict=True):
        assert [y for _, y in line] == traces[name]["y"]
    assert bench.get("/" + page.href("Download samples")).status == 200


def test_bursts_arrive_and_none_is_missed_over_a_restart(page, daemon, tmp_path):
    listen = f"127.0.0.1:{free_port()}"
    first = daemon(*FROM_PIPE, listen=listen, **PIPE)
    page.open(first)
    page.wait(".notice", "No burst yet")
    feed(first, TEST_BEACON)
    assert page.wait(".bursts tr", HEX_ID).endswith(
        f"{HEX_ID} Standard location, test Albania ≈ 406.041000 MHz -12.0 dBFS Pass")
    assert page.complaints() == []

    first.stop()
    page.wait("#trouble", "reconnects by itself")
    with daemon(*from_file(tmp_path, SELF_TEST)) as unseen:
        unseen.bursts(2)
    second = daemon(*FROM_PIPE, listen=listen, **PIPE)
    page.wait(".bursts tr", "Self-test")
    feed(second, TEST_BEACON, bit_rate_bps=390)
    page.wait(".bursts tr", "Fail")
    assert len(page.texts(".bursts tbody tr")) == 3 and "connected" not in page.texts("header")[0]
    refusals_only(page, "net::ERR_")


def test_a_live_distress_stays_above_every_view_until_acknowledged(page, daemon):
    running = daemon(*FROM_PIPE, "--alert-replayed", **PIPE)
    page.open(running, "message")
    feed(running, DISTRESS)
    page.wait(".alarm", DISTRESS_ID)
    assert "LIVE DISTRESS" in page.driver.title
    page.leave()
    page.open(running, "log")
    page.wait(".bursts .tag", "Distress")
    page.click("Acknowledge")
    assert not page.texts(".alarm") and "DISTRESS" not in page.driver.title

    other = encode("--like", DISTRESS, "--country", "201")
    feed(running, other)
    assert DISTRESS_ID not in page.wait(".alarm")


def test_each_beacon_counts_down_by_its_own_period(page, daemon, make_log):
    def beacon(data, *ages):
        message = encode("--like", TEST_BEACON, "--data", data)
        return [burst(ago(age), message) for age in ages]
    log = make_log(beacon("1", 245, 125, 5), beacon("2", 125, 75), beacon("3", 600))
    running = daemon(*NO_SOURCE, db=log.path)
    page.open(running)
    slow, late, silent = page.texts(".countdown")
    assert slow.startswith("Next burst in about") and 60 < int(slow.split()[-2]) <= 115
    assert late.startswith("Overdue by") and silent.startswith("Silent for 1")
    page.wait(".band", "No source")

    running.stop()
    page.wait(".countdown", "Heard")
    assert all(text.endswith(" ago") for text in page.texts(".countdown"))
    refusals_only(page, "net::ERR_")


def test_a_run_named_in_markup_stays_text(page, daemon, make_log):
    running = daemon(*NO_SOURCE, db=make_log(burst(0), burst(50, site=MARKUP)).path)
    page.open(running, f"beacon/{HEX_ID}")
    for label, value in [("Name of a new run", MARKUP), ("Model", MARKUP), ("Condition", "Cold")]:
        page.enter(label, value)
    page.click("Start run")
    page.enter("Mark", "Temperature")
    page.enter("Temperature, °C", "-20.5")
    page.click("Set mark now")
    page.wait(".mark", "Temperature -20.5 °C")
    logged, = running.json("/api/v1/runs")["runs"]
    assert (logged["name"], logged["condition"], logged["hex_id"]) == (MARKUP, "cold", HEX_ID)
    assert logged["marks"][0]["temperature_c"] == -20.5
    assert page.href("Report").startswith(f"api/v1/runs/{logged['id']}/report?")
    page.click("End run")
    page.wait_until_gone(".run form")
    printable = running.get("/" + page.href("Printable report")).text
    assert MARKUP in html.unescape(printable) and MARKUP not in printable

    for view in [f"beacon/{HEX_ID}", "beacons", "log", "burst/2"]:
        page.open(running, view)
        assert MARKUP in page.texts("main")[0] and not page.texts("main img")
    page.wait(".notice", "No curves or samples are kept")
    refusals_only(page, "/waveform")


def test_the_log_keeps_its_filters_in_the_address(page, daemon, make_log):
    slow = {"rise_time_us": 300}
    log = make_log([burst(t, figures=slow if i % 2 else {}) for i, t in enumerate(times(120))])
    running = daemon(*NO_SOURCE, db=log.path)
    page.open(running, "log")
    page.enter("Verdict", "Fail")
    page.click("Filter")
    page.click("Clear")
    page.wait(".verdict", "Pass")
    page.driver.back()
    page.wait_until_gone(".verdict.pass")
    assert page.driver.current_url.endswith("#/log?verdict=fail")
    page.click("Next")
    page.wait(".pager", "Previous")
    assert page.texts(".bursts .verdict") == 10 * ["Fail"]
    assert len(list(csv.DictReader(io.StringIO(running.get("/" + page.href("CSV")).text)))) == 60

    page.enter("From", "yesterday" + Keys.ENTER)
    page.wait(".notice", "yesterday")
    assert page.find("//input[@name='from']").get_attribute("value") == "yesterday"
    refusals_only(page, "yesterday")


def test_a_long_run_marks_its_one_weak_burst_and_not_its_warm_up(page, daemon, make_log):
    log = make_log(run("ambient", mark("activation", 0)),
                   [burst(t, hz=3 * [max(0, 800 - t) / 10],
                          figures={"power_dbm": 33 if i == 300 else 37})
                    for i, t in enumerate(times(400))])
    page.open(daemon(*NO_SOURCE, db=log.path), f"beacon/{HEX_ID}")
    every, outside = page.plotted("Power output over time")
    assert len(every) == 400 and outside == [every[300]] and outside[0][1] == 33
    assert page.wait(".figures tr", "Power output").endswith(
        "33.00 37.00 37.00 ± 0.50 dBm 35 to 39 Fail")
    every, outside = page.plotted("Medium-term slope over time")
    assert every[0][1] < -1 and outside == []


def test_other_signals_show_their_own_figures(page, daemon, tx406, tmp_path):
    path = tmp_path / "signal.sigmf-data"
    tx406("--hex", encode(*SECOND_GENERATION), "--output", path)
    with daemon("--source", f"file:{path}") as running:
        hex_id = running.bursts(1)[0]["message"]["hex_id"]
        page.look(NARROW)
        page.open(running, "burst/1")
        assert len(hex_id) == 23 and hex_id in page.texts(".heading")[0] and not page.overflows()
        assert "38 400.0" in page.wait(".figures tr", "Chip rate")
        assert len(page.plotted("Spectrum against the mask")) == 2
        page.leave()

    path = tmp_path / "homer.cf32"
    tx406("--homer", "--rate", "48k", "--center", "121.5M", "--output", path)
    running = daemon("--source", "file:-", "--format", "cf32", "--rate", "48k", "--center",
                     "121.5M", **PIPE)
    page.open(running)
    running.process.stdin.write(path.read_bytes())
    running.process.stdin.close()
    period_s = float(page.wait(".homer tr", "sweep, period").split()[3])
    assert period_s == pytest.approx(0.33, rel=0.02)
    page.open(running, "homers")
    page.wait(".homer", "sweeps down Pass")


def test_a_message_is_read_and_made(page, bench):
    page.open(bench, "message")
    page.enter("Hex", TEST_BEACON[:-1] + "D" + Keys.ENTER)
    page.wait(".facts", HEX_ID)
    assert page.texts(".bits mark") == ["0"]
    assert "Corrected" in page.wait(".bits tr.fault", "correction changed bit 144")

    page.enter("Protocol", "Second generation, test")
    for label, value in [("Type approval certificate", "9999"), ("Serial number", "7"),
                         ("Country code", "201"), ("Position", "-33.5,151.25")]:
        page.enter(label, value)
    page.click("Make hex")
    made = encode(*SECOND_GENERATION, "--position=-33.5,151.25")
    assert "33.50000° S, 151.25000° E" in page.wait(".facts", made)
    assert "mlat=-33.50000&mlon=151.25000" in page.href("Open a map ↗")
    assert page.driver.current_url.endswith(f"?hex={made}")

    page.enter("Hex", "FFFE2G" + Keys.ENTER)
    page.wait(".refusal", "G")
    assert not page.texts(".bits")
    refusals_only(page, "decode")


def test_signing_in_and_out_by_keyboard(page, daemon, tmp_path):
    token = "0123456789abcdef0123456789abcdef"
    (tmp_path / "token").touch(mode=0o600)
    (tmp_path / "token").write_text(token)
    page.open(daemon("--source", "loopback", "--token-file", tmp_path / "token"), "beacons")
    assert page.texts("h1") == ["Sign in"] and page.complaints() == []

    def press(*keys):
        ActionChains(page.driver).send_keys(*keys).perform()
    press("x", Keys.ENTER)
    page.wait(".refusal", "not the token")
    press(Keys.BACKSPACE, token, Keys.ENTER)
    page.wait(".list", HEX_ID)
    press(Keys.TAB, Keys.ENTER)
    page.wait("h1", HEX_ID)
    page.wait("#state", "Receiving Simulated")
    page.click("Sign out")
    page.wait("h1", "Sign in")
    assert not page.texts("#state *")
    refusals_only(page, "401")
