"""The rule that proves a goal with no variables and finitely many values by computing them."""

from corrigenda import bounded
from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.language.tree import Kind, Statement


def computation(goal: Goal, arguments: Arguments) -> Reduction:
    if goal.variables or goal.left.kind is not Kind.NUMBER:
        raise Rejected("only an equation between two fixed numbers can be computed")
    outcome = bounded.check(Statement((), goal.conditions, (goal.left, goal.right)), None)
    if outcome.status is not bounded.Status.HOLDS or not outcome.exhaustive:
        raise Rejected(f"computing does not confirm {goal}")
    return Reduction((), ("By computation.",))
