"""Writing small papers for the tests of the LaTeX reader and the scan."""

from math import comb

from corrigenda.latex import read_paper
from corrigenda.scan import scan_paper
from support import ROOT, SHARED

PAPERS = ROOT / "tests" / "scan" / "papers"
BUNDLED_PAPER = SHARED / "paper" / "barry-hennessy.tex"


def written(folder, text, name="paper.tex"):
    path = folder / name
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def cells_in(folder, text):
    """The texts of the cells of each matrix."""
    matrices = read_paper(written(folder, text)).matrices
    return [[[cell.text for cell in row] for row in matrix.rows] for matrix in matrices]


def scanned(folder, text):
    return scan_paper(written(folder, text))


def wrong_cells(report):
    return {(each.matrix, each.row, each.column): each.expected for each in report.findings}


def latex(rows, dots=False):
    lines = [" & ".join([*map(str, row), *([r"\cdots"] * dots)]) for row in rows]
    lines += [" & ".join([r"\vdots"] * len(rows[0]))] * dots
    return "\\begin{pmatrix}\n" + " \\\\\n".join(lines) + "\n\\end{pmatrix}"


def square(size, entry):
    return [[entry(i, j) for j in range(size)] for i in range(size)]


def pascal(size):
    return square(size, comb)


def times(first, second):
    columns = list(zip(*second, strict=True))
    return [[sum(a * b for a, b in zip(r, c, strict=True)) for c in columns] for r in first]


def with_cell(rows, row, column, value):
    result = [list(each) for each in rows]
    result[row][column] = value
    return result
