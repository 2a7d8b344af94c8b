"""Following a failed proof to the places that it points at. Only exact evaluation refutes."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from corrigenda import bounded
from corrigenda.language.terms import subterms
from corrigenda.language.tree import BINDERS, Kind, Statement

_LEADS_AT_EACH_END = 8
_AFFORDABLE_STEPS = 2_000_000
_NOTE = "a failed proof pointed to this place beyond the bound, and it need not be the first"


def late_failures(
    statement: Statement, places: Iterable[Mapping[str, int]]
) -> Iterator[bounded.Outcome]:
    """A confirmed failure, if there is one, and then the first failure if that is cheap to find."""
    for place in _leads(places):
        outcome = bounded.check_at(statement, place)
        if outcome.status is bounded.Status.HOLDS:
            continue
        yield replace(outcome, detail="; ".join(filter(None, (outcome.detail, _NOTE))))
        if _can_sweep(statement, _distance(place)):
            first = bounded.check(statement, _distance(place))
            if first.status is outcome.status:
                yield first
        return


def _leads(places: Iterable[Mapping[str, int]]) -> list[dict[str, int]]:
    """The nearest and the farthest: a search also leaves many places where nothing is wrong."""
    distinct = sorted({tuple(sorted(place.items())) for place in places if place})
    ordered = sorted(map(dict, distinct), key=_distance)
    near = [place for place in ordered if _distance(place) <= bounded.DEFAULT_BOUND]
    far = ordered[len(near) :]
    del far[_LEADS_AT_EACH_END:-_LEADS_AT_EACH_END]
    return near[-_LEADS_AT_EACH_END:] + far


def _distance(place: Mapping[str, int]) -> int:
    return max(map(abs, place.values()))


def _can_sweep(statement: Statement, distance: int) -> bool:
    parts = list(subterms(*statement.sides, through_definitions=True))
    if any(part.kind is Kind.MATRIX for part in parts):
        return False
    loops = max(len(statement.variables), 1) + any(part.op in BINDERS for part in parts)
    return bool(distance ** max(loops, 2) <= _AFFORDABLE_STEPS)
