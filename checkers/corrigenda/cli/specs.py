"""What the commands that run specs have in common."""

import argparse
import os
from collections.abc import Collection, Sequence
from pathlib import Path

from corrigenda.cli.output import FAILED, INTERRUPTED, UNREADABLE, progress_bar, warn
from corrigenda.language import InputError
from corrigenda.runner.loading import LoadedSpec, bundled_spec, find_specs, load_spec
from corrigenda.runner.options import Options, declare_options, whole_number
from corrigenda.runner.results import Run
from corrigenda.runner.running import run_specs


def add_spec_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        type=Path,
        metavar="FILE|FOLDER",
        help="specs, or papers with %%! claims (default: the bundled paper)",
    )


def add_run_options(parser: argparse.ArgumentParser) -> None:
    declare_options(parser.add_argument)
    parser.add_argument(
        "-j", "--jobs", type=_jobs, default=1, metavar="N", help="worker processes, or 'auto'"
    )


def _jobs(text: str) -> int:
    return (os.cpu_count() or 1) if text == "auto" else whole_number(1)(text)


def load(
    paths: Sequence[Path], source: Path | None, snapshots: bool = True
) -> tuple[list[LoadedSpec], list[InputError]]:
    """The specs that can be read. The others are reported at once, and do not stop these."""
    specs, unread = [], []
    for path in find_specs(paths) if paths else [bundled_spec()]:
        try:
            specs.append(load_spec(path, source, snapshots))
        except InputError as error:
            unread.append(error)
            warn(str(error))
    return specs, unread


def judge(
    specs: Sequence[LoadedSpec], options: Options, only: Collection[str] | None = None
) -> Run:
    with progress_bar() as progress:
        return run_specs(specs, options, only, progress)


def exit_status(run: Run, unread: Sequence[InputError]) -> int:
    if run.unfinished:
        return INTERRUPTED
    return UNREADABLE if unread else 0 if run.passed else FAILED
