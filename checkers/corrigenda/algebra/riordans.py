"""Ordinary and exponential Riordan arrays."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add
from typing import Any

from flint import fmpq_poly

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.blocks import Block, transposed
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.growth import Growing
from corrigenda.algebra.matrices import Matrix, Triangle
from corrigenda.algebra.polynomials import Polynomial
from corrigenda.algebra.relations import Relation, find_relation
from corrigenda.algebra.scalars import divide, factorial, power
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import simplest, values_of

_FAR_ROW = 256
_FAR_ENTRIES = 16
_RECENT_ROWS = 8


class Riordan(Matrix):
    upper = 0

    def __init__(self, g: Series, f: Series) -> None:
        if not f.vanishes_below(1):
            raise Undefined("a Riordan array (g, f) needs f(0) = 0")
        self.g, self.f = g.without_pole("the first series of a Riordan array"), f
        if f.degree is not None and f.degree <= 1:
            self.lower = g.degree
        self._rows = Growing(self._leading_rows, lambda rows: rows.last)
        self._far_entries = 0
        self._is_revisited = False

    def as_riordan(self) -> Riordan:
        return self

    def acting_on(self, series: Series) -> Series:
        return self.g * series(self.f)

    def times(self, other: Riordan) -> Riordan:
        return Riordan(self.acting_on(other.g), other.f(self.f))

    def inverse(self) -> Riordan:
        reverted = self.f.reversion()
        return Riordan(1 / self.g(reverted), reverted)

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        i, j = place
        if self.lower is not None:  # f is a multiple of x
            return self.g[i - j] * power(self.f[1], j) if 0 <= j <= i else 0
        is_far = i > max(_FAR_ROW, 2 * self._rows.size) and 0 <= j <= i
        if is_far and self._far_entries < _FAR_ENTRIES:
            self._far_entries += 1
            return (self.g * self.f**j)[i]
        return super().__getitem__(place)

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        rows = self._rows.covering(i + 1)
        self._is_revisited = isinstance(rows, _ByRecurrence) and rows.keeps_all
        return rows.row(i)

    def _block(self, height: int, width: int) -> Block:
        self._rows.covering(height)
        return [self.row(i, width) for i in range(height)]

    def _leading_rows(self, size: int) -> _ByColumns | _ByRecurrence:
        g, f = self.g.window(0, size), self.f.window(0, size)
        if isinstance(g, fmpq_poly) and (relation := find_relation(f, size)):
            return _ByRecurrence(g, relation, self._is_revisited)
        return _ByColumns(g, f, size)


class _ByColumns:
    def __init__(self, g: Polynomial, f: Polynomial, size: int) -> None:
        step, column, columns = poly.shift(f, -1), g, []
        for k in range(size):
            columns.append([0] * k + poly.first(column, size - k))
            column = poly.multiply(column, step, size - k - 1)
        self._rows = transposed(columns)
        self.last = self._rows[-1]

    def row(self, i: int) -> Sequence[Scalar]:
        return self._rows[i]


class _ByRecurrence:
    """If the sum of q[i,j]*x^i*f^j is 0, then so is that of q[i,j]*T[n - i, k + j].

    With rows as polynomials, each step is a few short products and one short division. The
    equations say nothing of the first column, which is g. While rows are read in order, only
    the latest are kept.
    """

    last = ()

    def __init__(self, g: fmpq_poly, relation: Relation, keeps_all: bool) -> None:
        weights = [
            fmpq_poly([-part[i] for part in reversed(relation.parts)])
            for i in range(max(map(len, relation.parts)))
        ]
        self._g, self._divisor, *self._weights = simplest([g, -weights[0], *weights[1:]])
        degree = self._divisor.degree()
        self._shift = None if self._divisor.truncate(degree) else degree
        self.keeps_all = keeps_all
        self._recent: list[Any] = []
        self._rows: list[Any] = []

    def row(self, i: int) -> Sequence[Scalar]:
        if i < len(self._rows) and self._rows[i] is None:
            self.keeps_all, self._recent, self._rows = True, [], []
        for n in range(len(self._rows), i + 1):
            self._rows.append(self._next_row(n))
            if n >= _RECENT_ROWS and not self.keeps_all:
                self._rows[n - _RECENT_ROWS] = None
        if not isinstance(self._rows[i], list):
            self._rows[i] = values_of(self._rows[i])
        row: list[Scalar] = self._rows[i]
        return row

    def _next_row(self, n: int) -> Any:
        pairs = zip(self._weights, self._recent, strict=False)
        terms = [weight * earlier for weight, earlier in pairs if weight]
        total = reduce(add, terms) if terms else self._divisor * 0
        row = total // self._divisor if self._shift is None else total.right_shift(self._shift)
        row[0] = self._g[n]
        self._recent = [row, *self._recent][: len(self._weights)]
        return row


def riordan(g: Series, f: Series) -> Matrix:
    """The array whose column k has the generating function g*f^k. Needs f(0) = 0.

    >>> from corrigenda.algebra import X
    >>> motzkin = riordan(1 / (1 + X + X**2), X / (1 + X + X**2)) ** -1
    >>> motzkin.production().block(3)
    [[1, 1, 0], [1, 1, 1], [0, 1, 1]]
    """
    return Riordan(g, f)


def exp_riordan(g: Series, f: Series) -> Matrix:
    """The entries of `riordan(g, f)`, each times n!/k!.

    >>> from corrigenda.algebra import X
    >>> exp_riordan(X**0, X.exp() - 1).row(4, 5)
    [0, 1, 7, 6, 1]
    """
    ordinary = Riordan(g, f)
    rows: dict[int, list[Scalar]] = {}

    def row(n: int) -> list[Scalar]:
        if n not in rows:
            entries, ratio = ordinary.row(n, n + 1), factorial(n)
            for k in range(n + 1):
                entries[k] *= ratio
                ratio = divide(ratio, k + 1)
            rows[n] = entries
        return rows[n]

    return Triangle(row, ordinary.lower)
