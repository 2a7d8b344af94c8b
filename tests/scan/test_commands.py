"""`corrigenda scan` and `corrigenda draft`, as a user runs them."""

import json
import shutil
from collections import Counter

import pytest

from latex_support import BUNDLED_PAPER, PAPERS, latex, pascal, with_cell, written
from support import needs_shared

TYPO = "The array $(1/(1-x), x/(1-x))$ begins\n$$" + latex(with_cell(pascal(5), 4, 2, 7)) + "$$\n"


def test_json_has_the_fields_of_the_contract(corrigenda, tmp_path):
    finished = corrigenda("scan", written(tmp_path, TYPO), "--format", "json")
    report = json.loads(finished.out)
    assert (finished.status, report["version"]) == (1, 1)
    (matrix,), (finding,) = report["matrices"], report["findings"]
    assert (matrix["number"], matrix["line"], matrix["rows"][4]) == (1, 2, list("14741"))
    assert [finding[key] for key in ("line", "column", "printed", "expected")] == [7, 9, "7", "6"]
    assert "line 1" in finding["reason"]


def test_text_marks_the_cell_and_counts_what_was_skipped(corrigenda, tmp_path):
    written(tmp_path, TYPO + "$$\\oint f$$")
    out = corrigenda("scan", "paper.tex").out
    assert "paper.tex:7:9: printed 7, expected 6" in out
    assert "[7 -> 6]" in out
    assert r"line 9: \oint is not understood here" in out
    assert "Checked 1 matrix and 1 equation; skipped 1." in out


def test_exit_statuses(corrigenda, tmp_path):
    assert corrigenda("scan", written(tmp_path, TYPO.replace("7", "6"))).status == 0
    assert "nothing could be checked" in corrigenda("scan", written(tmp_path, "")).out
    for path in ("absent.tex", tmp_path, written(tmp_path, b"%PDF-1.4")):
        finished = corrigenda("scan", path)
        assert (finished.status, finished.out) == (2, "")


@pytest.mark.parametrize("command", [["scan"], ["draft"], ["scan", "--format", "github"]])
def test_a_papers_text_cannot_steer_the_terminal(corrigenda, tmp_path, command):
    source = '\\title{a"\x1b[2J\u2028claim b: 1 = 2}\\input{\x1b[2J} $$x \x1b = 1$$' + TYPO
    out = corrigenda(*command, written(tmp_path, source, "a\x1b[2J.tex")).out
    assert out
    assert "\x1b" not in out
    assert "\u2028" not in out


def drafted_verdicts(corrigenda, paper):
    assert corrigenda("draft", paper, "-o", "paper.claims").status == 0
    finished = corrigenda("check", "paper.claims", "--no-prove", "--bound", 12, "--format", "json")
    assert finished.status == 0, finished.out + finished.err
    return Counter((claim["kind"], claim["verdict"]) for claim in finished.claims.values())


@pytest.mark.parametrize(("name", "claims"), [("moments", 24), ("lattice", 10), ("lookalikes", 4)])
def test_the_draft_of_a_correct_paper_runs(corrigenda, name, claims):
    verdicts = drafted_verdicts(corrigenda, PAPERS / f"{name}.tex")
    assert verdicts.total() >= claims
    assert all(kind == "claim" for kind, _ in verdicts)


def test_a_typo_is_drafted_as_an_erratum_with_its_correction(corrigenda, tmp_path):
    paper = written(tmp_path, TYPO + "$$\\oint f$$")
    assert drafted_verdicts(corrigenda, paper) == {("erratum", "refuted"): 1}
    draft = (tmp_path / "paper.claims").read_text()
    assert 'source "paper.tex"' in draft
    assert "erratum line_2 at 2: riordan(1/(1 - x), x/(1 - x)) begins printed(1)" in draft
    assert "amend(printed(1), 4, 2, 6)" in draft
    assert r"# line 9: skipped: \oint is not understood here" in draft


def test_a_draft_gives_one_reason_once_for_a_line(corrigenda, tmp_path):
    paper = written(tmp_path, TYPO + "$$\\oint f$$ and $$\\oint g$$")
    assert corrigenda("draft", paper).out.count(r"\oint is not understood") == 1


@needs_shared
def test_the_draft_of_the_bundled_paper_runs(corrigenda):
    verdicts = drafted_verdicts(corrigenda, BUNDLED_PAPER)
    assert verdicts["claim", "checked"] + verdicts["claim", "proved"] >= 60


def test_no_file_is_overwritten_unasked(corrigenda, tmp_path):
    paper, spec = written(tmp_path, TYPO), written(tmp_path, "mine", "old.claims")
    other = shutil.copy(paper, tmp_path / "other.tex")
    assert corrigenda("draft", paper, "-o", spec).status == 2
    assert corrigenda("draft", paper, "-o", paper, "--force").status == 2
    assert corrigenda("draft", paper, "-o", other, "--force").status == 2
    assert corrigenda("scan", paper, "-o", paper).status == 2
    assert (spec.read_text(), paper.read_text()) == ("mine", TYPO)
    assert corrigenda("draft", paper, "-o", spec, "--force").status == 0
    assert "erratum" in spec.read_text()
