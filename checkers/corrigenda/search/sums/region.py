"""Ranges of integer variables, as linear inequalities. Bounds come from Fourier and Motzkin."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import gcd, inf

from flint import fmpq

from corrigenda.kernel.indices.ratios import constant_term
from corrigenda.language.terms import node
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.polynomials import NIL, Names, Poly, denominator, slope

SLACK = 12
"""What fails only in this many layers at the edge of a range is treated as the general rule."""

Row = tuple[int, ...]
Bound = int | float
"""An integer, or one of the infinities."""

_MAX_ROWS = 400


@dataclass(frozen=True)
class Need:
    """A calculation is valid where `form` is at least 0, or for `nonzero` where it is not 0.

    One that is not `firm` is often valid elsewhere too.
    """

    form: Poly
    nonzero: bool = False
    firm: bool = True


@dataclass(frozen=True)
class Region:
    """The integer points at which no row is negative, and no hole is 0."""

    names: Names
    variables: tuple[str, ...]
    rows: tuple[Row, ...] = ()
    holes: tuple[Row, ...] = ()

    def is_linear(self, polynomial: Poly) -> bool:
        """Whether this is a linear form in the variables, with no parameter."""
        if polynomial.total_degree() > 1:
            return False
        for name in self.variables:
            polynomial -= self.slope(polynomial, name) * self.names[name]
        return polynomial.is_constant()

    def slope(self, form: Poly, name: str) -> fmpq:
        return slope(form, self.names.index(name))

    @property
    def forms(self) -> list[Poly]:
        return [self._form(row) for row in self.rows]

    @property
    def is_empty(self) -> bool:
        return self.minimum(NIL) == inf

    def minimum(self, form: Poly) -> Bound:
        """A lower bound of the form times the least common denominator of its coefficients."""
        return _minimum(self.rows, self._row(form))

    def maximum(self, form: Poly) -> Bound:
        return -self.minimum(-form)

    def where(self, *forms: Poly) -> Region:
        rows = _strongest([*self.rows, *map(self._row, forms)])
        return Region(self.names, self.variables, rows, self.holes)

    def avoiding(self, form: Poly) -> Region:
        for side in (form, -form):
            if self.minimum(side) == 0:
                return self.where(side * denominator(side) - 1)
        return Region(self.names, self.variables, self.rows, (*self.holes, self._row(form)))

    def over(self, variables: Sequence[str]) -> Region:
        """The shadow on these variables. Those that are new are unconstrained."""
        rows = self.rows
        for place, name in enumerate(self.variables):
            if name not in variables:
                rows = _eliminated(rows, place)
        return Region(self.names, tuple(variables)).where(*map(self._form, rows))

    def meets(self, need: Need) -> bool:
        if self.minimum(need.form) >= need.nonzero:
            return True
        if not need.nonzero:
            return False
        row = self._row(need.form)
        never = any(row[:-1]) and row[-1] % gcd(*row[:-1]) != 0
        known = row in self.holes or self._row(-need.form) in self.holes
        return never or known or self.maximum(need.form) < 0

    def as_inequality(self, need: Need) -> Need:
        """A form that is 0 only near an edge is kept away from that edge."""
        if need.nonzero:
            sides = sorted((need.form, -need.form), key=self.minimum)
            if self.minimum(sides[1]) >= -SLACK:
                return Need(sides[1] * denominator(sides[1]) - 1)
        return need

    def imposing(self, needs: Iterable[Need]) -> tuple[Region, list[Need]]:
        """The part of the region that meets the needs, and those needs that cut something off."""
        region, imposed = self, []
        unmet = [self.as_inequality(need) for need in needs if not self.meets(need)]
        for need in sorted(unmet, key=lambda need: (need.nonzero, self.minimum(need.form))):
            if not region.meets(need) and (need.firm or region.minimum(need.form) >= -SLACK):
                region = region.avoiding(need.form) if need.nonzero else region.where(need.form)
                imposed.append(need)
        return region, imposed

    @property
    def needs(self) -> list[Need]:
        """What defines the region, without the inequalities that follow from others."""
        kept = list(self.rows)
        for row in self.rows:
            if _minimum(tuple(other for other in kept if other != row), row) >= 0:
                kept.remove(row)
        needs = [Need(self._form(row)) for row in kept]
        return needs + [Need(self._form(hole), nonzero=True) for hole in self.holes]

    def conditions(self) -> list[Term]:
        return [self.condition(need) for need in self.needs]

    def condition(self, need: Need) -> Term:
        row = self._row(need.form)
        row = row if need.nonzero else _tightened(row)
        if need.nonzero and max(row[:-1]) <= 0:
            row = tuple(-entry for entry in row)
        larger = self._form((*(max(entry, 0) for entry in row[:-1]), 0))
        smaller = larger - self._form(row)
        if need.nonzero:
            return node(Op.NE, self.names.expanded(larger), self.names.expanded(smaller))
        if larger.is_zero():
            larger, smaller = larger + row[-1], smaller + row[-1]
        return node(Op.LE, self.names.expanded(smaller), self.names.expanded(larger))

    def _row(self, form: Poly) -> Row:
        form = form * denominator(form)
        numbers = [*(self.slope(form, name) for name in self.variables), constant_term(form)]
        return tuple(int(number.p) for number in numbers)

    def _form(self, row: Row) -> Poly:
        parts = zip(row, self.variables, strict=False)
        return sum((entry * self.names[name] for entry, name in parts), NIL + row[-1])


@lru_cache(maxsize=1 << 15)
def _minimum(rows: tuple[Row, ...], form: Row) -> Bound:
    # A further variable stands for an upper bound of the form, and the others are eliminated.
    above = (*(-entry for entry in form[:-1]), 1, -form[-1])
    system = (*((*row[:-1], 0, row[-1]) for row in rows), above)
    for place in range(len(form) - 1):
        system = _eliminated(system, place)
    system = _strongest(system)
    if any(row[-2] == 0 for row in system):
        return inf
    return max((-row[-1] for row in system), default=-inf)


def _eliminated(rows: tuple[Row, ...], place: int) -> tuple[Row, ...]:
    combined = [
        tuple(a * -upper[place] + b * lower[place] for a, b in zip(lower, upper, strict=True))
        for lower in rows
        if lower[place] > 0
        for upper in rows
        if upper[place] < 0
    ]
    # Leaving rows out only weakens the bounds.
    return _strongest([*(row for row in rows if not row[place]), *combined])[:_MAX_ROWS]


def _strongest(rows: Iterable[Row]) -> tuple[Row, ...]:
    best: dict[Row, int] = {}
    for row in map(_tightened, rows):
        if any(row[:-1]) or row[-1] < 0:
            best[row[:-1]] = min(row[-1], best.get(row[:-1], row[-1]))
    return tuple((*direction, constant) for direction, constant in best.items())


def _tightened(row: Row) -> Row:
    divisor = gcd(*row[:-1]) or 1
    return tuple(entry // divisor for entry in row)
