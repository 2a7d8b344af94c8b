"""Small polynomial equations Q(x, f) = 0, which make long computations with f cheap.

An equation is guessed from a few coefficients and then verified on all that are in use. It has a
simple root at the origin, so it determines f to that precision, and nothing rests on the guess.
"""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq_mat, fmpq_poly

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.expansions import doubling, quotient
from corrigenda.algebra.polynomials import ONE, ZERO, Polynomial

WORTH_GUESSING = 64
"""With this many coefficients or fewer, general methods are as quick."""

_SHAPES = ((2, 1), (1, 2), (2, 2), (8, 1), (1, 8), (5, 2), (2, 5), (4, 4), (10, 2), (20, 1))
_SPARE_EQUATIONS = 12


@dataclass(frozen=True)
class Relation:
    """Q(x, y), as the polynomial in x that goes with each power of y."""

    parts: tuple[fmpq_poly, ...]

    def swapped(self) -> Relation:
        """Q(y, x), which the reversion satisfies."""
        powers = range(max(map(len, self.parts)))
        return Relation(tuple(fmpq_poly([part[i] for part in self.parts]) for i in powers))

    def root(self, argument: Polynomial, count: int) -> Polynomial:
        """The series y with Q(argument, y) = 0. Both are 0 at the origin."""
        parts = [
            _horner([poly.of([each]) for each in part.coeffs()], argument, count)
            for part in self.parts
        ]
        if len(parts) == 2:
            return quotient(poly.scale(parts[0], -1), parts[1], count)
        slopes = [poly.scale(part, j) for j, part in enumerate(parts)][1:]
        y: Polynomial = ZERO
        for known, precision in doubling(count):
            error, new = poly.shift(_horner(parts, y, precision), -known), precision - known
            y = poly.subtract(y, poly.shift(quotient(error, _horner(slopes, y, new), new), known))
        return y


def find_relation(f: Polynomial, count: int) -> Relation | None:
    """An equation with a simple root that f satisfies for `count` coefficients. Needs f(0) = 0."""
    if isinstance(f, list) or count <= WORTH_GUESSING:
        return None
    for degrees in _SHAPES:
        relation = _guess(f, *degrees)
        if relation and not _horner(list(relation.parts), f, count):
            return relation
    return None


def _guess(f: fmpq_poly, x_degree: int, y_degree: int) -> Relation | None:
    width = x_degree + 1
    equations = width * (y_degree + 1) + _SPARE_EQUATIONS
    powers = [f.pow_trunc(j, equations) if j else ONE for j in range(y_degree + 1)]
    system = [
        [power[n - i] if n >= i else 0 for power in powers for i in range(width)]
        for n in range(equations)
    ]
    basis, nullity = fmpq_mat(system).numer_denom()[0].nullspace()
    for solution in basis.transpose().tolist()[:nullity]:
        if slope := solution[width]:
            starts = range(0, len(solution), width)
            parts = [fmpq_poly(solution[start : start + width]) / slope for start in starts]
            while not parts[-1]:
                parts.pop()
            return Relation(tuple(parts))
    return None


def _horner(coefficients: list[Polynomial], argument: Polynomial, count: int) -> Polynomial:
    total: Polynomial = ZERO
    for each in reversed(coefficients):
        total = poly.add(poly.multiply(total, argument, count), poly.truncate(each, count))
    return total
