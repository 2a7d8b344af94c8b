"""How plain a matrix looks. This only chooses between corrections that fit equally well."""

from collections.abc import Mapping
from itertools import chain, pairwise
from typing import Any

from flint import fmpq, fmpq_mat

from corrigenda.algebra.blocks import Block, transposed
from corrigenda.algebra.scalars import divide, dot
from corrigenda.algebra.symbols import Scalar, Symbolic
from corrigenda.scan.riordan import is_riordan
from corrigenda.scan.values import Cell

_MOST_BREAKS = 4
# Neighbourhoods in which the cells of common arrays obey a linear recurrence.
_STENCILS = (
    ((0, 0), (0, 1), (1, 0), (1, 1)),
    ((0, 1), (1, 0), (1, 1), (1, 2), (2, 1)),
    ((0, 0), (0, 1), (0, 2), (1, 1)),
    ((0, 0), (0, 1), (0, 2), (0, 3)),
    ((0, 0), (1, 0), (2, 0), (3, 0)),
)


def changed(block: Block, changes: Mapping[Cell, Scalar]) -> Block:
    result = [list(row) for row in block]
    for (row, column), value in changes.items():
        result[row][column] = value
    return result


def irregularity(block: Block) -> int:
    """Lower for a matrix with whole numbers, a recurrence, or few breaks in a simple pattern."""
    cells = {(i, j): value for i, row in enumerate(block) for j, value in enumerate(row)}
    breaks = (
        sum(value != cells.get((i + 1, j + 1), value) for (i, j), value in cells.items()),
        sum(value != cells.get((i + 1, j - 1), value) for (i, j), value in cells.items()),
        sum(value != cells.get((j, i), value) for (i, j), value in cells.items() if i < j),
        sum(value not in _signed(cells.get((i, i - j), value)) for (i, j), value in cells.items()),
        sum(value != cells[0, 0] for (i, j), value in cells.items() if i == j),
        sum(bool(value) for (i, j), value in cells.items() if i < j),
        sum(bool(value) for (i, j), value in cells.items() if i > j),
        sum(isinstance(value, fmpq) and value.denominator != 1 for value in cells.values()),
    )
    total = sum(min(count, _MOST_BREAKS) for count in breaks) + 2 * (not is_riordan(block))
    total += _has_a_stray_corner(block)
    if any(isinstance(value, Symbolic) for value in cells.values()):
        return total
    return total + sum(_rank(cells, stencil) for stencil in _STENCILS)


def _signed(value: Scalar) -> tuple[Scalar, Scalar]:
    return value, -value


def _has_a_stray_corner(block: Block) -> bool:
    """No other cell of a Riordan array fixes its corner, but its Z-sequence tends to settle."""
    size = len(block) - 1
    if not 3 <= size < len(block[0]) or not all(block[i][i] for i in range(size)):
        return False
    weights: list[Scalar] = []
    for i in range(size):
        weights.append(divide(block[i + 1][0] - dot(block[i][:i], weights), block[i][i]))
    return weights[-1] not in (0, *_signed(weights[-2]))


def _rank(cells: Mapping[Cell, Any], stencil: tuple[Cell, ...]) -> int:
    windows = ([cells.get((i + down, j + right)) for down, right in stencil] for i, j in cells)
    rows: list[list[Any]] = [row for row in windows if all(cell is not None for cell in row)]
    return int(fmpq_mat(rows).rank()) if rows else 0


def roughness(block: Block) -> int:
    """How often a row or a column turns from growing to shrinking, or back."""
    turns = 0
    for line in chain(block, transposed(block)):
        sizes: list[Any] = [abs(value) for value in line if not isinstance(value, Symbolic)]
        rises = [second > first for first, second in pairwise(sizes) if first != second]
        turns += sum(first != second for first, second in pairwise(rises))
    return turns
