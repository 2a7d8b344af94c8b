"""Comparing the generating functions of two sides, and finding where they first differ."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

from corrigenda import bounded
from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.rules import Different
from corrigenda.language.terms import contains, is_total, subterms
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover

_FAR = (256, 2048)
_AXES = ("coefficient", "row", "column")


class Disproved(Rejected):
    """The sides differ at a place in the goal's range, so no other method need be tried."""


def compare(goal: Goal, indices: list[str], prover: Prover, persist: bool = True) -> Step:
    """Try each way to mark the indices, or unless told to `persist`, only the first."""
    failures = []
    for arguments in islice(_markings(goal, indices), None if persist else 1):
        try:
            if goal not in prover.goals(goal, "generating_functions", **arguments):
                return prover.apply(goal, "generating_functions", **arguments)
        except Different as failure:
            if not _is_hidden(failure.difference):
                raise _first_difference(goal, failure.difference, arguments) from None
            failures.append(Rejected(failure.reason))
        except Rejected as failure:
            failures.append(failure)
    raise failures[0] if failures else Rejected(f"no method applies to {goal}")


def _is_hidden(difference: Element) -> bool:
    """Whether the difference has a number that was taken as it stood, and may be misjudged."""
    scalars = difference.field.scalars
    plain = (Op.PARAMETER, Op.VARIABLE, Op.ARBITRARY)
    return any(scalars[i].op not in plain for i in difference.generators if i in scalars)


def _markings(goal: Goal, indices: list[str]) -> Iterator[dict[str, Any]]:
    if not indices or (goal.left.kind is Kind.SERIES and _only_in_exponents(goal, indices[0])):
        yield {}
    if not indices:
        return
    within = [c for c in goal.conditions if is_total(c) and c.free and c.free <= set(indices)]
    yield {"indices": indices, "within": within}
    yield {"indices": indices, "within": within, "stretch": 2}
    if len(indices) > 1:
        yield {"indices": indices, "within": [c for c in within if len(c.free) == 1]}


def _only_in_exponents(goal: Goal, name: str) -> bool:
    def limits(part: Term) -> tuple[Term, ...]:
        return part.args[1:] if part.op is Op.SUM else ()

    return all(name not in each.free for p in subterms(goal.left, goal.right) for each in limits(p))


def _first_difference(goal: Goal, difference: Element, arguments: Mapping[str, Any]) -> Rejected:
    field = difference.field
    try:
        second, lead = field.leading(field.swap(difference))
        first = _valuation(field.swap(lead))
    except Rejected:
        return Rejected(
            "the two sides' generating functions agree at first, but do not reduce alike"
        )
    indices, stretch = arguments.get("indices", []), arguments.get("stretch", 1)
    if goal.left.kind is Kind.MATRIX:
        place = {"row": first, "column": second}
    elif goal.left.kind is Kind.SERIES:
        place = {**dict.fromkeys(indices, second // stretch), "coefficient": first}
    else:
        place = dict(zip(indices, (first // stretch, second // stretch), strict=False))
    where = ", ".join(
        f"{name} {value}" if name in _AXES else f"`{name} = {value}`"
        for name, value in place.items()
    )
    reason = "the generating functions of the two sides differ" + (
        f", first at {where}" * bool(place)
    )
    is_whole_range = set(indices) == set(goal.variables) and set(goal.conditions) == set(
        arguments.get("within", [])
    )
    return (Disproved if is_whole_range else Rejected)(reason, [place] if place else [])


def _valuation(series: Element) -> int:
    """The degree of the first term that is not 0. Past a few dozen, the terms are computed fast."""
    try:
        return series.field.leading(series)[0]
    except Rejected:
        term = series_of(series.field.of(series.top))
        if term.free or contains(term, Op.ARBITRARY, Op.PARAMETER):
            raise
        for count in _FAR:
            try:
                terms = bounded.coefficients_of(term, count, {})
            except bounded.Undefined:
                break
            for degree, coefficient in enumerate(terms):
                if coefficient != 0:
                    return degree - series.field.leading(series.field.of(series.bottom))[0]
        raise
