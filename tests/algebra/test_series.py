"""Series against naive arithmetic on lists of fractions, and against known coefficients."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import naive
from corrigenda.algebra import Series, Undefined, X, jfraction, parameter, sfraction

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=10)
COUNT = 18
numbers = st.fractions(-4, 4, max_denominator=2)
nonzero = numbers.filter(bool)
lists = st.one_of(st.lists(numbers, max_size=4), st.lists(numbers, min_size=14, max_size=16))
catalan = (1 - (1 - 4 * X).sqrt()) / (2 * X)


def both(*coefficients):
    return Series.of(coefficients), naive.filled(coefficients, COUNT)


def head(series, count=COUNT):
    return naive.plain(series.coefficients(count))


@seeded
@given(lists, nonzero, lists, st.integers(0, 3))
def test_product_and_quotient(first, leading, rest, shift):
    (f, plain_f), (g, plain_g) = both(*first), both(leading, *rest)
    assert head(f * g) == naive.times(plain_f, plain_g)
    assert head(f / (g * X**shift) * X**shift) == naive.over(plain_f, plain_g)


@seeded
@given(lists, lists)
def test_composition(outer, inner):
    (f, plain_f), (g, plain_g) = both(*outer), both(0, *inner)
    assert head(f(g)) == naive.compose(plain_f, plain_g)


@seeded
@given(nonzero, lists)
def test_reversion(slope, rest):
    f, plain_f = both(0, slope, *rest)
    assert head(f.reversion(), 10) == naive.revert(plain_f[:10])


@seeded
@given(lists, st.fractions(-3, 3, max_denominator=3))
def test_power_exponential_and_logarithm(rest, exponent):
    f, plain_f = both(0, *rest)
    binomials = [naive.binomial(exponent, n) for n in range(COUNT)]
    reciprocals = [Fraction(1, math.factorial(n)) for n in range(COUNT)]
    alternating = [n and Fraction((-1) ** (n + 1), n) for n in range(COUNT)]
    assert head((1 + f) ** exponent) == naive.compose(binomials, plain_f)
    assert head(f.exp()) == naive.compose(reciprocals, plain_f)
    assert head((1 + f).log()) == naive.compose(alternating, plain_f)


OPERATIONS = {
    "product": lambda f, g: f * g,
    "quotient": lambda f, g: f / (2 - g),
    "exact quotient": lambda f, g: (f * (1 + g)) / (1 + g),
    "power": lambda f, g: f**3 - g,
    "root": lambda f, g: (4 + g).sqrt() * f,
    "composition": lambda f, g: f(g),
    "derivative": lambda f, g: (f / X**2).derivative() * X**3 + g.derivative(),
    "exp and log": lambda f, g: g.exp() + (1 + X * f).log(),
    "reversion": lambda f, g: (X + X**2 * f).reversion(),
    "fractions": lambda f, g: jfraction(f, g + 1) + sfraction(f),
}


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_parameter_behaves_as_any_of_its_values(name):
    def result(t):
        return OPERATIONS[name](Series.of([t, 1, t * t]), Series.of([0, 1 - t, 0, t]))

    symbolic = result(parameter("t")).coefficients(9)
    for value in (Fraction(3), Fraction(-1, 2)):
        assert [naive.at_values(c, lambda *_, v=value: v) for c in symbolic] == head(
            result(value), 9
        )


@pytest.mark.parametrize("name", OPERATIONS)
def test_nothing_lies_beyond_a_stated_degree(name):
    def result(make):
        return OPERATIONS[name](make([2, *[0] * 30, 1, 5]), make([0, 1, 0, 3]))

    bounded = result(Series.of)
    lazy = result(lambda terms: Series.from_terms(lambda n: terms[n] if n < len(terms) else 0))
    assert lazy.degree is None
    assert head(bounded, 130) == head(lazy, 130)


def test_precision_is_not_capped():
    assert (1 / (1 - X - X**2))[12] == 233
    assert catalan[500] == math.comb(1000, 500) // 501
    assert (((catalan - 1) / X - 1) / X)[300] == math.comb(604, 302) // 303


@pytest.mark.parametrize("late", [0, 1])
def test_an_equation_that_fails_late_is_not_used(late):
    """Long reversions and compositions guess an equation from the first coefficients."""
    f = X - X**2 + late * X**149
    assert f.reversion()[149] == math.comb(296, 148) // 149 - late
    outer = catalan + late * X**149
    assert outer(X - X**2).coefficients(150) == [*[1] * 149, 1 + late]


def test_long_reversion_with_no_equation():
    assert naive.plain((X.exp() - 1).reversion()[90]) == Fraction(-1, 90)


@seeded
@given(st.lists(numbers, min_size=6, max_size=6), st.lists(numbers, min_size=6, max_size=6))
def test_continued_fractions_from_the_bottom_up(p, q):
    one = naive.filled([1], 12)
    j_tail = s_tail = one
    for level, down in reversed(list(zip(p, q, strict=True))):
        j_tail = naive.over(one, [1, -level, *(-down * c for c in j_tail)])
        s_tail = naive.over(one, [1, *(-level * c for c in s_tail)])
    assert head(jfraction(Series.of(p), Series.of(q)), 12) == j_tail
    assert head(sfraction(Series.of(p)), 7) == s_tail[:7]


def test_a_root_has_a_positive_leading_coefficient():
    assert head(((X - 2) ** 2 * X**2).sqrt(), 4) == [0, 2, -1, 0]


def test_a_polynomial_takes_any_argument():
    assert head(((1 - X**4) / (1 - X))(X + 1), 5) == [4, 6, 4, 1, 0]


def test_looking_ahead_does_not_make_a_term_undefined():
    def term(n):
        if n == 6:
            raise Undefined("no sixth term")
        return n

    series = Series.from_terms(term)
    assert [series[n] for n in range(6)] == list(range(6))
    with pytest.raises(Undefined, match="sixth"):
        series[6]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: 1 / (X - X), "division by zero"),
        (lambda: 1 / (catalan - 1 - X * catalan**2), "may be 0"),
        (lambda: X.sqrt(), "fractional power"),
        (lambda: (2 + X).sqrt(), "no rational root"),
        (lambda: (X - 1).sqrt(), "no positive root"),
        (lambda: (1 + X).exp(), r"f\(0\) = 0"),
        (lambda: (1 + 1 / X).log(), r"f\(0\) = 1"),
        (lambda: (X**2).reversion(), "reversion"),
        (lambda: catalan(1 + X), "polynomial"),
        (lambda: jfraction(1 / X, X), "pole"),
    ],
)
def test_undefined(build, message):
    with pytest.raises(Undefined, match=message):
        build()


def test_floats_are_refused():
    with pytest.raises(TypeError, match="exact"):
        X * 0.5
