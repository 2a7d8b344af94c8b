"""The quick paths, at bounds high enough to reach them, on true claims and on planted errors."""

import pytest

from corrigenda.bounded import Status, check, check_at
from support import statement

BOUND = 135
PREAMBLE = """
sequence u
sequence a even
let c = (1 - sqrt(1 - 4x))/(2x)
let motzkin = (1 - x - sqrt(1 - 2x - 3x^2))/(2x^2)
let P = riordan(1/(1 - x), x/(1 - x))
let L = riordan((1 - x)/(1 + x^2), x/(1 + x^2))^-1
let K = riordan(1/(1 + x), x/(1 + x)^2)^-1
let R = riordan(1/(1 + 2x), x/(1 + 3x + 2x^2))^-1
let s(n) = coeff((1 + x)/(1 - 2x - x^3), n)
let A[i,j] = s(abs(i - j)) + s(i + j + 1)
let B = L*transpose(riordan(1 + x, x))
let b(n) = sum(binomial(n, k)*u(k), k = 0..n)
"""


def outcome_of(claim, bound=BOUND):
    return check(statement(f"{PREAMBLE}{claim}"), bound)


def places(outcome):
    return [each.at for each in outcome.counterexamples]


@pytest.mark.parametrize(
    ("matrix", "entry"),
    [
        ("L", "binomial(n, floor((n - k)/2))"),
        ("K", "(2k + 1)/(n + k + 1)*binomial(2n, n - k)"),
        ("riordan(c, x*c)", "(k + 1)/(n + 1)*binomial(2n - k, n)"),
        ("riordan(1/(1 - x), x/(1 - x)^2)", "binomial(n + k, 2k)"),
        ("riordan(1/(1 - x/2), x/(3 - 3x/2))", "binomial(n, k)/2^(n - k)/3^k"),
        ("P^-3", "(-3)^(n - k)*binomial(n, k)"),
        ("P*riordan(1, 2x)", "2^k*binomial(n, k)"),
    ],
)
def test_entries(matrix, entry):
    claim = f"claim e for n >= 0, 0 <= k <= n: ({matrix})[n,k] = {entry}"
    # Each claim reads the rows from the start again, after the one before has let go of them.
    for k in (0, 77, BOUND):
        assert places(outcome_of(f"{claim} + [n = {BOUND}]*[k = {k}]")) == [{"n": BOUND, "k": k}]
    assert outcome_of(claim).bound == BOUND


@pytest.mark.parametrize(
    ("moments", "minor"),
    [
        ("c", "1"),
        ("(c - 1 - x)/x^2", "n + 2"),
        ("1/sqrt(1 - 4x)", "2^n"),
        ("x*c(x^2)", "[n mod 2 = 1]*(-1)^((n + 1)/2)"),
        ("(motzkin - 1)/x", "[n mod 3 != 1]*(-1)^floor((n + 1)/3)"),
    ],
)
def test_hankel_determinants(moments, minor):
    claim = f"claim h for n >= 0: hankel_det({moments}, n) = {minor}"
    assert outcome_of(claim).bound == BOUND
    assert places(outcome_of(f"{claim} + [n = {BOUND}]")) == [{"n": BOUND}]


def test_no_minor_after_a_wrong_one_is_computed():
    """Those after it would take minutes."""
    claim = statement(f"{PREAMBLE}claim h for n >= 0: hankel_det(c + x^600, n) = 1")
    assert check_at(claim, {"n": 299}).status is Status.HOLDS
    for outcome in (check_at(claim, {"n": 300}), check(claim, 800)):
        assert [(each.at, each.left) for each in outcome.counterexamples] == [({"n": 300}, "2")]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("hankel(B*s)", "L*A*transpose(L)"),
        ("hankel(c)", "K*transpose(K)"),
        ("hankel((1 - x - sqrt(1 - 6x + x^2))/(2x))", "R*diagonal(1/(1 - 2x))*transpose(R)"),
        ("hankel(P*c)", "P*(hankel(c)*transpose(P))"),
        ("K", "ldl_lower(hankel(c))"),
        ("riordan(1/(1 - 2x), x/(1 - 2x))", "P*P"),
    ],
)
def test_products(left, right):
    planted = f"let E[i,j] = [i = {BOUND}]*[j = {BOUND}]\nclaim p: {left} + E = {right}"
    assert places(outcome_of(planted)) == [{"row": BOUND, "column": BOUND}]


def test_a_wrong_entry_inside_a_structured_product():
    wrong = f"let W[i,j] = A[i,j] + [i = {BOUND}]*[j = {BOUND}]\n"
    outcome = outcome_of(f"{wrong}claim p: hankel(B*s) = L*W*transpose(L)")
    assert places(outcome) == [{"row": BOUND, "column": BOUND}]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(B*a)(n)", "sum(binomial(n, k)*(a(n - 2k) + a(n - 2k + 1)), k = 0..n)"),
        ("sum((-1)^(n - k)*binomial(n, k)*b(k), k = 0..n)", "u(n)"),
        ("sum(sum(u(j), j = 0..k), k = 0..n)", "sum((n + 1 - k)*u(k), k = 0..n)"),
        ("sum(k*(u(3k) + 1), k = 0..n)", "sum([j mod 3 = 0]*j/3*(u(j) + 1), j = 0..3n)"),
    ],
)
def test_linear_forms(left, right):
    claim = f"claim f for n >= 0: {left} = {right}"
    assert places(outcome_of(f"{claim} + [n = {BOUND}]*u({BOUND})")) == [{"n": BOUND}]
