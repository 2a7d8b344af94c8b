"""The Riordan array nearest to a printed triangle.

In the array (g, x*h), diagonal d brings in the coefficients g_d and h_d. Once the diagonals above
it are taken out, its cells lie on a straight line. So any two cells of a diagonal fix the others.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import perm

from corrigenda.algebra.blocks import Block
from corrigenda.algebra.scalars import divide, dot
from corrigenda.algebra.symbols import Scalar
from corrigenda.scan.values import Cell

Changes = dict[Cell, Scalar]

MOST_WRONG = 2
_Fit = tuple[Scalar, list[Scalar]]


def riordan_repairs(block: Block, exponential: bool) -> list[Changes]:
    """The fewest changes that make the cells on and below the diagonal a Riordan array.

    There are none if it takes too many, and three if the last diagonal that is constrained fails.
    """
    size = min(len(block), len(block[0]))

    def weight(row: int, column: int) -> int:
        return perm(row, row - column) if exponential else 1

    def diagonal(depth: int) -> list[Scalar]:
        return [divide(block[k + depth][k], weight(k + depth, k)) for k in range(size - depth)]

    def changes_in(depth: int, fitted: Sequence[Scalar]) -> Changes:
        right = {(k + depth, k): value * weight(k + depth, k) for k, value in enumerate(fitted)}
        return {(i, j): value for (i, j), value in right.items() if value != block[i][j]}

    if size < 4 or not (start := _nearest(diagonal(0), _progressions(diagonal(0)))):
        return []
    ratio, scales = start
    changes = changes_in(0, scales)
    columns, h = [[scale] for scale in scales], [ratio]
    for depth in range(1, size - 2):
        cells = diagonal(depth)
        inherited: list[Scalar] = [0]
        for column in columns[: len(cells) - 1]:
            inherited.append(ratio * inherited[-1] + dot(column[1:], h[:0:-1]))
        lines = _lines(cells, inherited, scales)
        fit = _nearest(cells, lines)
        if fit is None:
            is_last = len(cells) == 3 and not changes
            return [changes_in(depth, fitted) for _, fitted in lines] if is_last else []
        slope, fitted = fit
        changes |= changes_in(depth, fitted)
        if len(changes) > MOST_WRONG:
            return []
        h.append(slope * ratio)
        for column, value in zip(columns, fitted, strict=False):
            column.append(value)
    return [changes]


def is_riordan(block: Block) -> bool:
    if any(any(row[i + 1 :]) for i, row in enumerate(block)):
        return False
    return any(riordan_repairs(block, exponential) == [{}] for exponential in (False, True))


def _progressions(cells: Sequence[Scalar]) -> list[_Fit]:
    """Geometric progressions through two neighbouring cells, each with its ratio."""
    fits = []
    for k in range(min(len(cells) - 1, 2 * MOST_WRONG + 1)):
        if cells[k] and cells[k + 1]:
            ratio = divide(cells[k + 1], cells[k])
            first = divide(cells[k], ratio**k)
            fits.append((ratio, [first * ratio**place for place in range(len(cells))]))
            if fits[-1][1] == cells:
                break
    return fits


def _lines(
    cells: Sequence[Scalar], inherited: Sequence[Scalar], scales: Sequence[Scalar]
) -> list[_Fit]:
    """The diagonals that agree with two of the first cells, each with its slope."""
    heights = [divide(cells[k] - inherited[k], scales[k]) for k in range(min(len(cells), 4))]
    fits = []
    for first, second in combinations(range(len(heights)), 2):
        slope = divide(heights[second] - heights[first], second - first)
        height = heights[first] - slope * first
        fitted = [inherited[k] + scales[k] * (height + slope * k) for k in range(len(cells))]
        fits.append((slope, fitted))
        if fitted == cells:
            break
    return fits


def _nearest(cells: Sequence[Scalar], fits: Iterable[_Fit]) -> _Fit | None:
    """The fit that so many cells agree with that no other can rival it."""
    for fit in fits:
        agreeing = sum(value == cell for value, cell in zip(fit[1], cells, strict=True))
        if 2 * agreeing >= len(cells) + 2:
            return fit
    return None
