"""Lemmas inside terms, recursive definitions, shared recurrences and powers of a matrix."""

import pytest

from series_proofs import is_proved_by

HALVES = {"variables": ["m"], "left": "abs(m)", "right": "m"}


def use(old, at, variables=("k",), **more):
    return {"uses": [{"variables": list(variables), "old": old, "at": [at], **more}]}


@pytest.mark.parametrize(
    ("sides", "uses", "proved"),
    [
        ("sum(abs(k)*a(k), k = 0..n) = sum(k*a(k), k = 0..n)", use("abs(k)", "k"), True),
        ("[n >= 2]*abs(n - 2) = [n >= 2]*(n - 2)", use("abs(n - 2)", "n - 2", "n"), True),
        ("3*abs(n) = 3n", use("3*abs(n)", "n", "n", times="3"), True),
        ("sum(abs(k)*e(k), k = -n..n) = sum(k*e(k), k = -n..n)", use("abs(k)", "k"), False),
        # The inner n is not the one that the range is about.
        ("sum(abs(n), n = -1..0) = -1", use("abs(n)", "n", "n"), False),
        ("abs(n - 2) = n - 2", use("abs(n - 2)", "n - 2", "n"), False),
        ("abs(n + 1) = n", use("abs(n + 1)", "n", "n"), False),
        ("abs(n) = 2n", use("abs(n)", "n", "n", times="2"), False),
        ("abs(n) = n", use("abs(n)", "k", "nk"), False),
    ],
)
def test_lemma_inside(sides, uses, proved):
    assert is_proved_by(f"for n >= 0: {sides}", "lemma_inside", **HALVES, **uses) == proved


def test_a_lemma_is_proved_and_used_at_integers_only():
    lemma = {"variables": ["m"], "left": "floor(m)", "right": "m"}
    text = "for n >= 0: floor(n/2) = n/2"
    assert not is_proved_by(text, "lemma_inside", **lemma, **use("floor(n/2)", "n/2", "n"))
    false = {**HALVES, "right": "0"}
    assert not is_proved_by(
        "for n >= 0: abs(n) = 0", "lemma_inside", **false, **use("abs(n)", "n", "n")
    )


TRIANGLE = "let T[0,k] = [k = 0]; let T[n,k] = T[n - 1,k - 1] + T[{}];: T = {}"
CONVOLUTION = "let G(0) = 1; let G(n) = sum(G(k)*G(n - 1 - k), k = 0..n - 1); for n >= 0: G(n) = "


@pytest.mark.parametrize(
    ("text", "proved"),
    [
        ("for n >= 0: F(n) = coeff(x/(1 - x - x^2), n)", True),
        (CONVOLUTION + "coeff(c, n)", True),
        (TRIANGLE.format("n - 1,k", "Pascal"), True),
        ("let P(0) = 1 + 0*x; let P(n) = (1 + x)*P(n - 1); for n >= 0: P(n) = (1 + x)^n", True),
        ("for n >= 0: F(n) = coeff(1/(1 - x - x^2), n)", False),
        ("for n >= -1: F(n) = coeff(x/(1 - x - x^2), n)", False),
        ("for n >= 0: F(n + 1) = coeff(x/(1 - x - x^2), n)", False),
        (CONVOLUTION + "coeff(c + x^70, n)", False),
        # Each of these meets its equation, but the definition never comes to an end.
        ("let G(n) = G(n); for n >= 0: G(n) = 1", False),
        ("let G(0) = 1; let G(n) = G(n + 1); for n >= 0: G(n) = 1", False),
        ("let G(n) = G(n - 1); for n >= 0: G(n) = 1", False),
        ("let G(0) = 1; let G(n) = G(n/2); for n >= 0: G(n) = 1", False),
        ("let G(0) = 1; let G(n) = sum(G(n - 1), n = 2..2); for n >= 0: G(n) = 1", False),
        ("let T[n,k] = T[n,k];: T = Pascal", False),
        (TRIANGLE.format("n - 1,k + 1", "Pascal"), False),
    ],
)
def test_recursion(text, proved):
    assert is_proved_by(text, "recursion") == proved


def recurrence(start, lead, *steps, order="n"):
    listed = [
        {"back": dict(zip(order, back, strict=True)), "times": times} for *back, times in steps
    ]
    return {"order": list(order), "start": start, "lead": lead, "steps": listed}


CATALAN = "for n >= 0: binomial(2n, n)/(n + 1) = coeff(c, n)"
BINOMIALS = "for n >= 0, k >= 0: binomial(n, k) = Pascal[n,k]"


@pytest.mark.parametrize(
    ("text", "arguments", "proved"),
    [
        (CATALAN, recurrence(1, "n + 1", (1, "4n - 2")), True),
        ("for n >= 0: 2^n = coeff(1/(1 - 2x), n)", recurrence(1, "1", (1, "2")), True),
        (BINOMIALS, recurrence(1, "1", (1, 0, "1"), (1, 1, "1"), order="nk"), True),
        (CATALAN, recurrence(1, "n + 1", (1, "4n")), False),
        ("for n >= 0: 2^n = 2^(n + 1)", recurrence(1, "1", (1, "2")), False),
        ("for n >= 0: 1 = 2", recurrence(0, "1", (1, "1")), False),
        ("for n >= 0: 1 = 2", recurrence(0, "1", (0, "1")), False),
        ("for n >= 0: 1 = 2", recurrence(0, "1", (-1, "1")), False),
        ("for n >= 0: 1 = 2", recurrence(0, "0"), False),
        ("for n >= 0: [n = 250] = 0", recurrence(0, "n - 250"), False),
        ("for n >= -1: [n < 0] = 0", recurrence(0, "1"), False),
        ("for n >= 0, k >= 0: 1 = 2", recurrence(0, "1", (0, -1, "1"), order="nk"), False),
        ("for n >= 0, k >= 0: [k > 0] = 0", recurrence(0, "1"), False),
    ],
)
def test_shared_recurrence(text, arguments, proved):
    assert is_proved_by(text, "shared_recurrence", **arguments) == proved


POWER = "riordan(1/(1 - m*x), x/(1 - m*x))"


@pytest.mark.parametrize(
    ("old", "power", "other", "proved"),
    [
        ("Pascal^m", POWER, POWER, True),
        ("Pascal^(-m)", POWER, "riordan(1/(1 + m*x), x/(1 + m*x))", True),
        ("Pascal^m", "Pascal", "Pascal", False),
        ("Pascal^m", f"2*{POWER}", f"2*{POWER}", False),
        ("Pascal^(m/2)", POWER, "riordan(1/(1 - m/2*x), x/(1 - m/2*x))", False),
        ("riordan(m, x)^m", "riordan(1, x)", "riordan(1, x)", False),
    ],
)
def test_matrix_powers(old, power, other, proved):
    text = f"for m >= 0: {old} = {other}"
    assert is_proved_by(text, "matrix_powers", old=old, variable="m", power=power) == proved
