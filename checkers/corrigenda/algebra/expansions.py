"""Reciprocals, powers, exponentials and logarithms of truncated power series.

Each function takes a polynomial that is right for `count` coefficients, and gives as many.
Short or symbolic operands go by recurrences; long rational ones by Newton's iteration.
"""

from collections.abc import Iterator

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.polynomials import ONE, Polynomial
from corrigenda.algebra.scalars import divide, dot
from corrigenda.algebra.symbols import Scalar, Symbolic

_SHORT = 12


def doubling(count: int) -> Iterator[tuple[int, int]]:
    """The precisions before and after each step of a Newton iteration that starts at 1."""
    if count > 1:
        yield from doubling((count + 1) // 2)
        yield (count + 1) // 2, count


def reciprocal(p: Polynomial, count: int) -> Polynomial:
    """Needs p(0) != 0."""
    leading = divide(1, poly.coefficient(p, 0))
    if isinstance(p, list):
        tail = [-leading * each for each in p[1:count]]
        terms = [leading]
        for _ in range(1, count):
            terms.append(dot(tail, reversed(terms)))
        return poly.of(terms)
    result = poly.of([leading])
    for known, precision in doubling(count if len(p) > 1 else 1):
        error = poly.shift(poly.multiply(p, result, precision), -known)
        correction = poly.multiply(result, error, precision - known)
        result = poly.subtract(result, poly.shift(correction, known))
    return result


def quotient(p: Polynomial, q: Polynomial, count: int) -> Polynomial:
    return poly.multiply(p, reciprocal(q, count), count)


def unit_power(p: Polynomial, exponent: Scalar, count: int) -> Polynomial:
    """Needs p(0) = 1."""
    if not (isinstance(p, list) or isinstance(exponent, Symbolic) or len(p) <= _SHORT):
        return exp(poly.scale(log(p, count), exponent), count)
    # From p*y' = exponent*p'*y.
    tail = poly.listed(p)[1:count]
    weighted = [(exponent + 1) * k * each for k, each in enumerate(tail, 1)]
    terms: list[Scalar] = [1]
    for n in range(1, count):
        weights = (w - n * each for w, each in zip(weighted, tail, strict=True))
        terms.append(divide(dot(weights, reversed(terms)), n))
    return poly.of(terms)


def exp(p: Polynomial, count: int) -> Polynomial:
    """Needs p(0) = 0."""
    if isinstance(p, list) or len(p) <= _SHORT:
        slope = poly.listed(poly.derivative(p))
        terms: list[Scalar] = [1]
        for n in range(1, count):
            terms.append(divide(dot(slope, reversed(terms)), n))
        return poly.of(terms)
    result: Polynomial = ONE
    for _, precision in doubling(count):
        error = poly.subtract(poly.truncate(p, precision), log(result, precision))
        result = poly.add(result, poly.multiply(result, error, precision))
    return result


def log(p: Polynomial, count: int) -> Polynomial:
    """Needs p(0) = 1."""
    return poly.integral(quotient(poly.derivative(p), p, count - 1))
