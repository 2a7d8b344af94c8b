"""Formulas for coefficients and entries, where the other side's generating function is known."""

from collections.abc import Sequence
from fractions import Fraction

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import combination, parts_of, term_from
from corrigenda.kernel.indices.entries import formulas
from corrigenda.language.terms import ONE, all_of, contains, node, substitute, subterms, variable
from corrigenda.language.tree import Op, Term
from corrigenda.search.prover import Prover, step
from corrigenda.search.series.moves import Lemma, Move, Use, make, using
from corrigenda.search.series.recurrences import by_recurrence, recurrence_of
from corrigenda.search.series.shapes import has_hidden, is_plain, within


def _formula_and_other(goal: Goal, indices: Sequence[str]) -> tuple[Term, Term] | None:
    moving = frozenset(indices)
    for formula, other in ((goal.left, goal.right), (goal.right, goal.left)):
        hidden = is_plain(formula) and has_hidden(formula, moving)
        known = not has_hidden(other, moving) and not contains(other, Op.DET, Op.CALL)
        if hidden and known and formula.free == other.free == moving:
            return formula, other
    return None


def _has_recurrence(term: Term, indices: Sequence[str]) -> bool:
    try:
        recurrence_of(term, indices)
    except Rejected:
        return False
    return True


def entry_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    if (sides := _formula_and_other(goal, indices)) is None:
        return None
    left, right = (within(side, goal) for side in sides)
    if not _has_recurrence(right, indices):
        return None
    lemma = Lemma(tuple(indices), left, right, by_recurrence)
    return using([Use(lemma, sides[0], tuple(map(variable, indices)))])


def by_reindexing(goal: Goal, indices: Sequence[str], prover: Prover) -> Step | None:
    """For a formula for M[n,n - k] or the like, prove the one for M[n,k] that it amounts to."""
    if len(indices) != 2 or (sides := _formula_and_other(goal, indices)) is None:
        return None
    formula, other = sides
    own = tuple(map(variable, indices))
    found = [part for part in subterms(formulas(other)) if part.op is Op.ENTRY]
    if len(found) != 1 or (at := found[0].args[1:]) == own or found[0].args[0].free:
        return None
    if (back := _inverse(at, own)) is None or _has_recurrence(within(other, goal), indices):
        return None
    limited = goal.assuming(inside := all_of(node(Op.LE, 0, index) for index in at))
    left = substitute(within(formula, goal, naturals=True), dict(zip(indices, back, strict=True)))
    lemma = Lemma(tuple(indices), left, found[0].with_args(found[0].args[0], *own), by_recurrence)
    *_, outside = prover.goals(goal, "split", condition=inside)
    proof = make(using([Use(lemma, formula, at)]), limited, prover, lambda *_: None)
    return step("split", [proof, prover.prove(outside)], condition=inside)


def _inverse(at: Sequence[Term], own: Sequence[Term]) -> list[Term] | None:
    """The inverse of an affine change of two indices, if that takes integers to integers."""
    rows = [parts_of(index) for index in at]
    if any(part not in (*own, ONE) or c.denominator > 1 for row in rows for part, c in row.items()):
        return None
    (a, b), (c, d) = ([row.get(index, Fraction(0)) for index in own] for row in rows)
    if abs(determinant := a * d - b * c) != 1:
        return None
    u, v = (
        {index: Fraction(1), ONE: -row.get(ONE, Fraction(0))}
        for index, row in zip(own, rows, strict=True)
    )
    weights = ((d, -b), (-c, a))
    return [term_from(combination((p / determinant, u), (q / determinant, v))) for p, q in weights]
