"""Clear a goal of all that has no generating function as it stands, then compare the sides."""

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.language.terms import contains, subterms, variable
from corrigenda.language.tree import Kind, Op
from corrigenda.search.prover import Abandoned, Prover
from corrigenda.search.series import definitions, entries, exponential, minors, powers
from corrigenda.search.series.comparison import Disproved, compare
from corrigenda.search.series.congruence import by_congruence
from corrigenda.search.series.moves import Move, make
from corrigenda.search.series.recognition import recognised_formula
from corrigenda.search.series.restatements import refuse_restatement
from corrigenda.search.series.shapes import has_formulas


def by_generating_functions(goal: Goal, prover: Prover, guess: bool = True) -> Step | None:
    """With `guess`, generating functions are sought for formulas that do not show them."""
    if prover.depth == 1:
        refuse_restatement(goal)
    try:
        return _simplify(goal, prover, guess)
    except Disproved as failure:
        if prover.depth > 1:
            raise Rejected(failure.reason, failure.places) from None
        prover.places += failure.places
        raise Abandoned(failure.reason) from None


def _simplify(goal: Goal, prover: Prover, guess: bool = True) -> Step | None:
    left, right = goal.left, goal.right
    if left.kind is Kind.NUMBER and left == right:
        is_lookup = left.op in (Op.COEFF, Op.ENTRY) and left.args[0].kind is not Kind.TABLE
        is_general = is_lookup and left.args[1:] == tuple(map(variable, goal.variables))
        if not (is_general and contains(left, Op.EXP_RIORDAN)):
            return prover.apply(goal, "same_place") if is_lookup else None
    indices = _indices(goal)
    if len(indices) > (2 if left.kind is Kind.NUMBER else 1):
        return None
    if guess and (move := exponential.scaled_sequence(goal) or exponential.binomial_array(goal)):
        return make(move, goal, prover, _simplify)
    if proof := (
        exponential.by_paths(goal, prover)
        or exponential.by_scaling(goal, indices, prover)
        or by_congruence(goal, prover)
    ):
        return proof
    if not guess and has_formulas(goal, indices):
        return None
    if proof := entries.by_reindexing(goal, indices, prover):
        return proof
    if move := _next_move(goal, indices):
        return make(move, goal, prover, _simplify)
    return compare(goal, indices, prover)


def _next_move(goal: Goal, indices: list[str]) -> Move | None:
    """Inner obstacles go first, since the outer ones are overcome by computing with them."""
    return (
        powers.closed_power(goal)
        or definitions.solved_recursion(goal)
        or exponential.entry_formula(goal, indices)
        or minors.exponential_minor(goal)
        or entries.entry_formula(goal, indices)
        or recognised_formula(goal, indices)
        or minors.factored(goal)
        or minors.evaluated_minor(goal)
    )


def _indices(goal: Goal) -> list[str]:
    """The variables that x and y should mark. The others stay as indeterminates."""
    if goal.left.kind is Kind.MATRIX:
        return []
    moving: set[str] = set()
    fixed: set[str] = set()
    for part in subterms(goal.left, goal.right):
        if part.op in (Op.COEFF, Op.ENTRY, Op.DET, Op.SUM):
            moving.update(*(index.free for index in part.args[1:]))
        elif part.op is Op.CALL or (part.op is Op.IF and part.kind is Kind.SERIES):
            moving.update(*(index.free for index in part.args[: 1 if part.op is Op.IF else None]))
        elif part.op is Op.POW and part.kind is Kind.SERIES:
            moving.update(part.args[1].free)
        elif part.op is Op.ARBITRARY and goal.left.kind is Kind.NUMBER:
            moving.update(part.free)
        if part.kind is Kind.MATRIX and part.op not in (Op.ENTRIES, Op.CALL):
            fixed.update(part.free)
    return [name for name in goal.variables if name in moving - fixed]
