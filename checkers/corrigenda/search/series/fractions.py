"""Hankel determinants from a J-fraction that is guessed to be periodic or polynomial."""

from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import Any

from corrigenda.kernel.series.display import series_of, term_of
from corrigenda.kernel.series.field import Element
from corrigenda.language import scope_of
from corrigenda.language.terms import (
    ONE,
    ZERO,
    contains,
    fresh_name,
    node,
    substitute,
    terms,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.series.expansions import (
    fraction_of,
    period_of,
    periodic_fraction,
    polynomial_through,
)
from corrigenda.search.series.guessing import first_terms, new_algebra

LEVELS = 12
LEVELS_WITH_PARAMETERS = 7
POLYNOMIAL_LEVELS = 6


def by_fraction(series: Term, size: Term) -> tuple[dict[str, Any], Term] | None:
    """The arguments of the rule `heilermann`, and the minor of this size."""
    algebra = new_algebra()
    count = LEVELS_WITH_PARAMETERS if contains(series, Op.PARAMETER) else LEVELS
    moments = algebra.field.taylor(algebra.value(series), 2 * count + 1)
    first, levels = algebra.field.coefficient(moments, 0), fraction_of(moments, count)
    numerators = [level[1] for level in levels]
    fraction, pattern = periodic_fraction(levels), period_of(numerators)
    if fraction is None or pattern is None:
        return None
    (linear, quadratic), (start, period) = fraction, pattern
    pivots, minors = [(first, ONE)], [(first, size)]
    for k, numerator in enumerate(numerators[: start + period]):
        # It divides each pivot from the (k + 1)-th on, and if it recurs, later ones again.
        after = node(Op.MAX, size - (k + 1), 0)
        if k < start:
            pivots.append((numerator, node(Op.IF, node(Op.LT, k, size), 1, 0)))
            minors.append((numerator, after))
        else:
            whole, more = (
                _floor(value, period) for value in (after, node(Op.MAX, size - k, 0) + (period - 1))
            )
            pivots.append((numerator, more if period > 1 else node(Op.MAX, size - k, 0)))
            total = (whole + 1) * (2 * after - period * whole) / 2
            minors.append((numerator, total if period > 1 else after * (after + 1) / 2))
    arguments = {"first": term_of(first), "linear": linear, "quadratic": quadratic}
    return {**arguments, "pivot": _product(pivots)}, _product(minors)


def _floor(value: Term, divisor: int) -> Term:
    return node(Op.FLOOR, value / divisor)


def _product(powers: Sequence[tuple[Element, Term]]) -> Term:
    factors = [term_of(base) ** exponent for base, exponent in powers if base.rational != 1]
    return reduce(mul, factors) if factors else ONE


def by_polynomial_fraction(series: Term, size: Term) -> tuple[dict[str, Any], Term, Term] | None:
    """As `by_fraction`, for the moments of an exponential Riordan array, which is given too."""
    algebra, k = new_algebra(), variable(fresh_name("k", {size.value, *scope_of(series)}))
    field = algebra.field
    moments = first_terms(algebra, series, 2 * POLYNOMIAL_LEVELS + 1)
    first, levels = field.coefficient(moments, 0), fraction_of(moments, POLYNOMIAL_LEVELS)
    if not levels:
        return None
    linear, quadratic = (polynomial_through(v, field.scalar(k)) for v in zip(*levels, strict=True))
    if linear is None or quadratic is None:
        return None
    pivot = Term(Op.PRODUCT, Kind.NUMBER, (term_of(quadratic), ZERO, size - 1), (k.value,))
    pivot = _in_factorials(quadratic, size) or pivot
    pivot = pivot if first.rational == 1 else term_of(first) * pivot
    j = fresh_name("j", {k.value, size.value, *scope_of(series)})
    minor = Term(
        Op.PRODUCT,
        Kind.NUMBER,
        (substitute(pivot, {size.value: variable(j)}), ZERO, size - 1),
        (j,),
    )
    arguments = {
        "first": term_of(first),
        "linear": terms(term_of(linear), k.value),
        "quadratic": terms(term_of(quadratic), k.value),
        "pivot": pivot,
    }
    return arguments, minor, path_table(series)


def path_table(series: Term) -> Term:
    """The exponential array that counts the paths of the series' J-fraction, if any array does."""
    algebra, k = new_algebra(), variable(fresh_name("k", scope_of(series)))
    field = algebra.field
    g = algebra.value(terms(node(Op.COEFF, series, k) / node(Op.FACTORIAL, k), k.value))
    g /= field.coefficient(g, 0)
    # The first two columns of the production matrix say that g'/g = linear(0) + quadratic(0)*f.
    growth = field.derivative(g) / g
    f = (growth - field.coefficient(growth, 0)) / field.coefficient(growth, 1)
    return node(Op.EXP_RIORDAN, series_of(g), series_of(f))


def _in_factorials(numerator: Element, size: Term) -> Term | None:
    """The product of the first values of a polynomial in k, if its factors are of known kinds."""
    field, factors = numerator.field, []
    k = next(field.generator(i) for i, term in field.scalars.items() if term.op is Op.VARIABLE)
    for divisor, top in (((k * 2 + 1) * (k * 2 + 2), 2 * size), (k + 1, size), (k + 2, size + 1)):
        while numerator and (numerator / divisor).bottom == numerator.bottom:
            numerator /= divisor
            factors.append(node(Op.FACTORIAL, top))
    if k.generators[0] in numerator.generators:
        return None
    return reduce(mul, factors, _product([(numerator, size)]))
