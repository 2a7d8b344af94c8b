"""Elements as terms of the claims language."""

from collections.abc import Mapping
from functools import reduce
from operator import mul

from flint import fmpq

from corrigenda.kernel.memory import factored
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.polynomials import Poly, X, degrees
from corrigenda.language import terms
from corrigenda.language.tree import Term, as_series, as_term

MAX_FACTORED_TERMS = 100


def term_of(value: Element, names: Mapping[int, Term] | None = None) -> Term:
    """A number or a series in x. Generators that are not these need `names`."""
    field = value.field
    known = {X: terms.X, **field.scalars, **(names or {})}
    for index in value.generators:
        if index not in known:
            known[index] = field.atoms[index][0].term()
    if value.bottom.is_one() or len(value.top) + len(value.bottom) > MAX_FACTORED_TERMS:
        top = _polynomial(value.top, known)
        return top if value.bottom.is_one() else top / _polynomial(value.bottom, known)
    (top_scale, above), (bottom_scale, below) = _factors(value.top), _factors(value.bottom)
    size = top_scale / bottom_scale
    return _product(int(size.p), above, known) / _product(int(size.q), below, known)


def series_of(value: Element) -> Term:
    return as_series(term_of(value))


def _factors(poly: Poly) -> tuple[fmpq, list[tuple[Poly, int]]]:
    """A number and powers of polynomials, each of which begins with a positive whole number."""
    size, found = factored(poly)
    factors = list(found)
    for place, (factor, power) in enumerate(factors):
        if factor.coeffs()[-1] < 0:
            size, factors[place] = size * (-1) ** power, (-factor, power)
    return size, sorted(factors, key=lambda pair: len(pair[0]))


def _product(number: int, factors: list[tuple[Poly, int]], known: Mapping[int, Term]) -> Term:
    if number < 0 and factors and factors[-1][1] == 1:
        number, factors = -number, [*factors[:-1], (-factors[-1][0], 1)]
    bases = ((_polynomial(factor, known), int(power)) for factor, power in factors)
    parts = [base if power == 1 else base**power for base, power in bases]
    return reduce(mul, parts if number == 1 and parts else [as_term(number), *parts])


def _polynomial(poly: Poly, known: Mapping[int, Term]) -> Term:
    used = list(reversed(degrees(poly)))
    summands = []
    for exponents, coefficient in reversed(list(poly.terms())):
        powers = [(known[index], int(exponents[index])) for index in used if exponents[index]]
        factors = [base if power == 1 else base**power for base, power in powers]
        if abs(coefficient.p) != 1 or not factors:
            factors.insert(0, as_term(abs(int(coefficient.p))))
        size = reduce(mul, factors)
        summands.append(
            (coefficient < 0, size if coefficient.q == 1 else size / int(coefficient.q))
        )
    return _total(summands) if summands else terms.ZERO


def _total(summands: list[tuple[bool, Term]]) -> Term:
    if len(summands) > 20:  # Halving keeps the tree shallow.
        return _total(summands[: len(summands) // 2]) + _total(summands[len(summands) // 2 :])
    first = next((place for place, (negative, _) in enumerate(summands) if not negative), 0)
    (negative, total), rest = summands[first], summands[:first] + summands[first + 1 :]
    total = -total if negative else total
    for negative, size in rest:
        total = total - size if negative else total + size
    return total
