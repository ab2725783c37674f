"""Runs the tests on each build, and ends with the count of them all.

    run.py BUILD VARIANT... -- [PYTEST_ARGUMENT]...
"""

import os
import platform
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

SELECTION = {"plain": "", "asan": "not plain_only", "tsan": "threaded"}
SANITIZED_CASES = 1  # of a table of cases; a sanitized program is slow to start
NOTHING_SELECTED = 5


def fixed_addresses() -> list[str]:
    """GCC 12's sanitizers crash at start-up on kernels that spread addresses widely."""
    prefix = ["setarch", platform.machine(), "--addr-no-randomize"]
    allowed = subprocess.run([*prefix, "true"], capture_output=True).returncode == 0
    return prefix if allowed else []


def count(results: Path) -> Counter[str]:
    """A cmocka program is one test to pytest, and reports its own cases as properties."""
    tally: Counter[str] = Counter()
    for case in ElementTree.parse(results).iter("testcase"):
        cases = Counter({item.attrib["name"]: int(item.attrib["value"])
                         for item in case.iter("property")
                         if item.attrib["name"] in ("passed", "failed", "skipped")})
        if case.find("failure") is not None or case.find("error") is not None:
            cases["failed"] = max(cases["failed"], 1)
        elif not cases:
            cases["passed" if case.find("skipped") is None else "skipped"] = 1
        tally += cases
    return tally


def run(build: Path, variant: str, arguments: list[str]) -> Counter[str]:
    results = build / "results.xml"
    results.unlink(missing_ok=True)
    cores = min(len(os.sched_getaffinity(0)), 8)
    workers = 0 if variant == "tsan" else cores + 1  # many tests spend their time waiting
    done = subprocess.run(
        [*fixed_addresses(), sys.executable, "-m", "pytest", "--quiet", "-m", SELECTION[variant],
         f"--numprocesses={workers}", "--dist=loadfile", f"--junitxml={results}",
         f"--cases={0 if variant == 'plain' else SANITIZED_CASES}", *arguments],
        cwd=Path(__file__).parent, env={**os.environ, "RX406_BUILD": str(build)},
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    print(f"== tests of the {variant} build\n{done.stdout}", end="", flush=True)
    tally = count(results) if results.exists() else Counter()
    if done.returncode not in (0, NOTHING_SELECTED):
        tally["failed"] = max(tally["failed"], 1)
    return tally


def main(build: str, *words: str) -> int:
    variants, arguments = words[:words.index("--")], list(words[words.index("--") + 1:])
    print(f"Testing the builds side by side: {', '.join(variants)}", flush=True)
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(run, Path(build, "" if variant == "plain" else variant).resolve(),
                            variant, arguments) for variant in variants]
    total = sum((each.result() for each in runs), Counter[str]())
    line = f"{total['passed']} passed, {total['failed']} failed"
    line += f", {total['skipped']} skipped" if total["skipped"] else ""
    Path(build, "tally").write_text(line + "\n")
    print(line)
    return 1 if total["failed"] or not total["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
