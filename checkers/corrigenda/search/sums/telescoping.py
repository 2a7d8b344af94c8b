"""The recurrence of a sum: its certificate, where that is valid, and the boundary terms."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache
from math import ceil, inf
from typing import TYPE_CHECKING

from corrigenda.kernel.indices.ratios import ONE, Ratio, constant_term
from corrigenda.kernel.sums.forms import combine, put, tidy
from corrigenda.kernel.sums.telescoping import MAX_PEELED, Telescope
from corrigenda.language.printer import show
from corrigenda.language.terms import ZERO, node, variable
from corrigenda.language.tree import Op, Term, as_term
from corrigenda.search.sums.expressions import Expression
from corrigenda.search.sums.families import Family, Lemma, Library, Offsets
from corrigenda.search.sums.obstacles import NeedsResidues, Singular, Unsupported
from corrigenda.search.sums.polynomials import (
    Poly,
    denominator,
    irreducible_factors,
    replaced,
    substituted,
)
from corrigenda.search.sums.reader import Reader
from corrigenda.search.sums.region import SLACK, Need, Region
from corrigenda.search.sums.writer import certificate_and_term, write
from corrigenda.search.sums.zeilberger import find_telescoper, find_without_poles

if TYPE_CHECKING:
    from corrigenda.search.sums.reduction import Reducer

_MAX_ROUNDS = 6
_MAX_LAG = 1
_MAX_EXTRA_ORDER = 2


@dataclass(frozen=True)
class _Certificate:
    """The antidifference is `ratio`*`term`. It leaves out terms `below` and `above` its range."""

    coefficients: list[Ratio]
    ratio: Term
    term: Term
    below: int = 0
    above: int = 0
    singular: bool = False


class SumLemma:
    """Finds a lemma for one family of sums. `reducer` applies recurrences to its summands."""

    def __init__(
        self, family: Family, library: Library, reducer: Callable[[Region], Reducer]
    ) -> None:
        self.family = family
        self.library = library
        self.names = library.names
        self.reducer = reducer
        self.name, self.low, self.high, self.inside = Reader(library, family.domain).inside(
            family.term
        )
        self.k = self.names.index(self.name)
        self.body = put(family.term.args[0], {family.term.value[0]: variable(self.name)})

    def find(self, candidates: Sequence[Sequence[Offsets]]) -> Lemma:
        """The first of these lists of offsets between which the sums have a relation."""
        whole, length = self.family.term, Ratio.of(self.high - self.low + 1).integer
        if length is not None and length <= MAX_PEELED:
            origin = (0,) * len(self.family.variables)
            return self._lemma([origin], _Certificate([ONE], ZERO, ZERO, above=length))
        reducer = self.reducer(self.inside)
        summand = reducer.read(self.body)

        @cache
        def earlier(offsets: Offsets) -> Expression:
            moved = summand
            for name, offset in zip(self.family.variables, offsets, strict=True):
                moved = moved.shifted(self.names.index(name), -offset)
            return reducer.normal(moved)

        for place, shifts in enumerate(candidates):
            found = find_telescoper([earlier(each) for each in shifts], self.k, reducer.normal)
            if found is None or not found.coefficients[0]:
                continue
            reader = Reader(self.library, self.inside)
            factors = certificate_and_term(found.antidifference, reader, self._inner_poles)
            try:
                return self._lemma(shifts, _Certificate(found.coefficients, *factors))
            except Singular:
                for longer in candidates[place : place + _MAX_EXTRA_ORDER + 1]:
                    if regular := self._without_poles(longer, earlier, reducer):
                        return self._lemma(longer, regular)
                raise
        raise Unsupported(f"`{show(whole)}` has no recurrence of small order")

    def _without_poles(
        self, shifts: Sequence[Offsets], earlier: Callable[[Offsets], Expression], reducer: Reducer
    ) -> _Certificate | None:
        """An antidifference that is made of shifts of the summand, and so is always defined."""
        places = [(offsets, lag) for lag in range(_MAX_LAG + 1) for offsets in shifts]
        pieces = [earlier(offsets).shifted(self.k, -lag) for offsets, lag in places]
        found = find_without_poles(list(map(earlier, shifts)), pieces, self.k, reducer.normal)
        if found is None or not found[0][0]:
            return None
        used = [(weight, *place) for weight, place in zip(found[1], places, strict=True) if weight]
        k = variable(self.name)
        term = combine(
            (
                self.names.factored(weight),
                put(self.body, {**self.family.back(by), self.name: k - lag}),
            )
            for weight, by, lag in used
        )
        below = max((lag for *_, lag in used), default=0)
        return _Certificate(found[0], as_term(1), term, below, above=1, singular=True)

    def _lemma(self, shifts: Sequence[Offsets], found: _Certificate) -> Lemma:
        family, certificate, term = self.family, found.ratio, found.term
        pairs = [(c, by) for c, by in zip(found.coefficients, shifts, strict=True) if c]
        written = [(self.names.factored(c), by) for c, by in pairs]
        sums = [(times, put(family.term, family.back(by))) for times, by in written]
        lows, highs = ([self._back(end, by) for _, by in pairs] for end in (self.low, self.high))
        region = family.domain.where(
            *(self._back(f, by) for f in family.domain.forms for _, by in pairs)
        )
        antidifference = ZERO if term == ZERO else certificate * term
        low, high = max(lows, key=_constant) + found.below, min(highs, key=_constant) - found.above
        for _ in range(_MAX_ROUNDS):
            below = int(_constant(low - min(lows, key=_constant)))
            above = ceil(_constant(max(highs, key=_constant) - high))
            if max(below, above) > MAX_PEELED:
                break
            ends = self.names.expanded(low), tidy(node(Op.FLOOR, self.names.expanded(high)))
            plan = Telescope(sums, self.name, antidifference, *ends, below, above)
            region = region.imposing([Need(high - low + 1)])[0]
            raised, lowered, needs = self._obstructions(plan, region, low, high, found.singular)
            if raised or lowered:
                low, high = low + raised, high - lowered
                continue
            right, region = self._boundary(plan.value(), region.imposing(needs)[0])
            if region.is_empty:
                break
            arguments = {"index": self.name, "certificate": certificate, "term": term}
            limits = {"low": plan.low, "high": plan.high, "below": below, "above": above}
            lemma = Lemma(family, written, right, region, "telescope", arguments | limits)
            return replace(lemma, singular=found.singular)
        raise Unsupported(f"the certificate of `{show(family.term)}` is singular in its range")

    def _back(self, form: Poly, offsets: Offsets) -> Poly:
        pairs = zip(self.family.variables, offsets, strict=True)
        return form - sum(self.family.domain.slope(form, name) * by for name, by in pairs)

    def _inner_poles(self, ratio: Ratio) -> int:
        """How many poles lie too deep in the range for the terms beyond them to be written out."""
        region = self.inside
        needs = (
            (Need(factor, nonzero=True), power)
            for factor, power in irreducible_factors(ratio.bottom)
            if region.is_linear(factor) and region.slope(factor, self.name)
        )
        return sum(
            n for need, n in needs if not region.meets(need) and region.as_inequality(need).nonzero
        )

    def _obstructions(
        self, plan: Telescope, region: Region, low: Poly, high: Poly, allow_lines: bool
    ) -> tuple[int, int, list[Need]]:
        """How many more terms to leave out at each end, and what the other variables must meet."""
        k = self.names[self.name]
        core = region.over(self.inside.variables).where(k - low, high - k)
        if core.is_empty:
            return 0, 0, []
        reducer = self.reducer(core)
        reducer.eliminations(plan.pointwise())
        peel, outer = {True: 0, False: 0}, []
        for need in reducer.needs:
            rate = core.slope(need.form, self.name)
            if core.meets(need):
                continue
            if not rate:
                outer.append(need)
                continue
            need = core.as_inequality(need)
            if need.nonzero and allow_lines:
                continue
            if need.nonzero:
                place = show(self.names.expanded(need.form))
                raise Singular(f"the certificate has a pole in the range, where `{place} = 0`")
            rate = core.slope(need.form, self.name)
            edge = replaced(need.form, self.k, low if rate > 0 else high)
            if region.maximum(edge) < inf and region.minimum(edge) >= -SLACK * denominator(edge):
                depth = -int(region.minimum(edge)) / (abs(rate) * denominator(edge))
                peel[rate > 0] = max(peel[rate > 0], 1, int(depth.ceil()))
            else:
                outer.append(replace(need, form=edge))
        return peel[True], peel[False], outer

    def _boundary(self, value: Term, region: Region) -> tuple[Term, Region]:
        reducer = self.reducer(region)
        try:
            total = reducer.normal(reducer.read(value))
        except NeedsResidues as obstacle:
            return ZERO, region.imposing(self._vanishing(value, region, obstacle))[0]
        right = write(total, reducer, _size)
        reducer.eliminations([value, right])
        return right, region.imposing(reducer.needs)[0]

    def _vanishing(self, value: Term, region: Region, obstacle: NeedsResidues) -> list[Need]:
        """Where a boundary term with floors is 0. If it is not, the obstacle stands."""
        name, modulus = obstacle.division(region)
        index, n, needs = self.names.index(name), self.names[name], []
        for residue in range(modulus):
            forms = (replaced(form, index, modulus * n + residue) for form in region.forms)
            reducer = self.reducer(Region(self.names, region.variables).where(*forms))
            there = put(value, {name: modulus * variable(name) + residue})
            if reducer.normal(reducer.read(there)):
                raise obstacle
            reducer.eliminations([there])
            back = {index: (n - residue) / modulus}
            unmet = (need for need in reducer.needs if not reducer.region.meets(need))
            needs += [replace(need, form=substituted(need.form, back)) for need in unmet]
        return needs


def _constant(form: Poly) -> Fraction:
    number = constant_term(form)
    return Fraction(int(number.p), int(number.q))


def _size(ratio: Ratio) -> int:
    return int(ratio.top.total_degree() + 2 * ratio.bottom.total_degree())
