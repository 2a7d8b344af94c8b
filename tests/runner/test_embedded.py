import pytest

from support import PASCAL_NOTE

CLAIMS = """%!TEX root = note.tex
%! let Pascal = riordan(1/(1 - x), x/(1 - x))
%! claim as_printed: Pascal
%!     begins printed(next)
%!claim rows at 2 for n >= 0: sum(Pascal[n,k], k = 0..n)
%! = 2^n
"""


@pytest.fixture
def run(corrigenda, tmp_path):
    def run(comments, note=PASCAL_NOTE, path="note.tex"):
        (tmp_path / "note.tex").write_text(note.replace("Pascal's", comments + "Pascal's"))
        return corrigenda("check", path, "--no-prove", "--format", "json")

    return run


@pytest.mark.parametrize("path", ["note.tex", "."])
def test_claims_inside_a_paper(run, path):
    finished = run(CLAIMS, path=path)
    assert finished.verdicts == {"as_printed": "refuted", "rows": "checked"}
    assert [claim["line"] for claim in finished.claims.values()] == [5, 2]
    (example,) = finished.claims["as_printed"]["counterexamples"]
    assert example["source"] == {"line": 14, "column": 5}


def test_the_check_moves_with_the_text(run):
    earlier = "$\\begin{pmatrix} 5 & 6 \\\\ 7 & 8 \\end{pmatrix}$\n"
    (example,) = run(earlier + CLAIMS).claims["as_printed"]["counterexamples"]
    assert (example["right"], example["source"]["line"]) == ("4", 15)


@pytest.mark.parametrize(
    ("comment", "start", "words"),
    [
        ("%! claim c: binomal(1, 1) = 1\n", "note.tex:3:13: ", "did you mean 'binomial'"),
        ("%! claim c: 1 =\n  %!    2 + y\n", "note.tex:4:13: ", "'y'"),
        ("%! claim c: 1 = 1\n%! clam d: 1 = 2\n", "note.tex:4:4: ", "did you mean 'claim'"),
    ],
)
def test_an_error_points_into_the_paper(run, comment, start, words):
    finished = run(comment)
    assert (finished.status, finished.err[: len(start)]) == (2, start)
    assert words in finished.err


def test_a_paper_with_no_claims_is_not_a_success(run):
    finished = run("% claim c: 1 = 1\n%!!! look here\n")
    assert finished.status == 1
    assert "has no claims" in finished.err


def test_next_means_nothing_in_a_spec(check):
    assert check("claim c: riordan(1, x) begins printed(next)").status == 2
