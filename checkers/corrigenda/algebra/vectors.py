"""Between lists of rational numbers and FLINT's dense vectors."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from operator import itemgetter
from typing import Any, TypeGuard

from flint import fmpq_poly, fmpz, fmpz_poly

from corrigenda.algebra.symbols import RATIONAL_TYPES, Rational, Scalar


def all_rational(values: Iterable[Scalar]) -> TypeGuard[Sequence[Rational]]:
    return RATIONAL_TYPES.issuperset(map(type, values))


def vector_of(values: Sequence[Rational]) -> fmpq_poly:
    integers: list[Any] = values if type(values) is list else list(values)
    try:
        return fmpq_poly(fmpz_poly(integers))
    except TypeError:
        # FLINT would rescale the whole vector at each fraction that it meets.
        common = fmpz(1)
    for value in values:
        common = common.lcm(value.denominator)
    numerators = [value.numerator * (common // value.denominator) for value in values]
    return fmpq_poly(fmpz_poly(numerators), common)


def values_of(vector: fmpq_poly | fmpz_poly) -> list[Scalar]:
    """Up to the last that is not zero. Integers come as such, since they are quicker."""
    if isinstance(vector, fmpq_poly) and vector.denom() == 1:
        vector = vector.numer()
    values: list[Any] = vector.coeffs()
    return values


def simplest(vectors: Sequence[fmpq_poly]) -> list[Any]:
    """As integer vectors if all of them are, since those need no reducing to lowest terms."""
    if all(vector.denom() == 1 for vector in vectors):
        return [vector.numer() for vector in vectors]
    return list(vectors)


def ends(indices: Sequence[int]) -> Sequence[int]:
    """Some of the indices, with the least and the greatest among them."""
    return (indices[0], indices[-1]) if type(indices) is range else indices


def gather(values: list[Scalar], indices: Sequence[int]) -> list[Scalar]:
    """The values at these indices, and 0 at those outside the list."""
    size = len(values)
    if not isinstance(indices, range):
        if len(indices) > 1 and min(indices) >= 0:
            with suppress(IndexError):
                return list(itemgetter(*indices)(values))
        return [values[index] if 0 <= index < size else 0 for index in indices]
    start, stop, step = indices.start, indices.stop, indices.step
    if step < 0:
        return gather(values, indices[::-1])[::-1]
    before = min(len(indices), max(0, -(start // step)))
    found: list[Scalar] = [0] * before
    found += values[max(0, start + before * step) : max(0, stop) : step]
    found += [0] * (len(indices) - len(found))
    return found


def padded(values: Sequence[Scalar], length: int) -> list[Scalar]:
    """Cut, or filled with zeros, to this length."""
    result = values[:length] if isinstance(values, list) else list(values[:length])
    result += [0] * (length - len(result))
    return result
