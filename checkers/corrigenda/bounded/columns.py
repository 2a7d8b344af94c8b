"""Arithmetic on whole lists of numbers, with short cuts where they are integers in progression.

Each function gives what the plain operation gives, value by value.
"""

from collections.abc import Iterable, Sequence
from itertools import repeat
from math import comb
from operator import floordiv, mul, sub
from typing import Any, TypeGuard

from flint import fmpz

from corrigenda.algebra import scalars
from corrigenda.algebra.pascal import ALWAYS_KEPT, binomials_along, pascal_row
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import gather

Numbers = Sequence[Scalar]

_LONGEST_BINOMIAL_ROW = 4096
_WORTH_A_RECURRENCE = 8
_INTEGER_TYPES = frozenset({int, fmpz})


class _Ints(list[int]):
    """A list that is known to hold only Python's own integers."""


def are_ints(values: Numbers) -> TypeGuard[Sequence[int]]:
    return type(values) in (range, _Ints) or set(map(type, values)) == {int}


def repeated(value: Any, count: int) -> Numbers:
    return _Ints(repeat(value, count)) if type(value) is int else [value] * count


def quotients(numerators: Numbers, denominators: Numbers) -> Numbers:
    if _are_integers(denominators) and _are_integers(numerators) and all(denominators):
        divide: Any = divmod
        wholes, remainders = zip(*map(divide, numerators, denominators), strict=True)
        if not any(remainders):
            return list(wholes)
    return list(map(scalars.divide, numerators, denominators))


def floor_quotients(numerators: Numbers, denominators: Numbers) -> Numbers:
    if not (are_ints(numerators) and are_ints(denominators) and all(denominators)):
        return list(map(scalars.floor, map(scalars.divide, numerators, denominators)))
    period, count = denominators[0], len(denominators)
    if type(numerators) is range and 0 < period < count // 8 and _is_constant(denominators):
        # Each residue class of places is a progression again.
        found, step = _Ints(repeat(0, count)), numerators.step
        for place, numerator in enumerate(numerators[:period]):
            start, length = numerator // period, len(numerators[place::period])
            found[place::period] = range(start, start + length * step, step)
        return found
    return _Ints(map(floordiv, numerators, denominators))


def whole_quotients(numerators: Numbers, denominators: Numbers) -> Numbers:
    """-1 may stand for a fraction, as it does equally well in the foot of a binomial."""
    if are_ints(numerators) and are_ints(denominators) and all(denominators):
        pairs = zip(numerators, denominators, strict=True)
        return _Ints([-1 if a % b else a // b for a, b in pairs])
    return list(map(scalars.divide, numerators, denominators))


def signs(exponents: Numbers) -> Numbers:
    if are_ints(exponents):
        return _Ints([-1 if exponent & 1 else 1 for exponent in exponents])
    return [scalars.power(-1, exponent) for exponent in exponents]


def powers(base: Scalar, exponents: Numbers) -> Numbers:
    if not (type(exponents) is range and type(base) is int and len(exponents) > 1):
        return [scalars.power(base, exponent) for exponent in exponents]
    if exponents.step < 0:
        return powers(base, exponents[::-1])[::-1]
    scalars.power(base, exponents[-1])  # The largest shows whether all are within the limits.
    value, ratio = scalars.power(base, exponents[0]), scalars.power(base, exponents.step)
    found = [value := value * fmpz(1)]
    return found + [value := value * ratio for _ in exponents[1:]]


def magnitudes(numbers: Numbers) -> Numbers:
    if are_ints(numbers):
        return _Ints(map(abs, numbers))
    definite: Iterable[Any] = map(scalars.concrete, numbers)
    return list(map(abs, definite))


def products(first: Numbers, second: Numbers) -> Numbers:
    return list(map(mul, first, second))


def binomial_row(top: Scalar, feet: Numbers) -> Numbers:
    longest = min(max(ALWAYS_KEPT, 8 * len(feet)), _LONGEST_BINOMIAL_ROW)
    if type(top) is int and 0 <= top < longest and are_ints(feet):
        return gather(pascal_row(top), feet)
    return binomials(repeated(top, len(feet)), feet)


def binomials(tops: Numbers, feet: Numbers) -> Numbers:
    if are_ints(tops) and are_ints(feet):
        if min(*tops, *feet) >= 0 and max(tops) < ALWAYS_KEPT:
            return list(map(comb, tops, feet))
        if len(tops) > _WORTH_A_RECURRENCE:
            up, right = _step(tops), _step(feet)
            if up is not None and right is not None:
                return binomials_along(tops[0], feet[0], up, right, len(tops))
    return list(map(scalars.binomial, tops, feet))


def _step(values: Sequence[int]) -> int | None:
    if type(values) is range:
        return values.step
    steps = list(map(sub, values[1:], values))
    return steps[0] if _is_constant(steps) else None


def _is_constant(values: Sequence[int]) -> bool:
    return values.count(values[0]) == len(values)


def _are_integers(values: Numbers) -> bool:
    return type(values) in (range, _Ints) or _INTEGER_TYPES.issuperset(map(type, values))
