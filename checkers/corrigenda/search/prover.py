"""The search's driver: it tries tactics on a goal, and lets them hand goals back."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import Scope
from corrigenda.language.printer import show
from corrigenda.language.tree import Term

Tactic = Callable[[Goal, "Prover"], Step | None]
"""Gives a proof, or None if the goal is not of its sort, or raises `Rejected` with the reason."""

# Limits count steps, not seconds, so that a verdict does not depend on the machine's load.
MAX_STEPS = 4000
MAX_DEPTH = 12


class Abandoned(Exception):
    """The search stops here, and no other tactic is tried."""


class Prover:
    """One search, for one statement. `places` collects where failed steps pointed."""

    def __init__(self, scope: Scope, tactics: Sequence[Tactic]) -> None:
        self.scope = scope
        self.tactics = tactics
        self.places: list[Mapping[str, int]] = []
        self._steps = 0
        self._open: list[Goal] = []
        self._settled: dict[Goal, Step | Rejected] = {}

    @property
    def depth(self) -> int:
        """How many goals are being worked on: 1 for a link of the claim itself."""
        return len(self._open)

    def prove(self, goal: Goal) -> Step:
        """Try every tactic in turn. If all fail, the first one's reason is given."""
        if goal not in self._settled:
            if goal in self._open or self.depth >= MAX_DEPTH:
                raise Rejected("the search went round in a circle")
            self._open.append(goal)
            try:
                self._settled[goal] = self.first_of(goal, self.tactics)
            except Rejected as failure:
                self._settled[goal] = failure
            finally:
                self._open.pop()
        result = self._settled[goal]
        if isinstance(result, Rejected):
            raise result
        return result

    def first_of(self, goal: Goal, tactics: Sequence[Tactic]) -> Step:
        failures: list[Rejected] = []
        for tactic in tactics:
            try:
                if step := tactic(goal, self):
                    return step
            except Rejected as failure:
                self.places += failure.places
                failures.append(failure)
        raise failures[0] if failures else Rejected(f"no method applies to {goal}")

    def goals(self, goal: Goal, rule: str, /, **arguments: Any) -> tuple[Goal, ...]:
        """What a rule would leave to prove. Terms among the arguments are written as text."""
        self._steps += 1
        if self._steps > MAX_STEPS:
            raise Abandoned(f"the search used up its {MAX_STEPS} steps")
        return apply_rule(goal, rule, _as_json(arguments), self.scope)[0].goals

    def apply(
        self, goal: Goal, rule: str, then: Sequence[Tactic] | None = None, /, **arguments: Any
    ) -> Step:
        """Use a rule, and prove each goal it leaves with the tactics `then` (by default, all)."""
        premises = tuple(
            self.prove(left_over) if then is None else self.first_of(left_over, then)
            for left_over in self.goals(goal, rule, **arguments)
        )
        return step(rule, premises, **arguments)


def step(rule: str, premises: Sequence[Step] = (), /, **arguments: Any) -> Step:
    return Step(rule, _as_json(arguments), tuple(premises))


def _as_json(arguments: Mapping[str, Any]) -> dict[str, Any]:
    def as_text(value: object) -> str:
        if not isinstance(value, Term):
            raise TypeError(f"{type(value).__name__} cannot be a rule's argument")
        return show(value)

    data: dict[str, Any] = json.loads(json.dumps(arguments, default=as_text))
    return data
