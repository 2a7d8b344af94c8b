"""Choosing an induction: what falls, where the hypothesis is used, and which calls to write out."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from corrigenda.kernel.goal import Goal, Step
from corrigenda.kernel.indices.affine import solve, tidy
from corrigenda.kernel.indices.entries import formulas
from corrigenda.language.terms import (
    ZERO,
    contains,
    is_integer,
    is_total,
    node,
    substitute,
    subterms,
    variable,
)
from corrigenda.language.tree import BINDERS, Kind, Op, Term
from corrigenda.search.indices.calls import calls_in, children, parts_of_call, position, reducible
from corrigenda.search.indices.recursion import first_that_works
from corrigenda.search.prover import Prover

_MAX_ORDER = 6

_Point = Mapping[str, Term]
_Plan = tuple[Term, list[_Point]]
"""A measure, and the points at which the hypothesis is used."""


def by_induction(goal: Goal, prover: Prover) -> Step | None:
    if goal.left.kind is not Kind.NUMBER or goal.left == goal.right:
        return None
    difference = formulas(goal.left - goal.right)
    atoms = list(_atoms(difference))
    if any(atom.op in (Op.COEFF, Op.ENTRY, Op.DET) and not calls_in(atom) for atom in atoms):
        return None
    plans = (*_along_recursions(difference, atoms), *_along_variables(goal, difference, atoms))
    attempts = [each for plan in plans for each in _arguments(difference, *plan)]
    distinct = [each for place, each in enumerate(attempts) if each not in attempts[:place]]
    return first_that_works(goal, prover, "induction_by_cases", distinct)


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


def _matching(indices: tuple[Term, ...], targets: tuple[Term, ...]) -> _Point | None:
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


def _arguments(difference: Term, measure: Term, points: list[_Point]) -> Iterator[dict[str, Any]]:
    own = calls_in(difference, last_terms=True)
    calls = own + calls_in(*(substitute(difference, point) for point in points))
    is_shifted = all(position(call)[0] in {position(c)[0] for c in own} for call in calls)
    unfold = reducible(calls) if is_shifted else calls_in(difference)[:1]
    arguments: dict[str, Any] = {"measure": measure, "at": points}
    if unfold:
        arguments["unfold"] = unfold
    yield arguments
    if lemmas := _triangles(calls + [child for call in unfold for child in children(call)]):
        yield {**arguments, "lemmas": lemmas}


def _triangles(calls: list[Term]) -> list[dict[str, Any]]:
    """For each recursion in two indices, the lemma that it is 0 above the diagonal."""
    row, column = variable("n"), variable("k")
    lemmas: dict[Term, list[_Point]] = {}
    for call in dict.fromkeys(calls):
        indices = parts_of_call(call)[1]
        if len(indices) == 2 and all(is_integer(i) and is_total(i) for i in indices):
            entry = call.with_args(*call.args[:-2], row, column)
            if all(part.op is not Op.PARAMETER for part in subterms(entry)):
                lemmas.setdefault(entry, []).append(dict(zip("nk", indices, strict=True)))
    conditions = [node(Op.LE, 0, row), node(Op.LT, row, column)]
    return [
        {"variables": ["n", "k"], "conditions": conditions, "left": entry, "right": ZERO, "at": at}
        for entry, at in lemmas.items()
    ]
