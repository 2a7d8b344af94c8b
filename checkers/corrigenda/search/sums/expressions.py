"""Polynomials in gamma functions, powers and terms of sequences, over the rational functions.

The algebra is generic: it ignores the places where a factor is 0 or has a pole.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from math import factorial
from typing import TYPE_CHECKING, TypeVar

from corrigenda.kernel.indices.ratios import ONE, ZERO, Ratio, constant_term, product
from corrigenda.language.tree import Term
from corrigenda.search.sums.effort import spend
from corrigenda.search.sums.obstacles import Unsupported
from corrigenda.search.sums.polynomials import UNIT, Poly, shifted, shifted_ratio

if TYPE_CHECKING:
    from corrigenda.search.sums.families import Family

T = TypeVar("T")

MAX_OFFSET = 1000
_MAX_PRODUCT = 5000
_OVERHEAD = 10


@dataclass(frozen=True)
class Gamma:
    """The argument's constant term is at least 0 and less than 1."""

    key: str
    argument: Poly = field(compare=False)


@dataclass(frozen=True)
class Power:
    """A prime, -1 or an irreducible polynomial, to the power of one variable."""

    key: str
    base: Poly = field(compare=False)
    exponent: int = field(compare=False)


@dataclass(frozen=True)
class Atom:
    """One term of a sequence."""

    key: str
    family: Family = field(compare=False)
    arguments: tuple[Poly, ...] = field(compare=False)

    @staticmethod
    def of(family: Family, arguments: Iterable[Poly]) -> Atom:
        given = tuple(arguments)
        return Atom(f"u{family.number}{given}", family, given)

    def back(self, offsets: Iterable[int]) -> Atom:
        return Atom.of(self.family, (a - b for a, b in zip(self.arguments, offsets, strict=True)))


Factor = Gamma | Power | Atom
Shape = tuple[tuple[Term, int], ...]
"""Powers of binomials and factorials."""


@dataclass(frozen=True)
class Monomial:
    """`shape` is how to write the gamma functions, up to a rational factor."""

    factors: tuple[tuple[Factor, int], ...] = ()
    shape: Shape = field(default=(), compare=False)

    @staticmethod
    def of(factors: Iterable[tuple[Factor, int]], shape: Shape = ()) -> Monomial:
        reduced = (
            (factor, power % 2 if isinstance(factor, Power) and factor.base == -UNIT else power)
            for factor, power in collected(factors)
        )
        kept = sorted((pair for pair in reduced if pair[1]), key=lambda pair: pair[0].key)
        has_gamma = any(isinstance(factor, Gamma) for factor, _ in kept)
        return Monomial(tuple(kept), collected(shape) if has_gamma else ())

    def only(self, sort: type[T]) -> list[tuple[T, int]]:
        return [(factor, power) for factor, power in self.factors if isinstance(factor, sort)]

    def without_atoms(self) -> Monomial:
        kept = tuple(pair for pair in self.factors if not isinstance(pair[0], Atom))
        return Monomial(kept, self.shape)


def collected(powers: Iterable[tuple[T, int]]) -> tuple[tuple[T, int], ...]:
    total: dict[T, int] = {}
    for base, power in powers:
        total[base] = total.get(base, 0) + power
    return tuple(pair for pair in total.items() if pair[1])


@dataclass(frozen=True)
class Expression:
    parts: Mapping[Monomial, Ratio]

    @staticmethod
    def sum(parts: Iterable[tuple[Monomial, Ratio]]) -> Expression:
        total: dict[Monomial, Ratio] = {}
        for monomial, ratio in parts:
            spend(_OVERHEAD + len(ratio.top) + len(ratio.bottom))
            total[monomial] = total[monomial] + ratio if monomial in total else ratio
        return Expression({monomial: ratio for monomial, ratio in total.items() if ratio})

    @staticmethod
    def of(value: Ratio | Factor) -> Expression:
        if isinstance(value, Ratio):
            return Expression.sum([(Monomial(), value)])
        return Expression({Monomial(((value, 1),)): ONE})

    @property
    def ratio(self) -> Ratio | None:
        """The value, if it is a rational function."""
        return self.parts.get(Monomial(), ZERO) if set(self.parts) <= {Monomial()} else None

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __add__(self, other: Expression) -> Expression:
        return Expression.sum([*self.parts.items(), *other.parts.items()])

    def __neg__(self) -> Expression:
        return Expression({monomial: -ratio for monomial, ratio in self.parts.items()})

    def __sub__(self, other: Expression) -> Expression:
        return self + -other

    def __mul__(self, other: Expression | Ratio) -> Expression:
        if isinstance(other, Ratio):
            return Expression.sum((monomial, r * other) for monomial, r in self.parts.items())
        if len(self.parts) * len(other.parts) > _MAX_PRODUCT:
            raise Unsupported("the expression has too many terms")
        return Expression.sum(
            (Monomial.of(a.factors + b.factors, a.shape + b.shape), r * s)
            for a, r in self.parts.items()
            for b, s in other.parts.items()
        )

    def __pow__(self, exponent: int) -> Expression:
        if abs(exponent) > MAX_OFFSET:
            raise Unsupported("a power is too large to expand")
        if len(self.parts) == 1:
            ((monomial, ratio),) = self.parts.items()
            factors = ((factor, power * exponent) for factor, power in monomial.factors)
            shape = tuple((term, power * exponent) for term, power in monomial.shape)
            return Expression({Monomial.of(factors, shape): ratio**exponent})
        if exponent < 0:
            raise Unsupported("a divisor is not a hypergeometric term")
        total = Expression.of(ONE)
        for _ in range(exponent):
            total *= self
        return total

    def shaped(self, term: Term) -> Expression:
        """This product of gamma functions, to be written as that term."""
        return Expression({Monomial.of(m.factors, ((term, 1),)): r for m, r in self.parts.items()})

    def shifted(self, index: int, amount: int) -> Expression:
        """With one variable moved by this amount."""
        if not amount:
            return self
        parts = []
        for monomial, ratio in self.parts.items():
            ratio = shifted_ratio(ratio, index, amount)
            factors = []
            for factor, power in monomial.factors:
                if isinstance(factor, Atom):
                    moved = (shifted(argument, index, amount) for argument in factor.arguments)
                    factor = Atom.of(factor.family, moved)
                else:
                    ratio *= _quotient(factor, index, amount) ** power
                factors.append((factor, power))
            parts.append((Monomial.of(factors, monomial.shape), ratio))
        return Expression.sum(parts)

    def with_atoms(self, value: Callable[[Atom], Expression]) -> Expression:
        parts: list[tuple[Monomial, Ratio]] = []
        for monomial, ratio in self.parts.items():
            part = Expression({monomial.without_atoms(): ratio})
            for atom, power in monomial.only(Atom):
                part *= value(atom) ** power
            parts += part.parts.items()
        return Expression.sum(parts)


NOTHING = Expression({})


def gamma(argument: Poly) -> Expression:
    offset = int(constant_term(argument).floor())
    base = argument - offset
    if base.is_zero():
        if not 0 < offset <= MAX_OFFSET:
            raise Unsupported(f"the factorial of {offset - 1} is undefined or too large")
        return Expression.of(Ratio.of(factorial(offset - 1)))
    return Expression.of(Gamma(f"gamma({base})", base)) * _rising(base, offset)


def _quotient(factor: Gamma | Power, index: int, amount: int) -> Ratio:
    """What the factor is multiplied by when a variable moves."""
    if isinstance(factor, Power):
        if not factor.base.derivative(index).is_zero():
            raise Unsupported("a power whose base and exponent both vary is not hypergeometric")
        return Ratio.of(factor.base) ** amount if factor.exponent == index else ONE
    step = Ratio.of(factor.argument.derivative(index)).integer
    if step is None:
        raise Unsupported("a factorial or binomial whose argument is not linear")
    return _rising(factor.argument, step * amount)


def _rising(start: Poly, count: int) -> Ratio:
    if abs(count) > MAX_OFFSET:
        raise Unsupported("the arguments of two factorials are too far apart")
    if count < 0:
        return ONE / _rising(start + count, -count)
    return product(Ratio.of(start + step) for step in range(count))
