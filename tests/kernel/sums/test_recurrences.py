"""The rules for recurrences. A forged step must be refused, or leave a goal that is false."""

import pytest

from corrigenda.kernel import Rejected
from sum_proofs import false_goals, proves, reduction

ROW_SUM = "for n >= 0: sum(binomial(n, k), k = 0..n) = 2^n"
CATALAN = "(n + 1)*coeff(c, n) - (4n - 2)*coeff(c, n - 1) = 0"
INITIAL, RANGE, LEAD, RELATION = range(4)


def recurrence(coefficients, where=("n >= 1",), start="0", variable="n"):
    return "recurrence", {
        "variable": variable,
        "coefficients": coefficients,
        "start": start,
        "where": list(where),
    }


def slices(start, count):
    return "slices", {"variable": "n", "start": start, "count": count}


def substitution(left, right, conditions, *points):
    lemma = {"variables": ["n"], "conditions": conditions, "left": left, "right": right}
    uses = [{"lemma": 0, "at": {"n": point}} for point in points]
    return "substitution", {"lemmas": [lemma], "uses": uses}


def fibonacci(*points):
    return substitution("F(n) - F(n - 1) - F(n - 2)", "0", ["n >= 2"], *points)


def coefficients(*initial):
    return "coefficient_recurrence", {"initial": list(initial)}


@pytest.mark.parametrize(
    ("text", "step"),
    [
        (ROW_SUM, recurrence(["1", "-2"])),
        (ROW_SUM, recurrence(["n - 5", "10 - 2n"], ["n >= 1", "n != 5"])),
        (ROW_SUM, recurrence(["1", "0", "-4"], ["n >= 2"])),
        (
            "for m >= 0, n >= m: sum(binomial(k, m), k = m..n) = binomial(n + 1, m + 1)",
            recurrence(["1", "-1"], ["n >= m + 1"], start="m"),
        ),
        ("for 2 <= n <= 3: (n - 2)(n - 3) = 0", slices("2", 2)),
        ("for m >= 0, m <= n <= m + 1: binomial(n - m, 2) = 0", slices("m", 2)),
        ("for n >= 0, n < 0: 1 = 2", slices("0", 0)),
        ("for n >= 0: F(n + 3) = 2*F(n + 1) + F(n)", fibonacci("n + 2", "n + 3")),
        (
            "for n >= 0: sum(j, j = 0..2n) = n(2n + 1)",
            substitution("2*sum(k, k = 0..n)", "n(n + 1)", ["n >= 0"], "2n"),
        ),
        (f"for n >= 1: {CATALAN}", coefficients("1")),
        ("for n >= 2: coeff(x/(1 - x), n) - coeff(x/(1 - x), n - 1) = 0", coefficients("0", "1")),
        ("for n >= 1: n^2*coeff(exp(x), n) - n*coeff(exp(x), n - 1) = 0", coefficients()),
    ],
)
def test_a_right_step(text, step):
    assert false_goals(text, *step) == []
    assert proves(text, *step)


FORGED = {
    "wrong initial value": ("for n >= 0: 2^n = 0", recurrence(["1", "-2"]), [INITIAL]),
    "too few initial values": ("for n >= 0: n = 0", recurrence(["1", "-2", "1"]), [RANGE]),
    "wrong recurrence": ("for n >= 0: n = 0", recurrence(["1", "-1"]), [RELATION]),
    "integer root of the leading coefficient": (
        "for n >= 0: binomial(n, 7) = 0",
        recurrence(["n - 7", "-n"]),
        [LEAD],
    ),
    "the root is set aside, and false there": (
        "for n >= 0: binomial(n, 7) = 0",
        recurrence(["n - 7", "-n"], ["n >= 1", "n != 7"]),
        [1],
    ),
    "root that moves with another variable": (
        "for m >= 1, n >= 0: binomial(n, m) = 0",
        recurrence(["n - m", "-n"]),
        [LEAD],
    ),
    "no leading coefficient": ("for n >= 0: n = 0", recurrence(["0"]), [LEAD]),
    "step into a gap of the range": (
        "for n >= 0, n != 4: [n >= 4]*(n - 3) = 0",
        recurrence(["1", "-2", "1"], ["n >= 5"]),
        [RANGE],
    ),
    "start is not a lower bound": (ROW_SUM, recurrence(["1", "-2"], start="5"), [RANGE]),
    "a value is left out": ("for 2 <= n <= 4: (n - 2)(n - 3) = 0", slices("2", 2), [0]),
    "the first value is left out": ("for 1 <= n <= 3: (n - 2)(n - 3) = 0", slices("2", 2), [0]),
    "a false slice": ("for 2 <= n <= 3: n = 2", slices("2", 2), [2]),
    "the range is not empty": ("for n >= 0: 1 = 2", slices("0", 0), [0]),
    "false lemma": (
        "for n >= 0: F(n) = n",
        substitution("F(n)", "n", ["n >= 0"], "n"),
        [0],
    ),
    "lemma used outside its range": (
        "for n >= -3: sum(1, k = 1..n) = n",
        substitution("sum(1, k = 1..n)", "n", ["n >= 0"], "n"),
        [1],
    ),
    "lemma solved by dividing by 0": (
        "for n >= 0: sum([k = 5], k = n..n) = 0",
        substitution("(n - 5)*sum([k = 5], k = n..n)", "0", ["n >= 0"], "n"),
        [2],
    ),
    "lemma put under a binder": (
        "for n >= 0: sum(sum(1, k = 1..n), n = -3..0) = sum(n, n = -3..0)",
        substitution("sum(1, k = 1..n)", "n", ["n >= 0"], "n"),
        [2],
    ),
    "bound variable taken for a free one": (
        "for n >= 0: sum(n, n = 0..n) = n(n + 1)",
        substitution("sum(n, k = 0..n)", "n(n + 1)", ["n >= 0"], "n"),
        [2],
    ),
    "recurrence starts too early": (f"for n >= 0: {CATALAN}", coefficients("1"), [0]),
    "polynomial part left out": (f"for n >= 1: {CATALAN}", coefficients(), [1]),
    "wrong recurrence of coefficients": (
        "for n >= 1: coeff(c, n) - coeff(c, n - 1) = 0",
        coefficients("1"),
        [1],
    ),
    "coefficient below a pole": (
        "for n >= 0: coeff(1/x, n - 1) = 0",
        coefficients("1"),
        [0],
    ),
}


@pytest.mark.parametrize(("text", "step", "faults"), FORGED.values(), ids=FORGED)
def test_a_forged_step_leaves_a_false_goal(text, step, faults):
    assert set(faults) <= set(false_goals(text, *step))
    with pytest.raises(Rejected):
        proves(text, *step)


@pytest.mark.parametrize(
    ("text", "step", "reason"),
    [
        (ROW_SUM, recurrence([]), "needs coefficients"),
        (ROW_SUM, recurrence(["1"], variable="k"), "not a variable"),
        (ROW_SUM, recurrence(["1", "-2"], start="n"), "cannot be read"),
        ("for n >= 0: x^n = 0", recurrence(["1"]), "between numbers"),
        (ROW_SUM, slices("n", 1), "cannot be read"),
        (ROW_SUM, slices("1/2", 1), "not plainly an integer"),
        (ROW_SUM, slices("0", -1), "must be from"),
        ("for n >= 4: F(n) = 0", fibonacci("n/2"), "plain"),
        ("for n >= 4: F(n) = 0", substitution("F(n)^2", "0", [], "n"), "linear combination"),
        ("for n >= 0: coeff(c, n) = 1", coefficients(), "0 on the right"),
        ("for n >= 0, m >= 0: m*coeff(c, n) = 0", coefficients(), "one variable"),
        ("for n >= 0: coeff(c, n + 1) = 0", coefficients(), "not an earlier coefficient"),
        ("for n >= 0: coeff(c, 2n) = 0", coefficients(), "not an earlier coefficient"),
        ("for n >= 0: coeff(c, n - 1/2) = 0", coefficients(), "not an earlier coefficient"),
        ("for n >= 0: coeff(x^n, n) = 0", coefficients(), "fixed series"),
        ("for n >= 0: 2^n*coeff(c, n) = 0", coefficients(), "not a polynomial"),
        ("for n >= 0: n^-1*coeff(c, n) = 0", coefficients(), "not a polynomial"),
    ],
)
def test_a_malformed_step_is_refused(text, step, reason):
    with pytest.raises(Rejected, match=reason):
        reduction(text, *step)


def test_the_explanation_gives_the_recurrence():
    _, stated = reduction(ROW_SUM, *recurrence(["1", "0", "-4"], ["n >= 2"])).explanation
    assert "`d(n) - 4*d(n - 2) = 0` when `n >= 2`" in stated
