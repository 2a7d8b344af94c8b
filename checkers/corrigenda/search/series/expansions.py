"""The first terms of a J-fraction, and the patterns in them."""

from collections.abc import Sequence
from itertools import pairwise

from corrigenda.kernel.series.display import series_of, term_of
from corrigenda.kernel.series.field import Element
from corrigenda.language.terms import node
from corrigenda.language.tree import Op, Term

Level = tuple[Element, Element]
"""The coefficients of x and of x^2 at one level of the fraction."""


def fraction_of(moments: Element, count: int) -> list[Level]:
    """The first terms of the J-fraction, or none if a numerator among them is 0."""
    field, levels = moments.field, []
    above, below = moments, field.coefficient(moments, 0)
    for order in range(2 * count + 1, 1, -2):
        if not (scale := field.coefficient(above, 0)):
            return []
        above, below = above / scale, below / field.coefficient(below, 0)
        # below/above = 1 - linear*x - numerator*x^2*(the next level)
        linear = field.coefficient(above - below, 1)
        rest = field.truncate(above * (field.one - field.x * linear) - below, order) / field.x**2
        levels.append((linear, field.coefficient(rest, 0)))
        above, below = rest, above
    return levels


def period_of(values: Sequence[object]) -> tuple[int, int] | None:
    """Where the values begin to repeat, and how often, if at least three repeats bear it out."""
    for length in range(1, len(values) - 2):
        for period in range(1, min(length, len(values) - length) + 1):
            if all(values[k] == values[k - period] for k in range(length, len(values))):
                return length - period, period
    return None


def _periodic(values: Sequence[Element], start: int) -> Term:
    field, period = values[0].field, len(values) - start
    if period == 1:
        while len(values) > 1 and values[-2] == values[-1]:
            values = values[:-1]
        return node(Op.LIST, *map(term_of, values))
    parts = [value * field.x**k for k, value in enumerate(values)]
    repeated = sum(parts[start:], field.zero) / (field.one - field.x**period)
    return series_of(sum(parts[:start], repeated))


def periodic_fraction(levels: Sequence[Level]) -> tuple[Term, Term] | None:
    """The two sequences of a J-fraction whose levels come to repeat."""
    if (pattern := period_of(levels)) is None:
        return None
    start, period = pattern
    linear, quadratic = zip(*levels[: start + period], strict=True)
    return _periodic(linear, start), _periodic(quadratic, start)


def polynomial_through(values: Sequence[Element], index: Element) -> Element | None:
    """A polynomial with these values at 0, 1, ..., if two of them are to spare."""
    total, basis = index.field.zero, index.field.one
    for degree in range(len(values) - 2):
        total += values[0] * basis
        basis *= (index - degree) / (degree + 1)
        values = [b - a for a, b in pairwise(values)]
        if not any(values):
            return total
    return None
