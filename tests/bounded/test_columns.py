"""Arithmetic on whole lists, against the same arithmetic on one value at a time."""

import math
from fractions import Fraction
from random import Random

import pytest

import naive
from corrigenda.algebra.scalars import exact
from corrigenda.bounded import Undefined, columns


def progression(random, count, starts):
    start, step = random.choice(starts), random.randint(-4, 4)
    values = [start + i * step for i in range(count)]
    return range(start, start + count * step, step) if step and random.random() < 0.7 else values


def binomial(n, k):
    if k < 0:
        return 0
    return math.comb(n, k) if n >= 0 else (-1) ** k * math.comb(k - n - 1, k)


def test_binomials_along_paths_that_enter_and_leave_the_triangle():
    random = Random(0)
    for _ in range(400):
        count = random.choice([3, 30, 90])
        tops = progression(random, count, [-20, 0, 7, 150, 170, 300])
        feet = progression(random, count, [-30, 0, 5, 160, 200, 310])
        if random.random() < 0.2:
            feet = [foot // 2 for foot in feet]
        assert columns.binomials(tops, feet) == list(map(binomial, tops, feet)), (tops, feet)


def test_rows_of_binomials_in_any_order():
    random = Random(1)
    for top in [*range(157, 165), 300, 302, 303, 301, -5, 5000, *range(400, 430), 400]:
        feet = progression(random, 90, [-30, 0, 5, 160, 310])
        assert columns.binomial_row(top, feet) == [binomial(top, foot) for foot in feet]


@pytest.mark.parametrize("base", [-3, -1, 1, 2, Fraction(2, 3)])
def test_powers(base):
    random = Random(2)
    for _ in range(30):
        exponents = progression(random, random.choice([1, 2, 40]), [-9, 0, 70])
        found = columns.powers(exact(base), exponents)
        assert naive.plain(list(found)) == [Fraction(base) ** n for n in exponents]


def test_powers_of_zero():
    assert columns.powers(0, range(2, -1, -1)) == [0, 0, 1]
    with pytest.raises(Undefined, match="division by zero"):
        columns.powers(0, range(2, -2, -1))


def test_floors_of_quotients():
    random = Random(3)
    for _ in range(200):
        numerators = progression(random, 50, [-70, -3, 0, 11])
        denominators = [random.choice([-3, 1, 2, 3, 5, 40])] * 50
        denominators[-1] = random.choice([denominators[0], denominators[0], 7])
        wanted = [math.floor(Fraction(a, b)) for a, b in zip(numerators, denominators, strict=True)]
        assert columns.floor_quotients(numerators, denominators) == wanted


def test_quotients_stay_exact():
    assert naive.plain(columns.quotients([6, -8, 0], range(2, 7, 2))) == [3, -2, 0]
    assert naive.plain(columns.quotients([6, -7], [2, 2])) == [3, Fraction(-7, 2)]
    with pytest.raises(Undefined, match="division by zero"):
        columns.quotients([0, 1], range(2))
