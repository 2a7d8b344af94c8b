"""Going through the instances of a statement, to find the smallest at which it fails."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from corrigenda.algebra.errors import LimitReached, Undefined
from corrigenda.algebra.growth import HORIZON
from corrigenda.algebra.limits import METER, OverBudget
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.comparison import Comparison, Differences, Extent
from corrigenda.bounded.compiler import Compiler
from corrigenda.bounded.facts import joint_facts
from corrigenda.bounded.instances import Box, Choice, Instances, Place, UndefinedAt
from corrigenda.bounded.planning import Plan, dimensions
from corrigenda.language.tree import Kind, Statement

_OVERHANG = 4
"""Claims often read a little beyond their own indices, as in T[n + 2, k]."""


@dataclass(frozen=True)
class Failure:
    place: Place
    cause: Differences | Undefined


@dataclass(frozen=True)
class Progress:
    """No instance fails up to `bound`, which is None if none was checked.

    `is_finished` says that the plan was carried out, and `is_exhaustive` that it left nothing out.
    """

    bound: int | None
    failure: Failure | None = None
    is_finished: bool = False
    is_exhaustive: bool = False


class Scan:
    def __init__(self, statement: Statement, compiler: Compiler) -> None:
        self.instances = Instances(statement, compiler)
        self._comparison = Comparison(statement, compiler)
        self._dimensions = dimensions(statement)
        self._last = statement.variables[-1].name if statement.variables else None
        self._sweeps = []
        # Determinants are taken one at a time: those after a wrong one can be vastly dearer.
        if (
            self._last
            and statement.sides[0].kind is Kind.NUMBER
            and not joint_facts(statement.sides).has_determinants
        ):
            self._sweeps = [compiler.sweep(side, self._last) for side in statement.sides]
        self._checked = 0
        self._is_whole = True

    def run(self, plan: Plan, budget: int | None) -> Progress:
        """Stage by stage, until one fails or the budget for symbolic arithmetic is spent."""
        done = None
        has_stages = self._last or self._dimensions
        with METER.budget(budget), suppress(OverBudget):
            for stage in plan.stages(budget is not None) if has_stages else [plan.bound]:
                is_whole_range = plan.is_whole_range and stage == plan.bound
                seen = None if self._dimensions else done
                box = Box(None if is_whole_range else stage, plan.shifts, seen, self._last)
                self._is_whole = True
                extent = Extent(stage + 1, whole_polynomials=is_whole_range)
                with HORIZON.at(stage + _OVERHANG):
                    failure = self._smallest_failure(box, extent)
                if failure:
                    return Progress(done, failure)
                done = stage if self._checked else None
            is_exhaustive = bool(self._checked) and self._is_whole and not box.is_clipped
            return Progress(done, None, True, is_exhaustive)
        return Progress(done)

    def first_failure(self, choose: Choice, extent: Extent) -> Failure | None:
        try:
            for earlier, values in self.instances.runs(choose):
                if failure := self._failure_along(earlier, values, extent):
                    return failure
        except UndefinedAt as undefined:
            return Failure(undefined.place, undefined.error)
        return None

    def failure_at(self, place: Place, extent: Extent) -> Failure | None:
        try:
            differences = self._comparison.at(place, extent)
        except Undefined as error:
            return Failure(place, error)
        self._is_whole &= differences.is_whole
        return Failure(place, differences) if differences.found else None

    def _smallest_failure(self, box: Box, extent: Extent) -> Failure | None:
        """The first of the lowest level: after each failure, only lower levels are tried."""
        smallest = None
        try:
            for earlier, values in self.instances.runs(box):
                if smallest and (not earlier or box.reach == box.done):
                    break
                failure = self._failure_along(earlier, values, extent)
                if failure and (not smallest or _is_better(failure, smallest, box)):
                    smallest, box.reach = failure, box.level(failure.place) - 1
        except UndefinedAt as undefined:
            return smallest or Failure(undefined.place, undefined.error)
        except OverBudget:
            if not smallest:
                raise
        return smallest

    def _failure_along(self, earlier: Place, run: Sequence[int], extent: Extent) -> Failure | None:
        self._checked += len(run)
        if self._sweeps:
            with suppress(Undefined):
                links = list(pairwise(_listed(sweep(earlier, run)) for sweep in self._sweeps))
                if all(left == right for left, right in links):
                    return None
                run = [k for n, k in enumerate(run) if any(a[n] != b[n] for a, b in links)]
        for value in run:
            if failure := self.failure_at(self.instances.place(earlier, value), extent):
                return failure
        return None


def _listed(values: Sequence[Scalar]) -> list[Scalar]:
    return values if isinstance(values, list) else list(values)


def _is_better(failure: Failure, best: Failure, box: Box) -> bool:
    if isinstance(failure.cause, LimitReached) and not isinstance(best.cause, LimitReached):
        return False
    return box.level(failure.place) < box.level(best.place)
