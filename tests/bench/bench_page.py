"""How quickly the page shows each view of a 60-hour lifetime run, in headless Chromium.

Usage: PYTHONPATH=tests python3 tests/bench/bench_page.py
"""

import sys
import tempfile
import time
from pathlib import Path

from bench_report import BURSTS, lifetime
from harness import Daemon
from harness.browser import Browser
from series import HEX_ID, Log

VIEWS = ["", "log", "beacons", "burst/2000", f"beacon/{HEX_ID}"]
ALLOWED_BUSY_S = 1.0


def busy_s(browser: Browser) -> float:
    """The processor time of the page's own thread, during which it cannot answer the user."""
    metrics = browser.driver.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
    return next(metric["value"] for metric in metrics if metric["name"] == "ThreadTime")


def measure(browser: Browser, daemon: Daemon) -> bool:
    browser.open(daemon, "message")
    browser.driver.execute_cdp_cmd("Performance.enable", {})
    print("view                      wall s  page's CPU s")
    slowest_s = 0.0
    for view in VIEWS:
        began_s, before_s = time.monotonic(), busy_s(browser)
        browser.open(daemon, view)
        browser.driver.execute_async_script(
            "requestAnimationFrame(() => setTimeout(arguments[0]))")
        cpu_s = busy_s(browser) - before_s
        slowest_s = max(slowest_s, cpu_s)
        print(f"#/{view:23} {time.monotonic() - began_s:6.2f} {cpu_s:13.2f}")
    points = len(browser.plotted("Power output over time")[0])
    print(f"{points} bursts in each plot")
    return points == BURSTS and slowest_s <= ALLOWED_BUSY_S


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        log = Log(Path(folder) / "lifetime.db", lifetime())
        with Daemon(folder, "--source", "none", db=log.path) as daemon:
            browser = Browser()
            try:
                return not measure(browser, daemon)
            finally:
                browser.driver.quit()


if __name__ == "__main__":
    sys.exit(main())
