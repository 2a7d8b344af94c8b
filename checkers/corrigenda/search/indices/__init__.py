"""Tactics about integer indices: case splits, recursion, and sums compared term by term."""

from corrigenda.search.indices.recursion import by_cases, by_termination

__all__ = ["by_cases", "by_termination"]
