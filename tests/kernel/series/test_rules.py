"""Comparing generating functions: branches, poles, compositions, products and indeterminates."""

import pytest

from corrigenda.kernel import Rejected
from series_proofs import is_proved_by, reduction

RULE = "generating_functions"
N = {"indices": ["n"], "within": ["n >= 0"]}
NK = {"indices": ["n", "k"], "within": ["n >= 0", "k >= 0"]}

# Each true claim stands beside one that is false or undefined.
PAIRS = [
    # Roots
    (": c = 1 + x*c^2", ": c = 1 + x*c^2 + x^700"),
    (": sqrt((1 - x)^2) = 1 - x", ": sqrt((x - 1)^2) = x - 1"),
    (": sqrt(4x^2*(1 + x)^2) = 2x + 2x^2", ": sqrt(x)^2 = x"),
    (": sqrt(1 - x)*sqrt(1 + x) = sqrt(1 - x^2)", ": sqrt(x - 1)*sqrt(x - 1) = x - 1"),
    (": (1 + x)^(1/3)*(1 + x)^(1/6) = sqrt(1 + x)", ": (1 + x)^(1/2) = -sqrt(1 + x)"),
    (": sqrt(1 + r*x)^2 = 1 + r*x", ": sqrt(r^2*(1 + x)^2) = r*(1 + x)"),
    (": sqrt((1 + x*gf(a))^2) = 1 + x*gf(a)", ": sqrt(gf(a)^2) = gf(a)"),
    (": sqrt((1 + x^40)^2) = 1 + x^40", ": sqrt((1 + x^40)^2) = 1 - x^40"),
    # Two roots of one equation that agree for longer than any expansion is taken
    (
        ": reversion(x - x^2) = x*c",
        "let u = 1 + x^40*sqrt(1 + x);: sqrt(u^2) = 1 - x^40*sqrt(1 + x)",
    ),
    # Division
    (": (c - 1)/x = c^2", ": (c - 1 - x*c^2)/(c - 1 - x*c^2) = 1"),
    (": (r + x)/(r + x) = 1", ": gf(a)/gf(a) = 1"),
    (": (1 + x*gf(a))/(1 + x*gf(a)) = 1", ": 0/(exp(x)*exp(-x) - 1) = 0"),
    # Composition and reversion
    ("let p = 1 + x^2;: p(1 + x) = 2 + 2x + x^2", "let p = 1/(1 - x);: p(2 + x) = -1/(1 + x)"),
    (": c(x - x^2) = 1/(1 - x)", ": c(x - x^2) = 1/x"),
    ("let p = 1/x;: p(2x) = 1/(2x)", "let p = 1/x;: 0*p(0*x) = 0"),
    (": reversion(x/(1 - r*x)) = x/(1 + r*x)", ": reversion(1 + x) = x - 1"),
    (": reversion(exp(x) - 1) = log(1 + x)", ": reversion(x^2) = reversion(x^2)"),
    (": reversion(r*x) = x/r", ": a(0)*reversion(a(0)*x) = x"),
    (": exp(log(1 + x)) = 1 + x", ": log(exp(1 + x)) = 1 + x"),
    (": log(c^2) = 2*log(c)", ": log(2 + x) = log(2 + x)"),
    (": (1 + x)^r*(1 + x)^s = (1 + x)^(r + s)", ": x^r*x^s = x^(r + s)"),
    (": derivative(c) = c^2/sqrt(1 - 4x)", ": derivative(gf(a)(2x)) = derivative(gf(a))"),
    # Continued fractions
    (
        ": motzkin = jfraction([1, ...], [1, ...])",
        ": motzkin = jfraction([1, ...], [1, 1, 2, ...])",
    ),
    (": c = sfraction([1, ...])", ": c = sfraction(1/(1 - x) + x^50)"),
    (": jfraction([1, ...], [0, ...]) = 1/(1 - x)", ": 0*jfraction(1/x, [1, ...]) = 0"),
    # Arbitrary values
    (": gf(a)(x^2)*gf(b) = gf(b)*gf(a)(x^2)", ": gf(a)(x^2) = gf(a)"),
    (": coeff(gf(a)^2, 1) = 2*a(0)*a(1)", ": gf(a) = gf(b)"),
    (": e(-2) + a(-2) = e(2)", ": a(-2) = a(2)"),
    (": coeff((gf(a) - a(0))/x, 0) = a(1)", ": coeff(gf(a)/x, -1) = 0"),
    # Matrices
    (": Pascal^-1 = riordan(1/(1 + x), x/(1 + x))", ": Pascal^-1 = riordan(1/(1 + x), x/(1 - x))"),
    (": riordan(1, 2x) = diagonal(1/(1 - 2x))", ": riordan(1, 1 + x) = riordan(1, 1 + x)"),
    (": riordan(r, x)^-1 = riordan(1/r, x)", ": riordan(x, x)^-1 = riordan(x, x)^-1"),
    (": riordan(c, x)^-1 = riordan(1/c, x)", ": riordan(1, x^2)^-1 = riordan(1, x^2)^-1"),
    (": riordan(1, x)^0 = Pascal^0", ": riordan(gf(a), x)^-1*riordan(gf(a), x) = riordan(1, x)"),
    (
        ": hankel(c) = riordan(c, c - 1)*transpose(riordan(c, c - 1))",
        ": transpose(Pascal)*Pascal = transpose(Pascal)*Pascal",
    ),
    (": hankel(c)*1 = c", ": hankel(c)*c = hankel(c)*c"),
    (
        ": hankel(Pascal*a) = Pascal*hankel(a)*transpose(Pascal)",
        ": hankel(Pascal*a) = Pascal*hankel(a)",
    ),
    (
        "let T[i,j] = [j <= i + 1];: production(riordan(c, x*c)) = T",
        "let T[i,j] = [j <= i + 1]*[i != 90];: production(riordan(c, x*c)) = T",
    ),
]

FORMULAS = [
    (
        "for n >= 0: sum(a(k)*b(n - k), k = 0..n) = coeff(gf(a)*gf(b), n)",
        "for n >= 0: sum(a(k)*b(n - k), k = 1..n) = coeff(gf(a)*gf(b), n)",
    ),
    (
        "for n >= 0: sum(a(k), k = n..0) = [n = 0]*a(0)",
        "for n >= 0: sum(a(k), k = n..0) = -sum(a(k), k = 1..n - 1)",
    ),
    (
        "for n >= 0: sum(a(k), k = 1/2..n + 1/2) = sum(a(k), k = 1..n)",
        "for n >= 0: sum(a(k), k = 1/2..n + 1/2) = sum(a(k), k = 0..n)",
    ),
    ("for n >= 0: a(n/2) = coeff(gf(a)(x^2), n)", "for n >= 0: a(n/2) = a(floor(n/2))"),
    ("for n >= 0: e(n - 3) = e(3 - n)", "for n >= 0: a(n - 3) = a(3 - n)"),
    ("for n >= 0: floor(-n/2) = -ceil(n/2)", "for n >= 0: floor(-n/2) = -floor(n/2)"),
    ("for n >= 0: 0^n = coeff(1, n)", "for n >= 0: 0^(n - 1) = coeff(x, n)"),
    ("for n >= 0: coeff(x^n, n) = 1", "for n >= 0: coeff(x^(n - 1), n - 1) = 1"),
    (
        "for n >= 0: [n > 0]/factorial(n - 1) = coeff(x*exp(x), n)",
        "for n >= 0: 1/factorial(n - 1) = coeff(x*exp(x), n)",
    ),
    (
        "for n >= 0: sum(sum(a(n), n = 0..k), k = 0..n) = coeff(gf(a)/(1 - x)^2, n)",
        "for n >= 0: sum(sum(a(n), n = 0..k), k = 0..n) = a(n)*(n + 1)*(n + 2)/2",
    ),
    (
        "for n >= 0: coeff((1 + x)^(2n), n) = coeff(1/sqrt(1 - 4x), n)",
        "for n >= 0: coeff((1 + x)^(2n), n + 1) = coeff(1/sqrt(1 - 4x), n)",
    ),
]


@pytest.mark.parametrize(("true", "false"), PAIRS)
def test_series_and_matrices(true, false):
    assert is_proved_by(true, RULE)
    with pytest.raises(Rejected):
        reduction(false, RULE)


@pytest.mark.parametrize(("true", "false"), FORMULAS)
def test_formulas_in_an_index(true, false):
    assert is_proved_by(true, RULE, **N)
    with pytest.raises(Rejected):
        reduction(false, RULE, **N)


def test_two_indices():
    step = "for n >= 0, k >= 0: Pascal[n + 1,k + 1] = Pascal[n,k] + Pascal[n,k + {}]"
    assert is_proved_by(step.format(1), RULE, **NK)
    assert not is_proved_by(step.format(2), RULE, **NK)


def test_a_series_read_at_even_places_needs_a_stretch():
    text = "for n >= 0: a(2n) = coeff(gf(a)(-x), 2n)"
    assert is_proved_by(text, RULE, **N, stretch=2)
    assert not is_proved_by(text.replace("2n", "2n + 1"), RULE, **N, stretch=2)


@pytest.mark.parametrize(
    "text",
    [
        "for m >= {}: (m + x)/(m + x) = 1",
        "for m >= {}: reversion(m*x)*m = x",
        "for m >= {}: riordan(m, x)^-1*riordan(m, x) = riordan(1, x)",
        "for m >= {}: factorial(m - 1)*x = x*factorial(m - 1)",
    ],
)
def test_what_must_hold_of_a_variable_is_left_to_prove(text):
    assert is_proved_by(text.format(1), RULE)
    assert not is_proved_by(text.format(-1), RULE)


@pytest.mark.parametrize(
    "arguments",
    [
        {"indices": ["n"], "within": ["n >= 0", "n >= 1"]},
        {"indices": ["n"], "within": ["1 = 0"]},
        {"indices": ["n"], "within": []},
        {"indices": ["n", "n"], "within": ["n >= 0"]},
        {"indices": ["k"], "within": []},
        {**N, "stretch": 0},
        {},
    ],
)
def test_forged_arguments(arguments):
    assert not is_proved_by("for n >= 0: coeff(1, n) = 0", RULE, **arguments)


def test_a_sum_over_all_integers_is_not_taken_for_0():
    """Summed formally, x^n over n >= 0 and over n < 0 would cancel."""
    with pytest.raises(Rejected):
        reduction("for n >= 0: 1 = 0", RULE, indices=["n"])


@pytest.mark.parametrize(
    ("text", "proved"),
    [
        ("for n >= 0: coeff(c, n^2) = coeff(1 + x*c^2, n^2)", True),
        ("for n >= 0: Pascal[n^2,n] = (Pascal^1)[n^2,n]", True),
        ("for n >= 0: coeff(c, n) = coeff(c, n + 1)", False),
        ("for n >= 0: coeff(1/x, n - 1) = coeff(1/x, n - 1)", False),
        ("for n >= 0: coeff(c, 1/n) = coeff(c, 1/n)", False),
        ("for n >= 0: coeff(c, n + r) = coeff(c, n + r)", False),
    ],
)
def test_same_place(text, proved):
    assert is_proved_by(text, "same_place") == proved


@pytest.mark.parametrize(
    ("text", "arguments", "theorem"),
    [
        (": Pascal*1 = 1/(1 - x)", {}, "the fundamental theorem of Riordan arrays"),
        (": Pascal^-1 = Pascal^-1", {}, "the formula for the inverse of a Riordan array"),
        (FORMULAS[-1][0], N, "Lagrange's inversion formula"),
    ],
)
def test_a_trusted_theorem_is_named(text, arguments, theorem):
    assert reduction(text, RULE, **arguments).theorems == (theorem,)
