"""The rules that lead from matrices and series to their entries."""

from itertools import product

import pytest

from corrigenda import bounded
from corrigenda.kernel import Rejected
from corrigenda.kernel.goal import inline
from corrigenda.kernel.indices.entries import formulas
from index_oracle import value
from index_proofs import claim, is_proved_by, reduction

MATRICES = """
let Full[i,j] = i + 2j + 1
let Ones[i,j] = 1 if j <= i
let Steps[i,j] = [i = j] - [i = j + 1]
let Above[i,j] = [j = i + 1]
let One[i,j] = [i = j]
"""


@pytest.mark.parametrize(
    "text",
    [
        "(3*Full - transpose(Full))[n,k]",
        "(-Ones + [n > 1]*Full)[n/2,k - 1]",
        "hankel(F)[n,k/2]",
        "diagonal([4, 5, 6, ...])[n - 1,k]",
        "coeff(gf(F) - gf([7, 8, ...]), n/2 - k)",
    ],
)
def test_a_formula_gives_the_entry(text):
    term = claim(f"for n >= -2, k >= -2: {text} = 0", MATRICES).sides[0]
    for n, k in product(range(-2, 6), repeat=2):
        place = {"n": n, "k": k}
        assert str(value(formulas(inline(term)), place)) == str(bounded.value_of(term, place))


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("transpose(Steps) = One - Above", True),
        ("Steps = One - Above", False),
        ("diagonal([1, ...]) = One", True),
        ("diagonal([1, 1, 1, 2, ...]) = One", False),
    ],
)
def test_entrywise(text, holds):
    assert is_proved_by(claim(f": {text}", MATRICES), "entrywise") is holds


def test_a_pole_is_not_overlooked():
    (compared,) = reduction(claim(": 1/x = 0"), "entrywise").goals
    assert "coeff(1/x, -1)" in str(compared)
    (compared,) = reduction(claim(": hankel(1/x) = 0"), "entrywise").goals
    assert "coeff(1/x, -1)" in str(compared)


def test_numbers_have_no_entries():
    with pytest.raises(Rejected):
        reduction(claim("for n >= 0: n = n"), "entrywise")


@pytest.mark.parametrize(
    ("right", "band", "holds"),
    [
        ("Full[n + 1,k]", {"above": 1}, True),
        ("Full[n + 1,k]", {"above": 3}, True),
        ("0", {"above": 0}, False),
        ("[n + 1 <= k]*Full[n + 1,k]", {"below": 0}, False),
        ("Full[n,k]", {"above": 1}, False),
    ],
)
def test_a_product_needs_its_band(right, band, holds):
    stated = claim(f"for n >= 0, k >= 0: (Above*Full)[n,k] = {right}", MATRICES)
    product = "@entries([j = i + 1], i, j)*@entries(i + 2*j + 1, i, j)"
    assert is_proved_by(stated, "multiply_out", product=product, **band) is holds


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("Ones^-1 = Steps", True),
        ("Ones = Steps^-1", True),
        ("Ones^-1 = One", False),
        ("(One + Above)^-1 = One", False),
        ("Ones^1 = Steps", False),
    ],
)
def test_triangular_inverse(text, holds):
    assert is_proved_by(claim(f": {text}", MATRICES), "triangular_inverse") is holds


def test_the_inner_index_of_a_product_is_not_captured():
    definitions = f"{MATRICES}let Totals[n,k] = sum((Ones*Ones)[j,0], j = 0..n)"
    stated = claim("for j >= 0: Totals[j,0] = 0", definitions)
    ones = "@entries([j <= i], i, j)"
    written = reduction(stated, "multiply_out", product=f"{ones}*{ones}", above=0).goals[-1]
    assert value(written.left, {"j": 3}) == 1 + 2 + 3 + 4
