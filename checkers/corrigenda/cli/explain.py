"""Print the proof of a claim, its counterexample, or what blocked its proof."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from corrigenda.cli import specs
from corrigenda.cli.output import UNREADABLE, emit
from corrigenda.language import InputError
from corrigenda.language.syntax import did_you_mean
from corrigenda.report.explanation import latex_explanation, text_explanation
from corrigenda.runner.options import options_from


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("claim", metavar="CLAIM", help="a claim's name, or FILE::NAME")
    specs.add_spec_arguments(parser)
    parser.add_argument("--latex", action="store_true", help="write LaTeX, to put in a paper")
    parser.add_argument("--full", action="store_true", help="show the routine steps too")
    specs.add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    name, paths = _subject(arguments.claim, arguments.paths)
    options = replace(options_from(arguments), outlines=True)
    loaded, unread = specs.load(paths, options.source)
    if unread:
        return UNREADABLE
    names = {claim.name for spec in loaded for claim in spec.claims}
    if name not in names:
        files = ", ".join(str(spec.path) for spec in loaded)
        raise InputError(f"there is no claim '{name}' in {files}", hint=did_you_mean(name, names))
    finished = specs.judge(loaded, options, {name})
    explain = latex_explanation if arguments.latex else text_explanation
    emit("\n".join(explain(result, arguments.full) for result in finished.results), None)
    return specs.exit_status(finished, unread)


def _subject(claim: str, paths: list[Path]) -> tuple[str, list[Path]]:
    file, _, name = claim.rpartition("::")
    if file:
        return name, [Path(file), *paths]
    if len(paths) == 1 and os.path.exists(claim) and not os.path.exists(paths[0]):
        return str(paths[0]), [Path(claim)]
    return name, paths
