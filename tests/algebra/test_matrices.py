"""Infinite matrices against naive arithmetic on their leading blocks."""

import math
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import naive
from corrigenda.algebra import (
    Series,
    Undefined,
    X,
    blocks,
    diagonal,
    exp_riordan,
    hankel,
    parameter,
    riordan,
)
from corrigenda.algebra.displacement import structured_product

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=10)
SIZE = 7
numbers = st.fractions(-3, 3, max_denominator=2)
units = st.tuples(numbers.filter(bool), st.lists(numbers, max_size=4)).map(lambda p: [p[0], *p[1]])
pairs = st.tuples(units, units.map(lambda f: [0, *f]))
catalan = (1 - (1 - 4 * X).sqrt()) / (2 * X)
pascal = riordan(1 / (1 - X), X / (1 - X))


def array(pair):
    return riordan(*map(Series.of, pair))


def filled(pair, size=SIZE):
    return [naive.filled(each, size) for each in pair]


def block(matrix, size=SIZE):
    return naive.plain(matrix.block(size))


@seeded
@given(pairs, pairs)
def test_group_law(first, second):
    (g, f), (h, k) = filled(first), filled(second)
    by_law = naive.riordan(naive.times(g, naive.compose(h, f)), naive.compose(k, f))
    assert block(array(first) @ array(second)) == by_law
    assert block((array(first) @ array(second)).as_riordan()) == by_law


@seeded
@given(pairs, st.integers(1, 5))
def test_powers_and_inverses(pair, exponent):
    power = base = naive.riordan(*filled(pair))
    for _ in range(exponent - 1):
        power = naive.multiply(power, base)
    assert block(array(pair) ** exponent) == power
    for inverse in (array(pair) ** -exponent, (array(pair) ** -exponent).as_riordan()):
        assert naive.multiply(block(inverse), power) == blocks.identity(SIZE)


@seeded
@given(pairs, units, units, st.randoms(use_true_random=False))
def test_banded_products_are_not_products_of_truncations(pair, above, below, random):
    wide = SIZE + len(above) + len(below)
    toeplitz = [naive.riordan(*filled((g, [0, 1]), wide)) for g in (above, below)]
    plain = naive.multiply(naive.transpose(toeplitz[0]), naive.riordan(*filled(pair, wide)))
    plain = naive.multiply(plain, toeplitz[1])
    product = array((above, [0, 1])).transpose() @ array(pair) @ array((below, [0, 1]))
    for _ in range(12):
        i, j = random.randrange(SIZE), random.randrange(SIZE)
        assert naive.plain(product[i, j]) == plain[i][j]
    assert block(product) == [row[:SIZE] for row in plain[:SIZE]]


@pytest.mark.parametrize(
    "f",
    [
        X / (1 + X**2),
        X * catalan,
        (X + 2 * X**2) / (3 - X),
        (X * (1 - X) / (1 + X)).reversion(),
        X**2 * catalan,
        X * catalan + X**68,
        X.exp() - 1,
        0 * X,
    ],
    ids=range(8),
)
def test_long_riordan_arrays_column_by_column(f):
    g, size = (2 - X) / (1 - X - X**3), 70
    found = naive.transpose(block(riordan(g, f), size))
    plain_f = naive.plain(f.coefficients(size))
    assert found[0] == naive.plain(g.coefficients(size))
    for k in (0, 1, 2, 30, 67, 68):
        assert found[k + 1] == naive.times(found[k], plain_f)


def test_far_entries():
    assert (pascal**-1)[301, 100] == -math.comb(301, 100)
    assert riordan(1 / (1 - X), X / (1 - X))[9000, 3] == math.comb(9000, 3)
    assert (pascal @ pascal.transpose())[200, 150] == math.comb(350, 150)
    assert (pascal @ (1 / (1 - 2 * X)))[300] == 3**300


@settings(seeded, max_examples=40)
@given(st.lists(st.sampled_from([0, 0, 0, 1, -1, 2, Fraction(1, 2)]), min_size=11, max_size=11))
def test_hankel_determinants_with_many_zero_minors(moments):
    matrix = hankel(Series.of(moments))
    for size in range(7):
        plain = [moments[i : i + size] for i in range(size)]
        assert naive.plain(matrix.det(size)) == naive.determinant(plain)


@seeded
@given(st.lists(st.integers(-2, 2), min_size=16, max_size=16))
def test_determinants_with_a_parameter(entries):
    def rows(t):
        return [[e * t if i == e else e for e in entries[4 * i : 4 * i + 4]] for i in range(4)]

    symbolic = blocks.determinant(rows(parameter("t")))
    assert naive.at_values(symbolic, lambda *_: Fraction(7)) == naive.determinant(rows(7))


@seeded
@given(st.lists(numbers, min_size=9, max_size=9), st.booleans())
def test_ldl(moments, as_hankel):
    matrix = hankel(Series.of(moments))
    matrix = matrix if as_hankel else matrix * 1
    plain = [moments[i : i + 5] for i in range(5)]
    if not all(naive.determinant([row[:n] for row in plain[:n]]) for n in range(6)):
        with pytest.raises(Undefined, match="leading minor"):
            matrix.ldl()[0].block(5)
        return
    lower, pivots = matrix.ldl()
    factor = block(lower, 5)
    assert all(row[i:] == [1, *[0] * (4 - i)] for i, row in enumerate(factor))
    assert (
        naive.multiply(naive.multiply(factor, block(pivots, 5)), naive.transpose(factor)) == plain
    )


@pytest.mark.parametrize("z", [(1, 1), (2, Fraction(1, 2), 3)])
@pytest.mark.parametrize("changed", [[], [(19, 19)], [(3, 11), (0, 0), (19, 2)]])
def test_structured_products_are_exact_whatever_the_residual(z, changed):
    f = X / (1 + 2 * X + 3 * X**2)
    left = (riordan(1 - f * Series.of(z), f) ** -1).block(20)
    inverse = naive.plain(blocks.inverse(left))
    moments = [Random(n).randrange(9) for n in range(39)]
    half = naive.multiply(inverse, [moments[i : i + 20] for i in range(20)])
    for right in (half, naive.multiply(half, naive.transpose(inverse))):
        for i, j in changed:
            right[i][j] += 1
        found = structured_product(left, [Series.of(row).coefficients(20) for row in right])
        assert naive.plain(found) == naive.multiply(naive.plain(left), right)


def test_a_left_factor_that_loses_its_structure_in_the_last_row_is_noticed():
    left, right = pascal.block(20), hankel(catalan).block(20)
    assert structured_product(left, right) is not None
    left[19][7] += 1
    assert structured_product(left, right) is None


def test_exponential_array_and_its_production_matrix():
    stirling = exp_riordan(X**0, X.exp() - 1)
    assert stirling.row(5, 6) == [0, 1, 15, 25, 10, 1]
    assert stirling.production().block(3, 4) == [[0, 1, 0, 0], [0, 1, 1, 0], [0, 0, 2, 1]]


def test_bands():
    pair = riordan(1 + X, X)
    assert (pair.lower, pair.upper) == (1, 0)
    assert ((pair @ pair.transpose()).lower, (pascal @ pair.transpose()).upper) == (1, 1)
    assert (pair + pascal).lower is None


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: pascal.transpose() @ pascal, "infinite inner sum"),
        (lambda: hankel(catalan) @ catalan, "infinite inner sum"),
        (lambda: hankel(catalan) ** -1, "triangular"),
        (lambda: riordan(X, X) ** -1, "singular"),
        (lambda: riordan(1 + X, X**2) ** -1, "singular"),
        (lambda: (diagonal(1 + X) ** -1).block(3), "singular"),
        (lambda: riordan(1 + X, 1 + X), r"f\(0\) = 0"),
        (lambda: riordan(1 / X, X), "pole"),
        (lambda: pascal.ldl()[0].block(3), "symmetric"),
    ],
)
def test_undefined(build, message):
    with pytest.raises(Undefined, match=message):
        build()
