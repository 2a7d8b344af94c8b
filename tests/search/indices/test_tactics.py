"""The index tactics prove true claims, prove no false one, and point at late counterexamples."""

from pathlib import Path

import pytest

from corrigenda import bounded, kernel, search
from corrigenda.language import parse_spec
from index_oracle import value
from index_proofs import claim, prover_for, theorem
from mutants import false_mutants, proof_of
from second_opinion import cvc5_says_unsat
from support import CASES


def statements(path):
    return {each.name: each.statement for each in parse_spec(path.read_text("utf-8")).claims}


IDENTITIES = statements(Path(__file__).with_name("identities.txt"))
TRAPS = statements(CASES / "traps.claims")


@pytest.mark.parametrize("name", IDENTITIES)
def test_a_true_claim_is_proved_and_cvc5_agrees(name):
    stated = IDENTITIES[name]
    assert bounded.check(stated, 6).status is bounded.Status.HOLDS
    scripts = {write() for step in theorem(stated).steps() for write in step.obligations}
    assert all(map(cvc5_says_unsat, scripts))


@pytest.mark.parametrize("name", list(IDENTITIES)[::2])
def test_a_false_mutant_is_not_proved(name):
    mutant = next(false_mutants(IDENTITIES[name], name))
    with pytest.raises(kernel.Rejected):
        theorem(mutant.statement)


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("late_floor", 1000),
        ("late_limit", 401),
        ("late_gap", 555),
        ("late_pole", 900),
        ("singular_recurrence", 250),
    ],
)
def test_a_failed_proof_points_at_the_first_counterexample(name, index):
    prover = prover_for(TRAPS[name])
    with pytest.raises(kernel.Rejected):
        prover.prove(*kernel.goals_of(TRAPS[name]))
    assert index in {place["n"] for place in prover.places}


@pytest.mark.parametrize("text", ["[2^n > 10^30]", "[n^2 > 50000]", "floor(2n/(n + 300))"])
def test_a_sign_that_changes_late_is_pointed_at(text):
    stated = claim(f"for n >= 0: {text} = 0")
    with pytest.raises(kernel.Rejected) as failure:
        search.find_proof(stated)
    assert any(value(stated.sides[0], place) for place in failure.value.places)


@pytest.mark.parametrize(("power", "holds"), [("j^n", True), ("j^n*[j != 50]", False)])
def test_a_formula_for_a_whole_triangle(power, holds):
    formula = f"sum((-1)^(k - j)*binomial(k, j)*{power}, j = 0..k)/factorial(k)"
    triangle = "let S[0,0] = 1\nlet S[n,k] = S[n - 1,k - 1] + k*S[n - 1,k]"
    stated = claim(f"for n >= 0, 0 <= k <= n: S[n,k] = {formula}", triangle)
    assert (proof_of(stated) is not None) is holds


def test_a_mismatch_of_nested_sums_is_given_up():
    inner = "sum(binomial(k, j)^3, j = 0..k)"
    left = f"sum(binomial(n, k)*binomial(n + k, k)*{inner}, k = 0..n)"
    with pytest.raises(kernel.Rejected):
        theorem(claim(f"for n >= 0: {left} = sum(binomial(n, k)^2*binomial(n - k, k)^2, k = 0..n)"))


def test_terms_that_do_not_match_are_not_compared_for_ever():
    stated = claim("for n >= 0: sum(0^ceil(k/3), k = 0..n) = sum(1^ceil(k/3), k = 0..n)")
    prover = prover_for(stated)
    with pytest.raises(kernel.Rejected):
        prover.prove(*kernel.goals_of(stated))
    assert max(map(len, prover.places)) <= 2


@pytest.mark.parametrize(
    ("text", "definitions"),
    [
        ("for n >= 0: F(n - 1) = F(n - 1)", ""),
        ("for n >= 0: 0*F(n/2) = 0", ""),
        ("for n >= 0: g(n) = g(n)", "let g(n) = g(n)"),
        ("for n >= 0: g(n) = 0", "let g(n) = 0*g(n + 1)"),
        ("for n >= 0: g(n + 1) = g(n)", "let g(n) = g(n - 1)"),
        ("for n >= 0: g(n) = 1", "let g(0) = 1\nlet g(n) = (n - 70)/(n - 70)*g(n - 1)"),
        ("for n >= 0: g(n) = g(n)", "let g(0) = 1\nlet g(n) = g(n - 2)"),
        ("for n >= 0: g(n) = g(n)", "let g(0) = -70\nlet g(n) = g(n - 1) + 1 + 0/g(n - 1)"),
        ("for n >= 0: T[n,1] = T[n,1]", "let T[n,0] = 1\nlet T[n,k] = T[n,k + 1]"),
        ("for n >= 0: P(n) = P(n)", "let P(0) = x\nlet P(n) = x*P(n - 1)/(n - 70)"),
        ("for n >= 0: 0*sum(1/(k - 70), k = 0..n) = 0", ""),
        ("for n >= 0: sum(a(k)/(k - 70), k = 0..n) = sum(a(k)/(k - 70), k = 0..n) + 0", ""),
        ("for n >= 0: sum(a(-1)/(k - 70) + a(k), k = 0..n) = sum(a(k), k = 0..n)", ""),
        ("for n >= 0: sum([k = 0] + 0/(k - 70), k = 0..n) = 1", ""),
        ("for n >= 0: product(factorial(70 - k), k = 0..n)*0 = 0", ""),
        (": M - M = 0", "let M[i,j] = 1/(i - 70)"),
    ],
)
def test_what_is_undefined_does_not_cancel(text, definitions):
    with pytest.raises(kernel.Rejected):
        theorem(claim(text, definitions))
