"""Goals `t = t`, which say that a term is defined: what a split into cases leaves."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from corrigenda.kernel.goal import Goal
from corrigenda.kernel.indices.entries import recursion
from corrigenda.language import scope_of
from corrigenda.language.terms import (
    all_of,
    fresh_name,
    guarded,
    integer_value,
    is_integer,
    is_total,
    node,
    substitute,
    variable,
)
from corrigenda.language.tree import Definition, Op, Term

_Path = tuple[Term, ...]
ARITHMETIC = (Op.ADD, Op.SUB, Op.NEG, Op.MUL)


def goals_that_define(goal: Goal, assumed: Collection[Term]) -> list[Goal]:
    """Goals that say that each assumed part of the sides is defined wherever it is evaluated."""
    goals: list[Goal] = []
    calls: dict[Definition, Term] = {}
    found = [each for side in (goal.left, goal.right) for each in _evaluated(side, (), assumed)]
    for term, path in dict.fromkeys(found):
        if term.op in (Op.SUM, Op.PRODUCT):
            goals += _body_goal(goal.assuming(*path), term)
        elif call := recursion(term):
            part = guarded(all_of(path), term) if path else term
            calls[call[0]] = calls[call[0]] + part if call[0] in calls else part
        else:
            goals.append(goal.assuming(*path).equating(term, term))
    return list(dict.fromkeys(goals + [goal.equating(total, total) for total in calls.values()]))


def _evaluated(term: Term, path: _Path, assumed: Collection[Term]) -> Iterator[tuple[Term, _Path]]:
    """The outermost assumed parts, each with the conditions under which it is reached."""
    if term in assumed:
        yield term, path
    if term.op is Op.IF:
        test, then, otherwise = term.args
        parts = [(test, path), (then, (*path, test)), (otherwise, (*path, node(Op.NOT, test)))]
    elif term.op is Op.AND:
        parts = [(part, path + term.args[:place]) for place, part in enumerate(term.args)]
    elif term.op in (Op.SUM, Op.PRODUCT):
        parts = [(limit, path) for limit in term.args[1:]]
    else:
        has_source = term.op in (Op.COEFF, Op.ENTRY, Op.DET)
        parts = [(part, path) for part in term.args[has_source:]]
    for part, conditions in parts:
        if not is_total(part):
            yield from _evaluated(part, conditions, assumed)


def _body_goal(goal: Goal, total: Term) -> list[Goal]:
    body, low, high = total.args
    if is_plainly_defined(body):
        return []
    index = variable(fresh_name(total.value[0], {*goal.variables, *scope_of(body)}))
    body = substitute(body, {total.value[0]: index})
    conditions = (*goal.conditions, node(Op.LE, low, index), node(Op.LE, index, high))
    return [Goal((*goal.variables, index.value), conditions, body, body)]


def is_plainly_defined(term: Term) -> bool:
    """Whether the form alone shows that this is defined for all integer variables."""
    if term.op in (Op.PARAMETER, Op.X) or is_total(term):
        return True
    if term.op is Op.POW:
        base, exponent = term.args
        is_unit = base.op is Op.PARAMETER or bool(integer_value(base))
        return is_unit and is_integer(exponent) and is_total(exponent)
    if term.op is Op.IF:
        return is_total(term.args[0]) and all(map(is_plainly_defined, term.args[1:]))
    if term.op in (Op.SUM, Op.PRODUCT):
        return all(map(is_total, term.args[1:])) and is_plainly_defined(term.args[0])
    if term.op is Op.ARBITRARY:
        return all(map(is_total, term.args))
    return term.op in (*ARITHMETIC, Op.CONSTANT) and all(map(is_plainly_defined, term.args))
