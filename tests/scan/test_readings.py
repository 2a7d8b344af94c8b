"""Short passages: those that only look wrong raise nothing, and a slip in the others is found."""

from math import comb

import pytest

from corrigenda.language import parse_spec
from corrigenda.latex import read_paper
from corrigenda.scan import draft_spec, scan_paper
from latex_support import latex, pascal, scanned, square, times, with_cell, written, wrong_cells

PASCAL = r"(\frac{1}{1-x}, \frac{x}{1-x})"
G_AND_F = r"Let $g(x) = \frac{1}{1-x}$ and $f(x) = \frac{x}{1-x}$. "
FIBONACCI = r"Let $F_n = [x^n]\frac{x}{1-x-x^2}$. "
SHEAR = latex([[1, 1], [0, 1]])
TRINOMIALS = [[1, 0, 0, 0, 0], [1, 1, 1, 0, 0], [1, 2, 3, 2, 1], [1, 3, 6, 7, 6]]


def column(*values):
    return latex([[value] for value in values])


def delannoy(n, k, weight=2):
    return sum(comb(k, j) * comb(n - k, j) * weight**j for j in range(k + 1)) if k <= n else 0


LOOKALIKES = {
    "a condition": G_AND_F + r"An involution has $f(f(x)) = x$ and $(g(x), f(x))^2 = (1, x)$.",
    "a placeholder": r"Let $B = (1+x, x)$. \section{Other} Here $B^{-1} = (1-x^2, x)$.",
    "a pair named again": G_AND_F + r"Next, $(g(x), f(x)) = (1+x, x+x^2)$.",
    "an iterate": G_AND_F + r"Then $f^3(x) = \frac{x}{1-3x}$.",
    "a term before the first": FIBONACCI + r"Then $\sum_{k=0}^n \binom{n}{k} F_{k-1} = F_{2n-1}$.",
    "an equation in x": r"The fixed points satisfy $$x^2 - x = 1 + x^3.$$",
    "first terms": r"To second order, $\frac{1}{1-x} = 1 + x + x^2$.",
    "a finite field": r"We have $(1+x)^2 = 1 + x^2$ in $\mathbb{F}_2[x]$.",
    "binary matrices": f"${SHEAR}{SHEAR} = {latex([[1, 0], [0, 1]])}$",
    "permutations": f"${latex([[1, 2], [2, 1]])}^2 = {latex([[1, 2], [1, 2]])}$",
    "binomials": f"${column(5, 2)} = {column(4, 1)} + {column(4, 2)}$",
    "a prime": f"Let $M = {PASCAL}$. Then $M' = {latex(square(5, lambda i, j: i + j))}$.",
    "a side condition": r"For $n \le k$, $\sum_{j=0}^k \binom{n}{j} = 2^n 1^k$.",
    "a minus that starts a row": r"\begin{align*} 2(1+x) &= 2+2x \\ -(1+x) &= -1-x \end{align*}",
    "long rows cut off": f"${latex(TRINOMIALS)}{column(1, 1, 1, 1, 1)} = {column(1, 3, 9, 27)}$",
    "a change on purpose": f"Changing one entry gives ${latex(with_cell(pascal(7), 4, 2, 9))}$.",
    "a free column": f"An almost-Riordan array is ${latex(with_cell(pascal(7), 1, 0, 2))}$.",
    "a count that parts late": r"With $C_n = \frac{1}{n+1}\binom{2n}{n}$, paths of height at most"
    r" seven number $1, 1, 2, 5, 14, 42, 132, 429, 1429, \ldots$",
}


@pytest.mark.parametrize("name", LOOKALIKES)
def test_a_lookalike_raises_nothing(tmp_path, name):
    assert scanned(tmp_path, LOOKALIKES[name]).findings == ()


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [
        (r"$(g(x), f(x)) = (\frac{1}{1-3x}, \frac{x}{1-x})$, $g(f(x)) = \frac{1-x}{1-@x}$", 4, 5),
        (G_AND_F + r"Then $\bar{f}(x) = \frac{x}{1+@x}$.", 1, 2),
        (r"$\frac{d}{dx}\frac{x}{1-x} = \frac{1}{(1-x)^@}$", 2, 3),
        (rf"${PASCAL} * {PASCAL} = (\frac{{1}}{{1-2x}}, \frac{{x}}{{1-@x}})$", 2, 3),
        (r"$[x^n]\frac{x^k}{(1-x)^{2k+1}} = \binom{n+k}{2k+@}$", 0, 1),
        (rf"The array ${PASCAL}$ has general term $\binom{{n+@}}{{k}}$.", 0, 1),
        (r"The binomial transform of $2^n$ begins $1, 3, 9, 27, @, 243, 729, \ldots$", 81, 18),
        (
            r"$\begin{pmatrix} 1&0&0 \\ a&1&0 \\ b&c&1 \end{pmatrix}^{-1}"
            r" = \begin{pmatrix} 1&0&0 \\ -a&1&0 \\ ac@b&-c&1 \end{pmatrix}$",
            "-",
            "+",
        ),
    ],
)
def test_a_slip_in_a_formula_is_found(tmp_path, text, right, wrong):
    report = scanned(tmp_path, text.replace("@", str(right)))
    assert (report.findings, report.counts.equations_checked > 0) == ((), True)
    assert len(scanned(tmp_path, text.replace("@", str(wrong))).findings) == 1


@pytest.mark.parametrize(
    ("words", "rows"),
    [
        (r"The generating function $\frac{1}{1-x-xy-x^2y}$ gives", square(7, delannoy)),
        (
            r"Let $T_{n,k} = \sum_{j=0}^k \binom{k}{j}\binom{n-k}{j}r^j$. For $r = 3$ we get",
            square(7, lambda n, k: delannoy(n, k, 3)),
        ),
        (f"The square of ${PASCAL}$ is", times(pascal(7), pascal(7))),
        (
            r"The reversal of $(\frac{1}{1-2x}, \frac{x}{1-2x})$ is",
            square(7, lambda n, k: comb(n, k) * 2**k),
        ),
        (
            r"Let $P_n(x) = (x+2)P_{n-1}(x)$ and $P_0(x) = 1$. Their coefficients are",
            times(pascal(7), pascal(7)),
        ),
    ],
    ids=["two variables", "special case", "square", "reversal", "polynomials"],
)
def test_words_tie_a_matrix_to_its_formula(tmp_path, words, rows):
    """No structure fixes the lower left corner, so only the formula can."""
    path = written(tmp_path, f"{words} $${latex(with_cell(rows, 6, 0, 77))}$$")
    (finding,) = scan_paper(path).findings
    assert (finding.row, finding.column, finding.expected) == (6, 0, str(rows[6][0]))
    assert "the formula on line 1" in finding.reason
    parse_spec(draft_spec(path), printed=lambda _: read_paper(path).matrices)


def test_a_triangle_about_its_axis(tmp_path):
    rows = with_cell(pascal(7), 4, 2, 7)
    lines = ["&" * (6 - n) + "&&".join(map(str, row[: n + 1])) for n, row in enumerate(rows)]
    source = r"$\begin{matrix}" + r"\\".join(lines) + r"\end{matrix}$"
    assert wrong_cells(scanned(tmp_path, source)) == {(1, 4, 6): "6"}


def test_dots_for_the_zeros_of_a_triangle(tmp_path):
    rows = [[cell or r"\cdot" for cell in row] for row in with_cell(pascal(7), 4, 2, 7)]
    assert wrong_cells(scanned(tmp_path, f"${latex(rows)}$")) == {(1, 4, 2): "6"}


def test_a_title_keeps_its_spaces(tmp_path):
    assert scanned(tmp_path, r"\title{On Schr\"oder's café, II}").title == "On Schröder's café, II"


@pytest.mark.parametrize(
    "display",
    [
        r"$$ (1+x)^2 = 1+@x+x^2 \eqno(1) $$",
        r"\[ \resizebox{\textwidth}{!}{$(1+x)^2 = 1+@x+x^2$}. \]",
        r"\[ \arraycolsep=1.5pt (1+x)^2 = 1+@x+x^2 \]",
        r"\[ \underbrace{(1+x)^2}_{\text{a square}} \stackrel{(3)}{=} 1+@x+x^2 \]",
        r"\[ (\frac1{1-q}, \frac q{1-q})^2 = (\frac1{1-2q}, \frac q{1-@q}) \]",
    ],
)
def test_markup_hides_no_slip(tmp_path, display):
    counts = [len(scanned(tmp_path, display.replace("@", digit)).findings) for digit in "23"]
    assert counts == [0, 1]
