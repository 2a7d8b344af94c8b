"""Sums over the natural numbers that meet linear conditions, and Elliott's way to shed those."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.memory import remembered
from corrigenda.kernel.series.field import Element, Field
from corrigenda.kernel.series.polynomials import GENERATORS, ZERO, Poly, degrees

MAX_CASES = 600

Powers = tuple[tuple[Element, Poly], ...]
"""A product of bases, each to an exponent. Exponents, like all forms here, are affine."""


def few_cases(count: int) -> int:
    if count > MAX_CASES:
        raise Rejected("the indices fall into too many cases")
    return count


@remembered
def slopes(form: Poly) -> Mapping[int, Any]:
    return {index: form.derivative(index).leading_coefficient() for index in degrees(form)}


@remembered
def constant(form: Poly) -> Any:
    return form[(0,) * len(GENERATORS)]


def sign_is_known(form: Poly) -> bool | None:
    """Whether form >= 0, if the answer is plainly the same at all natural numbers."""
    if all(coefficient >= 0 for coefficient in form.coeffs()):
        return True
    return False if constant(form) < 0 and all(c < 0 for c in form.coeffs()) else None


@dataclass(frozen=True)
class Source:
    """A coefficient of series*powers, in which each base begins with 1.

    With two positions, it is an entry of the matrix `series`. It is 0 at a negative position.
    """

    positions: tuple[Poly, ...]
    series: Element
    powers: Powers = ()


@dataclass(frozen=True)
class Piece:
    """The sum of factor*powers*sources*(factorials, each to a power) over natural variables.

    It takes in those values at which all `bounds` are at least 0, and all `integers` are integers.
    """

    factor: Element
    variables: tuple[int, ...] = ()
    bounds: tuple[Poly, ...] = ()
    integers: tuple[Poly, ...] = ()
    powers: Powers = ()
    sources: tuple[Source, ...] = ()
    factorials: tuple[tuple[Poly, int], ...] = ()

    def __mul__(self, other: Piece) -> Piece:
        return Piece(
            self.factor * other.factor,
            tuple(dict.fromkeys(self.variables + other.variables)),
            self.bounds + tuple(form for form in other.bounds if form not in self.bounds),
            self.integers + tuple(form for form in other.integers if form not in self.integers),
            self.powers + other.powers,
            self.sources + other.sources,
            self.factorials + other.factorials,
        )

    def is_like(self, other: Piece) -> bool:
        return replace(self, factor=other.factor) == other

    def times(self, factor: Any) -> Piece:
        return replace(self, factor=self.factor * factor)

    def at(self, index: int, new: Poly) -> Piece:
        """With a form in place of a variable. A constant leaves the variable out of the sum."""
        step = new - GENERATORS[index]

        def form(old: Poly) -> Poly:
            return old + old.derivative(index) * step

        def element(old: Element) -> Element:
            return old.field.fraction(Field.renamed(old.top, index, new), old.bottom)

        def powers(old: Powers) -> Powers:
            return tuple((base, form(exponent)) for base, exponent in old)

        return Piece(
            element(self.factor),
            tuple(other for other in self.variables if other != index or not new.is_constant()),
            tuple(map(form, self.bounds)),
            tuple(map(form, self.integers)),
            powers(self.powers),
            tuple(
                Source(tuple(map(form, each.positions)), element(each.series), powers(each.powers))
                for each in self.sources
            ),
            tuple((form(argument), power) for argument, power in self.factorials),
        )

    def by_residues(self, index: int, modulus: int) -> list[Piece]:
        return [self.at(index, modulus * GENERATORS[index] + r) for r in range(few_cases(modulus))]


def cells(piece: Piece) -> Iterator[Piece]:
    """Pieces with the same total, which have no conditions left and no negative position."""
    pending, count = [piece], 0
    while pending:
        count = few_cases(count + 1)
        parts = _split(piece := pending.pop())
        if parts is None:
            yield replace(piece, bounds=(), integers=())
        else:
            pending += parts


def _split(piece: Piece) -> list[Piece] | None:
    # Positions come first: where a triangle's entries are not 0, most limits are idle.
    bounds = [*(form for each in piece.sources for form in each.positions), *piece.bounds]
    known = list(map(sign_is_known, bounds))
    if False in known:
        return []
    for form in piece.integers:
        for index, slope in slopes(form).items():
            if slope.q != 1:
                return piece.by_residues(index, int(slope.q))
        if constant(form).q != 1:
            return []
    if None not in known:
        return None
    form = bounds[known.index(None)]
    slope = slopes(form)
    up, down = max(slope, key=slope.__getitem__), min(slope, key=slope.__getitem__)
    if slope[down] < 0 < slope[up]:
        both = GENERATORS[up] + GENERATORS[down]
        return [piece.at(up, both), piece.at(down, both + 1)]
    if len(slope) == 1 and slope[up] > 0:
        return [piece.at(up, GENERATORS[up] + (-constant(form) / slope[up]).ceil())]
    return [piece.at(up, GENERATORS[up] + 1), piece.at(up, ZERO)]
