"""Arithmetic on printed matrices, which may be corners of infinite ones.

A cell of a product counts only if every term of its sum is printed. The bands of the factors,
read off their zeros, tell which cells those are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product

from corrigenda import bounded
from corrigenda.algebra import blocks
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.errors import Undefined
from corrigenda.latex.names import Expression, Sort, preamble
from corrigenda.scan.finite import Finite, Step
from corrigenda.scan.values import Cell, number_of, term_in

_UNBOUNDED = 10**9
_SMALLEST_WITH_A_BAND = 4


@dataclass(frozen=True)
class Extent:
    """The cells that are `known`, and how far the non-zero ones reach from the diagonal."""

    rows: int
    columns: int
    above: int
    below: int
    endless: bool
    known: frozenset[Cell]

    @property
    def is_whole(self) -> bool:
        return len(self.known) == self.rows * self.columns


class Arithmetic:
    """`endless` says which of the `printed` matrices end in dots."""

    def __init__(self, printed: Mapping[int, Block], endless: Mapping[int, bool]) -> None:
        self._printed, self._endless = printed, endless
        self._size = max(max(len(block), len(block[0])) for block in printed.values())
        self._formulas: dict[Expression, Block] = {}

    def value(self, finite: Finite, printed: Mapping[int, Block]) -> Block:
        if finite.formula:
            return self._block_of(finite.formula)
        if finite.step is Step.PRINTED:
            return printed[finite.number]
        last = self.value(finite.parts[-1], printed)
        if finite.step is Step.TRANSPOSE:
            return blocks.transposed(last)
        if finite.step is Step.INVERSE:
            size = min(len(last), len(last[0]))
            return blocks.inverse([row[:size] for row in last[:size]])
        if finite.step is Step.MULTIPLE:
            factor = self._block_of(finite.parts[0].formulas[0])[0][0]
            return [[factor * value for value in row] for row in last]
        first = self.value(finite.parts[0], printed)
        if finite.step is Step.SUM:
            rows = zip(first, last, strict=False)
            return [[a + b for a, b in zip(*pair, strict=False)] for pair in rows]
        inner = min(len(first[0]), len(last))
        return blocks.multiply([row[:inner] for row in first], last[:inner])

    def _block_of(self, formula: Expression) -> Block:
        if formula not in self._formulas:
            term = term_in(preamble(formula.uses), formula.text)
            is_number = formula.sort is Sort.NUMBER
            block = [[number_of(term)]] if is_number else bounded.block_of(term, self._size, {})
            self._formulas[formula] = block
        return self._formulas[formula]

    def extent(self, finite: Finite) -> Extent:
        """Raises Undefined if the shapes do not fit."""
        if not finite.parts:
            block = self.value(finite, self._printed)
            rows, columns = len(block), len(block[0])
            endless = self._endless.get(finite.number, any(self._endless.values()))
            reaches = _reach(block), _reach(blocks.transposed(block))
            return Extent(rows, columns, *reaches, endless, _all(rows, columns))
        last = self.extent(finite.parts[-1])
        match finite.step:
            case Step.TRANSPOSE:
                known = frozenset((j, i) for i, j in last.known)
                return Extent(last.columns, last.rows, last.below, last.above, last.endless, known)
            case Step.INVERSE:
                return _inverted(last)
            case Step.SUM:
                return overlap(self.extent(finite.parts[0]), last)
            case Step.PRODUCT:
                whole = _multiplied(self.extent(finite.parts[0]), last)
                cut = self._cut_rows(finite.parts[0])
                return replace(whole, known=frozenset(c for c in whole.known if c[0] not in cut))
        return last

    def _cut_rows(self, factor: Finite) -> range:
        """Where rows grow faster than a triangle's, those that reach the edge may go on."""
        block = self._printed[factor.number] if factor.step is Step.PRINTED else [[0]]
        reach_edge = [bool(row[-1]) for row in block]
        first = reach_edge.count(False)
        is_staircase = len(block[0]) >= _SMALLEST_WITH_A_BAND and reach_edge == sorted(reach_edge)
        return (
            range(first, len(block)) if is_staircase and 0 < first < len(block[0]) - 2 else range(0)
        )


def _all(rows: int, columns: int) -> frozenset[Cell]:
    return frozenset(product(range(rows), range(columns)))


def _reach(block: Block) -> int:
    """The last diagonal above the main one that is not zero. One stray cell may be a typo."""
    width = len(block[0])
    offsets = sorted(j - i for i, row in enumerate(block) for j, value in enumerate(row) if value)
    if min(len(block), width) < 2:
        return _UNBOUNDED
    if len(offsets) > 1 and offsets[-1] > offsets[-2] and width >= _SMALLEST_WITH_A_BAND:
        offsets.pop()
    reach = max([0, *offsets])
    # Rows that keep growing longer, as in a stretched array, are not a band.
    is_band = not reach or (3 * reach <= width and (block[0][reach] or block[1][reach + 1]))
    return reach if is_band else _UNBOUNDED


def overlap(first: Extent, second: Extent) -> Extent:
    """The extent of a sum, or of a comparison."""
    endless = first.endless or second.endless
    shapes = {(first.rows, first.columns), (second.rows, second.columns)}
    if len(shapes) > 1 and not endless and any(rows != columns for rows, columns in shapes):
        raise Undefined("its matrices have different shapes")
    return Extent(
        min(first.rows, second.rows),
        min(first.columns, second.columns),
        max(first.above, second.above),
        max(first.below, second.below),
        endless,
        first.known & second.known,
    )


def _inverted(extent: Extent) -> Extent:
    is_triangular = not (extent.above and extent.below)
    if not extent.is_whole or (not is_triangular and extent.endless):
        raise Undefined("the inverse of an infinite matrix does not follow from its corner")
    if not is_triangular and extent.rows != extent.columns:
        raise Undefined("a matrix that is not square has no inverse")
    size = min(extent.rows, extent.columns)
    above, below = (reach and _UNBOUNDED for reach in (extent.above, extent.below))
    return replace(
        extent, rows=size, columns=size, above=above, below=below, known=_all(size, size)
    )


def _multiplied(left: Extent, right: Extent) -> Extent:
    inner = min(left.columns, right.rows)
    endless = left.endless or right.endless
    # Authors also leave the dots out, so a band is respected even where there are none.
    has_band = min(left.above, right.below) < _UNBOUNDED and inner >= _SMALLEST_WITH_A_BAND
    is_finite = not endless and not has_band
    if is_finite and left.columns != right.rows:
        raise Undefined("the shapes of its factors do not fit")
    are_whole = left.is_whole and right.is_whole

    def is_known(i: int, j: int) -> bool:
        last = inner - 1 if is_finite else min(i + left.above, j + right.below)
        terms = range(max(0, i - left.below, j - right.above), last + 1)
        return last < inner and (
            are_whole or all((i, k) in left.known and (k, j) in right.known for k in terms)
        )

    known = frozenset(cell for cell in _all(left.rows, right.columns) if is_known(*cell))
    above, below = left.above + right.above, left.below + right.below
    return Extent(left.rows, right.columns, above, below, endless, known)
