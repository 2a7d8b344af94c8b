"""Where a command's words go. Standard output has the report and nothing else."""

import argparse
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from corrigenda.language.errors import InputError, printable
from corrigenda.runner.options import PAPER_SUFFIXES
from corrigenda.runner.storage import write_atomically

FAILED = 1
UNREADABLE = 2
INTERRUPTED = 130

_SOURCE_SUFFIXES = (*PAPER_SUFFIXES, ".claims")
_COLOURS = {
    r"(?<= )proved\b(?= by|[,.])": "green",
    r"(?<= )checked\b(?= up| on|[,.])": "yellow",
    r"(?<= )(?:refuted|error)(?=[,.;]|$)|\[[^][\n]* -> [^][\n]*\]|\d+ failures?\.": "bold red",
    r"^(?:Errata|Failures)$": "bold",
}


def add_output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write to this file, whole or not at all"
    )


def guard_sources(path: Path | None) -> None:
    """A slip such as `-o paper.tex` must not cost the user a paper or a spec."""
    if path and path.suffix.lower() in _SOURCE_SUFFIXES and os.path.exists(path):
        raise InputError(f"{path}: is a paper or a spec, and is never overwritten by a report")


def emit(content: str | bytes, path: Path | None, coloured: bool = False) -> None:
    if path:
        raw = content if isinstance(content, bytes) else content.encode("utf-8", "backslashreplace")
        write_atomically(path, raw)
    elif isinstance(content, bytes):
        sys.stdout.buffer.write(content)
    elif coloured and sys.stdout.isatty():
        _print_coloured(_encodable(content))
    else:
        sys.stdout.write(_encodable(content))
    sys.stdout.flush()


def _encodable(text: str) -> str:
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _print_coloured(content: str) -> None:
    from rich.console import Console
    from rich.text import Text

    text = Text(content)
    for pattern, style in _COLOURS.items():
        for match in re.finditer(pattern, content, re.MULTILINE):
            text.stylize(style, *match.span())
    Console(soft_wrap=True).print(text, end="")


def warn(message: str) -> None:
    print(printable(message), file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from time import monotonic

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("Checking", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    # No refreshing thread and no redirection: workers are forked while the bar is up.
    bar = Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task("", total=None)
    drawn = 0.0

    def update(finished: int, total: int) -> None:
        nonlocal drawn
        due = monotonic() - drawn > 0.05
        bar.update(task, completed=finished, total=total, refresh=due)
        drawn = monotonic() if due else drawn

    with bar:
        yield update
