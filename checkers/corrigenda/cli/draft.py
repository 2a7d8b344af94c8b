"""Write a first spec from a LaTeX paper: its definitions and claims, as far as they can be read."""

import argparse
import os
from pathlib import Path

from corrigenda.cli.output import add_output_option, emit, guard_sources
from corrigenda.language.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", type=Path, metavar="PAPER.tex", help="the paper's main file")
    add_output_option(parser)
    parser.add_argument("--force", action="store_true", help="let -o replace a spec that exists")


def run(arguments: argparse.Namespace) -> int:
    from corrigenda.scan import draft_spec

    output: Path | None = arguments.output
    if output and os.path.isfile(output):
        if not arguments.force:
            raise InputError(f"{output}: already exists", hint="give --force to replace it")
        if os.path.exists(arguments.paper) and output.samefile(arguments.paper):
            raise InputError(f"{output}: is the paper itself, which is never overwritten")
        if output.suffix != ".claims":
            guard_sources(output)
    emit(draft_spec(arguments.paper, output.parent if output else None).encode(), output)
    return 0
