"""What every command shares: help, version, the forms of options and the refusal of wrong ones."""

import os
import re
import subprocess

import pytest

from harness import ROOT


@pytest.mark.plain_only
def test_every_command_has_help_that_fits_a_terminal(rx406, rx406d, tx406):
    names = re.findall(r"^  (\w+)  ", rx406("--help").stdout, re.MULTILINE)
    assert {"scan", "decode", "encode", "report"} <= set(names)
    helps = {f"rx406 {name}": rx406(name, "--help").stdout for name in names}
    helps |= {"rx406d": rx406d("-h").stdout, "tx406": tx406("--help").stdout}
    for command, text in helps.items():
        assert text.startswith(f"Usage: {command} ")
        options = re.findall(r"^  (?:-(\w), |    )--([\w-]+)", text, re.MULTILINE)
        spellings = [spelling for option in options for spelling in option if spelling]
        assert len(spellings) == len(set(spellings)), f"{command} has an option twice"
        assert max(map(len, text.split("\n\n", 1)[1].split("Examples:")[0].splitlines())) <= 80
    assert rx406("help", "scan").stdout == helps["rx406 scan"]


def test_the_programs_and_the_package_have_one_version(rx406, rx406d, tx406):
    version = re.match(r"rx406 \((.*?)\)", (ROOT / "contrib/debian/changelog").read_text())[1]
    for program in (rx406, rx406d, tx406):
        assert program("--version").stdout == f"{program.path.name} {version}\n"


@pytest.mark.parametrize("arguments, words", [
    ([], "Commands:"),
    (["scna"], 'did you mean "scan"?'),
    (["frobnicate"], '"rx406 --help" lists them'),
    (["--json", "scan"], "the command comes first"),
    (["scan"], "an argument is missing; the form is: rx406 scan"),
    (["settings", "extra"], 'unexpected argument "extra"'),
    (["scan", "--centre", "406M", "x"], "unknown option --centre; did you mean --center?"),
    (["scan", "-format", "cu8", "x"], "did you mean --format?"),
    (["scan", "-Z", "x"], "unknown option -Z"),
    (["scan", "--listen", "127.0.0.1:0", "x"], "unknown option --listen"),
    (["scan", "x", "--rate"], "--rate needs a value"),
    (["scan", "--rate", "--json", "x"], "--rate needs a value"),
    (["scan", "--rate", "1,024k", "x"], "with no comma"),
    (["scan", "--rate", "1.024", "x"], "--rate: 1.024 is out of range"),
    (["scan", "--format", "wave", "x"], "choose from cu8, cs8"),
    (["scan", "--start-time", "2026-01-05T10:00:00", "x"], "has no time zone"),
    (["scan", "--", "--help"], "--help"),
])
def test_wrong_usage_gets_its_cure(rx406, arguments, words):
    done = rx406(*arguments, status=2)
    assert words in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("form", [["--gain", "-99"], ["--gain=-99"], ["-g", "-99"], ["-g-99"]])
def test_every_form_of_an_option_carries_its_value(rx406d, form):
    assert "--gain: -99 is out of range" in rx406d("--check-config", *form, status=2).stderr


def test_output_that_cannot_be_written_is_trouble(rx406):
    with open("/dev/full", "wb") as full:
        assert "No space left" in rx406("settings", stdout=full, status=2).stderr


def test_a_diagnostic_is_one_line_with_a_priority_only_in_the_journal(rx406, tmp_path):
    with open(tmp_path / "journal", "w+") as journal:
        status = os.fstat(journal.fileno())
        variable = {"JOURNAL_STREAM": f"{status.st_dev}:{status.st_ino}"}
        subprocess.run([rx406, "two\nlines"], stderr=journal, env=os.environ | variable)
        journal.seek(0)
        assert re.fullmatch(r'<3>unknown command "two lines".*\n', journal.read())
    assert rx406("x", env=variable, status=2).stderr.startswith("rx406: unknown command")
