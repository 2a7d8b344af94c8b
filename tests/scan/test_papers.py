"""Whole papers: correct ones give no finding, and each planted error gives its own."""

import pytest

from corrigenda.scan import scan_paper
from latex_support import BUNDLED_PAPER, PAPERS, scanned
from support import SHARED, needs_shared


@pytest.mark.parametrize(
    ("name", "matrices", "equations"),
    [("moments", 8, 25), ("lattice", 17, 12), ("lookalikes", 6, 5)],
)
def test_a_correct_paper_has_no_finding(name, matrices, equations):
    report = scan_paper(PAPERS / f"{name}.tex")
    assert report.findings == ()
    assert report.counts.matrices_checked >= matrices
    assert report.counts.equations_checked >= equations


@pytest.mark.parametrize(
    ("name", "right", "wrong", "values"),
    [
        ("moments", "51 & 76 & 69", "51 & 67 & 69", ("67", "76")),
        ("moments", "0 & 0 & 3 & 4 & 1", "0 & 0 & 3 & 5 & 1", ("5", "4")),
        ("moments", "52 & 151", "53 & 151", ("53", "52")),
        ("moments", "6 r^2 & 4 r", "6 r^3 & 4 r", ("6*r^3", "6*r^2")),
        ("moments", "1 & 15 & 50 & 50", "1 & 15 & 55 & 50", ("55", "50")),
        ("moments", "21, 51, 127", "21, 52, 127", ("52", "51")),
        ("moments", "13, 35, 96", "13, 36, 96", ("36", "35")),
        ("moments", "15,52,203", "15,25,203", ("25", "52")),
        ("moments", "14x^4", "15x^4", ("15", "14")),
        ("moments", r"{1-2x-x^2}", r"{1-2x+x^2}", ("3", "5")),
        ("moments", r"e^{-x},\ln(1+x)", r"e^{x},\ln(1+x)", ("-1", "1")),
        ("moments", r"=\left(\frac{1}{1+rx},", r"=\left(\frac{1}{1-rx},", ("-r", "r")),
        ("moments", r"\binom{n}{k}C_k=", r"\binom{n+1}{k}C_k=", ("3", "2")),
        ("lattice", "5,8,13,21", "5,9,13,21", ("9", "8")),
        ("lattice", "252 & 210", "252 & 201", ("201", "210")),
        ("lattice", "2 & -16 & 20", "2 & 16 & 20", ("16", "-16")),
        ("lattice", r"&&1&3&6\\", r"&&1&3&5\\", ("5", "6")),
        ("lattice", r"8&5\\ 5&3", r"8&5\\ 5&4", ("4", "3")),
        ("lattice", r"\end{vmatrix} = 1", r"\end{vmatrix} = 2", ("1", "2")),
        ("lattice", "35 & 10 & 1", "36 & 10 & 1", ("36", "35")),
    ],
)
def test_a_planted_error_is_the_one_finding(tmp_path, name, right, wrong, values):
    text = (PAPERS / f"{name}.tex").read_text()
    assert text.count(right) == 1
    (finding,) = scanned(tmp_path, text.replace(right, wrong)).findings
    assert finding.position.line == text[: text.index(right)].count("\n") + 1
    assert (finding.printed, finding.expected) == values


def test_a_wrong_formula_is_blamed_rather_than_its_matrix(tmp_path):
    text = (PAPERS / "moments.tex").read_text()
    first = r"array $\left(\frac{1}{1+x+x^2},"
    (finding,) = scanned(tmp_path, text.replace(first, first.replace("+x^2", "+x^2+x^5"))).findings[
        :1
    ]
    assert (finding.position.line, finding.matrix) == (18, None)


@needs_shared
def test_the_bundled_paper():
    findings = scan_paper(BUNDLED_PAPER).findings
    assert [(each.position.line, each.printed, each.expected) for each in findings] == [
        (314, "-1", "1"),
        (405, "12", "17"),
        (415, "12", "17"),
        (431, "15", "16"),
        (465, "4", "3"),
        (487, "3", "11"),
        (487, "1", "3"),
        (498, "3", "11"),
        (498, "1", "3"),
        (504, "-4", "2"),
    ]


@needs_shared
def test_other_peoples_latex():
    """Row 6, column 4 of the inverse Catalan array (1 - x, x(1 - x)) is binomial(5, 2)."""
    found = [
        (path.name, each.row, each.column, each.expected)
        for path in sorted((SHARED / "tex").glob("*.tex"))
        for each in scan_paper(path).findings
    ]
    name = "case-study-catalan.tex"
    assert found == [(name, 6, 4, "10"), (name, 7, 4, "-10")]
