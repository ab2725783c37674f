"""Fixtures for every test."""

import itertools
import math
import os
from contextlib import ExitStack

import pytest

from harness import BUILD, ROOT, SHARED, Daemon, Program
from series import Log

SANITIZER_OPTIONS = {
    "ASAN_OPTIONS": "exitcode=99",
    "LSAN_OPTIONS": f"suppressions={ROOT}/tests/harness/leaks.supp:print_suppressions=0",
    "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
    "TSAN_OPTIONS": f"exitcode=99:suppressions={ROOT}/tests/harness/races.supp",
}


def pytest_configure(config):
    os.environ.update(SANITIZER_OPTIONS)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for inherited in ("NOTIFY_SOCKET", "WATCHDOG_USEC", "JOURNAL_STREAM"):
        os.environ.pop(inherited, None)


def pytest_addoption(parser):
    parser.addoption("--cases", type=int, default=0, metavar="N",
                     help="run at most N cases, evenly spread, of each system test; 0 runs all")


def pytest_collection_modifyitems(config, items):
    most = config.getoption("cases")
    kept = []
    for (path, _), group in itertools.groupby(items, lambda item: (item.path, item.originalname)):
        cases = list(group)
        is_thinned = most and path.parent.name == "system"
        kept += cases[::math.ceil(len(cases) / most) if is_thinned else 1]
    items[:] = kept


@pytest.fixture(scope="session")
def build():
    return BUILD


@pytest.fixture(scope="session")
def rx406():
    return Program("rx406")


@pytest.fixture(scope="session")
def rx406d():
    return Program("rx406d")


@pytest.fixture(scope="session")
def tx406():
    return Program("tx406")


@pytest.fixture(scope="session")
def shared():
    """Third-party recordings and vectors, which are not part of the project."""
    if not (SHARED / "recordings").is_dir():
        pytest.skip("the third-party recordings are not here")
    return SHARED


@pytest.fixture
def daemon(tmp_path):
    """Starts daemons that share one log, and sees that each stops cleanly after the test."""
    with ExitStack() as running:
        yield lambda *arguments, **options: running.enter_context(
            Daemon(tmp_path, *arguments, **options))


@pytest.fixture
def make_log(tmp_path):
    """Makes a new log from records, runs and lists of them: see tests/series."""
    numbers = itertools.count()

    def make(*parts):
        lines = [line for part in parts for line in (part if isinstance(part, list) else [part])]
        return Log(tmp_path / f"{next(numbers)}.db", lines)
    return make
