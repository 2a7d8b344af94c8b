"""What the kernel reasons about: goals, and the steps of a proof."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from corrigenda.language.printer import show
from corrigenda.language.terms import ONE, guarded, is_total, node, substitute, transform
from corrigenda.language.tree import Kind, Op, Term


class Rejected(Exception):
    """A rule does not apply, or what it must check is false. The message is for the user.

    `places` are values at which the goal may be false, by variable name, or as `coefficient`,
    `row` and `column`. They are leads for exact evaluation, not counterexamples.
    """

    def __init__(self, reason: str, places: Iterable[Mapping[str, int]] = ()) -> None:
        super().__init__(reason)
        self.reason = reason
        self.places = tuple(places)


@dataclass(frozen=True)
class Goal:
    """For all integer `variables` that meet `conditions`, both sides are DEFINED and equal.

    This is meant identically in the parameters, and for all arbitrary values. The conditions are
    read from the left until one is false, and are known to be defined. The sides have one kind:
    number, series or matrix. Only recursive definitions are still called by name.
    """

    variables: tuple[str, ...]
    conditions: tuple[Term, ...]
    left: Term
    right: Term

    def __post_init__(self) -> None:
        if self.left.kind is not self.right.kind or self.left.kind in (Kind.TABLE, Kind.CONDITION):
            raise Rejected(f"cannot equate a {self.left.kind.value} and a {self.right.kind.value}")
        stray = {name for part in self.terms for name in part.free} - set(self.variables)
        if stray or len(set(self.variables)) < len(self.variables):
            raise Rejected("a goal's variables must be declared, once each")

    @property
    def terms(self) -> tuple[Term, ...]:
        return (*self.conditions, self.left, self.right)

    def equating(self, left: Term, right: Term) -> Goal:
        return Goal(self.variables, self.conditions, left, right)

    def assuming(self, *conditions: Term) -> Goal:
        """The caller sees to it that the conditions are defined: see `definedness`."""
        return Goal(self.variables, (*self.conditions, *conditions), self.left, self.right)

    def showing(self, condition: Term) -> Goal:
        """The goal that, over the same range, this condition is defined and true."""
        return self.equating(guarded(condition), ONE)

    def definedness(self, condition: Term) -> list[Goal]:
        """The goals, if any are needed, that this condition is defined over the range."""
        return [] if is_total(condition) else [self.equating(node(Op.IF, condition, 1, 1), ONE)]

    def __str__(self) -> str:
        ranges = ", ".join(map(show, self.conditions))
        return f"{show(self.left)} = {show(self.right)}" + (f"  for {ranges}" if ranges else "")


@dataclass(frozen=True)
class Step:
    """A proof: a rule, its arguments as JSON data, and a proof of each goal that it leaves."""

    rule: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    premises: tuple[Step, ...] = ()


@dataclass(frozen=True)
class Reduction:
    """What a rule returns: the goals that together imply its own, and why, for a reader.

    The first line of `explanation` is a sentence. Further lines give cases and identities.
    `theorems` names the trusted theorems that the step rests on.
    """

    goals: tuple[Goal, ...]
    explanation: tuple[str, ...]
    theorems: tuple[str, ...] = ()


def instantiate(call: Term) -> Term:
    """The body of a called definition at the call's arguments. It is defined when the call is."""
    definition = call.value
    body = inline(definition.body)
    body = substitute(body, dict(zip(definition.variables, call.args, strict=True)))
    for argument in call.args:
        if not is_total(argument):
            # The body may ignore an argument, but an undefined one must still spoil the call.
            trace = 0 * argument
            body = node(Op.SCALE, 1 + trace, body) if body.kind is Kind.MATRIX else body + trace
    return body


@lru_cache(maxsize=4096)
def inline(term: Term) -> Term:
    """Replace every call of a definition that is not recursive by its body."""
    return transform(
        term,
        lambda part: instantiate(part) if part.op is Op.CALL and not part.value.recursive else part,
    )
