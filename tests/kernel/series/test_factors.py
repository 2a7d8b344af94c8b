"""Minors, LDL factors and continued fractions, with zero pivots and forged factors."""

import pytest

from series_proofs import is_proved_by

IDENTITY = "riordan(1, x)"
BALLOT = "riordan(c, c - 1)"


@pytest.mark.parametrize(
    ("matrix", "lower", "pivots", "proved"),
    [
        ("hankel(c)", BALLOT, "1/(1 - x)", True),
        ("diagonal([r, 2, ...])", IDENTITY, "[r, 2, ...]", True),
        ("hankel(c)", "Pascal", "1/(1 - x)", False),
        ("hankel(c)", BALLOT, "1/(1 - x) + x^9", False),
        # In each of these the product is right.
        ("hankel(c)", f"2*{BALLOT}", "1/(4 - 4x)", False),
        ("hankel(c)", "riordan(c, 1 - c)", "1/(1 - x)", False),
        ("hankel(1/(1 - x))", "Pascal", "1", False),
        ("diagonal([1, 0, 1, ...])", IDENTITY, "[1, 0, 1, ...]", False),
        ("diagonal(a)", IDENTITY, "gf(a)", False),
        (
            "transpose(riordan(1 + x, x))*riordan(1 + x, x)",
            "transpose(riordan(1 + x, x))",
            "1/(1 - x)",
            False,
        ),
    ],
)
def test_ldl_factors(matrix, lower, pivots, proved):
    text = f": ldl_lower({matrix}) = {lower}"
    assert is_proved_by(text, "ldl_factors", matrix=matrix, lower=lower, pivots=pivots) == proved


BAND = "let T[i,j] = 2*[i = j] + [abs(i - j) = 1]{}; for m >= 0: det(T, m) = {}"
CONTINUANT = {"rows": IDENTITY, "columns": IDENTITY, "start": 1}
CONTINUANT |= {"diagonal": "2", "above": "1", "below": "1"}


@pytest.mark.parametrize(
    ("text", "changes", "proved"),
    [
        (BAND.format("", "m + 1"), {}, True),
        (BAND.format(" - 2*[i + j = 0]", "1 - m"), {}, True),
        (BAND.format("", "m + 2"), {}, False),
        (BAND.format("", "m + 1 + [m = 70]"), {}, False),
        (BAND.format(" + [i = 0]*[j = 70]", "m + 1"), {}, False),
        (BAND.format(" + [i = 70]*[j = 0]", "m + 1"), {}, False),
        (BAND.format("", "2^m"), {"above": "0"}, False),
        (BAND.format("", "m + 1").replace("m >= 0", "m >= -1"), {}, False),
        (
            "for m >= 0: det(diagonal([1, 2, ...]), m) = 1",
            {"rows": "diagonal([1, 1/2, ...])", "diagonal": "1", "above": "0", "below": "0"},
            False,
        ),
    ],
)
def test_continuant(text, changes, proved):
    assert is_proved_by(text, "continuant", **CONTINUANT | changes) == proved


HEILERMANN = {"first": "1", "linear": "[1, 2, ...]", "quadratic": "[1, ...]", "pivot": "1"}
FINITE = {"linear": "[1, ...]", "quadratic": "[0, ...]", "pivot": "[m = 0]"}


@pytest.mark.parametrize(
    ("matrix", "value", "changes", "proved"),
    [
        ("hankel(c)", "1", {}, True),
        ("hankel(3*c)", "3^m", {"first": "3", "pivot": "3"}, True),
        ("hankel(1/(1 - x))", "[m <= 1]", FINITE, True),
        ("hankel(c + x^70)", "1", {}, False),
        ("hankel(c)", "2", {}, False),
        ("hankel(c)", "2^m", {"pivot": "2"}, False),
        ("hankel(c)", "[m <= 1]", {"pivot": "[m = 0]"}, False),
        ("hankel(x*c)", "[m = 0]", {"first": "0", "pivot": "0"}, False),
        ("diagonal(c)", "1", {}, False),
    ],
)
def test_heilermann(matrix, value, changes, proved):
    text = f"for m >= 0: det({matrix}, m) = {value}"
    assert is_proved_by(text, "heilermann", **HEILERMANN | changes) == proved


GROWING = "let f(n) = factorial(n); let p(n) = 2n + 1; let q(n) = (n + 1)^2;: "
HALVED = "let f(n) = factorial(n); let p(n) = {};: gf(f) = sfraction(p)"
LAGUERRE = "exp_riordan(1/(1 - x), x/(1 - x))"


@pytest.mark.parametrize(
    ("text", "table", "proved"),
    [
        (GROWING + "gf(f) = jfraction(p, q)", LAGUERRE, True),
        (": jfraction([1, 2, ...], [1, ...]) = c", BALLOT, True),
        (HALVED.format("floor(n/2) + 1"), LAGUERRE, True),
        (GROWING + "gf(f) = jfraction(q, p)", LAGUERRE, False),
        (": c = jfraction([1, ...], [1, ...])", BALLOT, False),
        (HALVED.format("n + 1"), LAGUERRE, False),
        (": 2*c = jfraction([1, 2, ...], [1, ...])", f"2*{BALLOT}", False),
        (": c^2 = jfraction([1, 2, ...], [1, ...])", BALLOT, False),
        (": c = c", BALLOT, False),
    ],
)
def test_stieltjes(text, table, proved):
    assert is_proved_by(text, "stieltjes", table=table) == proved


@pytest.mark.parametrize(
    ("text", "rows", "proved"),
    [
        ("for n >= 0: hankel_det(Pascal*a, n) = hankel_det(a, n)", "Pascal", True),
        ("for n >= 0: hankel_det(gf(a)(-x), n) = hankel_det(a, n)", "riordan(1, -x)", True),
        ("for n >= 0: hankel_det(gf(a)(2x), n) = hankel_det(a, n)", "riordan(1, 2x)", False),
        ("for n >= 0: hankel_det(4*gf(a), n) = hankel_det(a, n)", "riordan(2, x)", False),
        ("for n >= 0: hankel_det(b, n) = hankel_det(a, n)", IDENTITY, False),
        ("for n >= 0: hankel_det(a, n + 1) = hankel_det(a, n)", IDENTITY, False),
        ("for n >= -2: hankel_det(a, n) = hankel_det(a, n)", IDENTITY, False),
        (
            "let Up = transpose(riordan(x, x)); let D = diagonal(a);"
            "for n >= 0: det(Up*D*transpose(Up), n) = det(D, n)",
            "transpose(riordan(x, x))",
            False,
        ),
    ],
)
def test_same_minors(text, rows, proved):
    assert is_proved_by(text, "same_minors", rows=rows) == proved
