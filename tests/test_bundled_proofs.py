"""The stored certificates replay, cvc5 agrees with Z3, and the manual names what is left."""

import re

import pytest

from corrigenda.runner.certificates import Shelf
from corrigenda.runner.loading import load_spec
from corrigenda.runner.options import Options
from corrigenda.runner.running import run_specs
from second_opinion import cvc5_says_unsat
from support import CASES, CLASSICAL_SPEC, PAPER_SPEC, ROOT

PAGE_OF = {PAPER_SPEC: "errata.md", CLASSICAL_SPEC: "proofs-sums.md"}


def judgements_of(path):
    spec = load_spec(path)
    run = run_specs([spec], Options(obligations=True))
    shelf = Shelf(spec, None)
    return run, {
        (result.claim.name, shelf.path(result.claim.name, of_correction)): judgement
        for result in run.results
        for of_correction, judgement in result.judgements()
    }


def assert_cvc5_agrees(judgements):
    scripts = {script for judgement in judgements.values() for script in judgement.obligations}
    assert scripts
    assert [script for script in sorted(scripts) if not cvc5_says_unsat(script)] == []


@pytest.mark.parametrize("path", PAGE_OF, ids=lambda path: path.stem)
def test_a_bundled_spec(path):
    run, judgements = judgements_of(path)
    assert run.passed
    with_proofs = {file: each for (_, file), each in judgements.items() if each.certificate}
    assert set(with_proofs) == set((ROOT / "proofs" / path.stem).iterdir())
    assert [file.name for file, each in with_proofs.items() if not each.replayed] == []

    named = set(re.findall(r"`(\w+)`", (ROOT / "docs" / PAGE_OF[path]).read_text()))
    left = {name for (name, _), each in judgements.items() if each.verdict == "checked"}
    assert left <= named
    assert len(left) <= len(run.results) // 10
    assert_cvc5_agrees(judgements)


def test_claims_from_elsewhere_are_proved_with_no_certificates():
    run, judgements = judgements_of(CASES / "proofs.claims")
    assert run.counts() == {"proved": 22}
    assert_cvc5_agrees(judgements)


def test_late_counterexamples(corrigenda):
    claims = corrigenda("check", CASES / "traps.claims", "--format", "json").claims
    pole = claims.pop("late_pole")
    assert (pole["verdict"], "n = 900" in pole["detail"]) == ("error", True)
    assert {claim["verdict"] for claim in claims.values()} == {"refuted"}
    firsts = {
        name: next(iter(c["counterexamples"][0]["at"].values())) for name, c in claims.items()
    }
    assert firsts == {
        "late_floor": 1000,
        "late_term": 700,
        "late_column": 300,
        "late_limit": 401,
        "late_gap": 555,
        "late_pivot": 300,
        "singular_recurrence": 250,
    }


def test_obligations_are_exported(corrigenda, tmp_path):
    (tmp_path / "s.claims").write_text("claim spread for n >= 0, k >= n, j >= k: min(n, j) = n")
    assert corrigenda("obligations", "s.claims", "-o", "smt").status == 0
    scripts = list(tmp_path.glob("smt/s/spread.*.smt2"))
    assert scripts
    assert all(cvc5_says_unsat(script.read_text()) for script in scripts)
