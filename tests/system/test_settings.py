"""The settings file, through the real tables."""

import re

import pytest

from harness import ROOT, free_port

SETTINGS = 'site = "Tromsø";\nsource = { spec = "none"; center = 406.04e6; };\n# the end'


@pytest.fixture
def check(rx406d, tmp_path):
    """Returns what --check-config says of a file."""
    def run(content, *options, status=2):
        (tmp_path / "a.conf").write_text(content)
        done = rx406d("--check-config", "-c", "a.conf", *options, cwd=tmp_path, status=status)
        return done.stderr
    return run


def test_the_sample_is_up_to_date(rx406):
    assert (ROOT / "contrib/rx406.conf").read_text() == rx406("settings").stdout, \
        "run: build/rx406 settings > contrib/rx406.conf"


def test_the_sample_passes_and_checking_leaves_nothing_behind(rx406, check, tmp_path):
    assert check(rx406("settings").stdout, status=0) == ""
    assert [path.name for path in tmp_path.iterdir()] == ["a.conf"]


def test_every_value_in_the_sample_is_valid(rx406, tmp_path):
    everything = re.sub(r"^( *)#(?=\w)", r"\1", rx406("settings").stdout, flags=re.MULTILINE)
    assert '= "";' not in everything, "a row lacks both a preset and an example"
    (tmp_path / "a.conf").write_text(everything)
    # The files that the examples name are not here, so stop short of the groups' own checks.
    done = rx406("scan", "-c", tmp_path / "a.conf", "--rate", status=2)
    assert "--rate needs a value" in done.stderr


@pytest.mark.parametrize("content, words", [
    ("source = {\n  centre = 406.04e6;\n};", 'a.conf:2: source.centre: unknown key; did you mean'),
    ('\n\nsource = { gain = "loud"; };', 'a.conf:3: source.gain: "loud" is not a number; write'),
    ("source = { gain = 200; };", "a.conf:1: source.gain: 200 is out of range; give -20 to 120"),
    ('source = {\n  gain = 1;\n  spec = "dongle";\n};', "a.conf:3: source.spec: "),
    ('@include "."', "a.conf:1: @include is not supported"),
])
def test_a_mistake_gets_its_file_line_and_cure(check, content, words):
    assert words in check(content)


def test_a_mistake_in_an_option_is_not_blamed_on_the_file(check):
    assert "a.conf" not in check("source = { gain = 1; };", "--source", "dongle")


@pytest.mark.parametrize("path, words", [("absent", "No such file"), (".", "Is a directory"),
                                         ("/dev/zero", "not text")])
def test_a_file_that_cannot_be_read(rx406d, path, words):
    assert words in rx406d("--check-config", "-c", path, status=2).stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(daemon, tmp_path, encoding):
    (tmp_path / "a.conf").write_text(SETTINGS, encoding=encoding, newline="\r\n")
    assert daemon("-c", tmp_path / "a.conf").json("/api/v1/status")["site"] == "Tromsø"


def test_a_later_file_wins_and_options_win_over_both(daemon, tmp_path):
    port = free_port()
    (tmp_path / "a.conf").write_text(SETTINGS + '\nhttp = { listen = "127.0.0.1:0"; };')
    (tmp_path / "b.conf").write_text(f'site = "b"; http = {{ listen = "127.0.0.1:{port}"; }};')
    running = daemon("--site", "option", "-c", tmp_path / "a.conf", "-c", tmp_path / "b.conf",
                     listen=None)
    assert running.port == port
    assert running.json("/api/v1/status")["site"] == "option"
