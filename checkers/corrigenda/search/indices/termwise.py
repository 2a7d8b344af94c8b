"""Tactics that compare sums term by term."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from itertools import permutations
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import parts_of, solve, tidy
from corrigenda.kernel.indices.entries import formulas
from corrigenda.kernel.indices.pieces import branched, limit_set_by, linear_arguments, pieces_of
from corrigenda.language.terms import (
    ONE,
    ZERO,
    is_integer,
    is_total,
    node,
    substitute,
    subterms,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.recursion import first_that_works
from corrigenda.search.indices.sampling import looks_true
from corrigenda.search.prover import Prover

_MAX_LABELLINGS = 6
_MAX_GAP = 4
_MAX_SUMS = 8
_MAX_ENDS = 10
_INDEXED = (Op.ARBITRARY, Op.CALL, Op.ENTRY, Op.COEFF, Op.BINOMIAL, Op.FACTORIAL, Op.POW)


def by_coefficients(goal: Goal, prover: Prover) -> Step | None:
    """For sums that are linear in an arbitrary sequence or matrix."""
    if goal.left.kind is not Kind.NUMBER or goal.left == goal.right:
        return None
    name = _linear_in(goal, prover)
    return prover.apply(goal, "coefficients_of_values", name=name) if name else None


def _linear_in(goal: Goal, prover: Prover) -> str | None:
    """The name of arbitrary values that are summed, and in which both sides are linear."""
    summed = subterms(*_sums(formulas(goal.left - goal.right)))
    for name in dict.fromkeys(part.value.name for part in summed if part.op is Op.ARBITRARY):
        with suppress(Rejected):
            prover.goals(goal, "coefficients_of_values", name=name)
            return str(name)
    return None


def by_sifting(goal: Goal, prover: Prover) -> Step | None:
    """For sums whose terms have conditions that could be limits."""
    if goal.left.kind is not Kind.NUMBER or goal.left == goal.right:
        return None
    if not any(map(_has_limiting_test, _sums(branched(formulas(goal.left - goal.right))))):
        return None
    return first_that_works(goal, prover, "sift", [{}])


def _has_limiting_test(total: Term) -> bool:
    body, name = total.args[0], total.value[0]
    tests = (guard for piece in pieces_of(body) for guard in piece.guards)
    inner = any(map(_has_limiting_test, _sums(body)))
    return inner or any(limit_set_by(test, name) for test in tests)


def by_terms(goal: Goal, prover: Prover) -> Step | None:
    """For sums that agree term by term, perhaps once they are shifted, reversed or interleaved."""
    if goal.left.kind is not Kind.NUMBER or goal.left == goal.right:
        return None
    difference = formulas(goal.left - goal.right)
    sums = list(_sums(difference))
    # Comparing coefficients loses nothing, so where that applies there is no more to find.
    if not 0 < len(sums) <= _MAX_SUMS or _linear_in(goal, prover):
        return None
    attempts = [*_single(sums, _has_rest(difference)), *_nested(sums), *_folded(sums)]
    try:
        useful = (each for each in attempts if _is_promising(goal, prover, each))
        return first_that_works(goal, prover, "termwise", useful)
    except Rejected:
        # Most true identities do not hold term by term, so this says nothing about the claim.
        return None


def _is_promising(goal: Goal, prover: Prover, arguments: dict[str, Any]) -> bool:
    """What is left must have fewer sums in sums, or it would be compared again for ever."""
    with suppress(Rejected):
        left_over = prover.goals(goal, "termwise", **arguments)
        rest = [each for each in left_over if each.left != each.right]
        return all(_nesting(each) < _nesting(goal) and looks_true(each) for each in rest)
    return False


def _nesting(goal: Goal) -> int:
    def depth(term: Term) -> int:
        return max((1 + depth(each.args[0]) for each in _sums(term)), default=0)

    return depth(formulas(goal.left - goal.right))


def _sums(term: Term) -> Iterator[Term]:
    """The outermost sums that the rule can label, in its order."""
    if term.op is Op.SUM:
        yield term
    else:
        for place in linear_arguments(term):
            yield from _sums(term.args[place])


def _has_rest(term: Term) -> bool:
    """Whether anything is added to the sums."""
    if term.op is Op.SUM or term == ZERO:
        return False
    parts = [_has_rest(term.args[place]) for place in linear_arguments(term)]
    return all(parts) if term.op is Op.MUL or not parts else any(parts)


def _index(total: Term) -> Term:
    return variable(total.value[0])


def _limits(total: Term) -> list[Term]:
    ends = zip((Op.CEIL, Op.FLOOR), total.args[1:], strict=True)
    return [end if is_integer(end) else node(rounding, end) for rounding, end in ends]


def _single(sums: list[Term], has_rest: bool) -> Iterator[dict[str, Any]]:
    if len(sums) == 1 and has_rest:
        return
    for labels in list(dict.fromkeys(_labellings(sums)))[:_MAX_LABELLINGS]:
        arguments = {"labels": [{"by": label} for label in labels]}
        yield arguments
        if has_rest and len(ends := _ends(sums, labels)) <= _MAX_ENDS:
            yield {**arguments, "ends": ends}


def _labellings(sums: list[Term]) -> Iterator[tuple[Term, ...]]:
    yield tuple(map(_index, sums))
    first, *others = (_features(total) for total in sums)
    shared = [key for key in first if all(key in features for features in others)]
    aligned = [(first[key], *(features[key] for features in others)) for key in shared]
    yield from aligned[:2]
    if others and all(is_total(end) for total in sums for end in total.args[1:]):
        low, high = _limits(sums[0])
        places = [_index(total) - _limits(total)[0] for total in sums[1:]]
        yield (_index(sums[0]), *(tidy(high - place) for place in places))
        yield (_index(sums[0]), *(tidy(low + place) for place in places))
    yield from aligned[2:]


def _features(total: Term) -> dict[Hashable, Term]:
    """The indices in a summand that move with the sum, by what they are indices of."""
    features: dict[Hashable, Term] = {}
    parts = [part for part in subterms(total.args[0]) if part.op in _INDEXED]
    known = total.free | {total.value[0]}
    for part in sorted(parts, key=lambda each: _INDEXED.index(each.op)):
        for place, index in enumerate(part.args):
            plain = is_integer(index) and is_total(index) and index.free <= known
            if plain and solve(index, total.value[0]):
                features.setdefault((part.op, part.value, place), tidy(index))
    return features


def _ends(sums: list[Term], labels: Sequence[Term]) -> list[Term]:
    """The labels of the first and last terms, and those in small gaps between them."""
    ends = [
        tidy(substitute(label, {total.value[0]: limit}))
        for total, label in zip(sums, labels, strict=True)
        for limit in _limits(total)
    ]
    between = []
    for low, high in permutations(ends, 2):
        gap = parts_of(high - low)
        if gap.keys() == {ONE} and gap[ONE] <= _MAX_GAP:
            between += [tidy(low + step) for step in range(1, int(gap[ONE]))]
    return list(dict.fromkeys(ends + between))


def _folded(sums: list[Term]) -> Iterator[dict[str, Any]]:
    """Pair the terms of a sum from its two ends, and set the pairs against the other sums."""
    for whole in sums[:2]:
        low, high = _limits(whole)
        if is_total(low) and is_total(high) and whole.args[0].free & high.free:
            fold = node(Op.MIN, _index(whole), tidy(low + high - _index(whole)))
            labels = [{"by": fold if each == whole else _index(each)} for each in sums]
            yield {"labels": labels, "ends": [node(Op.FLOOR, tidy(low + high) / 2)]}


def _nested(sums: list[Term]) -> Iterator[dict[str, Any]]:
    """Change the order of summation: label the terms of inner sums by their own index."""
    inner = [list(_sums(total.args[0])) for total in sums]
    for turned in (place for place, found in enumerate(inner) if found and len(sums) > 1):
        labels: list[dict[str, Any]] = []
        for place, total in enumerate(sums):
            labelled = inner[place] if place == turned else [total]
            labels += [{}] * (place == turned) + [{"by": _index(each)} for each in labelled]
        yield {"labels": labels}
