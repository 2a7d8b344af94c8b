"""The search proves what papers on Riordan arrays state, and says where a false claim fails."""

from pathlib import Path

import pytest

from corrigenda import kernel, search
from corrigenda.language import parse_spec
from mutants import false_mutants, gets_proved
from series_proofs import claim

SPEC = parse_spec((Path(__file__).parent / "identities.txt").read_text(encoding="utf-8"))
STATEMENTS = {each.name: each.statement for each in SPEC.claims}
GENERAL = "let g = 1 + x*gf(a); let f = x + x^2*gf(b); let R = riordan(g, f);"


def failure_of(text):
    with pytest.raises(kernel.Rejected) as raised:
        search.find_proof(claim(text))
    return raised.value


@pytest.mark.parametrize("name", STATEMENTS)
def test_a_true_claim_is_proved(name):
    assert kernel.verify(STATEMENTS[name], search.find_proof(STATEMENTS[name])).derivations


@pytest.mark.parametrize("name", ["schroeder_fraction", "catalan_factor", "invert_keeps_minors"])
def test_a_false_neighbour_is_not(name):
    proof = search.find_proof(STATEMENTS[name])
    mutants = list(false_mutants(STATEMENTS[name], name))
    assert mutants
    assert [str(mutant) for mutant in mutants if gets_proved(mutant, proof)] == []


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (": c = 1 + x*c^2 + x^700", {"coefficient": 700}),
        (": riordan(c, x*c) = riordan(c, x*c + x^90)", {"row": 90, "column": 1}),
        ("for n >= 0: (Pascal*F)(n) = F(2n) + [n = 81]", {"n": 81}),
        ("for n >= 0: hankel_det(c + x^600, n) = 1", {"n": 300}),
        ("for n >= 1: det(hankel(c + x^600), 2n - 1) = 1", {"n": 151}),
    ],
)
def test_a_late_failure_is_pointed_at(text, place):
    assert place in failure_of(text).places


def test_a_certain_difference_ends_the_search():
    failure = failure_of("let T[n,k] = Pascal[n,k] + [n = 81]*[k = 2];: T = Pascal")
    assert failure.reason.endswith("first at row 81, column 2")
    assert {tuple(place) for place in failure.places} == {("row", "column")}


@pytest.mark.parametrize(
    ("text", "theorem"),
    [
        (": R*R = riordan(g*g(f), f(f))", "the Riordan group law"),
        ("for n >= 0, k >= 0: riordan(g*g(f), f(f))[n,k] = (R*R)[n,k]", "the Riordan group law"),
        (": R*gf(e) = g*gf(e)(f)", "the fundamental theorem of Riordan arrays"),
        (
            "let h = reversion(f);: R^-1 = riordan(1/g(h), h)",
            "the formula for the inverse of a Riordan array",
        ),
        (
            "for n >= 0: hankel_det(jfraction(a, b), n) = product(b(k)^(n - k), k = 0..n - 1)",
            "Heilermann's formula",
        ),
    ],
)
def test_a_trusted_theorem_does_not_prove_itself(text, theorem):
    assert failure_of(GENERAL + text).reason == f"restates {theorem}, which the kernel trusts"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            "for n >= 0: hankel_det(c(x^3), 3n) = (-1)^n",
            "no pattern was found in the leading minors",
        ),
        ("let h(n) = 1/(n + 1);: ldl_lower(hankel(h)) = ldl_lower(hankel(h))", "`1/(n + 1)`"),
        (": ldl_lower(hankel(x*c)) = Pascal", "the leading minor of size 1 is 0"),
    ],
)
def test_a_claim_out_of_reach_gets_a_reason(text, reason):
    assert reason in failure_of(text).reason
