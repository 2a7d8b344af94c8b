"""Exact arithmetic on numbers: integers, fractions and rational functions of indeterminates."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import TypeVar

from flint import fmpq, fmpz

from corrigenda.algebra.errors import NotConcrete, Undefined
from corrigenda.algebra.functions import RationalFunction
from corrigenda.algebra.limits import MAX_BITS, MAX_COEFFICIENTS, limit_bits, limit_count
from corrigenda.algebra.symbols import RATIONAL_TYPES, Rational, Scalar, Symbolic

_WORD = 1 << 62
_SMALL_BINOMIAL = 100
_QUOTED_LENGTH = 60

T = TypeVar("T")


def exact(value: Scalar | Fraction) -> Scalar:
    """A caller's number, which must not be a float."""
    if isinstance(value, Fraction):
        return fmpq(value.numerator, value.denominator)
    if type(value) in RATIONAL_TYPES or isinstance(value, Symbolic):
        return value
    raise TypeError(f"expected an exact number, but found {type(value).__name__}")


def text(value: Scalar) -> str:
    """The whole value, however long: Python's own integers refuse to print beyond a limit."""
    return str(fmpz(value) if isinstance(value, int) else value)


def quoted(value: Scalar) -> str:
    """The value, shortened to fit in a message."""
    whole = text(value)
    return whole if len(whole) <= _QUOTED_LENGTH else f"{whole[:20]}...{whole[-20:]}"


def concrete(value: Scalar) -> Rational:
    if isinstance(value, Symbolic):
        raise NotConcrete(f"a definite number is needed, but {quoted(value)} is indeterminate")
    return value


def as_integer(value: Scalar) -> int | None:
    """The integer that this is, or None for a fraction."""
    if type(value) is int:
        return value
    number = concrete(value)
    return int(number.numerator) if number.denominator == 1 else None


def as_natural(value: Scalar) -> int | None:
    number = value if type(value) is int else as_integer(value)
    return None if number is None or number < 0 else number


def bits(value: Scalar) -> int:
    if isinstance(value, int):
        return value.bit_length()
    if isinstance(value, RationalFunction):
        return value.numerator.leading_coefficient().height_bits()
    return 0 if isinstance(value, Symbolic) else value.height_bits()


def weight(value: Scalar) -> int:
    """Roughly how many bits the whole value takes."""
    if isinstance(value, RationalFunction):
        return len(value.numerator) * (64 + bits(value))
    return bits(value)


def within_limits(value: Scalar) -> Scalar:
    """The same value, in the type that is quickest for its size."""
    if type(value) is int:
        if -_WORD < value < _WORD:
            return value
        value = fmpz(value)
    limit_bits(bits(value))
    return value


def divide(numerator: Scalar, denominator: Scalar) -> Scalar:
    if not denominator:
        raise Undefined("division by zero")
    if isinstance(numerator, (int, fmpz)) and isinstance(denominator, (int, fmpz)):
        quotient, remainder = divmod(numerator, denominator)
        return fmpq(numerator, denominator) if remainder else quotient
    return numerator / (fmpq(denominator) if isinstance(denominator, int) else denominator)


def floor(value: Scalar) -> int:
    number = concrete(value)
    return int(number.floor() if isinstance(number, fmpq) else number)


def ceil(value: Scalar) -> int:
    return -floor(-concrete(value))


def modulo(value: Scalar, modulus: Scalar) -> Scalar:
    if type(value) is int and type(modulus) is int and modulus:
        return value % modulus
    return value - modulus * floor(divide(concrete(value), concrete(modulus)))


def power(base: Scalar, exponent: Scalar) -> Scalar:
    """0^0 is 1. A root is the positive one, and must be rational."""
    whole = exponent if type(exponent) is int else as_integer(exponent)
    if whole is None:
        fraction = concrete(exponent)
        return power(_root(concrete(base), int(fraction.denominator)), int(fraction.numerator))
    if isinstance(base, Symbolic):
        return base**whole
    if base == -1:
        return -1 if whole % 2 else 1
    if whole < 0:
        base, whole = divide(1, base), -whole
    if not whole or base == 1:
        return 1
    if not base:
        return 0
    size = bits(base) * whole
    if size < 62:
        return base**whole
    limit_bits(size - whole)
    return within_limits((fmpz(base) if isinstance(base, int) else base) ** whole)


def _root(radicand: Rational, degree: int) -> Scalar:
    if radicand < 0:
        raise Undefined(f"{quoted(radicand)} has no positive root")
    parts = fmpz(radicand.numerator), fmpz(radicand.denominator)
    roots = [part.root(min(degree, part.bit_length() + 1)) for part in parts]
    if any(power(root, degree) != part for root, part in zip(roots, parts, strict=True)):
        raise Undefined(f"{quoted(radicand)} has no rational root of degree {quoted(degree)}")
    return divide(*roots)


def factorial(value: Scalar) -> Scalar:
    n = as_natural(value)
    if n is None:
        raise Undefined(f"the factorial needs a natural number, but has {quoted(value)}")
    if n <= 20:
        return math.factorial(n)
    limit_bits(n * (n.bit_length() - 3))
    return within_limits(fmpz.fac_ui(fmpz(n)))


def binomial(upper: Scalar, lower: Scalar) -> Scalar:
    """upper(upper - 1)...(upper - lower + 1)/lower! for a natural `lower`, and otherwise 0."""
    if type(upper) is int and type(lower) is int and 0 <= upper < _SMALL_BINOMIAL:
        return math.comb(upper, lower) if lower >= 0 else 0
    k = as_natural(lower)
    if k is None:
        return 0
    n = None if isinstance(upper, Symbolic) else as_integer(upper)
    if n is None:
        return _falling(upper, k)
    if n < 0:
        return power(-1, k) * binomial(k - n - 1, k)
    if k > n:
        return 0
    k = min(k, n - k)
    if n > MAX_BITS and k:
        limit_bits(k * (n // k).bit_length())
    return fmpz.bin_uiui(n, k) if n < _WORD else _falling(fmpz(n), k)


def _falling(upper: Scalar, k: int) -> Scalar:
    if isinstance(upper, Symbolic):
        limit_count(k, MAX_COEFFICIENTS // 10, "symbolic factors")
    limit_bits(k * (bits(upper) + k.bit_length()))
    return divide(product([upper - step for step in range(k)]), factorial(k))


def dot(first: Iterable[Scalar], second: Iterable[Scalar]) -> Scalar:
    """The sum of products, as far as the shorter goes."""
    total: Scalar = sum(map(mul, first, second))
    return total


def product(factors: Sequence[Scalar]) -> Scalar:
    return balanced(lambda first, second: within_limits(first * second), factors, 1)


def balanced(combine: Callable[[T, T], T], items: Sequence[T], empty: T) -> T:
    """Combine neighbours in pairs, which keeps operands of like size and nesting shallow."""
    while len(items) > 1:
        odd_one = items[len(items) - len(items) % 2 :]
        items = [*map(combine, items[::2], items[1::2]), *odd_one]
    return items[0] if items else empty
