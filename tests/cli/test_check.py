import json
import os
import pty
import subprocess
import sys

import pytest

from support import PASCAL_NOTE, PASCAL_SPEC

TRUE = "claim gauss for n >= 0: sum(k, k = 0..n) = n(n + 1)/2\n"
FALSE = "for n >= 0: 2^n = n + 1"
ERRATUM = f"erratum powers at 7 {FALSE}\n"


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        (TRUE, [], 0),
        (f"claim c {FALSE}", [], 1),
        (ERRATUM, [], 0),
        (ERRATUM, ["--strict"], 1),
        (ERRATUM + "  corrected for 0 <= n <= 1: 2^n = n + 1", [], 0),
        (ERRATUM + "  corrected for 0 <= n <= 2: 2^n = n + 1", [], 1),
        (ERRATUM + "  corrected: 1/0 = 1", [], 1),
        ("erratum fine: 1 = 1", [], 1),
        ("erratum undefined: 1/0 = 1", [], 1),
        ("claim empty for 3 <= n <= 2: n = n", [], 1),
        ("let f = x", [], 1),
        ("", [], 1),
        ("claim c: 1 =", [], 2),
        ("claim c: 1 = 1\nclaim c: 1 = 1", [], 2),
        (TRUE, ["--bound", "-1"], 2),
        (TRUE, ["--bound", "many"], 2),
        (TRUE, ["--jobs", "0"], 2),
        (TRUE, ["--source", "absent.tex"], 2),
        (TRUE, ["--format", "xml"], 2),
    ],
)
def test_exit_status(check, text, options, status):
    finished = check(text, *options)
    assert finished.status == status
    assert (finished.out == "") == (status == 2)
    assert "Traceback" not in finished.err


def test_the_fields_of_the_contract(check, tmp_path):
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    report = json.loads(check(PASCAL_SPEC.replace("claim", "erratum")).out)
    expected = {
        "id": "as_printed",
        "kind": "erratum",
        "line": 4,
        "verdict": "refuted",
        "method": "computation",
        "bound": None,
        "corrected": None,
    }
    (claim,) = report["claims"]
    (example,) = claim["counterexamples"]
    assert report["version"] == 1
    assert {key: claim[key] for key in expected} == expected
    assert (example["at"], example["left"], example["right"]) == ({"row": 3, "column": 1}, "3", "4")
    assert example["source"] == {"line": 8, "column": 5}


def test_without_proofs_only_finite_statements_are_proved(check):
    finished = check(TRUE + "claim finite: 2^10 = 1024", "--no-prove", "--bound", 17)
    assert finished.verdicts == {"gauss": "checked", "finite": "proved"}
    assert [claim["bound"] for claim in finished.claims.values()] == [17, None]


def test_the_bound_is_inclusive(check):
    late = "claim late for n >= 0: [n = 50] = 0"
    assert check(late, "--no-prove", "--bound", 49).verdicts == {"late": "checked"}
    assert check(late, "--no-prove", "--bound", 50).verdicts == {"late": "refuted"}


def test_an_error_does_not_stop_the_other_claims(check, tmp_path):
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    finished = check(
        'source "note.tex"\nclaim pole for n >= 0: 1/(n - 3) = 1/(n - 3)\n'
        "claim absent: riordan(1, x) begins printed(99)\nclaim fine: 1 = 1"
    )
    assert finished.verdicts == {"pole": "error", "absent": "error", "fine": "proved"}
    assert "n = 3" in finished.claims["pole"]["detail"]
    assert finished.claims["pole"]["error_at"]["line"] == 2
    assert "only matrix 1" in finished.claims["absent"]["detail"]


def test_a_wrong_matrix_is_shown_with_its_cell_marked(check, tmp_path):
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    out = check(PASCAL_SPEC, "--format", "text").out
    assert "note.tex:8:5: row 3, column 1: printed 4, should be 3" in out
    rows = [line.split() for line in out.splitlines()]
    assert ["1", "2", "1", "0"] in rows
    assert ["1", "[4", "->", "3]", "3", "1"] in rows


def test_the_broken_link_is_named(check):
    chain = "claim chain for n >= 0: 2n = n + n = n^2"
    assert check(chain).claims["chain"]["counterexamples"][0]["link"] == 2
    assert "link 2 of 2 fails: n + n = n^2" in check(chain, "--format", "text").out


def test_a_long_value_is_shortened_in_text_and_whole_in_json(check):
    huge = "claim huge: 10^10000 = 1"
    assert check(huge).claims["huge"]["counterexamples"][0]["left"] == "1" + "0" * 10_000
    out = check(huge, "--format", "text").out
    assert "(10,001 digits)" in out
    assert len(out) < 1000


def test_a_folder_is_searched_and_one_bad_file_does_not_stop_the_rest(corrigenda, tmp_path):
    for name, text in {
        "a.claims": "claim a: 1 = 1",
        "broken.claims": "claim",
        "deep/b.claims": "claim b: 2 = 2",
        ".hidden/c.claims": "claim c: 1 = 2",
        "plain.tex": PASCAL_NOTE,
    }.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    finished = corrigenda("check", ".", "a.claims", "--format", "json")
    assert [claim["id"] for claim in json.loads(finished.out)["claims"]] == ["a", "b"]
    assert (finished.status, json.loads(finished.out)["passed"]) == (2, False)
    assert finished.err.startswith("broken.claims:1:6: ")


@pytest.mark.parametrize(("path", "words"), [(".", "has no .claims"), ("x", "x: no such file")])
def test_nothing_to_read(corrigenda, path, words):
    finished = corrigenda("check", path)
    assert finished.status == 2
    assert words in finished.err


def test_an_ordinary_run_writes_nothing(check, tmp_path):
    nonlinear = "sequence a\nclaim c for n >= 0: hankel_det(a, n) = det(hankel(a), n + 1)"
    assert check(TRUE + nonlinear).status == 0
    assert os.listdir(tmp_path) == ["s.claims"]


def test_a_report_goes_to_a_file_but_never_over_a_spec(check, tmp_path):
    assert check(TRUE, "--no-prove", "-o", "out/report.json").out == ""
    assert json.loads((tmp_path / "out/report.json").read_text())["passed"]
    assert check(TRUE, "-o", "s.claims").status == 2
    assert (tmp_path / "s.claims").read_text() == TRUE
    assert "cannot be written" in check(TRUE, "--no-prove", "-o", "out").err


def test_a_title_cannot_steer_the_terminal(check):
    out = check('paper "\x1b[2J [red]Title"\nclaim c: 1 = 1', "--format", "text").out
    assert "\\x1b[2J [red]Title" in out


def test_a_terminal_gets_a_progress_bar_on_standard_error_only(tmp_path):
    (tmp_path / "s.claims").write_text(TRUE)
    controller, terminal = pty.openpty()
    finished = subprocess.run(
        [sys.executable, "-m", "corrigenda", "check", tmp_path, "--no-prove", "--format", "json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(terminal)
    shown = os.read(controller, 10_000)
    os.close(controller)
    assert b"Checking" in shown
    assert b"1/1" in shown
    assert json.loads(finished.stdout)["passed"]


def test_help_lists_the_commands(corrigenda):
    assert "snapshot" in corrigenda().out
    assert corrigenda("chekc").status == 2
    for command in ("check", "scan", "draft", "explain", "prove", "snapshot", "obligations"):
        assert corrigenda(command, "--help").out.startswith(f"usage: corrigenda {command}")
