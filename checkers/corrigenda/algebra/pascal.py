"""Whole rows of Pascal's triangle."""

from operator import add

from flint import fmpz_poly

from corrigenda.algebra.symbols import Scalar

ALWAYS_KEPT = 160
"""Rows below this one stay in memory. Of the others, only a few recent ones do."""

_RECENT = 16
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
