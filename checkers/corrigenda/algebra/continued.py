"""Continued fractions, expanded by counting weighted lattice paths."""

from collections.abc import Sequence

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.limits import MAX_ROWS, limit_count
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar


def jfraction(p: Series, q: Series) -> Series:
    """1/(1 - p[0]x - q[0]x^2/(1 - p[1]x - ...)).

    >>> from corrigenda.algebra import X
    >>> ones = 1 / (1 - X)
    >>> jfraction(ones, ones).coefficients(7)
    [1, 1, 2, 4, 9, 21, 51]
    """
    for each in (p, q):
        each.without_pole("an argument of jfraction")

    def expand(count: int) -> poly.Polynomial:
        return poly.of(_paths(p.coefficients(count // 2), q.coefficients((count - 1) // 2), count))

    return Series(expand)


def sfraction(p: Series) -> Series:
    """1/(1 - p[0]x/(1 - p[1]x/(1 - ...))).

    >>> from corrigenda.algebra import X
    >>> sfraction(1 / (1 - X)).coefficients(6)
    [1, 1, 2, 5, 14, 42]
    """
    p.without_pole("the argument of sfraction")
    return Series(lambda count: poly.of(_paths([], p.coefficients(count - 1), 2 * count - 1)[::2]))


def _paths(level: Sequence[Scalar], down: Sequence[Scalar], count: int) -> list[Scalar]:
    """The weights of the Motzkin paths of each length below `count`."""
    limit_count(count, 4 * MAX_ROWS, "steps of a continued fraction")
    heights: list[Scalar] = [1]
    returns = [heights[0]]
    for length in range(1, count):
        # Heights from which no path returns in time are left out.
        following = [0, *heights][: count - length]
        for height, weight in enumerate(heights):
            if weight and height < min(len(level), len(following)):
                following[height] += weight * level[height]
            if weight and height:
                following[height - 1] += weight * down[height - 1]
        heights = following
        returns.append(heights[0])
    return returns
