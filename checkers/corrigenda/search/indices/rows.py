"""Weighted row sums of a triangle that is given by a recurrence, such as Stirling's or Euler's."""

from __future__ import annotations

from functools import reduce

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import tidy
from corrigenda.kernel.indices.entries import formulas
from corrigenda.language.terms import node, replace, substitute, variable
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.calls import calls_in, children, parts_of_call, weight
from corrigenda.search.indices.lemmas import used_at
from corrigenda.search.indices.recursion import by_cases
from corrigenda.search.indices.termwise import by_terms
from corrigenda.search.prover import Prover, step

_LATEST_START = 2


def by_rows(goal: Goal, prover: Prover) -> Step | None:
    """Show that each row's sum is a multiple of the last one's, as the other side is."""
    if goal.left.kind is not Kind.NUMBER or len(goal.variables) != 1:
        return None
    for total, other in ((goal.left, goal.right), (goal.right, goal.left)):
        total = formulas(total)
        calls = calls_in(total.args[0]) if total.op is Op.SUM else []
        if len(calls) == 1 and total.value != goal.variables and not calls_in(other):
            own = tuple(map(variable, (*goal.variables, *total.value)))
            if parts_of_call(calls[0])[1] == own and children(calls[0]):
                return _by_induction(goal, prover, total, other, calls[0])
    return None


def _by_induction(goal: Goal, prover: Prover, total: Term, other: Term, entry: Term) -> Step | None:
    (name,) = goal.variables
    row = variable(name)
    back = {name: row - 1}
    if other.op is Op.PRODUCT:
        ratio = substitute(other.args[0], {other.value[0]: other.args[2]})
    else:
        ratio = other / substitute(other, back)
    earlier = ratio * substitute(total, back)
    middle = reduce(Term.__add__, (_share(total, entry, child) for child in children(entry)))
    for start in range(1, _LATEST_START + 1):
        lemma = Goal(goal.variables, (node(Op.LE, start, row),), total, earlier)
        arguments = {"measure": row, "at": [back], "lemmas": [used_at(lemma)]}
        try:
            _, *others = prover.goals(goal, "induction_by_cases", **arguments)
            first = prover.apply(lemma, "via", [by_cases, by_terms], middle=middle)
            return step("induction_by_cases", [first, *map(prover.prove, others)], **arguments)
        except Rejected:
            continue
    return None


def _share(total: Term, entry: Term, child: Term) -> Term:
    """The part of the sum that comes from one term of the recurrence."""
    body = replace(total.args[0], entry, weight(entry, child) * child)
    return total.with_args(body, *map(tidy, total.args[1:]))
