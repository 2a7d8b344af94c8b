"""Sequences known by their recurrences: sums, recursive definitions, coefficients of series."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, inf, lcm
from typing import Any

from flint import fmpq, fmpq_mat

from corrigenda.kernel.goal import Goal
from corrigenda.kernel.sums.forms import (
    CONSTANT,
    Linear,
    canonical,
    combine,
    linear,
    linear_term,
    put,
)
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import contains, fresh_name, subterms, variable
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.expressions import Atom
from corrigenda.search.sums.obstacles import Unsupported
from corrigenda.search.sums.polynomials import NIL, Names, Poly
from corrigenda.search.sums.region import Region

Offsets = tuple[int, ...]


@dataclass(eq=False)
class Family:
    """A term as a function of the variables of its `domain`. `lemmas` are found on demand."""

    number: int
    term: Term
    domain: Region
    lemmas: dict[tuple[Offsets, ...], Lemma] = field(default_factory=dict)

    @property
    def variables(self) -> tuple[str, ...]:
        return self.domain.variables

    def back(self, offsets: Offsets) -> dict[str, Term]:
        pairs = zip(self.variables, offsets, strict=True)
        return {name: variable(name) - offset for name, offset in pairs}

    def values(self, arguments: Sequence[Poly]) -> dict[str, Term]:
        return dict(zip(self.variables, map(self.domain.names.expanded, arguments), strict=True))


@dataclass(frozen=True, eq=False)
class Lemma:
    """In `region`, the family's terms at these offsets back, times their coefficients, add up
    to `right`. The first offsets are 0. `rule` proves it, if it needs a rule of its own.

    It is `singular` if the recurrences of its summand fail on lines inside the range.
    """

    family: Family
    terms: Sequence[tuple[Term, Offsets]]
    right: Term
    region: Region
    rule: str | None = None
    arguments: Mapping[str, Any] = field(default_factory=dict)
    moving: Sequence[str] = ()
    singular: bool = False

    @property
    def order(self) -> int:
        return sum(self.terms[-1][1])

    @property
    def goal(self) -> Goal:
        family = self.family
        left = combine((times, put(family.term, family.back(by))) for times, by in self.terms)
        return Goal(family.variables, tuple(self.region.conditions()), left, self.right)


class Library:
    """The families met in one attempt."""

    def __init__(self) -> None:
        self.names = Names()
        self._families: list[Family] = []

    def call(self, call: Term, place: int, index: Poly, region: Region) -> Atom:
        """A recursive call or a coefficient, as a sequence in its argument at this place."""
        others = [arg for position, arg in enumerate(call.args) if position != place]
        fixed = [name for name in region.variables if any(name in arg.free for arg in others)]
        name = fresh_name("n", {*fixed, *scope_of(call)})
        term = call.with_args(*others[:place], variable(name), *others[place:])
        family = next((each for each in self._families if each.term == term), None)
        if family is None:
            domain = region.over(fixed).over([name, *fixed]).where(self.names[name])
            family = self._add(term, domain)
        return Atom.of(family, [index, *(self.names[other] for other in family.variables[1:])])

    def sum(self, whole: Term, region: Region) -> Atom:
        """A sum or a product, as a function of as few linear forms as possible."""
        variables = [name for name in region.variables if name in whole.free]
        arguments = [self.names[name] for name in variables]
        domain = region.over(variables)
        if (direction := _only_direction(whole)) is not None:
            whole, argument, domain = self._along(whole, direction, region)
            variables, arguments = list(domain.variables), [argument]
        for family in self._families:
            if family.term.op is whole.op and len(family.variables) == len(variables):
                renamed = put(
                    whole, dict(zip(variables, map(variable, family.variables), strict=True))
                )
                if (offsets := _offsets(family, renamed)) is not None:
                    return Atom.of(family, arguments).back(offsets)
        return Atom.of(self._add(whole, domain), arguments)

    def _along(
        self, whole: Term, direction: Mapping[str, int], region: Region
    ) -> tuple[Term, Poly, Region]:
        """The term with one variable in the place of a linear form; that form; and its range."""
        form = sum((entry * self.names[name] for name, entry in direction.items()), NIL)
        sign = -1 if region.minimum(form) == -inf and region.maximum(form) < inf else 1
        form *= sign
        name = next(name for name, entry in direction.items() if abs(entry) == 1)
        own = {other: Fraction(0) for other in direction} | {name: Fraction(sign * direction[name])}
        term = put(
            whole,
            {other: linear_term({other: each} if each else {}) for other, each in own.items()},
        )
        low, high, n = region.minimum(form), region.maximum(form), self.names[name]
        bounds = [n - int(low)] if abs(low) < inf else []
        if abs(high) < inf and contains(whole, Op.IF, Op.MIN, Op.MAX, Op.ABS):
            bounds.append(int(high) - n)
        return term, form, Region(self.names, (name,)).where(*bounds)

    def _add(self, term: Term, domain: Region) -> Family:
        self._families.append(Family(len(self._families), term, domain))
        return self._families[-1]


def recursion_place(call: Term) -> int:
    """Which argument of a recursive definition changes from call to call."""
    definition = call.value
    places = {
        place
        for part in subterms(definition.body)
        if part.op is Op.CALL and part.value is definition
        for place, name in enumerate(definition.variables)
        if part.args[place] != variable(name)
    }
    if len(places) > 1 or not definition.variables:
        raise Unsupported(f"`{show(call)}` is not defined by a recurrence in one index")
    return min(places, default=0)


def _linear_parts(term: Term) -> Iterator[Linear]:
    if (form := linear(term)) is not None:
        yield form
    else:
        for arg in term.args:
            yield from _linear_parts(arg)


def _only_direction(term: Term) -> dict[str, int] | None:
    """The linear form, with a coefficient of 1 or -1, that is all that the term depends on."""
    directions = []
    for form in _linear_parts(canonical(term)):
        if outer := {name: entry for name, entry in form.items() if name in term.free}:
            scale = lcm(*(entry.denominator for entry in outer.values()))
            divisor = gcd(*(int(entry * scale) for entry in outer.values()))
            divisor = divisor if next(iter(outer.values())) > 0 else -divisor
            directions.append(
                {name: int(entry * scale) // divisor for name, entry in outer.items()}
            )
    first = directions[0]
    has_unit = any(abs(entry) == 1 for entry in first.values())
    return first if has_unit and all(each == first for each in directions) else None


def _offsets(family: Family, term: Term) -> Offsets | None:
    """How far back the term lies in the family, if it is of it."""
    target = canonical(term)
    own, other = list(_linear_parts(canonical(family.term))), list(_linear_parts(target))
    if len(own) != len(other):
        return None
    zero = Fraction(0)
    rows = [
        [
            *(a.get(name, zero) for name in family.variables),
            a.get(CONSTANT, zero) - b.get(CONSTANT, 0),
        ]
        for a, b in zip(own, other, strict=True)
    ]
    system = fmpq_mat([[fmpq(each.numerator, each.denominator) for each in row] for row in rows])
    offsets = [0] * len(family.variables)
    for *row, value in system.rref()[0].tolist():
        if 1 in row:
            offsets[row.index(fmpq(1))] = int(value.floor())
    found = tuple(offsets)
    return found if canonical(put(family.term, family.back(found))) == target else None
