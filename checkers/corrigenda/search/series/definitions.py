"""Recursive definitions, solved by coefficients of a series or entries of a matrix."""

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.language import scope_of
from corrigenda.language.terms import (
    X,
    contains,
    entries,
    fresh_name,
    node,
    subterms,
    summation,
    variable,
)
from corrigenda.language.tree import Definition, Kind, Op, Term
from corrigenda.search.prover import Prover
from corrigenda.search.series.guessing import guess_matrix, guess_values, row_sum
from corrigenda.search.series.moves import Lemma, Move, Use, using
from corrigenda.search.series.shapes import is_plain


def solved_recursion(goal: Goal) -> Move | None:
    """Replace the calls of one recursive definition by a solution: a guess, or the other side."""
    calls = [part for part in subterms(goal.left, goal.right) if part.op is Op.CALL]
    calls = [call for call in calls if call.free or call.kind is not Kind.NUMBER]
    if not calls:
        return None
    definition = calls[0].value
    lemma = _guessed_solution(definition) or _stated_solution(goal, definition)
    if lemma is None:
        raise Rejected(f"no generating function was found for `{definition.name}`")
    return using([Use(lemma, call, call.args) for call in calls if call.value is definition])


def _guessed_solution(definition: Definition) -> Lemma | None:
    names = definition.variables
    call = Term(Op.CALL, definition.kind, tuple(map(variable, names)), definition)
    n, k = (variable(fresh_name(name, {*names, *scope_of(call)})) for name in "nk")
    solution = None
    if definition.kind is Kind.NUMBER and len(names) <= 2:
        solution = guess_values(call, names)
    elif definition.kind is Kind.MATRIX and not names:
        solution = guess_matrix(node(Op.ENTRY, call, n, k), n.value, k.value)
    elif definition.kind is Kind.SERIES and len(names) == 1:
        array = guess_matrix(node(Op.COEFF, call, k), names[0], k.value)
        solution = row_sum(array, call.args[0], k, X**k) if array else None
    return Lemma(names, call, solution, _by_induction) if solution else None


def _stated_solution(goal: Goal, definition: Definition) -> Lemma | None:
    for side, other in ((goal.left, goal.right), (goal.right, goal.left)):
        call, at = (side.args[0], side.args[1:]) if side.op is Op.ENTRY else (side, side.args)
        if side.op is Op.COEFF and len(side.args[0].args) == 1:
            call, at = side.args[0], (*side.args[0].args, side.args[1])
        names = tuple(index.value for index in at if index.op is Op.VARIABLE)
        is_general = call.value is definition and len(set(names)) == len(at)
        if not is_general or other.free - set(names) or contains(other, Op.CALL) or is_plain(other):
            continue
        if call is side:
            return Lemma(names, call, other, _by_induction)
        if side.op is Op.COEFF:
            polynomial = summation(other * X ** at[1], names[1], 0, at[0])
            return Lemma(names[:1], call, polynomial, _by_induction)
        if not call.args:
            same = other.op is Op.ENTRY and other.args[1:] == at and not other.args[0].free
            return Lemma((), call, other.args[0] if same else entries(other, *names), _by_induction)
    return None


def _by_induction(goal: Goal, prover: Prover) -> Step:
    return prover.apply(goal, "recursion")
