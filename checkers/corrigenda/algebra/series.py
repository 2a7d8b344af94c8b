"""Formal Laurent series, computed lazily to whatever precision is asked for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import add, mul
from typing import TypeAlias

from corrigenda.algebra import composition, expansions, scalars
from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.growth import Lookahead, joined, next_size
from corrigenda.algebra.limits import (
    MAX_COEFFICIENTS,
    METER,
    ZERO_SEARCH,
    limit_bits,
    limit_count,
    limit_total_bits,
)
from corrigenda.algebra.polynomials import Polynomial
from corrigenda.algebra.symbols import Scalar, Symbolic

Operand: TypeAlias = "Series | Scalar | Fraction"

_SHORT_POLYNOMIAL = 64
_SMALL_EXPONENT = 1 << 12
_LONG = 4096
_SAMPLED = 64


class Series:
    """A formal Laurent series in x. Every coefficient is exact, however far out it is.

    Build one from `X` with `+ - * / **`, or with `Series.of` or `Series.from_terms`.
    Calling a series composes it. An operation with no value raises `Undefined`.

    >>> catalan = (1 - (1 - 4 * X).sqrt()) / (2 * X)
    >>> catalan.coefficients(6)
    [1, 1, 2, 5, 14, 42]
    >>> catalan(X**2)[40]
    6564120420
    """

    __slots__ = ("_expand", "_head", "_known", "_lookahead", "degree", "order")
    __iter__ = None  # There is no last coefficient.

    def __init__(
        self, expand: Callable[[int], Polynomial], order: int = 0, degree: int | None = None
    ) -> None:
        """`expand(count)` gives `count` coefficients, from that of x^order on.

        No power below `order` occurs, nor any above `degree`. Either may be a loose bound.
        """
        self.order = order
        self.degree = degree
        self._expand = expand
        self._head: Polynomial = poly.ZERO
        self._known = 0
        self._lookahead = Lookahead()
        if degree is not None and degree - order < _SHORT_POLYNOMIAL:
            self._settle(self._leading(degree - order + 1))

    @staticmethod
    def of(coefficients: Iterable[Scalar | Fraction]) -> Series:
        """The polynomial with these coefficients, the constant first."""
        whole = poly.of([scalars.exact(each) for each in coefficients])
        return Series(lambda count: poly.truncate(whole, count), 0, len(whole) - 1)

    @staticmethod
    def from_terms(term: Callable[[int], Scalar | Fraction]) -> Series:
        """The generating function of term(0), term(1), ..."""
        known: dict[int, Scalar] = {}

        def expand(count: int) -> Polynomial:
            for n in range(len(known), count):
                known[n] = scalars.exact(term(n))
            return poly.of([known[n] for n in range(count)])

        return Series(expand)

    def coefficients(self, count: int) -> list[Scalar]:
        """The coefficients of x^0 to x^(count - 1)."""
        return poly.first(self.window(0, count), max(count, 0))

    def __getitem__(self, n: int) -> Scalar:
        """The coefficient of x^n."""
        if n < self.order or (self.degree is not None and n > self.degree):
            return 0
        if n - self.order >= self._known:
            wanted = next_size(self._known, isinstance(self._head, list))
            self._lookahead.compute(self._leading, n - self.order + 1, wanted)
        return poly.coefficient(self._head, n - self.order)

    def window(self, start: int, stop: int) -> Polynomial:
        """The coefficients of x^start to x^(stop - 1)."""
        if stop <= max(start, self.order):
            return poly.ZERO
        if self.order > start:
            limit_count(self.order - start, MAX_COEFFICIENTS, "coefficients of a series")
        return poly.shift(self._leading(stop - self.order), self.order - start)

    def vanishes_below(self, power: int) -> bool:
        return not self.window(self.order, power)

    def without_pole(self, role: str) -> Series:
        if not self.vanishes_below(0):
            raise Undefined(f"{role} has a pole at x = 0")
        return self

    def __add__(self, other: Operand) -> Series:
        that = as_series(other)
        order = min(self.order, that.order)

        def expand(count: int) -> Polynomial:
            return poly.add(self.window(order, order + count), that.window(order, order + count))

        return Series(expand, order, joined(max, self.degree, that.degree))

    def __mul__(self, other: Operand) -> Series:
        that = as_series(other)
        return Series(
            lambda count: poly.multiply(self._leading(count), that._leading(count), count),
            self.order + that.order,
            joined(add, self.degree, that.degree),
        )._without_false_pole()

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Series:
        return Series(lambda count: poly.scale(self._leading(count), -1), self.order, self.degree)

    def __sub__(self, other: Operand) -> Series:
        return self + -as_series(other)

    def __rsub__(self, other: Operand) -> Series:
        return -self + other

    def __truediv__(self, other: Operand) -> Series:
        divisor = as_series(other)._normalised("the divisor")
        quotient = self * divisor**-1
        if quotient.degree is None and self.degree is not None and divisor.degree is not None:
            degree = self.degree - divisor.degree
            if 0 <= degree - quotient.order < ZERO_SEARCH:
                candidate = Series(quotient._leading, quotient.order, degree)
                if divisor.degree - divisor.order < ZERO_SEARCH and (
                    candidate * divisor - self
                ).vanishes_below(self.degree + 1):
                    return candidate
        return quotient

    def __rtruediv__(self, other: Operand) -> Series:
        return as_series(other) / self

    def __pow__(self, exponent: Scalar | Fraction) -> Series:
        """A root is the branch with a positive leading coefficient."""
        power = scalars.exact(exponent)
        natural = None if isinstance(power, Symbolic) else scalars.as_natural(power)
        if natural == 0:
            return ONE
        if natural is not None and natural <= _SMALL_EXPONENT:
            return self._small_power(natural)
        if self.degree is not None and self.degree < self.order:
            return as_series(scalars.power(0, power))
        return self._normalised("the base of the power")._general_power(power, natural)

    def sqrt(self) -> Series:
        return self ** Fraction(1, 2)

    def exp(self) -> Series:
        if not self.vanishes_below(1):
            raise Undefined("exp(f) needs f(0) = 0")
        return Series(lambda count: expansions.exp(self.window(0, count), count))

    def log(self) -> Series:
        if not (self - 1).vanishes_below(1):
            raise Undefined("log(f) needs f(0) = 1")
        return Series(lambda count: expansions.log(self.window(0, count), count))

    def derivative(self) -> Series:
        order = self.order or 1

        def expand(count: int) -> Polynomial:
            head = self.window(order, order + count)
            return poly.add(poly.scale(head, order), poly.shift(poly.derivative(head), 1))

        return Series(expand, order - 1, joined(add, self.degree, -1))

    def reversion(self) -> Series:
        """The series g with self(g) = x."""
        if not self.vanishes_below(1) or not self[1]:
            raise Undefined("reversion(f) needs f(0) = 0 and f'(0) != 0")
        return Series(
            lambda count: poly.shift(composition.revert(self.window(0, count + 1), count + 1), -1),
            order=1,
        )

    def __call__(self, argument: Operand) -> Series:
        inner = as_series(argument)
        if not inner.vanishes_below(1):
            if self.degree is None or not self.vanishes_below(0):
                raise Undefined("f(g) needs g(0) = 0, unless f is plainly a polynomial")
            terms = enumerate(poly.listed(self.window(0, self.degree + 1)))
            return total([inner**n * weight for n, weight in terms if weight])
        if not self.vanishes_below(0):
            return (self * X**-self.order)(inner) * inner**self.order

        def expand(count: int) -> Polynomial:
            head = inner.window(0, count)
            outer = self.window(0, composition.outer_count(head, count))
            return composition.compose(outer, head, count)

        return Series(
            expand, 0, joined(lambda a, b: max(a, 0) * max(b, 0), self.degree, inner.degree)
        )

    def __repr__(self) -> str:
        start = min(self.order, 0)
        shown = ", ".join(map(scalars.text, poly.first(self.window(start, start + 6), 6)))
        return f"<series {shown}, ...{f' from x^{start}' if start else ''}>"

    def _leading(self, count: int) -> Polynomial:
        """The first `count` coefficients, from that of x^order on."""
        if self.degree is not None:
            count = min(count, self.degree - self.order + 1)
        if count > self._known:
            limit_count(count, MAX_COEFFICIENTS, "coefficients of a series")
            if count > max(_LONG, _SAMPLED * self._known):
                _limit_growth(self._leading(count // _SAMPLED), count)
            head = self._expand(count)
            if head:
                limit_bits(scalars.bits(head[len(head) - 1]))
            METER.keep(len(head), count)
            self._head, self._known = head, count
        return poly.truncate(self._head, max(count, 0))

    def _settle(self, whole: Polynomial) -> None:
        """Make the bounds of a polynomial tight, and let go of what it was computed from."""
        zeros = poly.valuation(whole)
        head = self._head = poly.shift(whole, -(zeros or 0))
        self.order = 0 if zeros is None else self.order + zeros
        self.degree = self.order + len(head) - 1
        self._known = len(head)
        self._expand = lambda _: head

    def _normalised(self, role: str) -> Series:
        """The same series, with an `order` that does occur."""
        length = None if self.degree is None else self.degree - self.order + 1
        count = 1
        while (zeros := poly.valuation(self._leading(count))) is None:
            if length is not None and count >= length:
                raise Undefined("division by zero")
            if length is None and count >= ZERO_SEARCH:
                raise Undefined(f"{role} is zero in its first {count} coefficients, and may be 0")
            count *= 2
        if not zeros:
            return self
        return self._starting_at(self.order + zeros)

    def _without_false_pole(self) -> Series:
        """A pole that has cancelled would make each further factor cost more coefficients."""
        if self.degree is not None or not -_SHORT_POLYNOMIAL < self.order < 0:
            return self
        return self._starting_at(0) if self.vanishes_below(0) else self

    def _starting_at(self, order: int) -> Series:
        return Series(lambda count: self.window(order, order + count), order, self.degree)

    def _small_power(self, exponent: int) -> Series:
        def expand(count: int) -> Polynomial:
            head = self._leading(count)
            limit_bits((scalars.bits(poly.coefficient(head, 0)) - 1) * exponent)
            return poly.power(head, exponent, count)

        degree = None if self.degree is None else self.degree * exponent
        return Series(expand, self.order * exponent, degree)

    def _general_power(self, exponent: Scalar, natural: int | None) -> Series:
        leading = self[self.order]
        order = scalars.as_integer(self.order * exponent)
        if order is None:
            raise Undefined("the root would have a fractional power of x")
        factor = 1 if leading == 1 else scalars.power(leading, exponent)

        def expand(count: int) -> Polynomial:
            if exponent == -1:
                return expansions.reciprocal(self._leading(count), count)
            unit = poly.scale(self._leading(count), scalars.divide(1, leading))
            return poly.scale(expansions.unit_power(unit, exponent, count), factor)

        is_monomial = self.degree == self.order
        return Series(expand, order, order if is_monomial else joined(mul, self.degree, natural))


def _limit_growth(sample: Polynomial, count: int) -> None:
    """Refuse `count` coefficients that go on growing as the first few do."""
    sizes = [0, *map(scalars.weight, poly.first(sample, count // _SAMPLED))]
    last = max(sizes)
    growth = 2 * _SAMPLED * (last - max(sizes[: len(sizes) // 2]))
    limit_total_bits(count * (last + growth // 2), "coefficients")


def as_series(value: Operand) -> Series:
    return value if isinstance(value, Series) else Series.of([value])


def total(summands: Sequence[Series]) -> Series:
    return scalars.balanced(add, summands, ZERO)


ZERO = Series.of([])
ONE = Series.of([1])
X = Series.of([0, 1])
"""The variable of every series."""
