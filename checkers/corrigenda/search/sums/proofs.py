"""Proofs of lemmas, and of goals that lemmas turn into rational identities."""

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.sums.recurrences import SEQUENCES
from corrigenda.language.printer import show
from corrigenda.language.terms import subterms
from corrigenda.search.indices import by_cases
from corrigenda.search.prover import Prover, step
from corrigenda.search.sums.families import Lemma, Library
from corrigenda.search.sums.obstacles import NeedsResidues, Obstacle
from corrigenda.search.sums.reader import region_of
from corrigenda.search.sums.reduction import Reducer
from corrigenda.search.sums.region import Region


def has_sequences(goal: Goal) -> bool:
    return any(part.op in SEQUENCES for part in subterms(goal.left, goal.right))


def by_relations(goal: Goal, prover: Prover, library: Library, moving: list[str]) -> Step:
    """Eliminate all the terms of sequences that can be, and compare what is left by cases."""
    try:
        uses = []
        if has_sequences(goal):
            region = region_of(library, goal.variables, goal.conditions)
            if not region.is_empty:
                uses = Reducer(library, region, moving).eliminations([goal.left, goal.right])
    except NeedsResidues as obstacle:
        name, modulus = obstacle.division(Region(library.names, goal.variables))
        tactic = [lambda each, _: by_relations(each, prover, library, moving)]
        return prover.apply(goal, "residues", tactic, variable=name, modulus=modulus)
    except Obstacle:
        uses = []
    if not uses:
        return prover.first_of(goal, [by_cases])
    lemmas = list(dict.fromkeys(use.lemma for use in uses))
    arguments = {
        "lemmas": [stated(lemma.goal) for lemma in lemmas],
        "uses": [
            {"lemma": lemmas.index(use.lemma), "at": use.atom.family.values(use.atom.arguments)}
            for use in uses
        ],
    }
    goals = prover.goals(goal, "substitution", **arguments)
    pairs = zip(goals, lemmas, strict=False)
    proofs = [_lemma_proof(each, lemma, prover, library) for each, lemma in pairs]
    proofs += [prover.first_of(each, [by_cases]) for each in goals[len(lemmas) :]]
    return step("substitution", proofs, **arguments)


def stated(goal: Goal) -> dict[str, object]:
    names = ("variables", "conditions", "left", "right")
    return {name: getattr(goal, name) for name in names}


def _lemma_proof(goal: Goal, lemma: Lemma, prover: Prover, library: Library) -> Step:
    try:
        if lemma.rule is None:
            return prover.first_of(goal, [by_cases])
        if lemma.rule != "telescope":
            return prover.apply(goal, lemma.rule, **lemma.arguments)
        goals = prover.goals(goal, lemma.rule, **lemma.arguments)
        proofs = [
            by_relations(
                each, prover, library, [*each.variables[len(goal.variables) :], *lemma.moving]
            )
            for each in goals
        ]
        return step(lemma.rule, proofs, **lemma.arguments)
    except Rejected as failure:
        found = f"`{show(goal.left)} = {show(goal.right)}`"
        raise Rejected(f"{found} was found but not confirmed: {failure}", failure.places) from None
