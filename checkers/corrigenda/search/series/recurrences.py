"""A formula equals the coefficients of a generating function if it meets their recurrence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.algebraic import listed
from corrigenda.kernel.series.display import term_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.formulas import generating_function
from corrigenda.kernel.series.polynomials import (
    ZERO,
    Poly,
    X,
    Y,
    coefficients,
    degrees,
    lowest_degree,
)
from corrigenda.language.printer import show
from corrigenda.language.terms import variable
from corrigenda.language.tree import Term
from corrigenda.search.prover import Prover, step

MAX_ORDER = 4
MAX_START = 40


@dataclass(frozen=True)
class Recurrence:
    """The sum of terms[back]*(the value so far back) is 0, once the first variable is `start`."""

    order: tuple[str, ...]
    start: int
    terms: dict[tuple[int, ...], Element]

    def arguments(self) -> dict[str, Any]:
        lead = self.terms[(0,) * len(self.order)]
        scale = lead if lead.rational else lead.field.of(lead.top.leading_coefficient())
        steps = [
            {"back": dict(zip(self.order, back, strict=True)), "times": term_of(-times / scale)}
            for back, times in sorted(self.terms.items())
            if any(back) and times
        ]
        return {
            "order": self.order,
            "start": self.start,
            "lead": term_of(lead / scale),
            "steps": steps,
        }


def by_recurrence(goal: Goal, prover: Prover) -> Step:
    """For a goal about all natural numbers, whose right side has a generating function."""
    if not goal.variables:
        return prover.prove(goal)
    arguments = recurrence_of(goal.right, goal.variables).arguments()
    goals = prover.goals(goal, "shared_recurrence", **arguments)
    split = len(goals) - arguments["start"]
    steps = [prover.prove(each) for each in goals[:split]]
    bases = [by_recurrence(each, prover) for each in goals[split:]]
    return step("shared_recurrence", steps + bases, **arguments)


def recurrence_of(term: Term, names: Sequence[str]) -> Recurrence:
    algebra = Algebra(Goal(tuple(names), (), term, term))
    field = algebra.field
    value = generating_function(algebra, term, dict(zip(names, (field.x, field.y), strict=False)))
    if len(names) == 1:
        found = [_from_differential_equation(value, names[0])]
    else:
        found = [_from_denominator(field.swap(value), names), _from_denominator(value, names[::-1])]
    usable = [each for each in found if each and each.start <= MAX_START]
    if not usable:
        raise Rejected(f"no recurrence was found for `{show(term)}`")
    return min(usable, key=lambda each: each.start)


def _from_denominator(value: Element, order: Sequence[str]) -> Recurrence | None:
    """The matrix times its denominator has few columns. The first of the order marks columns."""
    field = value.field
    if any(place != field.x for place in field.places(value)):
        return None
    parts = coefficients(value.bottom, Y)
    content = ZERO
    for part in parts:
        content = content.gcd(part)
    parts = [part / content for part in parts]
    if not field.atoms.keys().isdisjoint(degrees(*parts)):
        return None
    shift = lowest_degree(parts[0], X)
    terms: dict[tuple[int, ...], Element] = {
        (b, a - shift): field.of(coefficient)
        for b, part in enumerate(parts)
        for a, coefficient in enumerate(coefficients(part, X))
        if coefficient != 0
    }
    return Recurrence(tuple(order), degrees(value.top).get(Y, 0) + 1, terms)


def _from_differential_equation(series: Element, name: str) -> Recurrence | None:
    """From the first relation among 1, s, x*s', x*(x*s')', ... with polynomial coefficients."""
    field, derivatives = series.field, [series]
    while (relation := _relation([field.one, *derivatives])) is None:
        if len(derivatives) > MAX_ORDER:
            return None
        derivatives.append(field.derivative(derivatives[-1]) * field.x)
    common = field.one
    for weight in relation:
        common *= (weight * common).bottom
    right, *operator = (listed(weight * common) for weight in relation)
    n = field.scalar(variable(name))
    lags: dict[int, Element] = {}
    for power, polynomial in enumerate(operator):
        for lag, coefficient in enumerate(polynomial):
            lags[lag] = lags.get(lag, field.zero) + coefficient * (n - lag) ** power
    first = min(lag for lag, times in lags.items() if times)
    later = {n.generators[0]: n + first}
    terms: dict[tuple[int, ...], Element] = {
        (lag - first,): field.evaluate(times, later) for lag, times in lags.items() if times
    }
    roots = [root + 1 for root in _integer_roots(terms[0,].top, n.generators[0])]
    return Recurrence((name,), max(0, len(right) - first, *roots), terms)


def _integer_roots(poly: Poly, index: int) -> list[int]:
    linear = (coefficients(f, index) for f, _ in poly.factor()[1] if degrees(f) == {index: 1})
    roots = ((-b / a).leading_coefficient() if b != 0 else 0 for b, a in linear)
    return [int(root) for root in roots if root == int(root)]


def _relation(elements: Sequence[Element]) -> list[Element] | None:
    """Weights free of atoms, the last of them 1, with which the elements add up to 0."""
    field = elements[0].field
    atoms = [index for index in degrees(*(each.top for each in elements)) if index in field.atoms]

    def coordinates(value: Element) -> dict[tuple[int, ...], Element]:
        parts: dict[tuple[int, ...], Poly] = {(): value.top}
        for index in atoms:
            parts = {
                (*key, power): coefficient
                for key, part in parts.items()
                for power, coefficient in enumerate(coefficients(part, index))
            }
        return {key: field.fraction(part, value.bottom) for key, part in parts.items() if part != 0}

    if not field.atoms.keys().isdisjoint(degrees(*(each.bottom for each in elements))):
        return None
    basis: list[tuple[tuple[int, ...], Element, list[Element]]] = []
    for place, value in enumerate(elements):
        weights = [field.of(int(k == place)) for k in range(len(elements))]
        for key, other, others in basis:
            ratio = coordinates(value).get(key, field.zero) / coordinates(other)[key]
            value -= other * ratio
            weights = [a - b * ratio for a, b in zip(weights, others, strict=True)]
        if not value:
            return weights
        basis.append((max(coordinates(value)), value, weights))
    return None
