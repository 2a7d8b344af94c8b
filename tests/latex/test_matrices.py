import pytest

from corrigenda.language import InputError
from corrigenda.latex import read_paper
from latex_support import BUNDLED_PAPER, cells_in, written
from support import needs_shared

LOWER = [["1", "0"], ["-2", "3"]]


@pytest.mark.parametrize(
    "source",
    [
        r"\[\left(\begin{array}{cc} 1 & 0 \\ -2 & 3 \end{array}\right)\]",
        r"$\begin{matrix} 1 & \\ -2 & 3 \\ \end{matrix}$",
        r"$$\begin{pmatrix} 1 \\[2pt] -2 & 3 \end{pmatrix}$$",
        r"\(\begin{bmatrix} 1 & 0 & \ldots \\ -2 & 3 & \cdots \\ \vdots &"
        r" \vdots & \ddots \end{bmatrix}\)",
        r"\[\begin{vmatrix} 1 & 0 & ... \\ - 2 & 3 & ... \\ \hdotsfor{3} \end{vmatrix}\]",
        r"$\bigl(\begin{smallmatrix} \mathbf{1} & 0 \\ {\color{red} -2} &"
        r" \phantom{-}3 \end{smallmatrix}\bigr)$",
        r"\[\begin{array}{c|cc} n\backslash k & 0 & 1 \\ \hline 0 & 1 & \\ 1 &"
        r" -2 & 3 \end{array}\]",
        r"\[\begin{array}{|c|c|} \hline 1 & 0 \\ \hline -2 & 3 \\ \hline \end{array}\]",
        r"$$\pmatrix{1 & 0 \cr -2 & 3 \cr}$$",
        "\\[\\begin{matrix} 1 & 0 % & 7\n \\\\ −2 & 3 \\end{matrix}\\]",
        r"\newcommand{\m}[2][1]{\begin{pmatrix} #1 & 0 \\ #2 & 3 \end{pmatrix}} $\m{-2}$",
        r"\def\row#1,#2;{#1 & #2 \\} \def\z{0} $\begin{matrix} \row 1,\z; \row -2,3; \end{matrix}$",
        r"\newenvironment{mat}{\left[\begin{array}{rr}}{\end{array}\right]}"
        r" $\begin{mat} 1 & 0 \\ -2 & 3 \end{mat}$",
    ],
)
def test_each_way_to_write_a_matrix(tmp_path, source):
    assert cells_in(tmp_path, source) == [LOWER]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\frac{1}{2}", "1/2"),
        (r"-\tfrac34", "-3/4"),
        (r"2r^{2} - r(r+1)", "2*r^2 - r*(r + 1)"),
        (r"12\,345", "12345"),
        (r"1{,}000", "1000"),
        (r"a_{3}", "a(3)"),
        (r"\alpha\beta", "alpha*beta"),
    ],
)
def test_values_of_cells(tmp_path, source, text):
    assert cells_in(tmp_path, rf"$\begin{{matrix}} {source} \end{{matrix}}$") == [[[text]]]


@pytest.mark.parametrize(
    "source",
    [
        r"% $\begin{matrix} 1 \end{matrix}$",
        r"\iffalse $\begin{matrix} 1 \end{matrix}$ \fi",
        r"\begin{comment} $\begin{matrix} 1 \end{matrix}$ \end{comment}",
        r"\verb|$\begin{matrix} 1 \end{matrix}$|",
        r"\begin{document} \end{document} $\begin{matrix} 1 \end{matrix}$",
        r"\[ f = \left\{ \begin{array}{ll} 1 & \text{if } n = 0 \\ 2 &"
        r" \text{otherwise} \end{array} \right. \]",
    ],
)
def test_what_is_not_a_printed_matrix(tmp_path, source):
    assert cells_in(tmp_path, source) == []


def test_what_cannot_be_read_keeps_its_number_and_has_a_reason(tmp_path):
    source = r"$\begin{matrix} 1 & \cdots & n \end{matrix}$ $\begin{matrix} 5 & \star \end{matrix}$"
    first, second = read_paper(written(tmp_path, source)).matrices
    assert "dots stand for" in first.problem
    assert second.number == 2
    assert [cell.problem for cell in second.rows[0]] == [None, r"\star is not understood here"]


@pytest.mark.parametrize(
    ("encoding", "newline"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-be", "\n"),
        ("latin-1", "\r"),
    ],
)
def test_positions_do_not_depend_on_the_encoding(tmp_path, encoding, newline):
    text = newline.join(["Schröder", r"é $\begin{matrix} 1 &", r"  -20 \end{matrix}$"])
    (row,) = read_paper(written(tmp_path, text.encode(encoding))).matrices[0].rows
    assert [(cell.position.line, cell.position.column) for cell in row] == [(2, 19), (3, 3)]


def test_a_pdf_is_named_as_such(tmp_path):
    with pytest.raises(InputError, match="is a PDF"):
        read_paper(written(tmp_path, b"%PDF-1.5\n\xe2\xe3"))


def test_claim_lines_know_the_matrix_that_follows(tmp_path):
    source = "%!TEX root = a\n%! first\n$\\begin{matrix} 1 \\end{matrix}$ %! no\n%! last\n"
    lines = read_paper(written(tmp_path, source)).claim_lines
    found = [(each.text, each.position.line, each.next_matrix) for each in lines]
    assert found == [(" first", 2, 1), (" last", 4, None)]


@needs_shared
def test_the_bundled_paper():
    matrices = read_paper(BUNDLED_PAPER).matrices
    cells = [cell for matrix in matrices for row in matrix.rows for cell in row]
    assert (len(matrices), len(cells)) == (31, 1116)
    lines = BUNDLED_PAPER.read_text().splitlines()
    for cell in cells:
        assert lines[cell.position.line - 1].startswith(cell.text, cell.position.column - 1)
