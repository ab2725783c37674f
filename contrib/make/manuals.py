"""Makes the man pages and the bash completion from the programs' own --help.

    manuals.py PROGRAM_FOLDER OUTPUT_FOLDER
"""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SUMMARIES = {
    "rx406": "decode, measure and judge 406 MHz distress beacons",
    "rx406d": "receive, log and serve the bursts of 406 MHz distress beacons",
    "tx406": "make reference bursts of a 406 MHz distress beacon",
    "rx406.conf": "settings for rx406d and rx406",
}
SECTIONS = {"rx406d": 8, "rx406.conf": 5}
EXIT_STATUSES = {
    "0": "Done.",
    "1": "The beacon or message did not pass.",
    "2": "Wrong usage, unreadable input or a failed device.",
}
SETTINGS_FILE = "/etc/rx406/rx406.conf"
DEEPEST_TERM = 6  # a line that is indented further goes on with the description above it


@dataclass
class Help:
    """What one command's --help says."""

    usage: list[str]
    about: list[str]
    entries: dict[str, dict[str, str]]  # by heading: each option or command, and what it does
    examples: list[str]


def output_of(programs: Path, command: str) -> str:
    program, *arguments = command.split()
    return subprocess.check_output([programs / program, *arguments], encoding="utf-8")


def read_entries(lines: list[str]) -> dict[str, str]:
    entries: dict[str, str] = {}
    term = ""
    for line in lines:
        text = line.strip()
        if len(line) - len(line.lstrip()) <= DEEPEST_TERM:
            term, _, text = text.partition("  ")
        entries[term] = f"{entries.get(term, '')} {text.strip()}".strip()
    return entries


def read_help(text: str) -> Help:
    usage, *blocks = text.strip().split("\n\n")
    found = Help([line.split(": ", 1)[1] for line in usage.splitlines()], [], {}, [])
    for block in blocks:
        heading, *lines = block.splitlines()
        if heading == "Examples:":
            found.examples = [line.strip() for line in lines]
        elif heading.endswith(":") and lines and lines[0].startswith("  "):
            found.entries[heading[:-1]] = read_entries(lines)
        else:
            found.about.append(block)
    return found


def roff(text: str) -> str:
    text = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")
    text = re.sub(r"[^\x00-\x7f]", lambda found: rf"\[u{ord(found[0]):04X}]", text)
    return re.sub(r"^\.", r"\\&.", text, flags=re.MULTILINE)


def tagged(entries: dict[str, str]) -> Iterator[str]:
    for term, description in entries.items():
        yield from (".TP", rf"\fB{roff(term)}\fR", roff(description))


def verbatim(lines: list[str]) -> Iterator[str]:
    yield from (".nf", *map(roff, lines), ".fi")


def command_body(found: Help) -> Iterator[str]:
    yield from (".SH SYNOPSIS", "\n.br\n".join(map(roff, found.usage)))
    yield from (".SH DESCRIPTION", "\n.PP\n".join(map(roff, found.about)))
    if "Commands" in found.entries:
        yield from (".SH COMMANDS", *tagged(found.entries["Commands"]))
    yield ".SH OPTIONS"
    for heading, entries in found.entries.items():
        if heading not in ("Commands", "Options"):
            yield f".SS {roff(heading)}"
        if heading != "Commands":
            yield from tagged(entries)
    if found.examples:
        yield from (".SH EXAMPLES", "\n.br\n".join(map(roff, found.examples)))
    yield from (".SH EXIT STATUS", *tagged(EXIT_STATUSES))


def settings_body(sample: str) -> Iterator[str]:
    yield from (".SH SYNOPSIS", SETTINGS_FILE, ".SH DESCRIPTION")
    yield "The file is in the syntax of libconfig. Here it is with every setting explained."
    yield from (".PP", *verbatim(sample.splitlines()))


def write_page(folder: Path, name: str, summary: str, version: str, body: Iterator[str],
               related: list[str]) -> None:
    section = SECTIONS.get(name, 1)
    see_also = (f".BR {roff(other)} ({SECTIONS.get(other, 1)})"
                for other in related if other != name)
    lines = [f'.TH {roff(name.upper())} {section} "" "{version}"', ".ad l", ".nh",
             ".SH NAME", rf"{roff(name)} \- {roff(summary)}", *body,
             ".SH SEE ALSO", ",\n".join(see_also)]
    (folder / f"{name}.{section}").write_text("\n".join(lines) + "\n")


def completion_case(command: str, found: Help) -> str:
    words = []
    for entries in found.entries.values():
        for term in entries:
            *letter, name = term.split(", ", 1)
            argument = name.partition(" ")[2]
            words += [name, *(f"{short} {argument}" for short in letter)]
    return f"    {shlex.quote(command)}) printf '%s\\n' {shlex.join(words)} ;;\n"


def main(programs: Path, folder: Path) -> None:
    version = output_of(programs, "rx406 --version").strip()
    commands = read_help(output_of(programs, "rx406 --help")).entries["Commands"]
    summaries = SUMMARIES | {f"rx406-{name}": summary for name, summary in commands.items()}
    cases = ""
    folder.mkdir(parents=True, exist_ok=True)
    for name, summary in summaries.items():
        if name == "rx406.conf":
            body = settings_body(output_of(programs, "rx406 settings"))
        else:
            command = name.replace("-", " ", 1)
            found = read_help(output_of(programs, f"{command} --help"))
            body = command_body(found)
            cases += completion_case(command, found)
        related = list(summaries if name == "rx406" else SUMMARIES)
        write_page(folder, name, summary, version, body, related)
    template = Path(__file__).with_name("completion.bash").read_text()
    (folder / "completion").write_text(template.replace("    # @WORDS@\n", cases))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
