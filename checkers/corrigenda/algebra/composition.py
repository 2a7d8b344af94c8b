"""Composition and reversion of truncated power series."""

from math import isqrt

from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.expansions import reciprocal
from corrigenda.algebra.polynomials import ONE, ZERO, Polynomial
from corrigenda.algebra.relations import WORTH_GUESSING, find_relation
from corrigenda.algebra.scalars import divide, dot
from corrigenda.algebra.symbols import Scalar


def outer_count(inner: Polynomial, count: int) -> int:
    """How many coefficients of the outer series bear on `count` of a composition."""
    return -(-count // (poly.valuation(inner) or count))


def compose(outer: Polynomial, inner: Polynomial, count: int) -> Polynomial:
    """Needs inner(0) = 0, and `outer` right for `outer_count(inner, count)` coefficients."""
    if len(outer) > WORTH_GUESSING and not isinstance(inner, list):
        constant = poly.truncate(outer, 1)
        if relation := find_relation(poly.subtract(outer, constant), outer_count(inner, count)):
            return poly.add(constant, relation.root(inner, count))
    # Brent and Kung's steps save products of series, which symbolic coefficients make dearer.
    stride = len(outer) if isinstance(outer, list) or isinstance(inner, list) else isqrt(len(outer))
    stride = max(stride, 1)
    powers = _powers(inner, stride, count)
    coefficients = poly.listed(outer)
    total: Polynomial = ZERO
    for start in reversed(range(0, len(coefficients), stride)):
        total = poly.multiply(total, powers[stride], count)
        for weight, power in zip(coefficients[start : start + stride], powers, strict=False):
            if weight:
                total = poly.add(total, poly.scale(power, weight))
    return total


def revert(f: Polynomial, count: int) -> Polynomial:
    """Needs f(0) = 0 and f'(0) != 0."""
    if relation := find_relation(f, count):
        return relation.swapped().root(poly.shift(ONE, 1), count)
    # Lagrange: coefficient n is that of x^(n - 1) in (x/f)^n, over n. Each power is split in two.
    stride = isqrt(count)
    powers = _powers(reciprocal(poly.shift(f, -1), count - 1), stride, count - 1)
    small = [poly.first(power, count) for power in powers]
    terms: list[Scalar] = [0]
    large: Polynomial = ONE
    for start in range(0, count - 1, stride):
        if start:
            large = poly.multiply(large, powers[stride], count - 1)
        coefficients = poly.first(large, count)
        for n in range(start + 1, min(start + stride + 1, count)):
            terms.append(divide(dot(small[n - start], coefficients[n - 1 :: -1]), n))
    return poly.of(terms)


def _powers(p: Polynomial, last: int, count: int) -> list[Polynomial]:
    powers: list[Polynomial] = [ONE]
    for _ in range(last):
        powers.append(poly.multiply(powers[-1], p, count))
    return powers
