"""Polynomials in x: FLINT's own where the coefficients are rational, and otherwise lists."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from flint import fmpq_poly

from corrigenda.algebra.scalars import divide, dot
from corrigenda.algebra.symbols import Scalar, Symbolic
from corrigenda.algebra.vectors import all_rational, padded, values_of, vector_of

Polynomial: TypeAlias = fmpq_poly | list[Scalar]
"""Never changed in place. A list has a symbolic coefficient, and does not end in zero."""

ZERO = fmpq_poly([])
ONE = fmpq_poly([1])


def of(coefficients: Sequence[Scalar]) -> Polynomial:
    if all_rational(coefficients):
        return vector_of(coefficients)
    trimmed = list(coefficients)
    while not trimmed[-1]:
        trimmed.pop()
    return trimmed


def listed(p: Polynomial) -> list[Scalar]:
    return p if isinstance(p, list) else values_of(p)


def first(p: Polynomial, count: int) -> list[Scalar]:
    return padded(listed(truncate(p, count)), count)


def coefficient(p: Polynomial, n: int) -> Scalar:
    if n >= len(p):
        return 0
    if isinstance(p, list):
        return p[n]
    value = p[n]
    return value.p if value.q == 1 else value


def valuation(p: Polynomial) -> int | None:
    """The lowest power that occurs."""
    return next((n for n in range(len(p)) if p[n]), None)


def truncate(p: Polynomial, count: int) -> Polynomial:
    if len(p) <= count:
        return p
    return of(p[:count]) if isinstance(p, list) else p.truncate(count)


def shift(p: Polynomial, places: int) -> Polynomial:
    """Times x^places, without negative powers."""
    if not places:
        return p
    if -places >= len(p):
        return ZERO
    if isinstance(p, list):
        return [*[0] * places, *p] if places > 0 else of(p[-places:])
    return p.left_shift(places) if places > 0 else p.right_shift(-places)


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    if isinstance(p, fmpq_poly) and isinstance(q, fmpq_poly):
        return p + q
    return of([a + b for a, b in zip_longest(listed(p), listed(q), fillvalue=0)])


def subtract(p: Polynomial, q: Polynomial) -> Polynomial:
    if isinstance(p, fmpq_poly) and isinstance(q, fmpq_poly):
        return p - q
    return add(p, scale(q, -1))


def scale(p: Polynomial, factor: Scalar) -> Polynomial:
    if factor == 1:
        return p
    if isinstance(p, fmpq_poly) and not isinstance(factor, Symbolic):
        return p * factor
    return of([factor * each for each in listed(p)])


def multiply(p: Polynomial, q: Polynomial, count: int) -> Polynomial:
    """The first `count` coefficients of the product."""
    if isinstance(p, fmpq_poly) and isinstance(q, fmpq_poly):
        return p.mul_low(q, count)
    short, long = sorted((listed(p), listed(q)), key=len)
    backwards, last = short[::-1], len(short) - 1
    return of(
        [
            dot(backwards[max(0, last - n) :], long[max(0, n - last) : n + 1])
            for n in range(min(count, len(long) + last))
        ]
    )


def power(p: Polynomial, exponent: int, count: int) -> Polynomial:
    if isinstance(p, fmpq_poly):
        return p.pow_trunc(exponent, count)
    result: Polynomial = ONE
    for bit in f"{exponent:b}":
        result = multiply(result, result, count)
        if bit == "1":
            result = multiply(result, p, count)
    return result


def derivative(p: Polynomial) -> Polynomial:
    if isinstance(p, fmpq_poly):
        return p.derivative()
    return of([n * each for n, each in enumerate(p)][1:])


def integral(p: Polynomial) -> Polynomial:
    if isinstance(p, fmpq_poly):
        return p.integral()
    return of([0, *(divide(each, n) for n, each in enumerate(p, 1))])
