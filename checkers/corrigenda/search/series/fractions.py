"""Hankel determinants from a J-fraction that is guessed to become periodic."""

from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import Any

from corrigenda.kernel.series.display import series_of, term_of
from corrigenda.kernel.series.field import Element
from corrigenda.language.terms import ONE, contains, node
from corrigenda.language.tree import Op, Term
from corrigenda.search.series.guessing import new_algebra

LEVELS = 12
LEVELS_WITH_PARAMETERS = 7


def by_fraction(series: Term, size: Term) -> tuple[dict[str, Any], Term] | None:
    """The arguments of the rule `heilermann`, and the minor of this size."""
    algebra = new_algebra()
    count = LEVELS_WITH_PARAMETERS if contains(series, Op.PARAMETER) else LEVELS
    moments = algebra.field.taylor(algebra.value(series), 2 * count + 1)
    first, levels = algebra.field.coefficient(moments, 0), _levels(moments, count)
    pattern = _period(levels) if len(levels) == count else None
    if pattern is None:
        return None
    start, period = pattern
    linear, quadratic = (
        _periodic(values[: start + period], start) for values in zip(*levels, strict=True)
    )
    numerators = [level[1] for level in levels]
    start, period = _period(numerators) or pattern
    pivots, minors = [(first, ONE)], [(first, size)]
    for k, numerator in enumerate(numerators[: start + period]):
        # It is a factor of each pivot from the (k + 1)-th on, and if it recurs, of later ones again.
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


def _levels(moments: Element, count: int) -> list[tuple[Element, Element]]:
    """The first terms of the J-fraction, up to one whose numerator is 0."""
    field, levels = moments.field, []
    above, below = moments, field.coefficient(moments, 0)
    for order in range(2 * count + 1, 1, -2):
        if not (scale := field.coefficient(above, 0)):
            break
        above, below = above / scale, below / field.coefficient(below, 0)
        # below/above = 1 - linear*x - numerator*x^2*(the next level)
        linear = field.coefficient(above - below, 1)
        rest = field.truncate(above * (field.one - field.x * linear) - below, order) / field.x**2
        levels.append((linear, field.coefficient(rest, 0)))
        above, below = rest, above
    return levels


def _period(values: Sequence[object]) -> tuple[int, int] | None:
    """Where the values begin to repeat, and how often, if at least three repeats bear it out."""
    for length in range(1, len(values) - 2):
        for period in range(1, min(length, len(values) - length) + 1):
            if all(values[k] == values[k - period] for k in range(length, len(values))):
                return length - period, period
    return None


def _periodic(values: Sequence[Element], start: int) -> Term:
    field, period = values[0].field, len(values) - start
    if period == 1:
        return node(Op.LIST, *map(term_of, values))
    parts = [value * field.x**k for k, value in enumerate(values)]
    repeated = sum(parts[start:], field.zero) / (field.one - field.x**period)
    return series_of(sum(parts[:start], repeated))
