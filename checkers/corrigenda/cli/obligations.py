"""Write each solver answer that a proof relies on as an SMT-LIB script, which must be unsat."""

import argparse
from dataclasses import replace
from pathlib import Path

from corrigenda.cli import specs
from corrigenda.cli.output import emit
from corrigenda.report import phrases
from corrigenda.runner.certificates import Shelf
from corrigenda.runner.options import options_from
from corrigenda.runner.storage import write_atomically


def configure(parser: argparse.ArgumentParser) -> None:
    specs.add_spec_arguments(parser)
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="FOLDER", help="where the scripts go"
    )
    specs.add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    options = replace(options_from(arguments), obligations=True)
    loaded, unread = specs.load(arguments.paths, options.source)
    finished = specs.judge(loaded, options)
    written = 0
    for spec in loaded:
        shelf = Shelf(spec, arguments.output)
        for result in finished.results_of(spec):
            for of_correction, judgement in result.judgements():
                path = shelf.path(result.claim.name, of_correction)
                for number, script in enumerate(judgement.obligations, 1):
                    write_atomically(path.with_suffix(f".{number}.smt2"), script.encode())
                written += len(judgement.obligations)
    if loaded:
        scripts = f"{arguments.output}: {phrases.counted(written, 'script')} written."
        emit(f"{scripts}\n{phrases.summary(finished)}\n", None)
    return specs.exit_status(finished, unread)
