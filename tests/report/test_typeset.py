import pytest

from corrigenda.report.grids import marked_matrix
from corrigenda.report.mathml import mathml_of
from corrigenda.report.typeset import latex_of


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("(1 - x)/(1 + x^2)", r"\frac{1 - x}{1 + {x}^{2}}"),
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("a/b*c", r"\frac{a}{b} \, c"),
        ("a/(b*c)", r"\frac{a}{b \, c}"),
        ("a/b/c*n1/2", r"\frac{\frac{a}{b \, c} \, {n_{\text{1}}}}{2}"),
        ("2*3", r"2 \cdot 3"),
        ("2*(1/2)", r"2 \cdot \frac{1}{2}"),
        ("-2^2", "-{2}^{2}"),
        ("(-2)^n", r"{\left(-2\right)}^{n}"),
        ("(a^b)^c", r"{\left({a}^{b}\right)}^{c}"),
        ("(1/2)^n", r"{\left(\frac{1}{2}\right)}^{n}"),
        ("L^-1", "{L}^{-1}"),
        ("n*(n + 1)", r"n \cdot \left(n + 1\right)"),
        ("F(n + 1)", r"F\left(n + 1\right)"),
        ("factorial(2*n)", r"\left(2 \, n\right)!"),
        ("binomial(n, floor(n/2))", r"\binom{n}{\left\lfloor \frac{n}{2} \right\rfloor}"),
        ("sum(k + 1, k = 0..n)", r"\sum_{k = 0}^{n} \left(k + 1\right)"),
        ("sum(k, k = 0..n)*n", r"\left(\sum_{k = 0}^{n} k\right) \, n"),
        ("transpose(A*B)", r"{\left(A \, B\right)}^{t}"),
        ("(A*B)[n, k]", r"{\left(A \, B\right)}_{n, k}"),
        ("[n >= k]", r"\left[n \ge k\right]"),
        ("alpha", r"{\alpha}"),
    ],
)
def test_latex(formula, latex):
    assert latex_of(formula) == latex
    assert mathml_of(latex).startswith("<math>")


@pytest.mark.parametrize("text", ["", "corrigenda prove --help!", r"\input{x}", "1 +", "a # b"])
def test_other_text_is_not_typeset(text):
    assert latex_of(text) is None


@pytest.mark.parametrize(
    "latex",
    [
        r"\text{<script>alert(1)</script>}",
        r"\text{&lt;img src=x&gt;}",
        r"\href{javascript:alert(1)}{x}",
        r'\style{color:red" onclick="x}{y}',
        r'\hspace{1em" onload="x}',
        r"\frac{",
    ],
)
def test_latex_from_a_paper_cannot_become_markup(latex):
    written = mathml_of(latex) or ""
    for danger in ("<script", "<img", "href=", 'onclick="', 'onload="', " style="):
        assert danger not in written


def test_a_large_matrix_is_cut_around_its_wrong_cell():
    lines = marked_matrix([["0"] * 50] * 50, {(30, 40): "1"})
    assert sum("[0 -> 1]" in line for line in lines) == 1
    assert len(lines) < 20
    assert "part of the matrix" in lines[-1]
