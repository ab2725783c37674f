"""What "make install" and "make run" give."""

import os
import re
import signal
import subprocess

import pytest

from harness import BUILD, DEADLINE_S, ROOT, wait_for

pytestmark = pytest.mark.plain_only

# Whatever the make that runs the tests was told must not reach these.
MAKE = ["env", "-u", "MAKEFLAGS", "make", "--silent", "-C", ROOT, "INSTALL_PACKAGES=no",
        f"BUILD={os.path.relpath(BUILD, ROOT)}"]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True, timeout=DEADLINE_S)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run(*MAKE, "install", f"PREFIX={folder}")
    return folder


def test_a_staged_install_keeps_the_settings_and_can_be_undone(tmp_path):
    stage = [f"DESTDIR={tmp_path}", "PREFIX=/usr"]
    settings = tmp_path / "etc/rx406/rx406.conf"
    settings.parent.mkdir(parents=True)
    settings.write_text("# mine\n")
    run(*MAKE, "install", *stage)
    assert files_under(tmp_path / "usr") >= {
        "bin/rx406", "bin/rx406d", "bin/tx406", "lib/udev/rules.d/60-rx406.rules",
        "share/man/man1/rx406-scan.1", "share/man/man5/rx406.conf.5", "share/man/man8/rx406d.8",
        "share/bash-completion/completions/tx406"}
    unit = (tmp_path / "usr/lib/systemd/system/rx406d.service").read_text()
    assert "ExecStart=/usr/bin/rx406d --config /etc/rx406/rx406.conf\n" in unit
    run(*MAKE, "uninstall", *stage)
    assert files_under(tmp_path) == {"etc/rx406/rx406.conf"}
    assert settings.read_text() == "# mine\n"


def test_the_units_verify_and_their_command_works(prefix):
    units = prefix / "lib/systemd/system"
    run("env", f"MANPATH={prefix}/share/man", "systemd-analyze", "verify",
        units / "rx406d.service", units / "rx406d@.service")
    command = re.search(r"ExecStart=(.*)", (units / "rx406d.service").read_text())[1]
    assert run(*command.split(), "--check-config") == "ok\n"


def test_the_template_is_confined_like_the_plain_unit():
    plain, template = ({line for line in (ROOT / "systemd" / name).read_text().splitlines()
                        if not line.startswith("#")}
                       for name in ("rx406d.service", "rx406d@.service"))
    assert {line.split("=")[0] for line in plain ^ template} == {
        "Description", "ExecStart", "StateDirectory", "WorkingDirectory"}


def test_the_man_pages_are_sound_and_hold_every_option(prefix, rx406d):
    run("groff", "-man", "-ww", "-z", "-Tutf8", *prefix.glob("share/man/*/*"))
    page = run("groff", "-man", "-Tascii", "-P-cbou", prefix / "share/man/man8/rx406d.8")
    for option in re.findall(r"--[\w-]+", rx406d("--help").stdout):
        assert option in page


@pytest.mark.parametrize("line, expected", [
    ("rx406 sc", ["scan"]),
    ("rx406 scan --for", ["--format"]),
    ("rx406 scan --format cs", ["cs8", "cs16"]),
    ("rx406 scan --format = cf", ["cf32"]),
    ("rx406 scan -c -", []),
    ("rx406 scan rec", []),
    ("rx406d --check", ["--check-config"]),
])
def test_completion(prefix, line, expected):
    script = """source "$1"; shift; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
                _rx406 "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    completion = prefix / "share/bash-completion/completions/rx406"
    assert run("bash", "-c", script, "bash", completion, *line.split()).split() == expected


def test_make_run_gives_a_curl_line_that_shows_bursts(tmp_path):
    with subprocess.Popen([*MAKE, "run", "LISTEN=127.0.0.1:0", "ARGS="], text=True,
                          stdout=subprocess.PIPE, env=os.environ | {"TMPDIR": str(tmp_path)},
                          start_new_session=True) as make:
        try:
            curl = next(line.split() for line in make.stdout if "curl" in line)
            wait_for(lambda: '"hex_id"' in run(*curl, "--silent", "--noproxy", "*"), "a burst")
        finally:
            os.killpg(make.pid, signal.SIGTERM)
        make.stdout.read()
    assert not list(tmp_path.iterdir())


def test_missing_packages_are_named_and_installed_alone(tmp_path):
    for name, body in {"apt-get": 'echo "apt-get $*"', "sudo": 'exec "$@"'}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    install = ["env", f"PATH={tmp_path}:{os.environ['PATH']}",
               ROOT / "contrib/make/install-packages", "make"]
    assert run(*install) == ""
    assert re.fullmatch(r".*missing: absent-package\n"
                        r"apt-get .* update\n"
                        r"apt-get .* install (--\S+ )+absent-package\n",
                        run(*install, "absent-package"))


def test_the_installed_tool_finds_its_plans_and_its_transmitter(prefix):
    done = subprocess.run([prefix / "bin/rx406", "verify", "navigation", "--source", "loopback"],
                          capture_output=True, text=True, timeout=DEADLINE_S)
    assert "the plan has navigation steps" in done.stderr
    assert "PASS" in run(prefix / "bin/rx406", "loopback", "--only", "symmetry")
