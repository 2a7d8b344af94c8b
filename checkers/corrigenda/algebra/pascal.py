"""Whole rows of Pascal's triangle, and paths through it."""

from collections.abc import Sequence
from math import perm
from operator import add
from typing import Any

from flint import fmpz_poly

from corrigenda.algebra.scalars import binomial
from corrigenda.algebra.symbols import Scalar

ALWAYS_KEPT = 160
"""Rows below this one stay in memory. Of the others, only a few recent ones do."""

_RECENT = 16
_LONGEST_STEP = 4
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
            _recent[n] = half + half[(n - 1) // 2 :: -1]
        else:
            _recent[n] = list((fmpz_poly([1, 1]) ** n).coeffs())
        if len(_recent) > _RECENT:
            del _recent[next(iter(_recent))]
    return _recent[n]


def binomials_along(tops: Sequence[int], feet: Sequence[int]) -> list[Scalar]:
    """Inside the triangle, a binomial is a small ratio times one that is near it."""
    found: list[Scalar] = []
    value: Any = 0
    last_n = last_k = -1
    for n, k in zip(tops, feet, strict=True):
        up, right = n - last_n, k - last_k
        if not 0 <= k <= n < _HIGHEST_PATH:
            found.append(binomial(n, k))
            continue
        if value and -_LONGEST_STEP <= up <= _LONGEST_STEP >= right >= -_LONGEST_STEP:
            above, below = (perm(n, up), 1) if up >= 0 else (1, perm(last_n, -up))
            if right >= 0:
                below *= perm(k, right)
            else:
                above *= perm(last_k, -right)
            if up >= right:
                below *= perm(n - k, up - right)
            else:
                above *= perm(last_n - last_k, right - up)
            value = value * above // below
        else:
            value = binomial(n, k)
        last_n, last_k = n, k
        found.append(value)
    return found
