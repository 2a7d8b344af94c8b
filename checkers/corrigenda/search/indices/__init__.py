"""Tactics about integer indices: case splits, recursion, and sums compared term by term."""

from corrigenda.search.indices.induction import by_induction
from corrigenda.search.indices.matrices import by_entries
from corrigenda.search.indices.products import by_quotients
from corrigenda.search.indices.recursion import by_cases, by_termination
from corrigenda.search.indices.rows import by_rows
from corrigenda.search.indices.termwise import by_coefficients, by_sifting, by_terms
from corrigenda.search.indices.triangles import by_triangle

__all__ = [
    "by_cases",
    "by_coefficients",
    "by_entries",
    "by_induction",
    "by_quotients",
    "by_rows",
    "by_sifting",
    "by_termination",
    "by_terms",
    "by_triangle",
]
