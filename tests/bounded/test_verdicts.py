"""Verdicts, counterexamples and errors. Only an exhaustive outcome becomes a proof."""

import pytest

from corrigenda.bounded import Status, check, check_at
from support import statement

PREAMBLE = """parameter t
sequence u
sequence e even
matrix G
let c = (1 - sqrt(1 - 4x))/(2x)
let P = riordan(1/(1 - x), x/(1 - x))
let pole = 1/x
let gap(n) = 1/(n - 5)
"""


def claim_of(text):
    return statement(f"{PREAMBLE}claim it {text}")


def outcome_of(text, bound=None):
    return check(claim_of(text), bound)


@pytest.mark.parametrize("bound", [None, 0, 2])
@pytest.mark.parametrize(
    "text",
    [
        ": 0^0 + binomial(-1, 3) + binomial(3, 1/2) + (-7) mod 3 = 2",
        ": (t^2 - 1)/(t - 1) = t + 1",
        ": (u(0) + u(1))^2 - (u(0) - u(1))^2 = 4*u(0)*u(1)",
        ": c begins [1, 1, 2, 5, 14]",
        ": P^-1 begins [[1], [-1, 1], [1, -2, 1]]",
        ": gf(u)(x*gf(e)) begins [u(0), u(1)*e(0)]",
        ": gap begins [-1/5, -1/4]",
        ": [[1, 2], [3, 4]]^-1*[[1, 2], [3, 4]] = [[1, 0], [0, 1]]",
        "for 0 <= n <= 100, n mod 2 = 1: (-1)^n = -1",
        "for n >= 0, n <= 50, -n <= k <= n: e(k) = e(-k)",
        "for 0 <= n <= 60: (1 + x)^n = sum(binomial(n, k)*x^k, k = 0..n)",
    ],
)
def test_a_finite_claim_is_settled_whatever_the_bound(text, bound):
    outcome = outcome_of(text, bound)
    assert (outcome.status, outcome.exhaustive, outcome.bound) == (Status.HOLDS, True, None)


@pytest.mark.parametrize(
    "text",
    [
        "for n >= 0: [n < 41] = 1",
        "for n >= 0, n mod 50 = 0: n = 0",
        "for 0 <= n <= 3, k >= 0: [k < 41] = 1",
        "for 0 <= n <= 10^9: [n < 10^9] = 1",
        "for 1 <= n <= 3: c^n = c^n + x^41",
        "for 0 <= n <= 3: P^n = P^n + diagonal(x^41)",
        ": 1 + x = 1 + x + x^5000",
        ": u(0)/u(0) = 1",
        ": u(0)*u(0)^-1 = 1",
        ": coeff(x*pole(x*gf(u)), 0)*u(0) = 1",
        ": (diagonal(u)^-1)[0,0]*u(0) = 1",
        ": ldl_diagonal(hankel(u))[0,0] = u(0)",
        ": [u(0) = 100] = 0",
    ],
)
def test_a_claim_that_fails_out_of_sight_is_not_settled(text):
    outcome = outcome_of(text)
    assert (outcome.status, outcome.exhaustive, outcome.bound) == (Status.HOLDS, False, 40)


@pytest.mark.parametrize(
    ("text", "at", "left", "right"),
    [
        ("for n >= 0: n^2 = n", {"n": 2}, "4", "2"),
        ("for n >= -3: abs(n) = n", {"n": -3}, "3", "-3"),
        ("for n >= 0, k >= 0: [n + 3k >= 12] = 0", {"n": 3, "k": 3}, "1", "0"),
        ("for n >= 1000: n = 1000", {"n": 1001}, "1001", "1000"),
        ("for n >= 0, 0 <= k <= n - 100: [k < 5] = 1", {"n": 105, "k": 5}, "0", "1"),
        ("for 0 <= n <= 500: [n < 500] = 1", {"n": 500}, "0", "1"),
        (": 1 + x = 1 + x + x^1999", {"coefficient": 1999}, "0", "1"),
        (": 1/c = 1 - x*c + x^3", {"coefficient": 3}, "-2", "-1"),
        (": c + 1/x = c", {"coefficient": -1}, "1", "0"),
        (": P*P = riordan(1/(1 - 2x), x/(1 - 3x))", {"row": 2, "column": 1}, "4", "5"),
        (": transpose(G) = G", {"row": 0, "column": 1}, "G[1,0]", "G[0,1]"),
        ("for n >= 0: u(0) = sum(u(k), k = 0..n)", {"n": 1}, "u(0)", "u(0) + u(1)"),
        ("for n >= 0: u(-n) = u(n)", {"n": 1}, "0", "u(1)"),
        ("for n >= 0: (1 + t)^n = 1 + n*t", {"n": 2}, "t^2 + 2*t + 1", "2*t + 1"),
        ("for n >= 0: u(n)^2 = u(0)*u(2n)", {"n": 1}, "u(1)^2", "u(0)*u(2)"),
    ],
)
def test_the_smallest_counterexample(text, at, left, right):
    outcome = outcome_of(text)
    assert outcome.status is Status.REFUTED
    assert [(each.at, each.left, each.right) for each in outcome.counterexamples] == [
        (at, left, right)
    ]


def test_a_chain_names_the_link_that_breaks_first():
    (found,) = outcome_of("for n >= 0: n + [n = 3] = n = n + [n = 2]").counterexamples
    assert (found.at, found.link) == ({"n": 2}, 2)


def test_data_gives_every_wrong_cell():
    outcome = outcome_of(": P begins [[1], [1, 2], [1, 2, 1], [0, 3]]")
    assert [tuple(each.at.values()) for each in outcome.counterexamples] == [(1, 1), (3, 0)]


def test_a_range_that_starts_beyond_the_bound_is_still_checked():
    assert outcome_of("for n >= 100: [n <= 105] = 1", 5).bound == 105
    assert outcome_of("for n >= 100: [n < 105] = 1", 5).status is Status.REFUTED


@pytest.mark.parametrize(
    ("text", "detail"),
    [
        ("for 5 <= n <= 4: n = 1", "the range is empty"),
        ("for 0 <= n <= 4, n mod 7 = 6: n = 1", "the range is empty"),
        ("for n >= 0, n < 0: n = 1", "the range is empty"),
        ("for 1 > 2: 1 = 1", "the range is empty"),
        ("for n >= 0, n^2 = 2: n = 1", "the range seems empty"),
        ("for n >= 0: 0*gap(n) = 0", "division by zero, in `1/(n - 5)`, at n = 5"),
        ("for n >= 0: sum(0/(k - 3), k = 0..n) = 0", "with k = 3, at n = 3"),
        ("for n >= 0, 0 <= k <= 1/n: k = k", "division by zero, in `1/n`, at n = 0"),
        (": 0*gf(gap) = 0", "division by zero"),
        (": factorial(-1) = 1", "needs a natural number, but has -1"),
        (": sqrt(2) = sqrt(2)", "2 has no rational root of degree 2"),
        (": floor(t) = t", "t is indeterminate"),
        (": c(1) = 1", "f(g) needs g(0) = 0, unless f is plainly a polynomial, in `c(1)`"),
        (": pole begins [0]", "has a pole"),
        (": transpose(P)*P = P", "infinite inner sum"),
        (": (diagonal(1 + x + x^2)^-1)^-1 = diagonal(1 + x + x^2)", "singular"),
        (": (exp_riordan(1, x^2)^-1)[0,0] = 1", "singular"),
        (": ldl_lower(P)[0,1] = 0", "needs a symmetric matrix"),
        (": ldl_diagonal(hankel(x))[0,1] = 0", "the leading minor of size 1 is 0"),
        (": [[1, 2]] = [[1], [2]]", "a 1 by 2 matrix cannot equal a 2 by 1 matrix"),
    ],
)
def test_errors(text, detail):
    outcome = outcome_of(text)
    assert (outcome.status, outcome.exhaustive) == (Status.ERROR, False)
    assert detail in outcome.detail


def test_an_error_points_into_the_definition_that_fails():
    assert outcome_of("for n >= 0: gap(n) = gap(n)").position.line == 8


def test_a_nonlinear_claim_reports_both_bounds():
    outcome = outcome_of("for n >= 0: hankel_det(P*u, n) = hankel_det(u, n)")
    assert (outcome.method, outcome.bound, outcome.exhaustive) == ("examples", 40, False)
    assert "as polynomials up to 4" in outcome.detail
    assert "examples were tried up to 40" in outcome.detail


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("for n >= 0: hankel_det(P*u, n) = hankel_det(u, n) + [n = 12]*u(3)", {"u(3)": "1"}),
        (": abs(u(0)) = u(0)", {"u(0)": "-1"}),
        (": floor(u(0)) = u(0)", {"u(0)": "1/2"}),
        (": [u(0)^2 + u(1)^2 > 0] = 1", {"u(0)": "0"}),
    ],
)
def test_a_failing_example_is_shrunk(text, given):
    (found,) = outcome_of(text).counterexamples
    assert dict(found.given) == given


@pytest.mark.parametrize(
    ("text", "place", "status"),
    [
        ("for n >= 0: floor(n/1000) = 0", {"n": 1000}, Status.REFUTED),
        ("for n >= 0: floor(n/1000) = 0", {"n": 999}, Status.HOLDS),
        ("for n >= 0, n mod 2 = 1: floor(n/1000) = 0", {"n": 1000}, Status.HOLDS),
        ("for n >= 0, 0 <= k <= n: [n + k = 700] = 0", {"n": 400}, Status.REFUTED),
        ("for n >= 0: (n - 900)/(n - 900) = 1", {"n": 900}, Status.ERROR),
        ("for n >= 0: factorial(n) = 0", {"n": 10**12}, Status.HOLDS),
        (": c = 1 + x*c^2 + x^700", {"coefficient": 700}, Status.REFUTED),
        (": P = P + diagonal(x^300)", {"row": 300}, Status.REFUTED),
    ],
)
def test_one_far_place(text, place, status):
    outcome = check_at(claim_of(text), place)
    assert (outcome.status, outcome.exhaustive) == (status, False)
