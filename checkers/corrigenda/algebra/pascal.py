"""Whole rows of Pascal's triangle, and paths through it."""

import itertools
from operator import add, mul
from typing import Any

from flint import fmpz_poly

from corrigenda.algebra.scalars import binomial
from corrigenda.algebra.symbols import Scalar

ALWAYS_KEPT = 160
"""Rows below this one stay in memory. Of the others, only a few recent ones do."""

_RECENT = 16
_LONGEST_STEP = 6
_HIGHEST_PATH = 1_000_000
_early: dict[int, list[Scalar]] = {}
_recent: dict[int, list[Scalar]] = {}


def pascal_row(n: int) -> list[Scalar]:
    if n < ALWAYS_KEPT:
        if n not in _early:
            _early[n] = [int(each) for each in (fmpz_poly([1, 1]) ** n).coeffs()]
        return _early[n]
    if n not in _recent:
        if above := _recent.get(n - 1):
            half = [above[0], *map(add, above, above[1 : n // 2 + 1])]
        else:
            half = list((fmpz_poly([1, 1]) ** n).truncate(n // 2 + 1).coeffs())
        _recent[n] = half + half[(n - 1) // 2 :: -1]
        if len(_recent) > _RECENT:
            del _recent[next(iter(_recent))]
    return _recent[n]


def binomials_along(n: int, k: int, up: int, right: int, count: int) -> list[Scalar]:
    """binomial(n + i*up, k + i*right) for i below `count`.

    Inside the triangle, each is the one before times a ratio of a few small factors.
    """
    inside = [i for i in range(count) if 0 <= k + i * right <= n + i * up < _HIGHEST_PATH]
    if not inside or abs(up) + abs(right) > _LONGEST_STEP:
        return [binomial(n + i * up, k + i * right) for i in range(count)]
    start, stop = inside[0], inside[-1] + 1
    top, foot, steps = n + start * up, k + start * right, len(inside) - 1
    above, below = [1] * steps, [1] * steps
    for first, step, sign in ((top, up, 1), (foot, right, -1), (top - foot, up - right, -1)):
        # The factors that factorial(first) gains or loses at each step.
        target = above if step * sign > 0 else below
        for offset in range(min(step, 0) + 1, max(step, 0) + 1):
            target[:] = map(mul, target, itertools.count(first + offset, step))
    before = [binomial(n + i * up, k + i * right) for i in range(start + 1)]
    value: Any = before[-1]
    within = [value := value * a // b for a, b in zip(above, below, strict=True)]
    return before + within + [binomial(n + i * up, k + i * right) for i in range(stop, count)]
