"""rx406 report and rx406 run: choosing bursts, the forms, and refusals."""

import csv
import io
import json
from html.parser import HTMLParser

import numpy as np
import pytest
from pytest import approx

from series import (CARRIER_HZ, HEX_ID, NORMAL, burst, encode, missed, run, temperature, times, utc)

HOSTILE = "=1+1 <img src=x onerror=alert(1)>"
MAKER = ("steady_min=-0.1,steady_max=0.06,ramp_min=-0.42,ramp_max=0.32,"
         "residual_limit=2,steady_limit=0.7,ramp_limit=1.7")


@pytest.fixture
def conditions(make_log):
    bursts = [burst(t, site=HOSTILE, figures={"rise_time_us": 140 if t < 1000 else 260})
              for t in times(40)]
    return make_log(bursts, run("cold", temperature(0, -20), end_s=1000, name=HOSTILE),
                    run("hot", start_s=1000, end_s=1800))


def test_each_condition_has_its_column(conditions):
    report = conditions.report()
    assert {name: (column["bursts"], column["verdict"])
            for name, column in report["conditions"].items()} == {
        "cold": (20, "pass"), "hot": (16, "fail"), "outside_runs": (4, "fail")}
    assert (report["hex_id"], report["bursts"]) == (HEX_ID, 36)
    assert report["results"]["rise_time_us"] == {
        "min": 140, "max": 260, "last": 260, "uncertainty": 0.6, "limit": {"min": 50, "max": 250},
        "verdict": "fail"}
    assert conditions.report("--run", 1)["verdict"] == "pass"
    assert conditions.report("--to", utc(990))["verdict"] == "pass"


def test_the_text_form(conditions):
    text = conditions.write(status=1).stdout
    row, = [line.split() for line in text.splitlines() if line.startswith("  Modulation rise")]
    assert row[3:15] == "50 to 250 us 140.0 140.0 0.6 pass 260.0 260.0 0.6 FAIL".split()
    for words in ("cold, -20 °C", "Radio cannot show this", "Needs an activation mark", NORMAL,
                  "locked to a laboratory reference", "Unconfirmed", "not a type approval",
                  "Failed         Modulation rise time\n"):
        assert words in text


def test_the_csv_form_keeps_text_as_text(conditions):
    rows = list(csv.DictReader(io.StringIO(conditions.write("--csv").stdout)))
    rise, = [row for row in rows if row["key"] == "rise_time_us"]
    assert (rise["cold_max"], rise["hot_verdict"]) == ("140", "fail")
    assert [row["remark"] for row in rows if row["parameter"] == "Site"] == ["'" + HOSTILE]
    assert all(None not in row and None not in row.values() for row in rows)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.addresses, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_html_form_stands_alone_and_keeps_text_as_text(conditions):
    html = conditions.write("--html").stdout
    page = Page(html)
    assert page.text.count(HOSTILE) == 2 and not {"img", "script"} & set(page.tags)
    assert page.addresses == ["data:,"] and "nan" not in html
    assert page.tags.count("svg") >= 6 and "Medium-term slope" in page.text


@pytest.mark.plain_only
def test_the_laboratorys_tcxo_table_is_reproduced(make_log):
    """Each figure of Omega's report 14/171 gets 18 bursts of its own."""
    bursts = []
    t = np.array(times(18, first=0))
    wiggle = np.cos(np.arange(18) * np.pi)
    wiggle -= np.polyval(np.polyfit(t, wiggle, 1), t)
    for piece, slope in enumerate([0.45, -0.18, 0.45, -0.43]):
        ppb = slope * t / 60 + 0.79 * wiggle / wiggle.std()
        bursts += [burst(x + 1000 * piece + 10, hz=[y * CARRIER_HZ * 1e-9] * 3, stretch=str(piece))
                   for x, y in zip(t, ppb)]
    profile = [temperature(0, -20), temperature(2000, -20), temperature(4000, -17)]
    gradient = make_log(bursts, run("gradient", *profile))
    tcxo = gradient.report("--tcxo", MAKER)["tcxo"]
    for key, figures in {"residual": (0.79, 2.1504, 2.3504),
                         "steady_positive_slope": (0.461, 0.8382, 0.9382),
                         "steady_negative_slope": (-0.1897, -0.7253, -0.8253),
                         "ramp_positive_slope": (0.6155, 1.808, 1.908),
                         "ramp_negative_slope": (-0.536, -1.7825, -1.8825)}.items():
        steps = [tcxo[key][step] for step in ("worst_case", "beacon_extreme", "after_5_years")]
        assert (tcxo[key]["verdict"], steps) == ("pass", approx(figures, abs=2e-4))
    assert gradient.report("--tcxo", MAKER + ",ramp_limit=2.1")["verdict"] == "fail"
    for form in ([], ["--html"], ["--csv"]):
        assert "Negative slope, ramp" in gradient.write("--tcxo", MAKER, *form).stdout


@pytest.mark.plain_only
def test_settings_tighten_the_report_and_name_the_channel(make_log, tmp_path):
    good = make_log([burst(t, hz=[0.2 * t / 60] * 3) for t in times(19)])
    assert missed(good.results("--limit", "rise_time_us=:140", "--limit",
                               "slope_per_min=-2e-10:2e-10")) == {"rise_time_us", "slope_per_min"}
    (tmp_path / "a.conf").write_text('judge = { channel = "F"; limits = ["symmetry=:0.004"]; };')
    assert missed(good.results("-c", tmp_path / "a.conf")) == {
        "frequency_hz", "nominal_frequency_hz", "symmetry"}


@pytest.mark.plain_only
def test_a_marginal_result_fails_only_when_strict(make_log):
    marginal = make_log(burst(50, figures={"rise_time_us": 250.3}))
    assert marginal.report()["verdict"] == "marginal"
    marginal.write("--strict", status=1)


@pytest.mark.plain_only
def test_power_has_no_limit_into_a_mismatch(make_log):
    weak = burst(50, figures={"power_dbm": 33})
    assert missed(make_log(weak).results()) == {"power_dbm"}
    assert not missed(make_log(weak, run("mismatch")).results())


def test_the_beacon_and_site_must_be_clear(make_log):
    other = encode("--like", NORMAL, "--data", "1")
    crowded = make_log(burst(50), burst(60, other), burst(70, site="roof"))
    assert HEX_ID in crowded.write(status=2).stderr
    assert "roof" in crowded.write("--beacon", HEX_ID, status=2).stderr
    assert crowded.report("--beacon", "193df 380c6 ffbff", "--site", "roof")["bursts"] == 1


def test_wrong_requests_name_their_cause(make_log):
    one = make_log(burst(50))
    for options, words in [
        (["--beacon", "193D"], "15 or 23"),
        (["--beacon", "0" * 15], "not heard"),
        (["--from", "2030-01-01"], "no beacon was heard"),
        (["--from", "2026-02-01", "--to", "2026-01-01"], "ends before"),
        (["--run", "7"], "no run 7"),
        (["--json", "--csv"], "only one"),
        (["--tcxo", "steady_min=0"], "steady_max is missing"),
        (["--tcxo", MAKER + ",ramp_limit=1.7e-9"], "in ppb"),
        (["--tcxo", MAKER], "gradient"),
        (["--limit", "rise_time=1:2"], "rise_time_us"),
        (["--limit", "rise_time_us=40:200"], "only tighten"),
        (["--limit", "rise_time_us=200"], "KEY=MIN:MAX"),
        (["--channel", "406.04"], "406.040M"),
    ]:
        done = one.write(*options, status=2)
        assert words in done.stderr and not done.stdout


def test_a_run_from_the_command_line(make_log, rx406):
    bench = make_log([burst(t) for t in times(3)])

    def operate(*arguments, status=0):
        return rx406("run", "--db", bench.path, *arguments, status=status)
    assert "no run is going on" in operate("mark", "activation", status=2).stderr
    operate("start", "Kälte", "--condition", "cold", "--model", "E1", "--time", utc(0))
    operate("mark", "activation", "--time", utc(1))
    operate("mark", "--temperature", "-20", "--time", utc(2))
    operate("mark", "--position", "-33.9,151.2", "--time", utc(3))
    for wrong, words in [(["mark", "temperature"], "temperature_c"), (["mark", "on"], "activation"),
                         (["start"], "name"), (["start", "a\x1b[2J"], "one line"),
                         (["end", "--model", "x"], "goes with start"),
                         (["end", "--time", "2020-01-01"], "before it starts")]:
        assert words in operate(*wrong, status=2).stderr
    operate("end", "--time", utc(500))
    listed = json.loads(operate("list", "--json").stdout)
    assert (listed["name"], listed["end"]) == ("Kälte", utc(500))
    assert [mark["kind"] for mark in listed["marks"]] == ["activation", "temperature", "position"]
    report = bench.report()
    assert report["runs"] == [listed] and report["results"]["first_burst_delay_s"]["last"] == 49


def test_a_mark_makes_no_log(rx406, tmp_path):
    rx406("run", "mark", "activation", "--db", tmp_path / "typo.db", status=2)
    assert not list(tmp_path.iterdir())


def test_the_daemon_serves_the_same_report_and_the_trend(make_log, daemon):
    bench = make_log([burst(t) for t in times(19)])
    server = daemon("--source", "none", "--db", bench.path)
    assert server.json(f"/api/v1/beacons/{HEX_ID}/report") == bench.report()
    trend = server.json(f"/api/v1/beacons/{HEX_ID}/trend")
    period = trend["figures"]["period_s"]
    assert period["values"][:3] == [None, 50.51, 47.81] and len(trend["time_s"]) == 19
    assert period["limits"] == [{"from": 1, "min": 47.5, "max": 52.5}]
    assert trend["figures"]["residual"]["values"][16:] == [None, 0, 0]


def test_the_html_form_plots_a_received_bursts_waveform(rx406, tx406, tmp_path):
    tx406("--cn0", 80, "--output", tmp_path / "one.sigmf-data")
    rx406("scan", tmp_path / "one.sigmf-data", "--db", tmp_path / "one.db")
    page = Page(rx406("report", "--db", tmp_path / "one.db", "--html").stdout)
    assert page.tags.count("svg") == 5 and "Spectrum against the mask" in page.text
