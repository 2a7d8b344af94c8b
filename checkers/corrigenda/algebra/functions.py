"""Rational functions of indeterminates, on FLINT's multivariate polynomials."""

from __future__ import annotations

import math
from functools import lru_cache

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from corrigenda.algebra.limits import MAX_MONOMIALS, METER, limit_bits, limit_count
from corrigenda.algebra.symbols import RATIONAL_TYPES, Expansion, Scalar, Symbol, Symbolic

_GROUP = 16
_MAX_SYMBOLS = 4096
# Work is counted in products of two monomials.
_CALL_WORK = 60
_GCD_WORK = 12


class Ring:
    """The polynomials in some symbols. Sorting them makes every ring order monomials alike."""

    def __init__(self, symbols: frozenset[Symbol]) -> None:
        limit_count(len(symbols), _MAX_SYMBOLS, "indeterminates in one polynomial")
        self.symbols = sorted(symbols)
        self.places = {symbol: place for place, symbol in enumerate(self.symbols)}
        self.context = fmpq_mpoly_ctx.get(("v", len(symbols)), "deglex")
        self.one = self.context.constant(1)
        self.weight = 1 + len(symbols) // 32

    def generator(self, symbol: Symbol) -> fmpq_mpoly:
        return self.context.gen(self.places[symbol])

    def expansion(self, polynomial: fmpq_mpoly) -> Expansion:
        return [
            (coefficient, tuple((self.symbols[i], int(p)) for i, p in enumerate(powers) if p))
            for powers, coefficient in polynomial.terms()
        ]


_ring = lru_cache(maxsize=1024)(Ring)


def ring_with(symbols: list[Symbol]) -> Ring:
    """Neighbouring values of a sequence come along, so that few different rings arise."""
    members = {symbol for symbol in symbols if not symbol.indices}
    for first in {each.run_start(_GROUP) for each in symbols if each.indices}:
        members.update(map(first.shifted, range(_GROUP)))
    return _ring(frozenset(members))


@lru_cache(maxsize=4096)
def _joined(first: Ring, second: Ring) -> Ring:
    return _ring(frozenset(first.symbols + second.symbols))


@lru_cache(maxsize=4096)
def _embedding(source: Ring, target: Ring) -> dict[str | int, str | int]:
    return {place: target.places[symbol] for place, symbol in enumerate(source.symbols)}


class RationalFunction(Symbolic):
    """A fraction in lowest terms. The denominator is monic, and is `ring.one` itself if 1."""

    __slots__ = ("_elsewhere", "denominator", "numerator", "ring")

    def __init__(self, ring: Ring, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> None:
        self.ring = ring
        self.numerator = numerator
        self.denominator = denominator
        self._elsewhere: RationalFunction | None = None

    def expansions(self) -> tuple[Expansion, Expansion | None]:
        below = None if self.denominator is self.ring.one else self.ring.expansion(self.denominator)
        return self.ring.expansion(self.numerator), below

    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, RationalFunction):
            ring, a, b, c, d = self._beside(other)
            METER.spend(_CALL_WORK + (len(a) + len(c)) * ring.weight)
            if b is d is ring.one:
                return _value(ring, a + c, b)
            common = _gcd(ring, b, d)
            b, d = b / common, d / common
            numerator, common = _cancelled(ring, _times(ring, a, d) + _times(ring, c, b), common)
            return _value(ring, numerator, _times(ring, _times(ring, b, d), common))
        if isinstance(other, Symbolic) or type(other) not in RATIONAL_TYPES:
            return NotImplemented
        if not other:
            return self
        METER.spend(_CALL_WORK + len(self.numerator))
        numerator = self.numerator + self.denominator * other
        return RationalFunction(self.ring, numerator, self.denominator)

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, RationalFunction):
            ring, a, b, c, d = self._beside(other)
            if b is d is ring.one:
                return RationalFunction(ring, _times(ring, a, c), b)
            (a, d), (c, b) = _cancelled(ring, a, d), _cancelled(ring, c, b)
            return _value(ring, _times(ring, a, c), _times(ring, b, d))
        if isinstance(other, Symbolic) or type(other) not in RATIONAL_TYPES:
            return NotImplemented
        if not other:
            return 0
        METER.spend(_CALL_WORK + len(self.numerator) // 2)
        return RationalFunction(self.ring, self.numerator * other, self.denominator)

    def __pow__(self, exponent: int) -> Scalar:
        above, below = self.numerator, self.denominator
        if exponent < 0:
            leading = above.leading_coefficient()
            above, below, exponent = below / leading, above / leading, -exponent
        if exponent != 1:
            above, below = _power(above, exponent), _power(below, exponent)
        return _value(self.ring, above, below)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RationalFunction):
            return NotImplemented
        _, a, b, c, d = self._beside(other)
        return a == c and b == d

    def __hash__(self) -> int:
        return hash(repr(self))

    def _beside(
        self, other: RationalFunction
    ) -> tuple[Ring, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly, fmpq_mpoly]:
        """A common ring, and in it the numerator and denominator of each."""
        ring = self.ring
        if ring is other.ring:
            return ring, self.numerator, self.denominator, other.numerator, other.denominator
        ring = _joined(ring, other.ring)
        return ring, *self._within(ring), *other._within(ring)

    def _within(self, ring: Ring) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        if ring is self.ring:
            return self.numerator, self.denominator
        METER.spend(_CALL_WORK + len(self.numerator) * len(ring.symbols) // 16)
        if self._elsewhere is None or self._elsewhere.ring is not ring:
            mapping = _embedding(self.ring, ring)
            numerator, denominator = (
                ring.one
                if part is self.ring.one
                else part.project_to_context(ring.context, mapping)
                for part in (self.numerator, self.denominator)
            )
            self._elsewhere = RationalFunction(ring, numerator, denominator)
        return self._elsewhere.numerator, self._elsewhere.denominator


def parameter(name: str) -> Symbolic:
    """An indeterminate, for use in numbers, series and matrices.

    >>> t = parameter("t")
    >>> (t**2 - 1) / (t - 1)
    t + 1
    """
    ring = ring_with([Symbol(name)])
    return RationalFunction(ring, ring.generator(Symbol(name)), ring.one)


def _value(ring: Ring, numerator: fmpq_mpoly, denominator: fmpq_mpoly) -> Scalar:
    if numerator.is_zero():
        return 0
    if not denominator.is_one():
        return RationalFunction(ring, numerator, denominator)
    if numerator.is_constant():
        return fmpq(numerator.leading_coefficient())
    return RationalFunction(ring, numerator, ring.one)


def _times(ring: Ring, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    pairs = len(first) * len(second)
    METER.spend(_CALL_WORK + pairs * ring.weight)
    if pairs > MAX_MONOMIALS:
        degrees = zip(first.degrees(), second.degrees(), strict=True)
        limit_count(math.prod(int(a + b + 1) for a, b in degrees), MAX_MONOMIALS, "monomials")
    return first * second


def _gcd(ring: Ring, first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    sizes = len(first), len(second)
    METER.spend(_CALL_WORK + (_GCD_WORK * sum(sizes) + math.prod(sizes)) * ring.weight)
    return first.gcd(second)


def _cancelled(ring: Ring, above: fmpq_mpoly, below: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    if below.is_one():
        return above, below
    common = _gcd(ring, above, below)
    return above / common, below / common


def _power(base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
    height = max(coefficient.height_bits() for coefficient in base.coeffs())
    bits = exponent * (height - 1 + (len(base) - 1).bit_length())
    limit_bits(max(bits, exponent))
    dense = math.prod(int(degree) * exponent + 1 for degree in base.degrees())
    monomials = min(dense, math.comb(exponent + len(base) - 1, len(base) - 1))
    limit_count(monomials, MAX_MONOMIALS, "monomials")
    limit_bits(monomials * bits // 100)
    METER.spend(_CALL_WORK + monomials * len(base))
    return base**exponent
