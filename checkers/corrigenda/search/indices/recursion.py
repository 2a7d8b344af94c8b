"""Tactics that split into cases, writing out recursive calls, and that show a recursion to stop."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import tidy
from corrigenda.kernel.indices.cases import Unmatched
from corrigenda.kernel.indices.entries import formulas, recursion
from corrigenda.language.terms import (
    TRUE,
    all_of,
    definitions_used,
    integer_value,
    is_total,
    node,
    subterms,
    variable,
)
from corrigenda.language.tree import Definition, Kind, Op
from corrigenda.search.indices.calls import calls_in, is_for_cases, reducible
from corrigenda.search.indices.edges import edge_lemmas
from corrigenda.search.prover import Prover, step


def by_cases(goal: Goal, prover: Prover) -> Step | None:
    if not is_for_cases(goal):
        return None
    try:
        return first_that_works(goal, prover, "cases", _attempts(goal, prover))
    except Unmatched as failure:
        # The tactics for sums and series have better reasons to give.
        prover.places += failure.places
        return None


def first_that_works(
    goal: Goal, prover: Prover, rule: str, attempts: Iterable[Mapping[str, Any]]
) -> Step | None:
    """Try a rule with each set of arguments in turn. The first failure gives the reason."""
    failures: list[Rejected] = []
    for arguments in attempts:
        try:
            goals = prover.goals(goal, rule, **arguments)
            if goal not in goals:
                return step(rule, [prover.prove(each) for each in goals], **arguments)
        except Rejected as failure:
            failures.append(failure)
    if failures:
        raise failures[0]
    return None


def _attempts(goal: Goal, prover: Prover) -> Iterator[dict[str, Any]]:
    if goal.left == goal.right:
        yield {}
        return
    left, right = calls_in(goal.left), calls_in(goal.right)
    choices = [reducible(left + right), left, right]
    for place, calls in enumerate(choices):
        if place == 0 or (calls and calls not in choices[:place]):
            yield {"unfold": calls} if calls else {}
    if lemmas := edge_lemmas(goal, prover, left + right, choices[0]):
        yield {"unfold": choices[0], "lemmas": lemmas}


def by_termination(goal: Goal, prover: Prover) -> Step | None:
    """Show that a term with recursive calls is defined."""
    if goal.left != goal.right or goal.left.kind is Kind.MATRIX:
        return None
    calls = [call for part in subterms(formulas(goal.left)) if (call := recursion(part))]
    if not calls:
        return None
    # The definition that uses the most others comes first: none of the others leads back to it.
    first, arguments = max(calls, key=lambda call: len(definitions_used(call[0].body)))
    cycle = [each for each in definitions_used(first.body) if first in definitions_used(each.body)]
    count = next((i for i, index in enumerate(arguments) if not is_total(index)), len(arguments))
    attempts = _domains([each for each in cycle if each.recursive], max(count, 1))
    return first_that_works(goal, prover, "well_founded", ({"domains": d} for d in attempts))


def _domains(cycle: list[Definition], count: int) -> Iterator[list[dict[str, Any]]]:
    names = (cycle[0].variables or cycle[0].body.value)[:count]
    indices = [variable(name) for name in names]
    lowest = [min(_starts(cycle, place), default=0) for place in range(len(names))]
    above = [node(Op.LE, low, index) for low, index in zip(lowest, indices, strict=True)]
    naturals = [node(Op.LE, 0, index) for index in indices]
    first, last = indices[0] - min(0, lowest[0]), indices[-1]
    conditions = [all_of(above), all_of(naturals), above[0], TRUE]
    measures = [first]
    if len(indices) > 1:
        conditions.append(all_of([*naturals, node(Op.LE, last, indices[0])]))
        measures += [sum(indices[1:], first), last, 2 * first - last]
    for measure in measures:
        for condition in dict.fromkeys(conditions):
            for order in [cycle, cycle[::-1]][: len(cycle)]:
                yield [
                    {
                        "name": definition.name,
                        "variables": names,
                        "condition": condition,
                        "measure": tidy(len(cycle) * measure + rank),
                    }
                    for rank, definition in enumerate(order)
                ]


def _starts(cycle: list[Definition], place: int) -> Iterator[int]:
    """The values of one index that have a case of their own."""
    for definition in cycle:
        index = map(variable, (definition.variables or definition.body.value)[place : place + 1])
        own = list(index)
        for part in subterms(definition.body):
            if part.op is Op.EQ and part.args[0] in own:
                value = integer_value(part.args[1])
                yield from () if value is None else (value,)
