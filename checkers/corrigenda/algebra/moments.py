"""Hankel determinants and factors from the moments, in quadratic time.

A series v*x^k/(q - x^(k + 2)*G), where q(0) = 1 and q has degree k + 1 at most, has the Hankel
determinants H(n) = (-1)^(k(k + 1)/2) * v^n * H(n - k - 1) of G, and zeros for 0 < n <= k.
Repeating that step is Euclid's algorithm, and it passes over zero minors at no extra cost.
"""

from collections.abc import Iterator
from typing import NamedTuple

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.expansions import quotient
from corrigenda.algebra.polynomials import Polynomial
from corrigenda.algebra.scalars import divide, power, within_limits
from corrigenda.algebra.symbols import Scalar


class Step(NamedTuple):
    """`zeros` minors vanish, and the next does not. With no zeros anywhere, `pivot` and `column`
    are an entry of D and a column of L, from the diagonal down, in L*D*transpose(L)."""

    zeros: int
    pivot: Scalar
    column: Polynomial


def steps(moments: Polynomial, size: int) -> Iterator[Step]:
    """The steps within the leading block of this size, from 2*size - 1 moments."""
    numerator, denominator = moments, poly.of([1])
    pivot: Scalar = 1
    while (zeros := poly.valuation(poly.truncate(numerator, size))) is not None:
        leading = poly.coefficient(numerator, zeros)
        unit = poly.scale(poly.shift(numerator, -zeros), divide(1, leading))
        pivot = within_limits(pivot * leading)
        yield Step(zeros, pivot, unit)
        size -= zeros + 1
        if not size:
            return
        width = zeros + 2
        count = 2 * size - 1 + width
        partial = quotient(poly.truncate(denominator, width), poly.truncate(unit, width), width)
        rest = poly.subtract(poly.multiply(partial, unit, count), poly.truncate(denominator, count))
        numerator, denominator = poly.shift(rest, -width), unit


class Minors:
    """The determinants of the leading blocks of sizes 0 to `size`, each found when first wanted.

    After an irregular minor the numbers can grow so quickly that no step may be taken in advance.
    """

    def __init__(self, moments: Polynomial, size: int) -> None:
        self.size = size
        self._moments = moments
        self._restart()

    def __getitem__(self, size: int) -> Scalar:
        found = self._found
        try:
            while len(found) <= size and (step := next(self._steps, None)):
                sign = power(-1, step.zeros * (step.zeros + 1) // 2)
                minor = within_limits(found[-1] * power(step.pivot, step.zeros + 1) * sign)
                found += [*[0] * step.zeros, minor]
        except BaseException:
            # An interrupted generator ends, which would read as zero minors from here on.
            self._restart()
            raise
        return found[size] if size < len(found) else 0

    def _restart(self) -> None:
        self._steps = steps(self._moments, self.size)
        self._found: list[Scalar] = [1]
