"""The only place where a `Theorem` is made."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from corrigenda import bounded
from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected, Step, inline
from corrigenda.kernel.obligations import Obligation, recording
from corrigenda.kernel.rules import rule_named
from corrigenda.language import Scope, scope_of
from corrigenda.language.terms import ONE
from corrigenda.language.tree import Statement

_SEAL = object()
_REMEMBERED_STEPS = 20_000
_applied: dict[tuple[Goal, str, str], tuple[Reduction, tuple[Obligation, ...]]] = {}


@dataclass(frozen=True)
class Derivation:
    """One checked step, with the checked steps below it."""

    goal: Goal
    rule: str
    reduction: Reduction
    obligations: tuple[Obligation, ...]
    premises: tuple[Derivation, ...]


@dataclass(frozen=True)
class Theorem:
    """A statement that is true for all values. A finite one has no `derivations`."""

    statement: Statement
    derivations: tuple[Derivation, ...]
    seal: object

    def __post_init__(self) -> None:
        if self.seal is not _SEAL:
            raise TypeError("only the kernel makes theorems")

    def steps(self) -> Iterator[Derivation]:
        pending = list(reversed(self.derivations))
        while pending:
            yield (step := pending.pop())
            pending += reversed(step.premises)


def compute(statement: Statement, bound: int | None) -> tuple[bounded.Outcome, Theorem | None]:
    """Run the bounded check. It is a proof when it holds and leaves no instance out."""
    outcome = bounded.check(statement, bound)
    settled = outcome.status is bounded.Status.HOLDS and outcome.exhaustive
    return outcome, Theorem(statement, (), _SEAL) if settled else None


def goals_of(statement: Statement) -> list[Goal]:
    """What must be shown: that the range's conditions are defined, and each link of the chain."""
    if statement.begins:
        raise Rejected("`begins` over an infinite range is only checked")
    goals: list[Goal] = []
    context = Goal(tuple(variable.name for variable in statement.variables), (), ONE, ONE)
    for condition in map(inline, statement.conditions):
        goals += context.definedness(condition)
        context = context.assuming(condition)
    sides = [inline(side) for side in statement.sides]
    return goals + [context.equating(*sides[link : link + 2]) for link in range(len(sides) - 1)]


def verify(statement: Statement, proofs: Sequence[Step]) -> Theorem:
    """Check one proof for each of `goals_of(statement)`, or raise `Rejected`."""
    scope = scope_of(*statement.conditions, *statement.sides)
    return Theorem(statement, derive(goals_of(statement), proofs, scope), _SEAL)


def derive(goals: Sequence[Goal], proofs: Sequence[Step], scope: Scope) -> tuple[Derivation, ...]:
    if len(goals) != len(proofs):
        raise Rejected(f"there are {len(goals)} goals to prove, but {len(proofs)} proofs")
    derivations = []
    for goal, step in zip(goals, proofs, strict=True):
        reduction, obligations = apply_rule(goal, step.rule, step.arguments, scope)
        premises = derive(reduction.goals, step.premises, scope)
        derivations.append(Derivation(goal, step.rule, reduction, obligations, premises))
    return tuple(derivations)


def apply_rule(
    goal: Goal, rule: str, arguments: Mapping[str, Any], scope: Scope
) -> tuple[Reduction, tuple[Obligation, ...]]:
    """Run one rule. Results are kept, so a step that the search has tried is not paid for twice."""
    key = (goal, rule, json.dumps(arguments, sort_keys=True))
    if key not in _applied:
        if len(_applied) >= _REMEMBERED_STEPS:
            _applied.clear()
        with recording() as obligations:
            reduction = rule_named(rule)(goal, Arguments(json.loads(key[2]), scope))
        _applied[key] = (reduction, tuple(obligations))
    return _applied[key]
