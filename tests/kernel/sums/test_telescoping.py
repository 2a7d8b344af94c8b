"""The rules for sums. A forged step must be refused, or leave a goal that is false."""

import pytest

from corrigenda.kernel import Rejected
from sum_proofs import false_goals, proves, reduction

LIMITS, POINTWISE, BOUNDARY = range(3)
PASCAL = "sum(binomial(n, k), k = 0..n) - 2*sum(binomial(n - 1, k), k = 0..n - 1)"
SQUARES = "for n >= 0: sum(2k + 1, k = 0..n) = (n + 1)^2"


def step(certificate, term="1", low="0", high="n", below=0, above=0, index="k"):
    return {"index": index, "certificate": certificate, "term": term} | {
        "low": low,
        "high": high,
        "below": below,
        "above": above,
    }


@pytest.mark.parametrize(
    ("text", "arguments"),
    [
        (SQUARES, step("k^2")),
        (SQUARES, step("j^2 + 7", low="1", below=1, index="j")),
        ("for n >= -1: sum(2k + 1, k = 0..n) = (n + 1)^2", step("k^2")),
        ("for n >= 0: sum(2n + 1, n = 0..n) = (n + 1)^2", step("k^2")),
        (f"for n >= 1: {PASCAL} = 0", step("-k/n", "binomial(n, k)", high="n - 1", above=1)),
        ("for n >= 0: sum(t^k, k = 0..n) = (t^(n + 1) - 1)/(t - 1)", step("1/(t - 1)", "t^k")),
        ("for n >= 0: sum(1, k = -1/2..n/2) = floor(n/2) + 1", step("k", high="floor(n/2)")),
        ("for n >= 0: sum(k, k = n..n + 1) = 2n + 1", step("0", low="n", high="n - 1", above=2)),
    ],
)
def test_a_right_certificate(text, arguments):
    assert false_goals(text, "telescope", arguments) == []
    assert proves(text, "telescope", arguments)


FORGED = {
    "wrong certificate": (
        "for n >= 0: sum(2k, k = 0..n) = (n + 1)^2",
        step("k^2"),
        POINTWISE,
    ),
    "pole inside the range": (
        "for n >= 6: sum(1/((k - 3)*(k - 4)), k = 0..n) = -1/4 - 1/(n - 3)",
        step("-1/(k - 4)"),
        POINTWISE,
    ),
    "removable pole": (SQUARES, step("k^2*(k - 5)/(k - 5)", high="n - 1", above=1), POINTWISE),
    "ratio formula fails at the top": (
        f"for n >= 1: {PASCAL} = 0",
        step("-k/(n - k)", "binomial(n - 1, k)", high="n - 1", above=1),
        POINTWISE,
    ),
    "ratio formula fails at a negative top": (
        "for n >= 0: sum(binomial(k - 2, k - 2), k = 0..n) = n + 1",
        step("k"),
        POINTWISE,
    ),
    "boundary term left out": (
        "for n >= 1: sum((-1)^k*binomial(2n, k), k = 0..n) = 0",
        step("-k/(2n)", "(-1)^k*binomial(2n, k)"),
        BOUNDARY,
    ),
    "last term left out": (
        "for n >= 0: sum(2k + 1, k = 0..n) = n^2",
        step("k^2", high="n - 1"),
        LIMITS,
    ),
    "first term left out": (
        "for n >= 0: sum(2k + 1, k = 0..n) = (n + 1)^2 - 1",
        step("k^2", low="1"),
        LIMITS,
    ),
    "term added": ("for n >= 0: sum(2k + 1, k = 1..n) = (n + 1)^2", step("k^2"), LIMITS),
    "reversed range": ("for n >= -3: sum(2k + 1, k = 0..n) = (n + 1)^2", step("k^2"), LIMITS),
    "undefined limit": (
        "for n >= 0: sum(2k + 1, k = 0..n + 0/(n - 7)) = (n + 1)^2",
        step("k^2"),
        LIMITS,
    ),
    "undefined multiplier": (
        "for n >= 0: (1/(n - 7))*sum(k, k = 1..0) = 0",
        step("0", low="1", high="0"),
        BOUNDARY,
    ),
    "undefined term outside the core": (
        "for n >= 0: sum(0/k, k = 0..n) = 0",
        step("0", low="1", below=1),
        BOUNDARY,
    ),
}


@pytest.mark.parametrize(("text", "arguments", "fault"), FORGED.values(), ids=FORGED)
def test_a_forged_certificate_leaves_a_false_goal(text, arguments, fault):
    assert fault in false_goals(text, "telescope", arguments)
    with pytest.raises(Rejected):
        proves(text, "telescope", arguments)


def test_the_explanation_gives_the_certificate_and_the_identity():
    arguments = step("-k/n", "binomial(n, k)", high="n - 1", above=1)
    first, second, _ = reduction(f"for n >= 1: {PASCAL} = 0", "telescope", arguments).explanation
    assert "`G(k) = R*binomial(n, k)`, with the certificate `R = -k/n`" in first
    assert "`binomial(n, k) - 2*binomial(n - 1, k) = G(k + 1) - G(k)`" in second


def test_the_explanation_avoids_the_claims_own_names():
    text = "for G >= 0: sum(2k + 1, k = 0..G) = (G + 1)^2"
    assert "`G1(k) = " in reduction(text, "telescope", step("k^2", high="G")).explanation[0]


ODD = {"sum": "sum(2k + 1, k = 0..n)"}
HALVES = "for n >= -2: sum(k, k = -3/2..n/2) = [n >= 0]*binomial(floor(n/2) + 1, 2) - 1"
NESTED = "for n >= 0: sum(sum(1, k = 0..n), n = 0..n) + sum(1, k = 0..n) = (n + 1)(n + 4)/2"


@pytest.mark.parametrize(
    ("text", "rule", "arguments"),
    [
        (SQUARES, "rewrite_summand", {**ODD, "index": "j", "summand": "(j + 1)^2 - j^2"}),
        (SQUARES, "rewrite_summand", {**ODD, "index": "k", "summand": "2*abs(k) + 1"}),
        (NESTED, "rewrite_summand", {"sum": "sum(1, k = 0..n)", "index": "k", "summand": "k^0"}),
        (SQUARES, "cut_sum", {**ODD, "at": "floor(n/2)"}),
        (SQUARES, "cut_sum", {**ODD, "at": "-1"}),
        (SQUARES, "cut_sum", {**ODD, "at": "n"}),
        (SQUARES, "dissect_sum", {**ODD, "modulus": 3}),
        (HALVES, "dissect_sum", {"sum": "sum(k, k = -3/2..n/2)", "modulus": 2}),
    ],
)
def test_regrouping_keeps_a_true_claim_true(text, rule, arguments):
    assert false_goals(text, rule, arguments) == []
    assert proves(text, rule, arguments)


@pytest.mark.parametrize(
    ("text", "rule", "arguments"),
    [
        (SQUARES, "rewrite_summand", {**ODD, "index": "k", "summand": "n + 1"}),
        (SQUARES, "rewrite_summand", {**ODD, "index": "k", "summand": "(2k + 1)*k/k"}),
        (SQUARES, "cut_sum", {**ODD, "at": "n + 1"}),
        (SQUARES, "cut_sum", {**ODD, "at": "-2"}),
        ("for n >= 0: sum(2k + 1, k = 0..n) = n^2", "dissect_sum", {**ODD, "modulus": 2}),
        (
            "for n >= 0: sum(0/(k - 3), k = 0..n) = 0",
            "dissect_sum",
            {"sum": "sum(0/(k - 3), k = 0..n)", "modulus": 2},
        ),
    ],
)
def test_a_forged_regrouping_leaves_a_false_goal(text, rule, arguments):
    assert 0 in false_goals(text, rule, arguments)


@pytest.mark.parametrize(
    ("text", "rule", "arguments", "reason"),
    [
        (SQUARES, "telescope", step("n^2", index="n"), "already a variable"),
        (SQUARES, "telescope", step("k^2", high="n/2"), "not plainly an integer"),
        (SQUARES, "telescope", step("k^2", high="floor(1/n)"), "not plainly an integer"),
        (SQUARES, "telescope", step("k^2", high="k"), "cannot be read"),
        (SQUARES, "telescope", step("k^2", above=-1), "must be from"),
        (SQUARES, "telescope", step("x"), "cannot be read"),
        ("for n >= 0: sum(k, k = 0..n)^2 = 0", "telescope", step("0"), "linear combination"),
        ("for n >= 0: product(k, k = 0..n) = 0", "telescope", step("0"), "linear combination"),
        (SQUARES, "rewrite_summand", {**ODD, "index": "n", "summand": "2n + 1"}, "already"),
        (SQUARES, "cut_sum", {**ODD, "at": "1/2"}, "not plainly an integer"),
        (SQUARES, "cut_sum", {"sum": "n", "at": "0"}, "not a sum"),
        (SQUARES, "cut_sum", {"sum": "sum(k, k = 0..n)", "at": "0"}, "does not occur"),
        (SQUARES, "dissect_sum", {**ODD, "modulus": 0}, "must be from"),
        (
            "for n >= 0: sum(k, k = 0..1/n) = 0",
            "rewrite_summand",
            {"sum": "sum(k, k = 0..1/n)", "index": "k", "summand": "0"},
            "not plainly defined",
        ),
    ],
)
def test_a_malformed_step_is_refused(text, rule, arguments, reason):
    with pytest.raises(Rejected, match=reason):
        reduction(text, rule, arguments)
