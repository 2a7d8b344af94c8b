"""What many tests share."""

from pathlib import Path

import pytest

from corrigenda.language import parse_spec

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="reads other people's files from ../shared, which is absent"
)


def statement(spec_text):
    """The statement of the last claim in this spec."""
    return parse_spec(spec_text).claims[-1].statement


PAPER_SPEC = ROOT / "spec" / "barry-hennessy.claims"
CLASSICAL_SPEC = ROOT / "spec" / "classical.claims"
PAPER = SHARED / "paper" / "barry-hennessy.tex"

PASCAL_NOTE = r"""\documentclass{article}
\begin{document}
Pascal's triangle begins
\[ \begin{pmatrix}
1 & 0 & 0 & 0 & \cdots \\
1 & 1 & 0 & 0 & \cdots \\
1 & 2 & 1 & 0 & \cdots \\
1 & 4 & 3 & 1 & \cdots \\
\vdots & \vdots & \vdots & \vdots & \ddots
\end{pmatrix} \]
\end{document}
"""
"""A paper with one typo: the 4 at line 8, character 5, should be 3."""

PASCAL_SPEC = """source "note.tex"
let Pascal = riordan(1/(1 - x), x/(1 - x))
claim as_printed at 4: Pascal begins printed(1)
"""
