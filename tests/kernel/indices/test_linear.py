"""The rules that compare sums term by term."""

from fractions import Fraction
from itertools import product

import pytest

from corrigenda.kernel import Rejected
from corrigenda.kernel.indices.pieces import branched, pieces_of, total
from index_oracle import value
from index_proofs import claim, is_proved_by, reduction


@pytest.mark.parametrize(
    "text",
    [
        "sum([3j = n + m]*a(j), j = 1/2..n)",
        "sum([2j < n]*[m < 3j]*(j + t), j = -3..m)/(t + 1)",
        "sum([j != m]*0^abs(j - n) - [n <= -2j]*j*m, j = m..n + 3)",
        "sum(sum([i + j = n]*[i >= m]*a(i)*j, i = 0..j), j = 0..4)",
        "sum(sum([2i = j]*[j = m]*a(i), i = 0..n), j = 0..n)",
        "sum(abs(n - 2j)*a(min(j, m)) + max(j, 1), j = 0..n)",
        "sum(max(j, m)*sum(max(j, m) + abs(j - n), j = 0..min(j, 2)), j = 0..n)",
        "sum([n = m]*a(n), n = 0..n) + sum([2^j > 3]*[j <= m]*j, j = 0..n)",
    ],
)
def test_pieces_have_the_value_of_their_term(text):
    term = claim(f"for n >= -3, m >= -3: {text} = 0").sides[0]
    pieces = total(pieces_of(branched(term)))
    assert pieces != term
    for n, m in product(map(Fraction, range(-3, 7)), repeat=2):
        assert value(pieces, {"n": n, "m": m}) == value(term, {"n": n, "m": m})


@pytest.mark.parametrize(
    ("text", "name", "holds"),
    [
        ("sum(a(n - k), k = 0..n + 5) = sum(a(k), k = 0..n)", "a", True),
        ("sum(e(n - k), k = 0..n + 5) = sum(e(k), k = 0..n)", "e", False),
        ("sum(e(k), k = -n..n) = 2*sum(e(k), k = 0..n) - e(0)", "e", True),
        ("sum(e(k), k = -n..n) = 2*sum(e(k), k = 0..n)", "e", False),
        ("sum(a(k/2), k = 0..2n) = sum(a(k), k = 0..n)", "a", True),
        ("sum(a(2k), k = 0..n) = sum(a(k), k = 0..2n)", "a", False),
        ("sum(a(k) + 1, k = 0..n) = sum(a(k), k = 0..n) + n + 1", "a", True),
        ("sum(a(k) + 1, k = 0..n) = sum(a(k), k = 0..n)", "a", False),
    ],
)
def test_coefficients_are_compared(text, name, holds):
    assert is_proved_by(claim(f"for n >= 0: {text}"), "coefficients_of_values", name=name) is holds


@pytest.mark.parametrize(
    "term",
    ["a(n)^2", "a(n)*a(n)", "a(0)/a(n)", "product(a(k), k = 0..n)", "g(n)", "coeff(gf(a)^2, n)"],
)
def test_what_is_not_linear_is_rejected(term):
    stated = claim(f"for n >= 0: {term} = a(n)", "let g(0) = 1\nlet g(n) = a(n)*g(n - 1)")
    with pytest.raises(Rejected, match="not linear"):
        reduction(stated, "coefficients_of_values", name="a")


def test_only_arbitrary_values_have_coefficients():
    with pytest.raises(Rejected):
        reduction(claim("for n >= 0: F(n) = 0"), "coefficients_of_values", name="F")


@pytest.mark.parametrize(
    ("right", "labels", "ends", "holds"),
    [
        ("sum(1/(n - k + 1), k = 0..n)", ["k", "n - k"], [], True),
        ("sum(1/(n - k + 1), k = 0..n)", ["k", "k"], [], False),
        ("sum(1/(n - k + 1), k = 1..n)", ["k", "n - k"], [], False),
        ("sum(1/(k + 1), k = 1..n) + 1", ["k", "k"], ["0"], True),
        ("sum(1/(k + 1), k = 1..n) + 1", ["k", "k"], [], False),
        ("sum(1/(k + 1), k = 1..n) + 2", ["k", "k"], ["0", "n - n"], False),
        ("sum(1/(k + 2), k = 0..n)", ["k + 1/2", "k + 1/2"], [], False),
        ("sum(1/(k + 2), k = 0..n)", ["t", "t"], [], False),
    ],
)
def test_terms_are_matched_by_their_labels(right, labels, ends, holds):
    stated = claim(f"for n >= 0: sum(1/(k + 1), k = 0..n) = {right}")
    labels = [{"by": label} for label in labels]
    assert is_proved_by(stated, "termwise", labels=labels, ends=ends) is holds


def test_a_product_of_labelled_sums_is_rejected():
    stated = claim("for n >= 0: sum(k, k = 0..n)*sum(k, k = 0..n) = sum(k^2, k = 0..n)")
    with pytest.raises(Rejected, match="not linear"):
        reduction(stated, "termwise", labels=[{"by": "k"}] * 3)


@pytest.mark.parametrize(("limit", "holds"), [("n", True), ("n - 1", False)])
def test_sifting(limit, holds):
    stated = claim(f"for n >= 0: sum([k = n]*a(k), k = 0..{limit}) = a(n)")
    assert is_proved_by(stated, "sift") is holds


def test_the_index_of_the_coefficient_is_not_captured():
    # Writing out T[m,0] renames its bound m, so the new index must avoid that name too.
    definitions = "let T[n,k] = sum(a(m), m = 0..n)\nlet U[n,k] = sum(a(m), m = 1..n + 1)"
    stated = claim("for m >= 0: T[m,0] = U[m,0]", definitions)
    assert not is_proved_by(stated, "coefficients_of_values", name="a")
