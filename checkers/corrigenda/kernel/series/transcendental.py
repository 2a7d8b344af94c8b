"""Series that satisfy no equation: exp, log, and arbitrary series at an argument."""

from collections.abc import Callable
from functools import reduce
from math import factorial, prod
from operator import mul

from flint import fmpq, fmpq_mat

from corrigenda.kernel.series.algebraic import (
    horner,
    is_algebraic,
    reversion,
    reversion_terms,
    unit_power,
)
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import Atom, Element, Field
from corrigenda.kernel.series.polynomials import coefficients
from corrigenda.language.terms import node
from corrigenda.language.tree import Op, Term

Coefficients = Callable[[int], Element]


class Functions:
    """Makes a new atom only where those at hand do not give the series.

    `_pairs` holds series l and e with e = exp(l). By Risch's structure theorem, any relation that a
    new exp or log has with them is a linear one among the l, with rational coefficients.
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self._pairs: list[tuple[Element, Element]] = []
        self._opaque: dict[tuple[Term, Element], Element] = {}

    def exp(self, argument: Element) -> Element:
        """Needs argument(0) = 0."""
        field = self.field
        weights = _combination(argument, [log for log, _ in self._pairs])
        if weights is not None:
            powers = [unit_power(e, w) for (_, e), w in zip(self._pairs, weights, strict=True)]
            return reduce(mul, powers, field.one)
        atom = Atom(
            lambda order: _at(lambda k: field.one / factorial(k), argument, order),
            lambda inner: self.exp(field.substitute(argument, inner)),
            lambda: result * field.derivative(argument),
            lambda: node(Op.EXP, series_of(argument)),
        )
        result: Element = field.adjoin(atom)
        self._pairs.append((argument, result))
        return result

    def log(self, unit: Element) -> Element:
        """Needs unit(0) = 1."""
        field = self.field
        slope = field.derivative(unit) / unit
        weights = _combination(slope, [field.derivative(log) for log, _ in self._pairs])
        if weights is not None:
            logs = (log * w for (log, _), w in zip(self._pairs, weights, strict=True))
            return sum(logs, field.zero)
        atom = Atom(
            lambda order: _at(lambda k: field.of(k and fmpq(-1, k)), field.one - unit, order),
            lambda inner: self.log(field.substitute(unit, inner)),
            lambda: slope,
            lambda: node(Op.LOG, series_of(unit)),
        )
        result = field.adjoin(atom)
        self._pairs.append((result, unit))
        return result

    def opaque(self, series: Term, terms: Coefficients, argument: Element) -> Element:
        """A power series of which only the coefficients are known, at an argument."""
        field = self.field

        def derivative() -> Element:
            slope = node(Op.DERIVATIVE, series)
            outer = self.opaque(slope, lambda k: terms(k + 1) * (k + 1), argument)
            return outer * field.derivative(argument)

        if (series, argument) not in self._opaque:
            atom = Atom(
                lambda order: _at(terms, argument, order),
                lambda inner: self.opaque(series, terms, field.substitute(argument, inner)),
                derivative,
                lambda: (
                    series if argument == field.x else node(Op.COMPOSE, series, series_of(argument))
                ),
            )
            self._opaque[series, argument] = field.adjoin(atom)
        return self._opaque[series, argument]

    def reversion(self, series: Element) -> Element:
        """Needs series(0) = 0 and an invertible coefficient of x."""
        field = self.field
        if is_algebraic(series):
            return reversion(series)
        # If the series is outer(l) or outer(exp(l) - 1) with outer algebraic, undo each in turn.
        for log, exp in list(self._pairs):
            outer = _outer(series, exp, field.x + 1)
            if outer is not None and exp.generators[0] < log.generators[0]:
                inner = self.log(reversion(outer) + 1)
                return field.substitute(self.reversion(log), inner)
            outer = _outer(series, log, field.x)
            if outer is not None and log.generators[0] < exp.generators[0]:
                inner = self.exp(reversion(outer)) - 1
                return field.substitute(self.reversion(exp - 1), inner)
        name = node(Op.REVERSION, series_of(series))
        self._opaque[name, series] = field.x
        back = self.opaque(
            name, lambda k: field.coefficient(reversion_terms(series, k + 1), k), field.x
        )
        self._relate(series, back)
        return back

    def _relate(self, series: Element, back: Element) -> None:
        """If the series is (a + b*u)/(c + d*u) for an atom u, solve for u at its reversion."""
        field = self.field
        atom = field.generator(newest := min(field.atoms.keys() & series.generators))
        parts = [field.of(part) for part in coefficients(series.top, newest)]
        below = [field.of(part) for part in coefficients(series.bottom, newest)]
        if newest in field.equations or max(len(parts), len(below)) > 2:
            return
        a, b, c, d = (
            field.substitute(p, back) for ps in (parts, below) for p in [*ps, field.zero][:2]
        )
        value = (a - field.x * c) / (field.x * d - b)
        for log, exp in list(self._pairs):
            if atom == exp and newest not in log.generators:
                self._pairs.append((field.substitute(log, back), value))
            elif atom == log and newest not in exp.generators:
                self._pairs.append((value, field.substitute(exp, back)))
        for (inner, argument), known in list(self._opaque.items()):
            if known == atom and argument == field.x:
                self._opaque[inner, back] = value


def _outer(series: Element, atom: Element, replacement: Element) -> Element | None:
    """The series with the atom replaced, if it is a rational function of that atom alone."""
    field = series.field
    used = [index for index in series.generators if index not in field.scalars]
    if len(used) != 1 or field.generator(used[0]) != atom or used[0] not in field.atoms:
        return None
    return field.evaluate(series, {used[0]: replacement})


def _at(terms: Coefficients, argument: Element, order: int) -> Element:
    return horner([terms(k) for k in range(order)], argument, order)


def _combination(target: Element, basis: list[Element]) -> list[fmpq] | None:
    """Rational weights with which the basis adds up to the target, if there are any."""
    common = prod(each.bottom for each in (*basis, target))
    columns = [(each.top * (common / each.bottom)).to_dict() for each in (*basis, target)]
    monomials = sorted({monomial for column in columns for monomial in column})
    weights = [fmpq(0)] * len(basis)
    if monomials:
        system = fmpq_mat(
            [[column.get(monomial, 0) for column in columns] for monomial in monomials]
        )
        reduced, rank = system.rref()
        for row in reduced.tolist()[:rank]:
            pivot = next(place for place, entry in enumerate(row) if entry)
            if pivot == len(basis):
                return None
            weights[pivot] = row[-1]
    return weights
