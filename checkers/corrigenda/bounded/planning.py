"""How far a statement is checked, and in which stages."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from corrigenda.algebra.errors import LimitReached
from corrigenda.bounded.facts import Facts
from corrigenda.bounded.instances import Box, Instances, Place, UndefinedAt
from corrigenda.language.tree import Kind, Statement

DEFAULT_BOUND = 40
_LOWER_BOUNDS = (32, 25, 20, 16, 12, 10, 8, 6, 5, 4, 3, 2, 1)
_QUICK_STAGES = (8, DEFAULT_BOUND)
_DEFAULT_INSTANCES, _DEFAULT_STEPS = 200_000, 4_000_000
_FINITE_INSTANCES, _FINITE_STEPS = 1_000_000, 50_000_000
_DIMENSIONS = {Kind.SERIES: 1, Kind.MATRIX: 2}


@dataclass(frozen=True)
class Plan:
    """Variables go up to `bound` plus their shifts, or to their own ends if `is_whole_range`.

    Series and matrices are compared up to `bound`.
    """

    bound: int
    shifts: Mapping[str, int]
    is_whole_range: bool
    is_default: bool

    def stages(self, is_gradual: bool) -> list[int]:
        """Small places come first, since most false claims fail there."""
        steps = _LOWER_BOUNDS[::-1] if is_gradual else _QUICK_STAGES
        stages = [step for step in steps if step < self.bound]
        while is_gradual and stages and (step := max(stages[-1] * 5 // 4, 40)) < self.bound:
            stages.append(step)
        return [*stages, self.bound]


def dimensions(statement: Statement) -> int:
    """How many indices are compared within each instance, beyond any data."""
    return 0 if statement.begins else _DIMENSIONS.get(statement.sides[0].kind, 0)


def plan_for(statement: Statement, instances: Instances, facts: Facts, bound: int | None) -> Plan:
    first = instances.first()
    depth = facts.loops + dimensions(statement)
    reach = DEFAULT_BOUND if bound is None else bound
    if instances.is_finite and (
        not first or _is_affordable(instances, Box(None), depth, _FINITE_INSTANCES, _FINITE_STEPS)
    ):
        return Plan(reach, {}, True, bound is None)
    if bound is not None:
        return Plan(bound, _shifts(instances, first, bound), False, False)
    for reach in (DEFAULT_BOUND, *_LOWER_BOUNDS):
        shifts = _shifts(instances, first, reach // 2)
        is_small = len(first) <= 2 and len(first) + depth <= 4
        box = Box(reach, shifts)
        if is_small or _is_affordable(instances, box, depth, _DEFAULT_INSTANCES, _DEFAULT_STEPS):
            break
    return Plan(reach, shifts, False, True)


def _shifts(instances: Instances, first: Place, most: int) -> dict[str, int]:
    """A variable that starts beyond `most` is counted from its start, as is one that it limits."""
    shifts: dict[str, int] = {}
    for variable in instances.variables:
        own = first[variable.name] if first[variable.name] > most else 0
        limiting = variable.low.free | (variable.high.free if variable.high else frozenset())
        shifts[variable.name] = max([own, *(shifts[name] for name in limiting)])
    return shifts


def _is_affordable(instances: Instances, box: Box, depth: int, most: int, most_steps: int) -> bool:
    """Each loop is guessed to be half as long as the largest index."""
    count = steps = 0

    def counted(place: Place, name: str, low: int, high: int | None) -> range:
        nonlocal count
        values = box(place, name, low, high)
        count += len(values) if name == instances.variables[-1].name else 1
        if count > most:
            raise LimitReached
        return values

    try:
        for earlier, values in instances.runs(counted):
            largest = box.reach or max(DEFAULT_BOUND, values[-1], *earlier.values())
            steps += len(values) * (largest // 2 + 1) ** depth
            if steps > most_steps and count > DEFAULT_BOUND // 4:
                return False
    except LimitReached:
        return False
    except UndefinedAt:
        pass  # The check itself will come to this place, and report it.
    return True
