"""Between lists of rational numbers and FLINT's dense vectors."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeGuard

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from corrigenda.algebra.symbols import RATIONAL_TYPES, Rational, Scalar


def all_rational(values: Iterable[Scalar]) -> TypeGuard[Sequence[Rational]]:
    return RATIONAL_TYPES.issuperset(map(type, values))


def vector_of(values: Sequence[Rational]) -> fmpq_poly:
    # FLINT would rescale the whole vector at each fraction that it meets.
    numerators: list[Any] = list(values)
    common = fmpz(1)
    if fmpq in set(map(type, values)):
        for value in values:
            common = common.lcm(value.denominator)
        numerators = [value.numerator * (common // value.denominator) for value in values]
    return fmpq_poly(fmpz_poly(numerators), common)


def values_of(vector: fmpq_poly) -> list[Scalar]:
    """Up to the last that is not zero. Integers come as such, since they are quicker."""
    return list(vector.numer().coeffs() if vector.denom() == 1 else vector.coeffs())


def padded(values: Sequence[Scalar], length: int) -> list[Scalar]:
    """Cut, or filled with zeros, to this length."""
    result = list(values[:length])
    result += [0] * (length - len(result))
    return result
