"""Judging one `=` between two formulas."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from corrigenda.bounded.outcome import Counterexample, Outcome, Status
from corrigenda.language.errors import Position
from corrigenda.latex.names import INDEX_LETTERS, NO_TERM, Expression, Origin, Sort, preamble
from corrigenda.scan.record import Claim
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.values import outcome_of

SERIES_BOUND = 20
BOUND = 9
_FEWEST_COEFFICIENTS = 3
_MOST_INDICES = 3
_INNER_CELLS = ((8, 2), (8, 3), (9, 3), (9, 4))
_ARRAY = re.compile(r"\b(exp_)?riordan\(")
_NATURAL_BINOMIAL = "let natural_binomial(n, k) = binomial(n, k) if n >= 0\n"


@dataclass(frozen=True)
class Link:
    """An equation as it was judged. It holds if there is no `difference`."""

    claim: Claim
    difference: Counterexample | None = None
    compares_terms: bool = False

    @property
    def degree(self) -> int | None:
        """That of the first term in which two series differ."""
        at = self.difference.at if self.difference else {}
        return at.get("n" if self.compares_terms else "coefficient")

    @property
    def place(self) -> str:
        at = dict(self.difference.at if self.difference else {})
        words = []
        if "row" in at:
            words.append(f"in row {at.pop('row')}, column {at.pop('column')}")
        if self.degree is not None:
            words.append(
                f"in the term of degree {at.pop('n' if self.compares_terms else 'coefficient')}"
            )
        if at:
            words.append("at " + ", ".join(f"{name} = {value}" for name, value in at.items()))
        return " ".join(words) or "in value"


def with_arrays_swapped(text: str) -> str:
    """Some authors write (g, f) for an exponential Riordan array, or [g, f] for an ordinary one."""
    return _ARRAY.sub(lambda match: "riordan(" if match[1] else "exp_riordan(", text)


class Judge:
    def __init__(self, sandbox: Sandbox) -> None:
        self._sandbox = sandbox

    def link(self, left: Expression, right: Expression, position: Position) -> Link:
        """Indices may start at 0, 1 or 2, whichever makes it true. Raises Unanswered."""
        if (left.sort is Sort.MATRIX) != (right.sort is Sort.MATRIX):
            raise Unanswered(f"it compares {left.sort.value} with {right.sort.value}")
        claim = Claim(position, f"{left.text} = {right.text}", (*left.uses, *right.uses))
        indices = [letter for letter in INDEX_LETTERS if letter in left.indices | right.indices]
        if len(indices) > _MOST_INDICES or (indices and (left.is_cut_off or right.is_cut_off)):
            raise Unanswered("it has too many free indices")
        claims = [replace(claim, ranges=ranges) for ranges in _ranges(indices)]
        if left.is_cut_off or right.is_cut_off:
            last = min(self._known_degree(side) for side in (left, right) if side.is_cut_off)
            if last + 1 < _FEWEST_COEFFICIENTS:
                raise Unanswered("too few terms come before its dots")
            statement = f"coeff({left.text}, n) = coeff({right.text}, n)"
            claims = [replace(claim, statement=statement, ranges=f"0 <= n <= {last}")]
        is_plain = not (indices or left.rests_on(Origin.PARAMETER) or left.sort is Sort.MATRIX)
        outcomes = []
        for each in claims:
            outcomes.append(self._outcome(each, SERIES_BOUND if is_plain else BOUND))
            if outcomes[-1].status is Status.HOLDS:
                return Link(each)
        for each, outcome in zip(claims, outcomes, strict=True):
            if outcome.status is Status.REFUTED:
                return Link(each, outcome.counterexamples[0], left.is_cut_off or right.is_cut_off)
        if NO_TERM in outcomes[0].detail:
            raise Unanswered("it needs a term of a recurrence before the first")
        raise Unanswered(outcomes[0].detail)

    def holds(self, left: Expression, right: Expression, position: Position) -> Link | None:
        try:
            link = self.link(left, right, position)
        except Unanswered:
            return None
        return None if link.difference else link

    def fails_by_any_convention(self, claim: Claim) -> bool:
        """Whether no usual convention, and no later start for its indices, would make it true."""
        return all(map(self._always_fails, _instances(claim)))

    def _always_fails(self, claim: Claim) -> bool:
        bound = BOUND if _ARRAY.search(_spec(claim)) else SERIES_BOUND
        try:
            strict = self._sandbox.ask(outcome_of, _spec(claim, from_zero=True), bound)
            others = (self._sandbox.ask(outcome_of, each, bound) for each in _other_readings(claim))
            return strict.status is Status.REFUTED and all(
                outcome.status is not Status.HOLDS for outcome in others
            )
        except Unanswered:
            return False

    def _outcome(self, claim: Claim, bound: int) -> Outcome:
        return self._sandbox.ask(outcome_of, _spec(claim), bound)

    def _known_degree(self, side: Expression) -> int:
        """The last power whose coefficient does not depend on what the dots stand for."""
        if side.degree is not None:
            return side.degree
        spec = f"{preamble(side.uses)}claim it: {side.text} = {side.other_ending}"
        outcome = self._sandbox.ask(outcome_of, spec, SERIES_BOUND)
        if outcome.status is Status.ERROR:
            raise Unanswered(outcome.detail)
        if outcome.status is Status.HOLDS:
            return SERIES_BOUND
        return outcome.counterexamples[0].at.get("coefficient", 0) - 1


def _spec(claim: Claim, from_zero: bool = False) -> str:
    return f"{preamble(claim.uses, from_zero)}claim it{claim.body}"


def _instances(claim: Claim) -> list[Claim]:
    """The claim at places so far inside its range that no side condition can be to blame."""
    if not claim.ranges.startswith("n >= "):
        return [claim]
    if column := re.search(r", \d <= (\w+)", claim.ranges):
        ranges = [f"{n} <= n <= {n}, {k} <= {column[1]} <= {k}" for n, k in _INNER_CELLS]
    else:
        ranges = [f"{n} <= n <= {n}" for n in range(BOUND - 2, BOUND + 1)]
    return [replace(claim, ranges=each) for each in ranges]


def _other_readings(claim: Claim) -> set[str]:
    """The specs that the same print stands for under other authors' conventions."""
    spec = _spec(claim)
    readings = {with_arrays_swapped(spec)}
    if "binomial(" in spec:
        readings.add(_NATURAL_BINOMIAL + re.sub(r"\bbinomial\(", "natural_binomial(", spec))
    for name in (use.name for use in claim.uses if use.sort is Sort.SERIES):
        iterated = re.sub(rf"\b({name})\^([2-9])\b", _iterate, claim.statement)
        readings.add(_spec(replace(claim, statement=iterated)))
    return readings - {spec}


def _iterate(power: re.Match[str]) -> str:
    return f"{power[1]}(" * int(power[2]) + "x" + ")" * int(power[2])


def _ranges(indices: list[str]) -> Iterator[str]:
    """A later index runs up to n, as the column of a triangle does."""
    for first, others in ((0, 0), (1, 0), (1, 1), (2, 1)) if indices else ((0, 0),):
        if len(indices) > 1 or (first, others) != (1, 1):
            yield ", ".join(
                f"{others} <= {letter} <= n"
                if place and indices[0] == "n"
                else f"{letter} >= {others if place else first}"
                for place, letter in enumerate(indices)
            )
