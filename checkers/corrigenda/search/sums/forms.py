"""Indices, limits and conditions as linear forms, and their signs away from a region's edges."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

from flint import fmpq

from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.ratios import constant_term, generators_of
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.expressions import Expression
from corrigenda.search.sums.obstacles import (
    NeedsResidues,
    NeedsSign,
    Unsupported,
)
from corrigenda.search.sums.polynomials import (
    NIL,
    Poly,
    denominator,
)
from corrigenda.search.sums.region import Need, Region


class FormReader(ABC):
    """`needs` collects where the readings are valid. They may fail in `slack` layers at an edge."""

    def __init__(self, region: Region, slack: int) -> None:
        self.names = region.names
        self.region = region
        self.slack = slack
        self.needs: list[Need] = []

    @abstractmethod
    def read(self, term: Term) -> Expression: ...

    def polynomial(self, term: Term) -> Poly:
        ratio = self.read(term).ratio
        if ratio is None or not ratio.bottom.is_one():
            raise Unsupported(f"`{show(term)}` is not a polynomial")
        return ratio.top

    def form(self, term: Term) -> Poly:
        form = self.polynomial(term)
        if not self.region.is_linear(form):
            raise Unsupported(f"`{show(term)}` is not linear in the integer variables")
        return form

    def index(self, term: Term) -> Poly:
        """A linear form whose fractional part is its constant term's."""
        return steady(self.form(term))

    def floor_form(self, term: Term) -> Poly:
        """A linear form with the same floor. Unlike `index`, it may have fractions throughout."""
        try:
            form = self.form(term)
        except NeedsResidues:
            first, last = term.args[0], term.args[-1]
            if term.op is Op.FLOOR:
                return self.floor_form(first)
            if term.op is Op.CEIL or (term.op is Op.NEG and first.op is Op.FLOOR):
                form = self.form(first) if term.op is Op.CEIL else -self.form(first.args[0])
                return form + 1 - fmpq(1, denominator(form))
            if term.op not in (Op.ADD, Op.SUB):
                raise
            parts = [
                self.floor_form(each) for each in (first, last if term.op is Op.ADD else -last)
            ]
            if all(denominator(part) > 1 for part in parts):
                raise
            return parts[0] + parts[1]
        return floored(form) if denominator(form - constant_term(form)) == 1 else form

    def inequality(self, condition: Term) -> Poly:
        """A form that is at least 0 just where a comparison by `<=` or `<` holds."""
        smaller, larger = condition.args
        if condition.op is Op.LE:
            return self.floor_form(larger - smaller)
        gap = self.floor_form(smaller - larger)
        return -gap * denominator(gap) - 1

    def inside(self, whole: Term) -> tuple[str, Poly, Poly, Region]:
        """A name for the index of a sum, its limits (the upper one to be floored), its region."""
        low, high = -floored(-self.index(whole.args[1])), self.floor_form(whole.args[2])
        name = fresh_name(whole.value[0], {*self.region.variables, *scope_of(whole)})
        k = self.names[name]
        region = self.region.over([*self.region.variables, name]).where(k - low, high - k)
        return name, low, high, region

    def _rounded(self, term: Term) -> Poly:
        """The floor of a polynomial, once only its constant term is a fraction."""
        polynomial = self.polynomial(term)
        if self.region.is_linear(polynomial):
            return floored(steady(polynomial))
        if len(self.names.variables_of(polynomial)) < len(generators_of(polynomial)):
            raise Unsupported(f"`{show(term)}` has no floor, for it has a parameter")
        for powers, number in polynomial.terms():
            if number.q > 1 and any(powers):
                prime = number.q.factor_smooth()[0][0]
                raise NeedsResidues(ratios.GENERATORS[powers.index(max(powers))] / prime)
        return floored(polynomial)

    def _sign(self, form: Poly) -> bool | None:
        """Whether the form is at least 0 away from the edges, if that is settled there."""
        form = form * denominator(form)
        lowest, highest = self.region.minimum(form), self.region.minimum(-form - 1)
        return lowest >= highest if max(lowest, highest) >= -self.slack else None

    def _nonnegative(self, form: Poly) -> bool:
        sign = self._sign(form)
        if sign is None:
            raise NeedsSign(form)
        self.needs.append(Need(form if sign else -form * denominator(form) - 1))
        return sign

    def _either(self, form: Poly) -> bool:
        """The sign of a form, where either answer will do for 0."""
        return self.region.minimum(-form) < 0 and self._nonnegative(form)

    def _holds(self, condition: Term) -> bool:
        if condition.op is Op.AND:
            return all(map(self._holds, condition.args))
        if condition.op is Op.NOT:
            return not self._holds(condition.args[0])
        if condition.op in (Op.LE, Op.LT):
            return self._nonnegative(self.inequality(condition))
        return self._is_zero(self.form(condition.args[0] - condition.args[1])) == (
            condition.op is Op.EQ
        )

    def _is_zero(self, form: Poly) -> bool:
        if self.region.meets(Need(form, nonzero=True)):
            return False
        form = form * denominator(form)
        if self._sign(form - 1):
            return not self._nonnegative(form - 1)
        return self._nonnegative(form) and not self._nonnegative(form - 1)

    def _parity(self, exponent: Term) -> Poly:
        """A linear form that differs from the exponent by an even number."""
        polynomial = self.polynomial(exponent)
        if self.region.is_linear(polynomial):
            return steady(polynomial)
        if denominator(polynomial / 2) == 1:
            return NIL
        form = sum((monomial for monomial in _monomials(polynomial)), NIL)
        if not self.region.is_linear(form):
            raise NeedsResidues(sum((ratios.GENERATORS[i] for i in generators_of(form)), NIL) / 2)
        return steady(form)

    def _is_whole(self, polynomial: Poly) -> bool:
        return self.region.is_linear(polynomial) and denominator(polynomial) == 1


def steady(form: Poly) -> Poly:
    if denominator(form - constant_term(form)) > 1:
        raise NeedsResidues(form)
    return form


def floored(form: Poly) -> Poly:
    return form - constant_term(form) + constant_term(form).floor()


def _monomials(polynomial: Poly) -> Iterable[Poly]:
    """The terms modulo 2, where a power of a variable is the variable."""
    for powers, number in polynomial.terms():
        if number.q > 1:
            yield ratios.RING.term(number, powers)
        elif number.p % 2:
            yield ratios.RING.term(1, tuple(min(power, 1) for power in powers))
