"""Comparing the sides of a statement at one place."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from corrigenda.algebra import Matrix, Series
from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.blocks import Block, transposed
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.scalars import text
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.compiler import Compiler
from corrigenda.bounded.failures import blame
from corrigenda.bounded.instances import Place
from corrigenda.bounded.outcome import Counterexample, Grid
from corrigenda.bounded.tables import Table
from corrigenda.language.tree import Kind, Statement

_GRID_SIZES = range(6, 13)
_LONGEST_POLYNOMIAL = 2000


@dataclass(frozen=True)
class Differences:
    """`is_whole` says that nothing was left uncompared."""

    found: tuple[Counterexample, ...] = ()
    grid: Grid | None = None
    is_whole: bool = False


@dataclass(frozen=True)
class Extent:
    """How much of a series or matrix is compared: `size` coefficients, or rows and columns.

    With `row` or `column`, only that line of a matrix is. With `whole_polynomials`, a series that
    is known to end is compared to its end.
    """

    size: int
    row: int | None = None
    column: int | None = None
    whole_polynomials: bool = False


class Comparison:
    def __init__(self, statement: Statement, compiler: Compiler) -> None:
        self._statement = statement
        self._sides = [compiler.code(side) for side in statement.sides]
        self._index = "index" if statement.of_sequences else "coefficient"

    def at(self, place: Place, extent: Extent) -> Differences:
        sides = [side(place) for side in self._sides]
        differences = self._compare(sides, place, extent)
        found = tuple(replace(each, at=_joined(place, each.at)) for each in differences.found)
        return replace(differences, found=found) if found else differences

    def _compare(self, sides: list[Any], place: Place, extent: Extent) -> Differences:
        if self._statement.begins:
            return self._beginning(sides[0], sides[1], place)
        match self._statement.sides[0].kind:
            case Kind.SERIES:
                return self._series(sides, place, extent)
            case Kind.MATRIX:
                return self._matrices(sides, place, extent)
            case Kind.TABLE:
                return _tables(sides)
        links = enumerate(pairwise(sides), 1)
        found = (Counterexample({}, text(a), text(b), link) for link, (a, b) in links if a != b)
        return Differences(tuple(found), is_whole=True)

    def _expanded(self, sides: Sequence[Any], place: Place, expand: Any) -> list[Any]:
        """Series and matrices are lazy, so they may fail only now."""
        parts = []
        for term, side in zip(self._statement.sides, sides, strict=False):
            try:
                parts.append(expand(side))
            except Undefined as error:
                raise blame(error, term, place) from None
        return parts

    def _series(self, sides: list[Series], place: Place, extent: Extent) -> Differences:
        start, stop = min(0, *(side.order for side in sides)), extent.size
        degrees = [side.degree for side in sides if side.degree is not None]
        is_whole = len(degrees) == len(sides) and max(degrees) < _LONGEST_POLYNOMIAL
        is_whole &= extent.whole_polynomials
        if is_whole:
            stop = max(degrees) + 1
        heads = self._expanded(sides, place, lambda side: side.window(start, stop))
        found = []
        for link, (left, right) in enumerate(pairwise(heads), 1):
            n = poly.valuation(poly.subtract(left, right))
            if n is not None:
                a, b = (text(poly.coefficient(head, n)) for head in (left, right))
                found.append(Counterexample({self._index: start + n}, a, b, link))
        return Differences(tuple(sorted(found, key=_smallness)), is_whole=is_whole)

    def _matrices(self, sides: list[Matrix], place: Place, extent: Extent) -> Differences:
        parts = self._expanded(sides, place, lambda side: _part(side, extent))
        found = []
        for link, (left, right) in enumerate(pairwise(parts), 1):
            if left != right:
                i, j = min(_differing(left, right), key=lambda cell: (max(cell), cell))
                at = {"row": i + (extent.row or 0), "column": j + (extent.column or 0)}
                found.append(Counterexample(at, text(left[i][j]), text(right[i][j]), link))
        found.sort(key=_smallness)
        if not found or extent.row is not None or extent.column is not None:
            return Differences(tuple(found))
        size = max(_GRID_SIZES.start, max(found[0].at.values()) + 1)
        shown = [[row[:size] for row in part[:size]] for part in parts[found[0].link - 1 :][:2]]
        return Differences(tuple(found), _grid(*shown) if size in _GRID_SIZES else None)

    def _beginning(
        self, subject: Series | Matrix | Table, data: Table, place: Place
    ) -> Differences:
        (computed,) = self._expanded([subject], place, lambda side: _shaped_like(side, data))
        sources = subject.sources if isinstance(subject, Table) else {}
        found = _wrong_cells(Table(computed, sources), data, link=1)
        if isinstance(subject, Series):
            indexed = (replace(each, at={self._index: sum(each.at.values())}) for each in found)
            return Differences(tuple(indexed), is_whole=True)
        return Differences(found, _grid(computed, data.rows) if found else None, is_whole=True)


def _joined(place: Place, position: Mapping[str, int]) -> Place:
    """A variable may be called `row`, and then keeps that name."""
    return {**place, **{name + "'" * (name in place): at for name, at in position.items()}}


def _smallness(counterexample: Counterexample) -> tuple[int, ...]:
    return max(counterexample.at.values()), *counterexample.at.values()


def _part(matrix: Matrix, extent: Extent) -> Block:
    if extent.row is not None and extent.column is not None:
        return [[matrix[extent.row, extent.column]]]
    if extent.row is not None:
        return [matrix.row(extent.row, extent.size)]
    if extent.column is not None:
        return transposed([matrix.transpose().row(extent.column, extent.size)])
    return matrix.block(extent.size)


def _shaped_like(subject: Series | Matrix | Table, data: Table) -> Block:
    if isinstance(subject, Table):
        block = subject.block(data.height, data.width)
        return [row[: len(given)] for row, given in zip(block, data.rows, strict=True)]
    if isinstance(subject, Matrix):
        lengths = reversed(list(enumerate(map(len, data.rows))))
        return [subject.row(i, length) for i, length in lengths][::-1]
    if min(data.height, data.width) > 1:
        raise Undefined(f"a sequence begins with one row or column, not a {data.shape} matrix")
    terms = subject.without_pole("the series").coefficients(max(data.height, data.width))
    return (
        [terms]
        if data.height == 1
        else [[n][: len(row)] for n, row in zip(terms, data.rows, strict=True)]
    )


def _tables(sides: list[Table]) -> Differences:
    found: list[Counterexample] = []
    grid = None
    for link, (left, right) in enumerate(pairwise(sides), 1):
        if left.shape != right.shape:
            raise Undefined(f"a {left.shape} matrix cannot equal a {right.shape} matrix")
        left, right = (Table(side.filled(), side.sources) for side in (left, right))
        found += _wrong_cells(left, right, link)
        if found and grid is None:
            grid = _grid(left.rows, right.rows)
    return Differences(tuple(found), grid, is_whole=True)


def _wrong_cells(left: Table, right: Table, link: int) -> tuple[Counterexample, ...]:
    found = []
    for i, j in _differing(left.rows, right.rows):
        on_left = (i, j) in left.sources and (i, j) not in right.sources
        found.append(
            Counterexample(
                {"row": i, "column": j},
                text(left.rows[i][j]),
                text(right.rows[i][j]),
                link,
                (left if on_left else right).sources.get((i, j)),
                "left" if on_left else "right",
            )
        )
    return tuple(found)


def _differing(left: Block, right: Block) -> Iterator[tuple[int, int]]:
    for i, (first, second) in enumerate(zip(left, right, strict=True)):
        if first != second:
            pairs = enumerate(zip(first, second, strict=True))
            yield from ((i, j) for j, (a, b) in pairs if a != b)


def _grid(left: Sequence[Sequence[Scalar]], right: Sequence[Sequence[Scalar]]) -> Grid:
    return Grid(*(tuple(tuple(map(text, row)) for row in side) for side in (left, right)))
