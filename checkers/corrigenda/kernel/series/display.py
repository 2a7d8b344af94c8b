"""Elements as terms of the claims language."""

from collections.abc import Mapping
from functools import reduce
from operator import mul

from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.polynomials import Poly, X, degrees
from corrigenda.language import terms
from corrigenda.language.tree import Term, as_series, as_term


def term_of(value: Element, names: Mapping[int, Term] | None = None) -> Term:
    """A number or a series in x. Generators that are not these need `names`."""
    field = value.field
    known = {X: terms.X, **field.scalars, **(names or {})}
    for index in value.generators:
        if index not in known:
            known[index] = field.atoms[index][0].term()
    scale = value.bottom.coeffs()[-1]
    top, bottom = (_polynomial(part / scale, known) for part in (value.top, value.bottom))
    return top if value.bottom.is_one() else top / bottom


def series_of(value: Element) -> Term:
    return as_series(term_of(value))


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
    (negative, total), *rest = summands
    total = -total if negative else total
    for negative, size in rest:
        total = total - size if negative else total + size
    return total
