"""Matrices that have the same minors, since they differ by a Riordan array on each side."""

from collections.abc import Iterator
from contextlib import suppress

from corrigenda import bounded
from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import parts_of
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.matrices import column, compose
from corrigenda.language.terms import X, node, subterms
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover
from corrigenda.search.series.guessing import new_algebra


def by_congruence(goal: Goal, prover: Prover) -> Step | None:
    left, right = goal.left, goal.right
    if left.op is not Op.DET or right.op is not Op.DET:
        return None
    if left.args[1] != right.args[1]:
        new, old = sorted((left.args[1], right.args[1]), key=lambda size: size.depth)
        is_same = parts_of(old) == parts_of(new)
        return prover.apply(goal, "rewrite", old=old, new=new) if is_same else None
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
    """Arrays (g, f) for which first(x, y) seems to be g(x)*g(y)*second(f(x), f(y))."""
    algebra = new_algebra()
    field, target, source = algebra.field, algebra.value(first), algebra.value(second)
    written = [*subterms(first, *(atom.term() for atom, _ in field.atoms.values()))]
    inner = (part.args[1] for part in written if part.op in (Op.COMPOSE, Op.RIORDAN))
    for f in dict.fromkeys([*inner, X, -X]):
        try:
            g = column(target, 0) / compose(column(source, 0), algebra.value(f))
        except Rejected:
            continue
        rows = node(Op.RIORDAN, series_of(g), f)
        if _begins_with_zeros(first - rows * second * node(Op.TRANSPOSE, rows)):
            yield rows


def _begins_with_zeros(matrix: Term) -> bool:
    cells = (node(Op.ENTRY, matrix, i, j) for i in range(3) for j in range(3))
    try:
        return all(bounded.value_of(cell) == 0 for cell in cells)
    except bounded.Undefined:
        return False
