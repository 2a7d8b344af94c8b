"""Choosing an induction: what falls, where the hypothesis is used, and which calls to write out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from corrigenda.kernel.goal import Goal, Step
from corrigenda.kernel.indices.affine import solve, tidy
from corrigenda.kernel.indices.entries import formulas
from corrigenda.language.terms import (
    ZERO,
    contains,
    is_integer,
    is_total,
    substitute,
    variable,
)
from corrigenda.language.tree import BINDERS, Op, Term
from corrigenda.search.indices.calls import (
    calls_in,
    children,
    is_for_cases,
    parts_of_call,
    position,
    reducible,
)
from corrigenda.search.indices.edges import edge_lemmas
from corrigenda.search.indices.lemmas import Point
from corrigenda.search.indices.recursion import first_that_works
from corrigenda.search.prover import Prover

_MAX_ORDER = 6

_Plan = tuple[Term, list[Point]]
"""A measure, and the points at which the hypothesis is used."""


def by_induction(goal: Goal, prover: Prover) -> Step | None:
    if not is_for_cases(goal) or goal.left == goal.right:
        return None
    difference = formulas(goal.left - goal.right)
    atoms = list(_atoms(difference))
    if any(atom.op in (Op.COEFF, Op.ENTRY, Op.DET) and not calls_in(atom) for atom in atoms):
        return None
    plans = [*_along_recursions(difference, atoms), *_along_variables(goal, difference, atoms)]
    attempts = _attempts(goal, prover, difference, plans)
    return first_that_works(goal, prover, "induction_by_cases", attempts)


def _atoms(term: Term) -> Iterator[Term]:
    """The outermost parts that a split into cases cannot see into."""
    fractional = term.op is Op.BINOMIAL and not is_integer(term.args[0]) and is_total(term)
    if fractional or term.op in (*BINDERS, Op.CALL, Op.COEFF, Op.ENTRY, Op.DET):
        yield from [term] if term.free else []
    else:
        for part in term.args:
            yield from _atoms(part)


def _can_move(name: str, atoms: list[Term]) -> bool:
    """Whether a step in this variable changes something, but no sum's summand."""
    moved = [atom for atom in atoms if name in atom.free]
    bodies = (atom.args[0].free - set(atom.value) for atom in moved if atom.op in BINDERS)
    return bool(moved) and not any(name in free for free in bodies)


def _along_recursions(difference: Term, atoms: list[Term]) -> Iterator[_Plan]:
    """Follow a definition's own calls, when each of its indices is a variable plus a constant."""
    for call in calls_in(difference):
        definition, indices = parts_of_call(call)
        points = [
            point
            for child in children(call)
            if parts_of_call(child)[0] is definition
            and (point := _matching(indices, parts_of_call(child)[1]))
        ]
        if points and all(_can_move(name, atoms) for point in points for name in point):
            own = [index for index in indices if is_total(index)]
            for measure in dict.fromkeys([own[0], tidy(sum(own[1:], own[0])), own[-1]]):
                yield measure, points


def _matching(indices: tuple[Term, ...], targets: tuple[Term, ...]) -> Point | None:
    point: dict[str, Term] = {}
    for index, target in zip(indices, targets, strict=True):
        if index != target:
            name = min(index.free, default="")
            solution = solve(index, name)
            if not solution or solution[0] != 1 or len(index.free) > 1:
                return None
            point[name] = tidy(target + solution[1])
    reaches = all(
        tidy(substitute(index, point) - target) == ZERO
        for index, target in zip(indices, targets, strict=True)
    )
    return point if reaches and all(is_integer(v) and is_total(v) for v in point.values()) else None


def _along_variables(goal: Goal, difference: Term, atoms: list[Term]) -> Iterator[_Plan]:
    """Step one variable towards one of its limits, or towards where a sum becomes empty."""
    tests = [t for c in goal.conditions for t in (c.args if c.op is Op.AND else (c,))]
    slacks = [t.args[1] - t.args[0] for t in tests if t.op in (Op.LE, Op.LT)]
    lengths = [atom.args[2] - atom.args[1] + 2 for atom in atoms if atom.op in BINDERS]
    order = max(map(_order, calls_in(difference, last_terms=True)), default=1)
    has_parity = contains(difference, Op.MOD, Op.FLOOR, Op.CEIL)
    for steps in dict.fromkeys((1, order, max(order, 1 + has_parity))):
        for name in goal.variables:
            measures: dict[int, Term] = {}
            for room in (*lengths, *slacks) if _can_move(name, atoms) else ():
                if is_total(room) and (solution := solve(_smoothed(room, name), name)):
                    sign = 1 if solution[0] > 0 else -1
                    if sign < 0 or room in slacks:
                        measures.setdefault(sign, tidy(sign * (variable(name) - solution[1])))
            for sign, measure in measures.items():
                moves = (tidy(variable(name) - sign * step) for step in range(1, steps + 1))
                yield measure, [{name: move} for move in moves]


def _smoothed(term: Term, name: str) -> Term:
    """Roughly the term when this variable is large: without floors, minima and maxima of it."""
    if name in term.free and term.op in (Op.FLOOR, Op.CEIL, Op.MIN, Op.MAX):
        return _smoothed(next(part for part in term.args if name in part.free), name)
    return term.with_args(*(_smoothed(part, name) for part in term.args))


def _order(call: Term) -> int:
    family, offsets = position(call)
    below = (there for kin, there in map(position, children(call)) if kin == family)
    return min(_MAX_ORDER, max((int(offsets[0] - there[0]) for there in below), default=1)) or 1


def _attempts(
    goal: Goal, prover: Prover, difference: Term, plans: list[_Plan]
) -> Iterator[dict[str, Any]]:
    """Each plan as it is, and then each with the lemmas about the edges of its triangles."""
    own = calls_in(difference, last_terms=True)
    families = {position(call)[0] for call in own}
    tried: list[tuple[dict[str, Any], list[Term]]] = []
    for measure, points in plans:
        calls = own + calls_in(*(substitute(difference, point) for point in points))
        choices = [calls_in(difference)[:1]]
        if all(position(call)[0] in families for call in calls):
            has_sums = any(contains(call, Op.SUM, Op.PRODUCT) for call in calls)
            choices = [reducible(calls) or own, calls][: 1 + has_sums]
        for unfold in choices:
            arguments: dict[str, Any] = {"measure": measure, "at": points} | (
                {"unfold": unfold} if unfold else {}
            )
            if (arguments, calls) not in tried:
                tried.append((arguments, calls))
                yield arguments
    for arguments, calls in tried:
        if lemmas := edge_lemmas(goal, prover, calls, arguments.get("unfold", [])):
            yield {**arguments, "lemmas": lemmas}
