"""Formulas for a triangle that is given by a recurrence: for one of its lines, or for all of it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

from corrigenda.kernel.goal import Goal, Step
from corrigenda.kernel.indices.affine import solve, tidy
from corrigenda.kernel.indices.entries import body_of, formulas
from corrigenda.language.terms import (
    ZERO,
    all_of,
    contains,
    guarded,
    integer_value,
    is_total,
    node,
    substitute,
    transform,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.calls import calls_in, children, parts_of_call, recurrence, weight
from corrigenda.search.indices.lemmas import used_at
from corrigenda.search.prover import Prover, step

_FARTHEST_LINE = 5


def by_triangle(goal: Goal, prover: Prover) -> Step | None:
    if goal.left.kind is not Kind.NUMBER or not all(map(is_total, goal.conditions)):
        return None
    for entry, formula in ((goal.left, goal.right), (goal.right, goal.left)):
        entry, formula = formulas(entry), formulas(formula)
        calls = calls_in(entry)
        if len(calls) != 1 or entry.op is not calls[0].op or calls_in(formula, last_terms=True):
            continue
        indices, below = parts_of_call(calls[0])[1], children(calls[0])
        if len(indices) != 2 or {parts_of_call(each)[0] for each in below} != {
            parts_of_call(entry)[0]
        }:
            continue
        if len(goal.variables) == 1:
            return _by_next_line(goal, prover, calls[0], formula)
        if set(indices) == set(map(variable, goal.variables)) and contains(formula, Op.SUM):
            return _by_same_recurrence(goal, prover, calls[0], formula)
    return None


def _by_next_line(goal: Goal, prover: Prover, entry: Term, formula: Term) -> Step | None:
    """For a column or a diagonal. Solving the recurrence for the line beside it gives a lemma."""
    (name,) = goal.variables
    n = variable(name)
    row, column = parts_of_call(entry)[1]
    offsets = (integer_value(tidy(each)) for each in (column, row - column))
    is_near_edge = any(each is not None and 0 < each <= _FARTHEST_LINE for each in offsets)
    steps = {child: next(_steps_back(entry, child, name), None) for child in children(entry)}
    beside = [child for child, back in steps.items() if back is None]
    if not is_near_edge or len(beside) != 1 or (solve(row, name) or [0])[0] != 1:
        return None
    points = {child: {name: n - back} for child, back in steps.items() if back}
    known = (weight(entry, child) * substitute(formula, at) for child, at in points.items())
    value = reduce(Term.__sub__, known, formula) / weight(entry, beside[0])
    inside = (substitute(each, at) for at in points.values() for each in goal.conditions)
    lemma = goal.assuming(*inside).equating(beside[0], value)
    arguments = {"measure": row, "at": [*points.values()], "unfold": [entry]}
    return prover.apply(goal, "induction_by_cases", **arguments, lemmas=[used_at(lemma)])


def _steps_back(entry: Term, child: Term, name: str) -> Iterator[int]:
    """How far back along the entry's line the child is, if it is on that line."""
    for back in range(1, _FARTHEST_LINE):
        if calls_in(substitute(entry, {name: variable(name) - back})) == [child]:
            yield back


def _by_same_recurrence(goal: Goal, prover: Prover, entry: Term, formula: Term) -> Step:
    """The formula obeys the recurrence for all naturals, which is easier than on the triangle."""
    row, column = parts_of_call(entry)[1]
    points = {
        child: dict(zip((row.value, column.value), parts_of_call(child)[1], strict=True))
        for child in children(entry)
    }

    def by_formula(part: Term) -> Term:
        at = points.get(next(iter(calls_in(part)), ZERO)) if part.op is entry.op else None
        if at is None:
            return part
        exists = all_of(node(Op.LE, 0, index) for index in at.values())
        return guarded(exists, substitute(formula, at))

    naturals = (node(Op.LE, 0, row), node(Op.LE, 0, column))
    whole = Goal(goal.variables, naturals, entry, formula)
    later = whole.assuming(node(Op.LE, 1, row))
    obeys = later.equating(formula, transform(recurrence(entry), by_formula))
    top = Goal(
        (column.value,), naturals[1:], *(substitute(s, {row.value: 0}) for s in whole.terms[2:])
    )
    first = top.equating(top.right, _top_row(top.left))
    lemmas = [used_at(obeys), used_at(first)]
    arguments = {"measure": row, "at": [*points.values()], "unfold": [entry], "lemmas": lemmas}
    proof = prover.apply(whole, "induction_by_cases", **arguments)
    if whole == goal:
        return proof
    rest = prover.goals(goal, "cases", lemmas=[used_at(whole)])[1:]
    return step("cases", [proof, *map(prover.prove, rest)], lemmas=[used_at(whole)])


def _top_row(entry: Term) -> Term:
    """The definition in row 0, where the rows that it calls are empty."""
    return transform(
        body_of(entry), lambda part: ZERO if part.op is entry.op and calls_in(part) else part
    )
