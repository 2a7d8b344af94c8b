"""Rational functions in a case's unknowns and in symbols for everything else."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from math import lcm

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from corrigenda.kernel.indices.region import Stuck
from corrigenda.kernel.indices.solver import UNKNOWNS, Form
from corrigenda.kernel.memory import remembered

RING = fmpq_mpoly_ctx.get(("g", 64), "lex")
GENERATORS = RING.gens()
"""The first `UNKNOWNS` of them are the unknowns."""

_UNIT = RING.constant(1)
_MAX_PRODUCT_SIZE = 2_000_000
_MAX_POWER_SIZE = 200_000


@dataclass(frozen=True, slots=True)
class Ratio:
    """In lowest terms, with a monic denominator that is nowhere 0 in the case."""

    top: fmpq_mpoly
    bottom: fmpq_mpoly

    @staticmethod
    def of(value: fmpq_mpoly | fmpq | int) -> Ratio:
        return Ratio(value if isinstance(value, fmpq_mpoly) else RING.constant(value), _UNIT)

    @staticmethod
    def of_form(form: Form) -> Ratio:
        parts = (n * GENERATORS[index] for index, n in enumerate(form[:-1]) if n)
        return Ratio.of(sum(parts, RING.constant(form[-1])))

    @property
    def key(self) -> tuple[str, str]:
        return str(self.top), str(self.bottom)

    @property
    def constant(self) -> fmpq | None:
        return constant_term(self.top) if self.top.is_constant() and self.bottom.is_one() else None

    @property
    def integer(self) -> int | None:
        value = self.constant
        return int(value.p) if value is not None and value.q == 1 else None

    @property
    def generators(self) -> list[int]:
        return generators_of(self.top) + generators_of(self.bottom)

    @property
    def is_index(self) -> bool:
        """Whether this is a polynomial in the unknowns alone."""
        return self.bottom.is_one() and is_index(self.top)

    def __str__(self) -> str:
        if self.bottom.is_one() and self.top.total_degree() <= 1:
            scale = lcm(*(int(number.q) for number in self.top.coeffs()))
            if scale == 1 or self.top.is_constant():
                return str(self.top)
            return (
                f"({self.top * scale})/{scale}"
                if len(self.top) > 1
                else f"{self.top * scale}/{scale}"
            )
        (content, above), (divisor, below) = self.top.factor(), self.bottom.factor()
        content /= divisor
        top, bottom = _powers(abs(content.p), above), _powers(content.q, below)
        divisors = f"/({'*'.join(bottom)})" if len(bottom) > 1 else "".join(f"/{b}" for b in bottom)
        return "-" * (content < 0) + ("*".join(top) or "1") + divisors

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __neg__(self) -> Ratio:
        return Ratio(-self.top, self.bottom)

    def __add__(self, other: Ratio | int) -> Ratio:
        if isinstance(other, int):
            return Ratio(self.top + other * self.bottom, self.bottom)
        if self.bottom == other.bottom:
            return _cancelled(self.top + other.top, self.bottom)
        common = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / common, other.bottom / common
        top = times(self.top, theirs) + times(other.top, mine)
        return _cancelled(top, times(mine, other.bottom))

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __mul__(self, other: Ratio) -> Ratio:
        return _cancelled(times(self.top, other.top), times(self.bottom, other.bottom))

    def __truediv__(self, other: Ratio) -> Ratio:
        """The caller has shown that the divisor is nowhere 0."""
        return self * Ratio(other.bottom, other.top)

    def __pow__(self, exponent: int) -> Ratio:
        if exponent < 0:
            return (ONE / self) ** -exponent
        numbers = [*self.top.coeffs(), *self.bottom.coeffs()]
        size = max(number.height_bits() for number in numbers) + int(self.top.total_degree())
        if exponent * (size + int(self.bottom.total_degree())) > _MAX_POWER_SIZE:
            raise Stuck("a power is too large to expand")
        if exponent <= 1:
            return self if exponent else ONE
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root


ZERO = Ratio.of(0)
ONE = Ratio.of(1)


def product(factors: Iterable[Ratio]) -> Ratio:
    result = ONE
    for factor in factors:
        result *= factor
    return result


def times(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    if len(first) * len(second) > _MAX_PRODUCT_SIZE:
        raise Stuck("the polynomials grow too large")
    return first * second


@remembered
def constant_term(polynomial: fmpq_mpoly) -> fmpq:
    last = len(polynomial) - 1
    if last < 0:
        return fmpq(0)
    constant = polynomial.is_constant() or not any(polynomial.monomial(last))
    return polynomial.coefficient(last) if constant else fmpq(0)


def generators_of(polynomial: fmpq_mpoly) -> list[int]:
    if polynomial.is_constant():
        return []
    return [index for index, degree in enumerate(polynomial.degrees()) if degree]


@remembered
def is_index(polynomial: fmpq_mpoly) -> bool:
    return polynomial.is_constant() or not any(polynomial.degrees()[UNKNOWNS:])


def leading(polynomial: fmpq_mpoly, generator: int) -> tuple[int, fmpq_mpoly]:
    """The degree in one generator, and the coefficient of that power."""
    degree = max(0, int(polynomial.degrees()[generator]))
    return degree, polynomial // GENERATORS[generator] ** degree


def monomials(polynomial: fmpq_mpoly) -> list[tuple[int, Form]]:
    """The terms of a positive multiple of a polynomial in the unknowns, with integer factors."""
    scale = lcm(*(int(number.q) for number in polynomial.coeffs()))
    return [
        (int((number * scale).p), tuple(map(int, powers[:UNKNOWNS])))
        for powers, number in polynomial.terms()
    ]


@remembered
def linear_form(polynomial: fmpq_mpoly) -> Form | None:
    """A positive multiple, if the polynomial is linear in the unknowns and has no symbol."""
    if polynomial.total_degree() > 1 or not is_index(polynomial):
        return None
    form = [0] * (UNKNOWNS + 1)
    for factor, powers in monomials(polynomial):
        form[powers.index(1) if any(powers) else UNKNOWNS] = factor
    return tuple(form)


def _powers(number: fmpz, factors: list[tuple[fmpq_mpoly, int]]) -> list[str]:
    return [str(number)] * (number != 1) + [
        (f"({factor})" if len(factor) > 1 else str(factor)) + f"^{power}" * (power > 1)
        for factor, power in factors
    ]


def _cancelled(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Ratio:
    if bottom.is_one():
        return Ratio(top, bottom)
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return Ratio(top / common, bottom / common)
