"""Included files, broken LaTeX, and sources that would never end."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from corrigenda.language import InputError
from corrigenda.latex import read_paper
from corrigenda.latex.clauses import clauses_of
from latex_support import cells_in, written

MATRIX = r"$\begin{matrix} 7 \end{matrix}$"


def test_included_files_are_read_in_place(tmp_path):
    (tmp_path / "parts").mkdir()
    written(tmp_path, r"\def\n{5}", "macros.tex")
    written(tmp_path / "parts", "\n" + r"$\begin{matrix} \n & 6 \end{matrix}$", "one.tex")
    paper = read_paper(written(tmp_path, r"\input macros \include{parts/one}" + MATRIX))
    assert [[cell.text for cell in matrix.rows[0]] for matrix in paper.matrices] == [
        ["5", "6"],
        ["7"],
    ]
    assert (paper.matrices[0].position.file, paper.matrices[0].position.line) == (
        str(tmp_path / "parts" / "one.tex"),
        2,
    )


@pytest.mark.parametrize("name", ["../outside", "link", "folder/outside", "ABSOLUTE"])
def test_no_file_outside_the_papers_folder_is_read(tmp_path, name):
    outside = written(tmp_path, MATRIX, "outside.tex")
    inside = tmp_path / "paper"
    inside.mkdir()
    (inside / "link.tex").symlink_to(outside)
    (inside / "folder").symlink_to(tmp_path)
    paper = read_paper(written(inside, rf"\input{{{name.replace('ABSOLUTE', str(outside))}}}"))
    assert paper.matrices == ()
    assert "outside the paper's folder" in paper.omissions[0].reason


def test_a_missing_file_is_listed(tmp_path):
    (omission,) = read_paper(written(tmp_path, "\n\\input{absent}")).omissions
    assert omission.position.line == 2
    assert "no such file" in omission.reason


DOUBLING = "".join(
    rf"\def\m{b}{{\m{a}\m{a}}}"
    for a, b in zip("abcdefghijklmnopqrstuvwxy", "bcdefghijklmnopqrstuvwxyz", strict=True)
)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (r"\def\a{\a} \a", "use itself"),
        (r"\newcommand{\a}[1]{\b{#1#1}} \newcommand{\b}[1]{\a{#1}} $\a{x}$", "use itself"),
        (DOUBLING + r"\mz", "expands to more than"),
        (r"\input{paper}", "includes itself"),
        ("{" * 50_000, "nested more than"),
        ("$" + r"\begin{matrix}" * 100, "nested more than"),
        (r"$\begin{matrix} 1 & 2 $", "never closed"),
        (r"\[ \frac{1}{2 \]", "not closed before"),
        ("$x\n\ny$", "paragraph ends"),
        (r"1 \end{pmatrix}", "no matching"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_are_located(tmp_path, source, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_paper(written(tmp_path, source))
    assert refusal.value.position.line == 1


@pytest.mark.parametrize("depth", [100, 50_000])
def test_deep_brackets_spoil_only_their_formula(tmp_path, depth):
    source = f"$y = {'(' * depth}x{')' * depth}$ {MATRIX}"
    assert cells_in(tmp_path, source) == [[["7"]]]
    assert "more than" in clauses_of(read_paper(tmp_path / "paper.tex"))[0].sides[1].problem


PIECES = r"""
    $ $$ \[ \] { } ( ) [ ] & \\ % #1 ^ _ = , + - / ! ' | . 0 1 23 x n \frac \sqrt \sum \binom \left
    \right \dots \text \def \let \a \newcommand \input \iffalse \else \fi \hline \multicolumn \over
    \begin{matrix} \end{matrix} \begin{array} \end{array} \begin{align} \end{align} \begin \end
    \begin{tabular} \end{tabular} \verb \mathbb \bar \cr \pmatrix é − ² \
"""


@settings(
    max_examples=400,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    st.sampled_from(["{}", "${}$", "$\\begin{{matrix}}{}\\end{{matrix}}$"]),
    st.lists(st.sampled_from([*PIECES.split(), "\n", "\n\n"]) | st.text(max_size=3), max_size=14),
)
def test_any_source_gives_a_paper_or_a_message(tmp_path, frame, pieces):
    path = written(tmp_path, frame.format(" ".join(pieces)))
    try:
        sides = [side for clause in clauses_of(read_paper(path)) for side in clause.sides]
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert all(side.node or side.problem for side in sides)
