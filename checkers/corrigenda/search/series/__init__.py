"""Tactics that go through generating functions. FLINT is loaded only for a goal that needs them."""

from corrigenda.kernel.goal import Goal, Step
from corrigenda.language.terms import contains, definitions_used, subterms
from corrigenda.language.tree import Kind, Op
from corrigenda.search.prover import Prover

__all__ = ["by_convolution", "by_series"]

_ARRAYS = (Op.RIORDAN, Op.EXP_RIORDAN, Op.APPLY, Op.DET, Op.LDL_LOWER, Op.LDL_DIAGONAL)


def by_series(goal: Goal, prover: Prover) -> Step | None:
    """For a goal about series or matrices, or about their entries and coefficients."""
    sides = (goal.left, goal.right)
    if all(part.kind in (Kind.NUMBER, Kind.CONDITION) for part in subterms(*sides)):
        return None
    from corrigenda.search.series.strategy import by_generating_functions

    has_arrays = any(contains(side, *_ARRAYS) for side in sides)
    # Recurrences in one index, which the later tactics seek, seldom suit such a sum.
    sums_a_triangle = any(
        part.op is Op.SUM and any(d.kind is Kind.MATRIX for d in definitions_used(part))
        for part in subterms(*sides)
    )
    guess = goal.left.kind is not Kind.NUMBER or has_arrays or sums_a_triangle
    return by_generating_functions(goal, prover, guess)


def by_convolution(goal: Goal, prover: Prover) -> Step | None:
    """For sums that are convolutions, or Riordan arrays acting on sequences, in disguise.

    A definition that sums over its own earlier values is often one of them.
    """
    wanted = (Op.ARBITRARY, Op.COEFF, Op.ENTRY)
    if not goal.variables or goal.left == goal.right or goal.left.kind is not Kind.NUMBER:
        return None
    both = goal.left - goal.right
    has_history = any(contains(d.body, Op.SUM) for d in definitions_used(both) if d.recursive)
    if not has_history and not contains(both, *wanted):
        return None
    from corrigenda.search.series.strategy import by_generating_functions

    return by_generating_functions(goal, prover, guess=True)
