"""Tactics for sums and recurrences: creative telescoping, and sides that share a recurrence."""

from corrigenda.kernel.goal import Goal, Step
from corrigenda.language.terms import contains
from corrigenda.language.tree import Kind, Op
from corrigenda.search.prover import Prover

__all__ = ["by_products", "by_recurrence"]


def by_recurrence(goal: Goal, prover: Prover) -> Step | None:
    if not _is_about(goal, Op.SUM, Op.PRODUCT, Op.CALL, Op.COEFF, Op.BINOMIAL, Op.FACTORIAL):
        return None
    from corrigenda.search.sums.induction import by_shared_recurrence

    return by_shared_recurrence(goal, prover)


def by_products(goal: Goal, prover: Prover) -> Step | None:
    if not _is_about(goal, Op.PRODUCT):
        return None
    from corrigenda.search.sums.products import by_closed_forms

    return by_closed_forms(goal, prover)


def _is_about(goal: Goal, *ops: Op) -> bool:
    """Whether this is an identity between concrete numbers, with one of these nodes."""
    if not goal.variables or goal.left.kind is not Kind.NUMBER or goal.left == goal.right:
        return False
    difference = goal.left - goal.right
    return contains(difference, *ops) and not contains(difference, Op.ARBITRARY)
