from itertools import product
from math import comb, factorial

import pytest

from corrigenda.scan.structure import structure_of
from latex_support import latex, pascal, scanned, square, with_cell, wrong_cells

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(14)]


def ballot(n, k):
    return (k + 1) * comb(2 * n - k, n) // (n + 1) if k <= n else 0


def laguerre(n, k):
    return comb(n, k) * factorial(n) // factorial(k)


def structure(rows, endless=False):
    return structure_of(tuple(tuple(map(str, row)) for row in rows), endless)


def overdetermined(name, i, j, size):
    """The cells that the rest of the matrix fixes by a wide margin."""
    if "Hankel" in name:
        return 2 <= i + j <= 2 * size - 4
    if "Toeplitz" in name:
        return abs(i - j) <= size - 3 and (i, j) not in ((0, 0), (size - 1, size - 1))
    i, j = (j, i) if "transpose" in name else (i, j)
    return (i, j) != (0, 0) and i - j <= size - 4


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("a Hankel matrix", square(6, lambda i, j: CATALAN[i + j])),
        ("a Toeplitz matrix", square(6, lambda i, j: CATALAN[i - j + 6])),
        ("a Riordan array", square(7, ballot)),
        ("the transpose of a Riordan array", square(7, lambda i, j: ballot(j, i))),
        ("an exponential Riordan array", square(7, laguerre)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_overdetermined_cell_is_recovered(name, rows):
    assert structure(rows).corrections == ()
    for i, j in product(range(len(rows)), repeat=2):
        found = structure(with_cell(rows, i, j, rows[i][j] + 3))
        if overdetermined(name, i, j, len(rows)):
            assert (found.name, found.corrections) == (name, (((i, j), str(rows[i][j])),))
        elif found and found.corrections and not found.rivals:
            assert found.corrections == (((i, j), str(rows[i][j])),)


def test_two_wrong_cells_are_found_but_not_three():
    two = with_cell(with_cell(square(8, ballot), 4, 2, 8), 6, 5, 7)
    assert structure(two).corrections == (((4, 2), "9"), ((6, 5), "6"))
    assert structure(with_cell(two, 7, 4, 1)) is None


def test_a_recurrence_tells_which_of_two_mirror_cells_is_wrong():
    rows = square(6, lambda i, j: comb(i + j, i))
    for cell in ((2, 4), (4, 2)):
        found = structure(with_cell(rows, *cell, 16))
        assert (found.corrections, found.rivals) == (((cell, "15"),), ())


def test_where_nothing_tells_mirror_cells_apart_no_patch_is_offered(tmp_path):
    rows = square(5, lambda i, j: (7 * (i + j) ** 3 + 13 * (i * j) ** 4) % 101)
    (finding,) = scanned(tmp_path, f"${latex(with_cell(rows, 1, 3, 200))}$").findings
    assert (finding.row, finding.column) in ((1, 3), (3, 1))
    assert not finding.fixable
    assert "may instead be" in finding.reason


def test_polynomial_cells(tmp_path):
    rows = square(6, lambda n, k: f"{comb(n, k)}r^{max(0, n - k)}")
    report = scanned(tmp_path, f"${latex(with_cell(rows, 4, 2, '6r^3'))}$")
    assert wrong_cells(report) == {(1, 4, 2): "6*r^2"}


def test_a_table_with_headers(tmp_path):
    rows = with_cell(pascal(7), 5, 3, 11)
    lines = [" & ".join(map(str, [n, *row[: n + 1]])) for n, row in enumerate(rows)]
    header = r"\begin{tabular}{r|rrrrrrr} $n$ & 0 & 1 & 2 & 3 & 4 & 5 & 6 \\ \hline "
    report = scanned(tmp_path, header + r" \\ ".join(lines) + r"\end{tabular}")
    assert wrong_cells(report) == {(0, 5, 3): "10"}
