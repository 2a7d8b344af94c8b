"""The search for sums, with no bounded check to shield it."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import sympy

from corrigenda import bounded, kernel, search
from corrigenda.language import scope_of
from corrigenda.search import sums
from corrigenda.search.prover import Abandoned, Prover
from corrigenda.search.sums import effort, products
from corrigenda.search.tactics import TACTICS
from sum_proofs import claim

LINES = Path(__file__).with_name("identities.txt").read_text(encoding="utf-8").splitlines()
IDENTITIES = [line for line in LINES if line.startswith("for")]
CHOICE = re.compile(r"\{(.*?)\|(.*?)\}")
DOUBLE_FACTORIAL = "for n >= 0: product(2k - 1, k = 1..n) = factorial(2n)/(2^n*factorial(n))"


def proof_by(tactic, text):
    stated = claim(text)
    prover = Prover(scope_of(*stated.conditions, *stated.sides), TACTICS)
    return [prover.first_of(goal, [tactic]) for goal in kernel.goals_of(stated)]


def by(tactic, text):
    return kernel.verify(claim(text), proof_by(tactic, text))


@pytest.mark.parametrize("line", IDENTITIES)
def test_a_true_claim_is_proved_and_its_false_neighbour_is_not(line):
    true, false = CHOICE.sub(r"\1", line), CHOICE.sub(r"\2", line)
    tactic = sums.by_products if "product" in line else sums.by_recurrence
    assert bounded.check(claim(true), 6).status is bounded.Status.HOLDS
    proof = proof_by(tactic, true)
    kernel.verify(claim(true), proof)
    with pytest.raises(kernel.Rejected):
        kernel.verify(claim(false), proof)
    with pytest.raises((kernel.Rejected, Abandoned)):
        by(tactic, false)


def test_a_failure_points_at_the_root_of_the_leading_coefficient():
    with pytest.raises(kernel.Rejected) as failure:
        search.find_proof(claim("for n >= 0: sum(2^k, k = 1..n) + 2 = 2^(n + 1) + binomial(n, 45)"))
    assert {"n": 45} in failure.value.places


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("for n >= 0: sum((-1)^(n - k)*binomial(n, k)*k^n, k = 0..n) = factorial(n)", "hypergeo"),
        ("for n >= 0: sum(binomial(n^2, k), k = 0..n^2) = 2^(n^2)", "not linear"),
        ("for n >= 1: product(F(k + 1)/F(k), k = 1..n) = F(n + 1)", "not rational"),
    ],
)
def test_a_claim_outside_the_method_gets_a_reason(text, reason):
    with pytest.raises(kernel.Rejected, match=reason):
        by(sums.by_recurrence, text)


def test_the_work_is_limited_for_each_statement(monkeypatch):
    text = "for n >= 0: sum(binomial(n, k)^2, k = 0..n) = binomial(2n, n)"
    monkeypatch.setattr(effort, "MAX_EFFORT", 20_000)
    assert all(by(sums.by_recurrence, text) for _ in range(8))
    monkeypatch.setattr(effort, "MAX_EFFORT", 500)
    with pytest.raises(kernel.Rejected, match="too much work"):
        by(sums.by_recurrence, text)


@pytest.mark.parametrize(
    "text",
    [
        DOUBLE_FACTORIAL,
        "for n >= 0: sum(binomial(n, k)*product(s + j, j = 0..k - 1)"
        "*product(t + j, j = 0..n - k - 1), k = 0..n) = product(s + t + j, j = 0..n - 1)",
    ],
)
def test_sympy_finds_the_closed_form_of_a_product(text):
    assert by(sums.by_products, text).derivations


def test_a_wrong_closed_form_from_sympy_proves_nothing(monkeypatch):
    monkeypatch.setattr(sympy, "product", lambda *_: sympy.Integer(1))
    monkeypatch.setattr(products, "_closed", products._closed.__wrapped__)
    with pytest.raises(kernel.Rejected):
        by(sums.by_products, "for n >= 0: product(2k - 1, k = 1..n) = 1")


@pytest.mark.parametrize(
    ("text", "imported"),
    [(DOUBLE_FACTORIAL, True), ("for n >= 0: sum(k*2^k, k = 0..n) = (n - 1)*2^(n + 1) + 2", False)],
)
def test_sympy_is_imported_only_for_products(text, imported):
    script = (
        "import sys; from corrigenda import language, search;"
        "search.find_proof(language.parse_spec(sys.argv[1]).claims[0].statement);"
        "print('sympy' in sys.modules)"
    )
    output = subprocess.check_output([sys.executable, "-c", script, f"claim it {text}"], text=True)
    assert output.strip() == str(imported)
