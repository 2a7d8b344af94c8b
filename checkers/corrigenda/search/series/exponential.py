"""Goals about exponential generating functions: divide by factorials, so that the others cancel."""

from collections.abc import Iterator, Sequence
from itertools import permutations, product

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.language.terms import ONE, contains, node, variable
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover, step
from corrigenda.search.series.comparison import compare
from corrigenda.search.series.guessing import guess_matrix
from corrigenda.search.series.moves import Lemma, Move, Use, using
from corrigenda.search.series.recurrences import by_recurrence
from corrigenda.search.series.shapes import is_plain, within


def _is_exponential(goal: Goal) -> bool:
    def has(*ops: Op) -> bool:
        return contains(goal.left, *ops) or contains(goal.right, *ops)

    weighted = has(Op.FACTORIAL) and has(Op.COEFF, Op.ENTRY, Op.TERMS)
    return (has(Op.EXP_RIORDAN) or weighted) and not has(Op.CALL, Op.DET)


def by_scaling(goal: Goal, indices: Sequence[str], prover: Prover) -> Step | None:
    if not _is_exponential(goal):
        return None
    if goal.left.kind is not Kind.NUMBER:
        try:
            return compare(goal, list(indices), prover)
        except Rejected as failure:
            if failure.places:
                raise
            return None if indices else prover.apply(goal, "entrywise")
    for lead in _scales([variable(name) for name in indices]):
        nonzero, scaled = prover.goals(goal, "lemmas", lead=lead)
        try:
            last = compare(scaled, list(indices), prover, persist=False)
        except Rejected as failure:
            if failure.places:
                raise
        else:
            return step("lemmas", [prover.prove(nonzero), last], lead=lead)
    return None


def entry_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    """A formula for the entries of an exponential array is n!/k! times one for an ordinary array."""
    if len(indices) != 2 or not _is_exponential(goal):
        return None
    for formula in (goal.left, goal.right):
        if is_plain(formula) and formula.free == set(indices):
            for n, k in permutations(map(variable, indices)):
                scale = node(Op.FACTORIAL, n) / node(Op.FACTORIAL, k)
                left = within(formula, goal) / scale
                if array := guess_matrix(left, n.value, k.value):
                    entry = node(Op.ENTRY, array, n, k)
                    lemma = Lemma((n.value, k.value), left, entry, by_recurrence)
                    return using([Use(lemma, formula, (n, k), scale)])
    return None


def _scales(indices: Sequence[Term]) -> Iterator[Term]:
    """1/n! or k!/n!, with each index moved a little, so that shifted ones leave no denominator."""

    def factorial(index: Term, shift: int) -> Term:
        moved = index + shift if shift > 0 else node(Op.MAX, index - -shift, 0) if shift else index
        return node(Op.FACTORIAL, moved)

    yield ONE
    if len(indices) == 1:
        yield from (1 / factorial(indices[0], -down) for down in range(3))
    elif indices:
        for (down, up), (n, k) in product(product(range(3), repeat=2), (indices, indices[::-1])):
            yield factorial(k, up) / factorial(n, -down)
