"""Equations between printed matrices."""

import random
from math import comb

import pytest

from latex_support import latex, pascal, scanned, square, times, with_cell, wrong_cells


def anything(seed, size=4):
    chance = random.Random(seed)
    return square(size, lambda i, j: chance.randint(2, 30))


def product_of(first, second, result, dots=False):
    return f"\\[ {latex(first, dots)} {latex(second, dots)} = {latex(result, dots)} \\]"


@pytest.mark.parametrize("number", [1, 2, 3])
def test_a_wrong_cell_in_any_factor_is_traced(tmp_path, number):
    matrices = [anything(1), anything(2)]
    matrices.append(times(*matrices))
    right = matrices[number - 1][2][1]
    matrices[number - 1] = with_cell(matrices[number - 1], 2, 1, right + 9)
    report = scanned(tmp_path, product_of(*matrices))
    assert wrong_cells(report) == {(number, 2, 1): str(right)}
    assert report.findings[0].fixable


def test_a_slip_that_was_copied_counts_once(tmp_path):
    lower = square(6, lambda i, j: anything(3, 6)[i][j] if j < i else int(i == j))
    whole = times(lower, [list(column) for column in zip(*lower, strict=True)])
    copied = latex(with_cell(lower, 4, 1, 99), dots=True)
    report = scanned(tmp_path, f"$${latex(whole, dots=True)} = {copied} {copied}^T$$")
    assert wrong_cells(report) == {(2, 4, 1): str(lower[4][1]), (3, 4, 1): str(lower[4][1])}


@pytest.mark.parametrize("dots", [True, False])
def test_cells_that_need_a_row_beyond_the_corner_are_spared(tmp_path, dots):
    shift = square(7, lambda i, j: int(j in (i, i + 1)))
    corner = [
        [row[:6] for row in matrix[:6]] for matrix in (shift, pascal(7), times(shift, pascal(7)))
    ]
    report = scanned(tmp_path, product_of(*corner, dots))
    assert (report.findings, report.counts.equations_checked) == ((), 1)
    corner[2][3][1] += 1
    assert wrong_cells(scanned(tmp_path, product_of(*corner, dots))) == {(3, 3, 1): "7"}


def test_an_infinite_sum_is_skipped(tmp_path):
    report = scanned(tmp_path, product_of(anything(1), anything(2), anything(3), dots=True))
    assert report.findings == ()
    assert any("fixed by the printed corners" in each.reason for each in report.skipped)


def test_a_sum_does_not_say_which_term_is_wrong(tmp_path):
    first, second = anything(1), anything(2)
    total = square(4, lambda i, j: first[i][j] + second[i][j] + ((i, j) == (1, 2)))
    (finding,) = scanned(tmp_path, f"${latex(first)} + {latex(second)} = {latex(total)}$").findings
    assert (finding.row, finding.column, finding.fixable) == (1, 2, False)


def test_an_equation_that_no_few_cells_explain_is_one_finding(tmp_path):
    first, second = anything(1), anything(2)
    (finding,) = scanned(tmp_path, product_of(first, second, times(second, first))).findings
    assert finding.matrix is None
    assert finding.printed == str(times(first, second)[0][0])


def test_named_matrices_and_inverses(tmp_path):
    inverse = square(5, lambda n, k: (-1) ** (n + k) * comb(n, k))
    source = (
        f"Let $P = {latex(pascal(5))}$. Then $P^{{-1}} = {latex(with_cell(inverse, 4, 0, 2))}$."
    )
    assert wrong_cells(scanned(tmp_path, source)) == {(2, 4, 0): "1"}


def test_a_riordan_array_as_a_factor(tmp_path):
    rows = anything(5, 5)
    result = times(pascal(5), rows)
    printed = latex(with_cell(result, 1, 4, 0), dots=True)
    source = rf"$\left(\frac1{{1-x}}, \frac x{{1-x}}\right) \cdot {latex(rows, True)} = {printed}$"
    assert wrong_cells(scanned(tmp_path, source)) == {(2, 1, 4): str(result[1][4])}
