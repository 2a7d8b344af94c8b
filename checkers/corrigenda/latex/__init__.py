"""LaTeX source to printed matrices and formulas, each with its position."""

from corrigenda.latex.paper import ClaimLine, Paper
from corrigenda.latex.reader import read_paper

__all__ = ["ClaimLine", "Paper", "read_paper"]
