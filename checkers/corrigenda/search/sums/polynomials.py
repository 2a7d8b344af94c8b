"""Polynomials in named variables, and how they are written as terms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import reduce
from math import lcm
from operator import mul

from flint import fmpq, fmpq_mpoly

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.indices.ratios import GENERATORS, RING, Ratio, generators_of
from corrigenda.kernel.sums.forms import combine
from corrigenda.language.terms import ONE, ZERO, variable
from corrigenda.language.tree import Op, Term, as_term
from corrigenda.search.sums.effort import spend

Poly = fmpq_mpoly
NIL = RING.constant(0)
UNIT = RING.constant(1)

# A long polynomial is bracketed in runs, or its tree would be as deep as it is long.
_RUN = 40
_MAX_TERMS = _RUN * _RUN


class Names:
    """Gives each variable and parameter a generator of the polynomial ring."""

    def __init__(self) -> None:
        self._indices: dict[Term, int] = {}
        self._terms: list[Term] = []

    def index(self, name: Term | str) -> int:
        term = variable(name) if isinstance(name, str) else name
        if term not in self._indices:
            self._indices[term] = len(self._terms)
            self._terms.append(term)
        return self._indices[term]

    def __getitem__(self, name: Term | str) -> Poly:
        return GENERATORS[self.index(name)]

    def variables_of(self, polynomial: Poly) -> list[str]:
        used = (self._terms[index] for index in generators_of(polynomial))
        return [term.value for term in used if term.op is Op.VARIABLE]

    def expanded(self, polynomial: Poly) -> Term:
        """With the terms of highest degree first, and a positive one in front if there is one."""
        if len(polynomial) > _MAX_TERMS:
            raise Rejected("the recurrence or its certificate is too large to write down")
        scale = denominator(polynomial)
        parts = []
        for powers, number in (polynomial * scale).terms():
            used = [(self._terms[i], int(e)) for i, e in enumerate(powers[: len(self._terms)]) if e]
            used.sort(key=lambda pair: pair[0].value)
            degree = sum(power for _, power in used)
            order = (-degree, degree == 1 and number < 0, [(t.value, -e) for t, e in used])
            parts.append((order, int(number.p), _powers(used)))
        parts.sort(key=lambda part: part[0])
        if parts and parts[0][1] < 0 < parts[-1][1] and len(parts) == 2:
            parts.reverse()
        signed = [
            (as_term(1 if n > 0 else -1), product([as_term(abs(n)), *factors]))
            for _, n, factors in parts
        ]
        runs = (signed[start : start + _RUN] for start in range(0, len(signed), _RUN))
        total = combine((ONE, combine(run)) for run in runs)
        return total if scale == 1 else total / scale

    def factored(
        self, ratio: Ratio, above: Iterable[Term] = (), below: Iterable[Term] = ()
    ) -> Term:
        """The ratio times the factors `above` over the factors `below`, with its sign outermost."""
        if not ratio:
            return ZERO
        (upper, tops), (lower, bottoms) = self._factors(ratio.top), self._factors(ratio.bottom)
        number = upper / lower
        top = product([as_term(abs(int(number.p))), *tops, *above])
        bottom = product([as_term(int(number.q)), *bottoms, *below])
        whole = top if bottom == ONE else top / bottom
        return combine([(as_term(1 if number > 0 else -1), whole)])

    def _factors(self, polynomial: Poly) -> tuple[fmpq, list[Term]]:
        number, factors = polynomial.factor()
        factors.sort(key=lambda pair: (pair[0].total_degree(), len(pair[0]), str(pair[0])))
        return number, _powers((self.expanded(factor), int(power)) for factor, power in factors)


def _powers(pairs: Iterable[tuple[Term, int]]) -> list[Term]:
    return [base if power == 1 else base**power for base, power in pairs]


def product(factors: Iterable[Term]) -> Term:
    proper = [factor for factor in factors if factor != ONE]
    return reduce(mul, proper) if proper else ONE


def denominator(polynomial: Poly) -> int:
    return lcm(*(int(number.q) for number in polynomial.coeffs()))


def coefficients(polynomial: Poly, index: int) -> list[Poly]:
    """As a polynomial in one generator, from the constant term up."""
    found = []
    while not polynomial.is_zero():
        polynomial, rest = divmod(polynomial, GENERATORS[index])
        found.append(rest)
    return found


def degree(polynomial: Poly, index: int) -> int:
    return int(polynomial.degrees()[index])


def slope(form: Poly, index: int) -> fmpq:
    """The coefficient of a generator in a linear form."""
    part = form.derivative(index)
    return fmpq(0) if part.is_zero() else part.leading_coefficient()


def replaced(polynomial: Poly, index: int, value: Poly) -> Poly:
    total = NIL
    for coefficient in reversed(coefficients(polynomial, index)):
        total = total * value + coefficient
    return total


def substituted(polynomial: Poly, values: Mapping[int, Poly]) -> Poly:
    return polynomial.compose(*(values.get(i, each) for i, each in enumerate(GENERATORS)))


def shifted(polynomial: Poly, index: int, amount: int) -> Poly:
    return replaced(polynomial, index, GENERATORS[index] + amount)


def shifted_ratio(ratio: Ratio, index: int, amount: int) -> Ratio:
    return Ratio(shifted(ratio.top, index, amount), shifted(ratio.bottom, index, amount))


def irreducible_factors(polynomial: Poly) -> list[tuple[Poly, int]]:
    spend(len(polynomial) * int(polynomial.total_degree()))
    return [(factor, int(power)) for factor, power in polynomial.factor()[1]]


def common_multiple(polynomials: Iterable[Poly]) -> Poly:
    return reduce(lambda total, each: total * (each / total.gcd(each)), polynomials, UNIT)


def primitive_scale(ratios: list[Ratio]) -> Ratio:
    """What turns these into coprime integer polynomials, the first with a positive lead."""
    multiple = common_multiple(ratio.bottom for ratio in ratios)
    tops = [ratio.top * (multiple / ratio.bottom) for ratio in ratios if ratio]
    divisor = reduce(Poly.gcd, tops)
    tops = [top / divisor for top in tops]
    content = reduce(fmpq.gcd, (number for top in tops for number in top.coeffs()))
    content = abs(content) if tops[0].leading_coefficient() > 0 else -abs(content)
    return Ratio.of(multiple) / Ratio.of(divisor * content)
