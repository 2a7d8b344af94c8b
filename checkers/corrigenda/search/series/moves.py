"""A step whose last goal is the same goal, made simpler."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.language.tree import Term
from corrigenda.search.prover import Prover, Tactic, step
from corrigenda.search.series.comparison import Disproved


@dataclass(frozen=True)
class Move:
    """A rule and its arguments. `first` proves the first goal, if not just any tactic should.

    A move that `hands_over` may leave a goal that has nothing to do with generating functions.
    """

    rule: str
    arguments: Mapping[str, Any]
    first: Tactic | None = None
    hands_over: bool = False


@dataclass(frozen=True)
class Lemma:
    """That `left` = `right` for natural `variables`, and the tactic that is to prove it."""

    variables: tuple[str, ...]
    left: Term
    right: Term
    proof: Tactic


@dataclass(frozen=True)
class Use:
    """That `old` is the lemma's left side `at` some values, perhaps `times` another factor."""

    lemma: Lemma
    old: Term
    at: tuple[Term, ...]
    times: Term | None = None


def using(uses: list[Use]) -> Move:
    """The move that makes all the uses of the first one's lemma."""
    lemma, listed = uses[0].lemma, []
    for use in dict.fromkeys(use for use in uses if use.lemma == lemma):
        free = sorted(use.old.free.union(*(index.free for index in use.at)))
        times = {"times": use.times} if use.times else {}
        listed.append({"variables": free, "old": use.old, "at": use.at, **times})
    arguments = {"variables": lemma.variables, "left": lemma.left, "right": lemma.right}
    return Move("lemma_inside", {**arguments, "uses": listed}, lemma.proof)


def make(move: Move, goal: Goal, prover: Prover, then: Tactic) -> Step:
    """The simpler goal goes first: if the claim is false, that is where it shows."""
    *others, simpler = prover.goals(goal, move.rule, **move.arguments)
    if simpler == goal:
        raise Rejected(f"no method applies to {goal}")

    def premises() -> list[Step]:
        return [
            prover.first_of(goal, [move.first]) if move.first and not place else prover.prove(goal)
            for place, goal in enumerate(others)
        ]

    try:
        last = (None if move.hands_over else then(simpler, prover)) or prover.prove(simpler)
    except Disproved as failure:
        # That settles this goal too, unless the move rests on a wrong guess.
        prover.places += failure.places
        try:
            premises()
        except Rejected:
            raise Rejected(failure.reason, failure.places) from None
        raise
    return step(move.rule, [*premises(), last], **move.arguments)
