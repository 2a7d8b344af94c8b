"""Search for every proof afresh, and store the certificates, so that later runs replay them."""

import argparse
from dataclasses import replace
from pathlib import Path

from corrigenda.cli import specs
from corrigenda.cli.output import emit
from corrigenda.language import InputError
from corrigenda.report import phrases
from corrigenda.runner.certificates import Shelf, is_certificate
from corrigenda.runner.options import options_from
from corrigenda.runner.results import ClaimResult, Verdict
from corrigenda.runner.storage import write_atomically


def configure(parser: argparse.ArgumentParser) -> None:
    specs.add_spec_arguments(parser)
    specs.add_run_options(parser)


def run(arguments: argparse.Namespace) -> int:
    options = replace(options_from(arguments), replay=False)
    if not options.prove:
        raise InputError("--no-prove leaves nothing to store")
    loaded, unread = specs.load(arguments.paths, options.source)
    finished = specs.judge(loaded, options)
    lines = []
    for spec in loaded:
        shelf = Shelf(spec, options.proofs)
        written, kept = _store(shelf, finished.results_of(spec))
        removed = 0 if finished.unfinished else _remove_others(shelf.folder, written | kept)
        gone = f", and {removed:,} with no claim left to prove removed" if removed else ""
        lines.append(
            f"{shelf.folder}: {phrases.counted(len(written), 'certificate')} stored{gone}."
        )
    if loaded:
        emit("\n".join([*lines, phrases.summary(finished)]) + "\n", None)
    return specs.exit_status(finished, unread)


def _store(shelf: Shelf, results: list[ClaimResult]) -> tuple[set[Path], set[Path]]:
    """The files written, and those to keep: a search that fails today does not undo a proof."""
    written, kept = set(), set()
    for result in results:
        for of_correction, judgement in result.judgements():
            path = shelf.path(result.claim.name, of_correction)
            if judgement.certificate:
                write_atomically(path, judgement.certificate.encode())
                written.add(path)
            elif judgement.verdict in (Verdict.CHECKED, Verdict.ERROR):
                kept.add(path)
    return written, kept


def _remove_others(folder: Path, wanted: set[Path]) -> int:
    others = [path for path in folder.glob("*.json") if path not in wanted and is_certificate(path)]
    for path in others:
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"{path}: cannot be removed: {error.strerror}") from None
    return len(others)
