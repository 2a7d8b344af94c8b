"""`printed(N)`: a matrix of the paper as a table whose cells know where they stand."""

import re
from collections.abc import Callable, Sequence

from corrigenda.language import values
from corrigenda.language.errors import InputError
from corrigenda.language.expressions import Reader
from corrigenda.language.figures import PrintedCell, PrintedMatrix
from corrigenda.language.scope import Scope
from corrigenda.language.syntax import Passage, lines_of, parse
from corrigenda.language.terms import node
from corrigenda.language.tree import Kind, Op, Term, as_term

PrintedSource = Callable[[str | None], Sequence[PrintedMatrix]]
"""Gives the paper's matrices, from the spec's `source` if it has one. Raises `InputError`."""

_SMALL_INTEGER = re.compile(r"-?[0-9]{1,100}")


def table_of(matrices: Sequence[PrintedMatrix], number: int, scope: Scope) -> Term:
    """A matrix that is absent or unreadable spoils only the claims that use it."""
    if not 1 <= number <= len(matrices):
        count = {0: "no matrices", 1: "only matrix 1"}.get(
            len(matrices), f"only matrices 1 to {len(matrices)}"
        )
        return Term(Op.UNDEFINED, Kind.TABLE, (), f"printed({number}): the paper has {count}")
    matrix = matrices[number - 1]
    if matrix.problem or not any(matrix.rows):
        reason = f"printed({number}) cannot be read: {matrix.problem or 'it has no cells'}"
        return Term(Op.UNDEFINED, Kind.TABLE, (), reason, matrix.position)
    rows = tuple(node(Op.ROW, *(_cell(cell, scope) for cell in row)) for row in matrix.rows)
    return Term(Op.TABLE, Kind.TABLE, rows, number)


def _cell(cell: PrintedCell, scope: Scope) -> Term:
    try:
        value = _cell_value(cell, scope)
    except InputError as error:
        reason = f"a printed cell cannot be read: {error.message}"
        value = Term(Op.UNDEFINED, Kind.NUMBER, (), reason, cell.position)
    return Term(Op.CELL, Kind.NUMBER, (value,), cell, cell.position)


def _cell_value(cell: PrintedCell, scope: Scope) -> Term:
    if cell.problem:
        raise InputError(cell.problem)
    if _SMALL_INTEGER.fullmatch(cell.text):
        return as_term(int(cell.text))
    passage = Passage(tuple(lines_of(cell.text, cell.position.file)))
    return Reader(passage, scope).read(parse(passage, "expression"), values.number)
