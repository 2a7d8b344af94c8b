"""Tactics for sums and recurrences: creative telescoping, and sides that share a recurrence."""

from corrigenda.kernel.goal import Goal, Step
from corrigenda.language.terms import contains
from corrigenda.language.tree import Kind, Op
from corrigenda.search.prover import Prover

__all__ = ["by_recurrence"]

_RECURRENT = (Op.SUM, Op.PRODUCT, Op.CALL, Op.COEFF, Op.BINOMIAL, Op.FACTORIAL)


def by_recurrence(goal: Goal, prover: Prover) -> Step | None:
    difference = goal.left - goal.right
    if not goal.variables or difference.kind is not Kind.NUMBER or goal.left == goal.right:
        return None
    if contains(difference, Op.ARBITRARY) or not contains(difference, *_RECURRENT):
        return None
    from corrigenda.search.sums.induction import Induction

    return Induction()(goal, prover)
