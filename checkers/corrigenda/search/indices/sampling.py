"""Choosing between ways to go on, by trying what each would leave to prove at small values."""

from __future__ import annotations

from random import Random

from corrigenda import bounded
from corrigenda.kernel.goal import Goal
from corrigenda.language.terms import ZERO, all_of, guarded
from corrigenda.language.tree import Kind

_SAMPLES = 40
_LARGEST = 6


def looks_true(goal: Goal) -> bool:
    if goal.left.kind is not Kind.NUMBER:
        return True
    difference = guarded(all_of(goal.conditions), goal.left - goal.right)
    chooser = Random(0)
    points = {tuple(chooser.randint(0, _LARGEST) for _ in goal.variables) for _ in range(_SAMPLES)}
    places = (dict(zip(goal.variables, point, strict=True)) for point in sorted(points))
    try:
        return all(bounded.term_of(bounded.value_of(difference, at)) == ZERO for at in places)
    except bounded.Undefined:
        return False
