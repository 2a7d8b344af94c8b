"""A whole scan: formulas first, then equations, and structure for what they leave open."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from corrigenda.language.errors import Position
from corrigenda.latex import Paper, read_paper
from corrigenda.latex.characters import plain_text
from corrigenda.latex.clauses import clauses_of
from corrigenda.scan.copies import compare_copies
from corrigenda.scan.figures import Correction, Figure, rivalry
from corrigenda.scan.reading import read_clauses
from corrigenda.scan.record import Record
from corrigenda.scan.results import Counts, ScanReport, Skipped
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.structure import structure_of

_OBJECTS_BETWEEN_COLLECTIONS = 100_000


@dataclass(frozen=True)
class Examination:
    paper: Paper
    figures: Sequence[Figure]
    record: Record


def scan_paper(path: Path, sandbox: Sandbox | None = None) -> ScanReport:
    """Find the errors in a LaTeX paper. Raises InputError if it cannot be read.

    Scans that share a `sandbox` share its answers.
    """
    return report_of(examine(path, sandbox or Sandbox()))


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """A long paper makes millions of tokens that all stay in use, and few cycles."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_seldom_collecting()
def examine(path: Path, sandbox: Sandbox) -> Examination:
    paper = read_paper(path)
    matrices = list(map(Figure, paper.matrices, paper.layouts))
    tables = list(map(Figure, paper.tables, paper.table_layouts))
    with closing(sandbox):
        record = read_clauses(clauses_of(paper), matrices, sandbox)
        compare_copies(matrices)
        for figure in (*matrices, *tables):
            if not (figure.settled or figure.problem):
                _check_structure(figure, sandbox, record)
    return Examination(paper, [*matrices, *tables], record)


def _check_structure(figure: Figure, sandbox: Sandbox, record: Record) -> None:
    try:
        structure = sandbox.ask(structure_of, figure.texts, figure.layout.endless)
    except Unanswered as problem:
        record.skip(figure.matrix.position, f"its structure is not checked: {problem}", "matrix")
        return
    if structure is None or any(figure.is_left_blank(cell) for cell, _ in structure.corrections):
        return
    if figure.may_differ_in([cell for cell, _ in structure.corrections]):
        reason = f"it is nearly {structure.name}, but its sentence may mean it so"
        record.skip(figure.matrix.position, reason, "matrix")
        return
    figure.checked = True
    cells = "this cell" if len(structure.corrections) == 1 else "this cell and one other"
    reason = f"the matrix is {structure.name} but for {cells}"
    reason += rivalry((figure, cell) for cell in structure.rivals)
    for cell, value in structure.corrections:
        figure.corrections.setdefault(cell, Correction(value, reason, not structure.rivals))


def _skipped_figures(figures: Sequence[Figure]) -> Iterator[Skipped]:
    for figure in figures:
        unread = [cell for row in figure.matrix.rows for cell in row if cell.problem]
        if figure.problem:
            yield Skipped(figure.matrix.position, "matrix", figure.problem)
        elif unread:
            cells = "a cell is" if len(unread) == 1 else f"{len(unread)} cells are"
            yield Skipped(unread[0].position, "matrix", f"{cells} not read: {unread[0].problem}")
        elif not figure.checked:
            reason = "it is read, but no formula, equation or structure constrains its cells"
            yield Skipped(figure.matrix.position, "matrix", reason)


def report_of(examination: Examination) -> ScanReport:
    paper, figures, record = examination.paper, examination.figures, examination.record
    findings = [*record.findings, *(each for figure in figures for each in figure.findings())]
    skipped = [
        *(Skipped(each.position, "source", each.reason) for each in paper.omissions),
        *_skipped_figures(figures),
        *record.skipped,
    ]
    read = [figure for figure in figures if not figure.matrix.problem]
    counts = Counts(
        matrices_read=len(read),
        matrices_checked=sum(figure.checked for figure in read),
        cells_read=sum(len(row) - row.count(None) for figure in read for row in figure.printed),
        equations_checked=record.equations,
        definitions_read=len(record.definitions),
    )
    return ScanReport(
        paper.file,
        plain_text(paper.title) if paper.title else None,
        paper.matrices,
        paper.tables,
        tuple(sorted(dict.fromkeys(findings), key=lambda each: order_of(each.position))),
        tuple(sorted(dict.fromkeys(skipped), key=lambda each: order_of(each.position))),
        counts,
    )


def order_of(position: Position) -> tuple[str, int, int]:
    return position.file, position.line, position.column
