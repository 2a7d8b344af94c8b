"""Matrices that have the same minors, since they differ by a Riordan array on each side."""

from collections.abc import Iterator
from contextlib import suppress

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import column
from corrigenda.language.terms import X, node, subterms
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover
from corrigenda.search.series.guessing import new_algebra


def by_congruence(goal: Goal, prover: Prover) -> Step | None:
    left, right = goal.left, goal.right
    if left.op is not Op.DET or right.op is not Op.DET or left.args[1] != right.args[1]:
        return None
    first, second = left.args[0], right.args[0]
    if first.free or second.free or Kind.TABLE in (first.kind, second.kind):
        return None
    with suppress(Rejected):
        for one, other, is_forward in ((first, second, True), (second, first, False)):
            for rows in _arrays(one, other):
                with suppress(Rejected):
                    rows = rows if is_forward else rows**-1
                    return prover.apply(goal, "same_minors", rows=rows)
    return None


def _arrays(first: Term, second: Term) -> Iterator[Term]:
    """Arrays (g, f) for which first(x, y) = g(x)*g(y)*second(f(x), f(y))."""
    algebra = new_algebra()
    field, target, source = algebra.field, algebra.value(first), algebra.value(second)
    written = [*subterms(first, *(atom.term() for atom, _ in field.atoms.values()))]
    inner = (part.args[1] for part in written if part.op in (Op.COMPOSE, Op.RIORDAN))
    for f in dict.fromkeys([*inner, X, -X]):
        g: Element | None = None
        with suppress(Rejected):
            moved = field.substitute(source, ratio := algebra.value(f), field.swap(ratio))
            g = column(target, 0) / column(moved, 0)
            g = g if moved * g * field.swap(g) == target else None
        if g:
            yield node(Op.RIORDAN, series_of(g), f)
