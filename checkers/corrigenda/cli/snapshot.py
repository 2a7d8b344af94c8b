"""Store a paper's printed figures beside its spec, so that the spec runs without the paper."""

import argparse
from pathlib import Path

from corrigenda.cli import specs
from corrigenda.cli.output import UNREADABLE, emit
from corrigenda.language import InputError
from corrigenda.language.errors import printable
from corrigenda.report.phrases import counted
from corrigenda.runner.loading import LoadedSpec
from corrigenda.runner.snapshot import snapshot_path, snapshot_text
from corrigenda.runner.storage import write_atomically


def configure(parser: argparse.ArgumentParser) -> None:
    specs.add_spec_arguments(parser)
    parser.add_argument(
        "--source", type=Path, metavar="PATH", help="the LaTeX file, instead of the spec's own"
    )


def run(arguments: argparse.Namespace) -> int:
    loaded, unread = specs.load(arguments.paths, arguments.source, snapshots=False)
    for spec in loaded:
        emit(printable(_store(spec)) + "\n", None)
    return UNREADABLE if unread else 0


def _store(spec: LoadedSpec) -> str:
    figures = spec.figures
    if figures.file is None or figures.file == str(spec.path):
        return f"{spec.path}: takes no printed matrix from another file, so it needs no snapshot."
    if not figures.matrices:
        raise InputError(f"{figures.file}: has no matrices, so no snapshot is written")
    path = snapshot_path(spec.path)
    write_atomically(path, snapshot_text(figures.matrices, Path(figures.file)).encode())
    cells = sum(len(row) for matrix in figures.matrices for row in matrix.rows)
    matrices = counted(len(figures.matrices), "matrix", "matrices")
    return f"{path}: {matrices} and {counted(cells, 'cell')}, from {figures.file}."
