import pytest

from corrigenda.latex import read_paper, shapes
from corrigenda.latex.clauses import clauses_of
from corrigenda.latex.names import Definition, Names, Origin, Sort
from corrigenda.latex.syntax import Unreadable
from corrigenda.latex.translation import translate
from latex_support import written


def clauses(folder, source):
    return clauses_of(read_paper(written(folder, source)))


def translated(folder, formula):
    """With a series c(x), a matrix L and a sequence F already defined."""
    names = Names(functions={"g"})
    names.meanings["c", 0] = Definition("c", "", Origin.PAPER, Sort.SERIES, slot=0)
    names.meanings["L", 0] = Definition("L", "", Origin.PAPER, Sort.MATRIX)
    names.meanings["F", 1] = Definition("F", "", Origin.PAPER)
    (side,) = clauses(folder, f"${formula}$")[0].sides
    if side.node is None:
        raise Unreadable(side.problem)
    return translate(side.node, names, shapes.series_variable([side.node]))


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (r"\frac{1-\sqrt{1-4x}}{2x}", "(1 - sqrt(1 - 4*x))/(2*x)"),
        (r"\frac12x^23", "1/2*x^2*3"),
        (r"z(1-z)^{-2}", "x*(1 - x)^(-2)"),
        (r"\sqrt[3]{1+t}", "(1 + x)^(1/3)"),
        (r"xc(x^2)^2", "x*c(x^2)^2"),
        (r"c^2(x)+c'(x)", "c^2 + derivative(c)"),
        (r"r(1-x)", "r*(1 - x)"),
        (r"{n \choose \lfloor k/2 \rfloor}", "binomial(n, floor(k/2))"),
        (r"\sum_{k=0}^{n} (-1)^k F_{n-k} + 1", "sum((-1)^k*F(n - k), k = 0..n) + 1"),
        (r"[x^n] 1/(1-x)", "coeff(1/(1 - x), n)"),
        (r"[k \le n] L_{n,k}", "[k <= n]*L[n,k]"),
        (r"\frac{(2n)!}{n!}", "factorial(2*n)/factorial(n)"),
        (r"\left(1, \frac{t}{1-t}\right)^{-1}", "riordan(1, x/(1 - x))^-1"),
        (r"\mathcal{R}(1, u)", "riordan(1, x)"),
        (r"[e^x, \ln(1+x)]", "exp_riordan(exp(x), log(1 + x))"),
        (r"L(1+x,x)^t", "L*transpose(riordan(1 + x, x))"),
        (r"L \cdot x/(1-x)", "L*(x/(1 - x))"),
        (r"\text{Rev}(x - x^2)", "reversion(x - x^2)"),
    ],
)
def test_translation(tmp_path, formula, text):
    assert translated(tmp_path, formula).text == text


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        (r"1/2x", "may mean"),
        (r"2\frac{1}{2}", "mixed number"),
        (r"g(x)", "g has no definition"),
        (r"c^{-1}(x)", "reciprocal or an inverse"),
        (r"c^{(2)}", "label or a derivative"),
        (r"\ln(1+x)^2", "how far the argument"),
        (r"1+x+\cdots+x^n", "dots"),
        (r"\sum_k F_k", "limits"),
        (r"[n] x", "brackets"),
        (r"0.5x", "rounded"),
        (r"L + 1", "adds a matrix"),
    ],
)
def test_what_could_mean_two_things_is_refused(tmp_path, formula, reason):
    with pytest.raises(Unreadable, match=reason):
        translated(tmp_path, formula)


def test_dots_cut_a_series_off(tmp_path):
    assert translated(tmp_path, r"1 + 2x + 5x^3 + O(x^4)").degree == 3
    fraction = translated(tmp_path, r"\cfrac{1}{1-\cfrac{x}{1-\cdots}}")
    assert (fraction.text, fraction.other_ending) == ("1/(1 - x/1)", "1/(1 - x/(1 + x))")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\begin{eqnarray*} a &=& b \\ &=& c \\ && + d. \end{eqnarray*}", ["a = b = c+d"]),
        (r"\begin{align} a &= b & c &= d \\ e &= f \end{align}", ["a = b", "c = d", "e = f"]),
        (r"\[ a = b, \quad c := d \text{ for } n \geq 1 \]", ["a = b", "c = d", "n", "1"]),
        (r"\[ a = b \qquad n > 0 \]", ["a = b", "n", "0"]),
        (r"$$a =$$ $$b$$", ["a = b"]),
        (r"$a = b \Rightarrow c \not= d$", ["a = b", "c", "d"]),
        (r"$a_n = 1, 2, 3, \ldots$", [r"a_n = 1,2,3,\dots"]),
        (r"\[ \left( a = b, \quad c = d \right) \]", ["a = b", "c = d"]),
    ],
)
def test_clauses(tmp_path, source, expected):
    assert [clause.latex for clause in clauses(tmp_path, source)] == expected


def test_a_clause_knows_its_sentence(tmp_path):
    clause = clauses(tmp_path, "Done. The g.f. of $a$ is $$b,$$ say. Next")[1]
    assert (clause.lead, clause.rest) == ("The gf of $ is", ", say")
