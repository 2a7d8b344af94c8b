import multiprocessing
import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from corrigenda.language import parse_spec
from corrigenda.latex import read_paper
from corrigenda.scan import draft_spec
from corrigenda.scan.sandbox import MEGABYTES, Sandbox, Unanswered
from latex_support import scanned, written


def spin():
    while True:
        pass


def hoard():
    return len(bytearray(2 * MEGABYTES * 2**20))


@pytest.mark.parametrize("question", [spin, hoard, os.abort])
def test_the_sandbox_outlives_a_question_that_never_ends(question):
    sandbox = Sandbox(seconds=0.2)
    with pytest.raises(Unanswered, match="needs more than"):
        sandbox.ask(question)
    assert sandbox.ask(pow, 2, 5) == 32
    sandbox.close()
    assert multiprocessing.active_children() == []


@pytest.mark.parametrize(
    "formula",
    [r"9^{9^{9^9}} x = 2x", r"(10^{12})! x = 2x", r"\sum_{k=0}^{10^{15}} \frac{1}{k+1} x = 2x"],
)
def test_a_costly_formula_is_skipped_and_the_rest_is_checked(tmp_path, formula):
    report = scanned(tmp_path, f"${formula}$.\nAlso $(1+x)^2 = 1+x^2$.")
    assert [each.position.line for each in report.findings] == [2]
    (skipped,) = report.skipped
    assert skipped.position.line == 1
    assert "more than" in skipped.reason


ATOMS = r"""
    x t n k r 0 1 2 c c(x) L F_n F_0 a_k T_{n,k} P_n(x) I e \dots
    \begin{pmatrix}1&r\\0&2\end{pmatrix} \begin{pmatrix}1&3\\0&2\end{pmatrix}
"""
FORMS = r"""
    @+@ @-@ -@ @{}@ @\cdot{}@ @/@ \frac{@}{@} (@) (@,@) [@,@] {@}^{@} (@)^{-1} (@)^t
    \sqrt{@} c(@) |@| @'
    \binom{@}{@} \sum_{k=0}^{@}@ \sum_{n\ge0}@x^n [x^n]@ F_{@} \exp(@) (@,@,@,@,@,\dots) @,@,@,@
"""


def filled(form, parts):
    pieces = form.split("@")
    return pieces[0] + "".join(
        f" {part} {piece}" for part, piece in zip(parts, pieces[1:], strict=False)
    )


EXPRESSIONS = st.recursive(
    st.sampled_from(ATOMS.split()),
    lambda inner: st.builds(
        filled, st.sampled_from(FORMS.split()), st.lists(inner, min_size=5, max_size=5)
    ),
    max_leaves=12,
)
CLAUSES = st.lists(EXPRESSIONS, min_size=1, max_size=3).map(" = ".join)
START = r"Let $c(x) = \frac{1}{1-x}$, $L = (c(x), x)$ and $F_n = 2^n$. "


@settings(
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.lists(CLAUSES, min_size=3, max_size=8))
def test_any_formulas_give_a_draft_that_parses(tmp_path, clauses):
    path = written(tmp_path, START + "".join(f"\nThen $${clause}.$$" for clause in clauses))
    draft = draft_spec(path)
    assert "fault in corrigenda" not in draft
    parse_spec(draft, printed=lambda _: read_paper(path).matrices)
