"""The generating function of a formula in integer indices.

The formula is multiplied out into pieces. Its sums add variables, and its floors, brackets and
absolute values add linear conditions. Every part of it is read wherever it would be evaluated.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from corrigenda.kernel.series.algebraic import is_polynomial, listed
from corrigenda.kernel.series.factorials import ordinary, without_factorials
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.pieces import Piece, Powers, Source, cells, few_cases
from corrigenda.kernel.series.polynomials import ZERO, Poly, X
from corrigenda.kernel.series.regions import PIECEWISE, Region, unreadable
from corrigenda.kernel.series.summation import total
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name, integer_value, node, summation, variable
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.kernel.series.algebra import Algebra

MAX_POWER = 12
MAX_SHORT_POLYNOMIAL = 4


def generating_function(
    algebra: Algebra, body: Term, weights: Mapping[str, Element], signed: bool = False
) -> Element:
    """The sum of body*weight^index over natural indices, or with `signed` over all integers."""
    cases = [_Reader(algebra, {}, Piece(algebra.field.one))]
    for name in weights:
        cases = [inner for case in cases for inner in case.over(name, signed)]
    result, exponential = algebra.field.zero, partial(algebra.functions.exp, algebra.field.x)
    for case in cases:
        powers = tuple((weight, case.forms[name]) for name, weight in weights.items())
        for piece in case.pieces(body):
            for cell in cells(replace(piece, powers=piece.powers + powers)):
                result += total(without_factorials(cell, exponential))
    return result


def _is_exponential(matrix: Term) -> bool:
    built = (Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.POW, Op.SCALE, Op.PRODUCTION)
    return matrix.op is Op.EXP_RIORDAN or (
        matrix.op in built and any(map(_is_exponential, matrix.args))
    )


class _Reader(Region):
    """Multiplies a formula out, over one region."""

    def pieces(self, term: Term) -> list[Piece]:
        found: list[Piece] = []
        for piece in self._pieces(term):
            # A polynomial in the indices stays whole, so that it can cancel with factorials.
            if found and term.kind is Kind.NUMBER and piece.is_like(found[-1]):
                piece = replace(piece, factor=piece.factor + found.pop().factor)
            found.append(piece)
            few_cases(len(found))
        return found

    def _pieces(self, term: Term) -> Iterator[Piece]:
        op, args = term.op, term.args
        if term.free.isdisjoint(self.forms):
            if value := self.algebra.value(term):
                yield self.region.times(value)
        elif op in PIECEWISE:
            yield from (case.region.times(form) for form, case in self.index(term))
        elif op in (Op.CONSTANT, Op.ADD, Op.SUB, Op.NEG):
            yield from self.pieces(args[0]) if op is not Op.NEG else ()
            if op is not Op.CONSTANT:
                yield from (p.times(1 if op is Op.ADD else -1) for p in self.pieces(args[-1]))
        elif op is Op.MUL:
            left = self.pieces(args[0])
            taken = max([self.taken, *(self._taken_by(piece) for piece in left)])
            right = replace(self, taken=taken).pieces(args[1])
            few_cases(len(left) * len(right))
            yield from (first * second for first in left for second in right)
        elif op is Op.DIV:
            yield from self.pieces(args[0] * self._reciprocal(args[1]))
        elif op is Op.POW:
            yield from self._power(term)
        elif op is Op.FACTORIAL:
            yield from self._factorial(term, 1)
        elif op is Op.BINOMIAL:
            for (n, k), case in self.indices(*args):
                for inner in case.where(k, integers=[k]):
                    inner.require_natural(n, f"`{show(term)}` may be no ratio of factorials")
                    parts = ((n, 1), (k, -1), (n - k, -1))
                    yield from (replace(c.region, factorials=parts) for c in inner.where(n - k))
        elif op is Op.IF:
            for holds, case in self.truth(args[0]):
                yield from case.pieces(args[1 if holds else 2])
        elif op is Op.SUM:
            # An integer is below floor(e) just when it is below e, and that needs no cases.
            limits = zip(args[1:], (Op.CEIL, Op.FLOOR), strict=True)
            plain = (limit.args[0] if limit.op is idle else limit for limit, idle in limits)
            for (low, high), case in self.indices(*plain):
                for each in case.over(term.value[0], signed=True):
                    index = each.forms[term.value[0]]
                    for inner in each.where(index - low, high - index):
                        yield from inner.pieces(args[0])
        elif op in (Op.COEFF, Op.ENTRY) or (op is Op.ARBITRARY and len(args) == 1):
            for forms, case in self.indices(*args[op is not Op.ARBITRARY :]):
                yield from case._look_up(term, forms)
        else:
            raise unreadable(term)

    def _taken_by(self, piece: Piece) -> int:
        names = (self.algebra.field.scalars[index].value for index in piece.variables)
        return max((int(name[1:]) + 1 for name in names), default=0)

    def _factorial(self, term: Term, power: int) -> Iterator[Piece]:
        for (form,), case in self.indices(*term.args):
            case.require_natural(form, f"`{show(term)}` may be undefined")
            yield replace(case.region, factorials=((form, power),))

    def _reciprocal(self, term: Term) -> Term:
        if term.free.isdisjoint(self.forms):
            return 1 / term
        if term.op is Op.FACTORIAL:
            return term**-1
        if term.op in (Op.CONSTANT, Op.MUL):
            return term.with_args(*map(self._reciprocal, term.args))
        if term.op is Op.POW and term.args[0].free.isdisjoint(self.forms):
            return (1 / term.args[0]) ** term.args[1]
        raise unreadable(1 / term)

    def _power(self, term: Term) -> Iterator[Piece]:
        field, (base, exponent) = self.algebra.field, term.args
        if base.op is Op.FACTORIAL and integer_value(exponent) == -1:
            yield from self._factorial(base, -1)
            return
        if not base.free.isdisjoint(self.forms):
            if not 1 <= (count := integer_value(exponent) or 0) <= MAX_POWER:
                raise unreadable(term)
            yield from self.pieces(base if count == 1 else base ** (count - 1) * base)
            return
        value = self.algebra.value(base)
        lead = field.leading(value)[1].generators if value else []
        may_vanish = not value or any(field.scalars[i].op is not Op.PARAMETER for i in lead)
        for (form,), case in self.indices(exponent):
            require = case.require_natural if may_vanish else case.require_integer
            require(form, f"`{show(term)}` may take a root, or divide by 0")
            if value:
                yield replace(case.region, powers=((value, form),))
            else:
                yield from (inner.region for inner in case.where(-form))

    def _look_up(self, term: Term, forms: list[Poly]) -> Iterator[Piece]:
        """An arbitrary value, a coefficient or an entry, at these indices."""
        algebra, whole = self.algebra, term.args[0]
        if term.op is Op.ARBITRARY:
            for case in self.where(integers=forms):
                yield from case._coefficient(
                    case.region.times(algebra.sequence(term.value)), *forms
                )
                for mirror in case.negative(*forms) if term.value.even else ():
                    series = mirror.region.times(algebra.sequence(term.value))
                    yield from mirror._coefficient(series, -forms[0])
        elif whole.op in (Op.TERMS, Op.ENTRIES):
            for case in self.where(*forms, integers=forms):
                inner = {**self.forms, **dict(zip(whole.value, forms, strict=True))}
                yield from replace(case, forms=inner).pieces(whole.args[0])
        elif whole.op is Op.APPLY and whole.args[0].op is Op.EXP_RIORDAN:
            self.require_natural(forms[0], f"`{show(term)}` may have no index")
            k = variable(fresh_name("k", term.free))
            product = node(Op.ENTRY, whole.args[0], term.args[1], k) * node(
                Op.COEFF, whole.args[1], k
            )
            yield from self.pieces(summation(product, k.value, 0, term.args[1]))
        elif term.op is Op.COEFF:
            for piece in self.pieces(whole):
                yield from self._coefficient(piece, *forms)
        elif whole.kind is not Kind.MATRIX or not whole.free.isdisjoint(self.forms):
            raise unreadable(term)
        elif _is_exponential(whole):
            matrix, scale = algebra.value(ordinary(whole)), ((forms[0], 1), (forms[1], -1))
            for case in self.where(*forms):
                pieces = case._entry(matrix, *forms)
                yield from (replace(piece, factorials=scale) for piece in pieces)
        else:
            yield from self._entry(algebra.value(whole), *forms)

    def _entry(self, matrix: Element, row: Poly, column: Poly) -> Iterator[Piece]:
        for case in self.where(integers=[row, column]):
            if (form := self.algebra.columns_of(matrix)) is None:
                yield replace(case.region, sources=(Source((row, column), matrix),))
                continue
            for j, part in enumerate(form.parts):
                bounds = [column - j] if form.ratio else [column - j, j - column]
                for inner in case.where(*bounds) if part else ():
                    powers = ((form.ratio, column - j),) if form.ratio else ()
                    piece = replace(inner.region, factor=part, powers=powers)
                    yield from inner._coefficient(piece, row)

    def _coefficient(self, piece: Piece, position: Poly) -> Iterator[Piece]:
        """A coefficient of a piece whose factor and powers are series."""
        field = self.algebra.field
        if not piece.factor:
            return
        start = field.leading(piece.factor)[0]
        valuation = ZERO + start
        scalars: Powers = ()
        units: Powers = ()
        for base, exponent in piece.powers:
            order, lead = field.leading(base)
            valuation += order * exponent
            scalars += ((lead, exponent),)
            if not field.is_free_of(unit := base / (lead * field.x**order), X):
                units += ((unit, exponent),)
        plain = replace(self, region=replace(piece, factor=field.one, powers=(), sources=()))
        self.exclude(plain.negative(valuation), "a coefficient is taken of a series with a pole")
        source = Source((position - valuation,), piece.factor / field.x**start, units)
        if units or not field.is_free_of(source.series, X):
            # Where a short polynomial ends, so does a factorial that multiplies its coefficients.
            size = len(listed(source.series)) if not units and is_polynomial(source.series) else 0
            ends = [valuation + size - 1 - position] if 0 < size <= MAX_SHORT_POLYNOMIAL else []
            for case in plain.where(*ends, integers=[position]):
                yield replace(case.region, powers=scalars, sources=(*piece.sources, source))
        else:
            for case in plain.where(position - valuation, valuation - position):
                yield replace(
                    case.region, factor=source.series, powers=scalars, sources=piece.sources
                )
