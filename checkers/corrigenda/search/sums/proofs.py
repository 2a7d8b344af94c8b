"""Proofs of lemmas, and of goals that lemmas turn into rational identities."""

from contextlib import suppress

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.cases import can_unfold
from corrigenda.kernel.sums.recurrences import SEQUENCES
from corrigenda.language.printer import show
from corrigenda.language.terms import subterms
from corrigenda.language.tree import Term
from corrigenda.search.indices import by_cases
from corrigenda.search.prover import Prover, step
from corrigenda.search.sums.conditions import region_of
from corrigenda.search.sums.expressions import Atom
from corrigenda.search.sums.families import Lemma, Library
from corrigenda.search.sums.obstacles import NeedsResidues, Obstacle, Unsupported
from corrigenda.search.sums.reduction import Elimination, Reducer
from corrigenda.search.sums.region import Region

_MAX_COPIES = 3000


def has_sequences(goal: Goal) -> bool:
    return _sequences_in(goal.left, goal.right)


def _sequences_in(*terms: Term) -> bool:
    return any(part.op in SEQUENCES for part in subterms(*terms))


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
    calls = [use.term for use in uses if _can_be_written_out(use)]
    uses = [use for use in uses if not _can_be_written_out(use)]
    if not uses:
        return _by_writing_out(goal, prover, calls)
    _require_small(uses)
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
    proofs += [prover.first_of(each, [by_cases]) for each in goals[len(lemmas) : -1]]
    proofs.append(_by_writing_out(goals[-1], prover, calls))
    return step("substitution", proofs, **arguments)


def _can_be_written_out(use: Elimination) -> bool:
    """Whether this is a recursive call that brings in no other sequence."""
    return can_unfold(use.term) and not _sequences_in(use.lemma.right)


def _by_writing_out(goal: Goal, prover: Prover, calls: list[Term]) -> Step:
    if calls:
        with suppress(Rejected):
            return prover.apply(goal, "cases", unfold=calls)
    return prover.first_of(goal, [by_cases])


def _require_small(uses: list[Elimination]) -> None:
    """Each use copies those before it, so a long chain of them grows exponentially."""
    sizes: dict[Atom, int] = {}
    for use in uses:
        earlier = (use.atom.back(offsets) for _, offsets in use.lemma.terms[1:])
        sizes[use.atom] = 1 + sum(sizes.get(atom, 0) for atom in earlier)
    if max(sizes.values()) > _MAX_COPIES:
        raise Unsupported("the terms of a sequence are too far apart")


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
            prover.prove(each)
            if lemma.singular
            else by_relations(
                each, prover, library, [*each.variables[len(goal.variables) :], *lemma.moving]
            )
            for each in goals
        ]
        return step(lemma.rule, proofs, **lemma.arguments)
    except Rejected as failure:
        found = f"a recurrence for `{show(lemma.family.term)}` was found but not confirmed"
        raise Rejected(f"{found}: {failure}", failure.places) from None
