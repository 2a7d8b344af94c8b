"""What is too large is refused at once, and what is merely large works."""

import gc
import math

import pytest

from corrigenda.bounded import Status, check, compiler
from corrigenda.language.tree import Statement, as_term
from support import statement

PREAMBLE = """
parameter t
let c = (1 - sqrt(1 - 4x))/(2x)
let F(0) = 0
let F(1) = 1
let F(n) = F(n - 1) + F(n - 2)
let squares(0) = 2
let squares(n) = squares(n - 1)^2
let upward(n) = upward(n + 1)
let itself(n) = itself(n)
let runaway(n) = runaway(10^6*n + 2)
let power(0) = c
let power(n) = c*power(n - 1)
"""
DIGITS = "more than 10,000,000 digits"
IN_ALL = "more than 3,000,000,000 digits in all"


def outcome_of(claim):
    return check(statement(f"{PREAMBLE}claim big{claim}"))


@pytest.mark.parametrize(
    ("expression", "reason"),
    [
        ("9^9^9^9", DIGITS),
        ("(1/2)^(10^12)", DIGITS),
        ("factorial(10^12)", DIGITS),
        ("binomial(10^12, 5*10^11)", DIGITS),
        ("binomial(1/2, 10^9)", DIGITS),
        ("(1 + t)^(10^6)", DIGITS),
        ("coeff((2 + x)^(10^12), 3)", DIGITS),
        ("squares(100)", DIGITS),
        ("product(k^k, k = 1..10^6)", IN_ALL),
        ("sum(k, k = 0..10^12)", "more than 10,000,000 terms"),
        ("sum(sum(j*k, j = 0..10^6), k = 0..10^6)", "terms of nested sums"),
        ("sum(factorial(k), k = 1..10^6)", IN_ALL),
        ("coeff(exp(x), 49000)", IN_ALL),
        ("coeff(1/(1 - t*x - x^2), 40000)", IN_ALL),
        ("coeff(c, 10^9)", "more than 50,000 coefficients"),
        ("hankel_det(c, 10^9)", "more than 5,000 rows"),
        ("(riordan(c, x)^(10^30))[1,0]", "more than 64 squarings"),
        ("upward(0)", "no base case within 100,000 calls"),
        ("F(1/2)", "no base case within 5,000 calls"),
        ("runaway(0)", "no base case"),
        ("itself(3)", "itself(3) needs its own value"),
    ],
)
def test_refused(expression, reason):
    outcome = outcome_of(f": {expression} = 1")
    assert outcome.status is Status.ERROR
    assert reason in outcome.detail


def test_a_recurrence_at_twenty_thousand():
    last, following = 0, 1
    for _ in range(20_000):
        last, following = following, last + following
    assert outcome_of(f": F(20000) mod 10^30 = {last % 10**30}").exhaustive


@pytest.mark.parametrize(
    "claim",
    [
        "coeff(power(100), 1) = 101",
        "binomial(-1, 10^12) = 1",
        f"coeff((1 + x)^(10^12), 3) = {math.comb(10**12, 3)}",
        "coeff(c, 5000) = binomial(10000, 5000)/5001",
        "product(k, k = 1..20000) = factorial(20000)",
    ],
)
def test_large_but_possible(claim):
    assert outcome_of(f": {claim}").exhaustive


def test_a_counterexample_keeps_all_its_digits():
    (found,) = outcome_of(": 10^10000 - 1 = 1").counterexamples
    assert found.left == "9" * 10_000


def test_a_default_bound_stops_short_of_numbers_that_are_too_large():
    """2^(2^25) is the first with more than ten million digits."""
    outcome = outcome_of(" for n >= 0: 2^2^n mod 2 = 0")
    assert (outcome.status, outcome.bound) == (Status.HOLDS, 24)
    assert DIGITS in outcome.detail


def test_caches_stay_bounded_over_many_claims(monkeypatch):
    monkeypatch.setattr(compiler, "_SHARED_VALUES", 80_000)
    for i in range(10_000):
        assert check(Statement((), (), (as_term(i) + 1, as_term(i + 1)))).exhaustive
    alive = [each for each in gc.get_objects() if type(each) is compiler.Compiler]
    assert sum(len(each._codes) for each in alive) < 10_000
