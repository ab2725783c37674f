"""Checks that includes run one way, and that decoder/ and dsp/ stay pure."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

MAY_INCLUDE = {
    "decoder": ("decoder/",),
    "dsp": ("dsp/",),
    "web": ("web/",),
    "rxd/base": ("rxd/base/",),
    "rxd": ("rxd/", "decoder/", "dsp/", "web/"),
    "contrib": ("contrib/", "decoder/", "dsp/", "rxd/base/", "rxd/recording/"),
    "tests": ("",),
}
PURE = ("decoder", "dsp")
IMPURE_HEADERS = ("pthread.h", "threads.h", "unistd.h", "fcntl.h", "signal.h", "sys/time.h")
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])(.+?)[">]')


def breaches(path: str) -> Iterator[str]:
    folder = next(folder for folder in MAY_INCLUDE if path.startswith(folder + "/"))
    for number, line in enumerate(Path(path).read_text().splitlines(), 1):
        if not (found := INCLUDE.match(line)):
            continue
        header, own = found[2], Path(found[2]).is_file()
        if own and (".." in header or not header.startswith(MAY_INCLUDE[folder])):
            yield f"{path}:{number}: {folder}/ may not include {header}"
        elif not own and found[1] == '"':
            yield f"{path}:{number}: name {header} from the top of the repository"
        elif folder in PURE and header in IMPURE_HEADERS:
            yield f"{path}:{number}: {folder}/ has no I/O, threads or clock, so no {header}"


if __name__ == "__main__":
    sys.exit("\n".join(breach for path in sys.argv[1:] for breach in breaches(path)) or 0)
