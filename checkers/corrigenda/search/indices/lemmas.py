"""Handing lemmas to the rules that split into cases."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from corrigenda.kernel.goal import Goal
from corrigenda.language.tree import Term

Point = Mapping[str, Term]


def used_at(lemma: Goal, points: Sequence[Point] = ({},)) -> dict[str, Any]:
    """An item of a rule's `lemmas`. By default it is used where the goal's variables are."""
    sides = {"left": lemma.left, "right": lemma.right}
    return {"variables": lemma.variables, "conditions": lemma.conditions, **sides, "at": points}
