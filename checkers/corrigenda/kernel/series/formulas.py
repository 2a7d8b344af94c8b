"""The generating function of a formula in integer indices.

The formula is multiplied out into pieces. Its sums add variables, and its floors, brackets and
absolute values add linear conditions. Every part of it is read wherever it would be evaluated.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import lcm
from typing import TYPE_CHECKING

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.series.factorials import ordinary, without_factorials
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import columns_of
from corrigenda.kernel.series.pieces import MAX_CASES, Piece, Source, cells, sign_is_known
from corrigenda.kernel.series.polynomials import ONE, ZERO, Poly, X
from corrigenda.kernel.series.summation import total
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name, integer_value, node, summation, variable
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.kernel.series.algebra import Algebra

MAX_POWER = 12
_PIECEWISE = (Op.VARIABLE, Op.FLOOR, Op.CEIL, Op.MOD, Op.ABS, Op.MIN, Op.MAX)


def generating_function(
    algebra: Algebra, body: Term, weights: Mapping[str, Element], signed: bool = False
) -> Element:
    """The sum of body*weight^index over natural indices, or with `signed` over all integers."""
    cases = [Case(algebra, {}, Piece(algebra.field.one))]
    for name in weights:
        cases = [inner for case in cases for inner in case.over(name, signed)]
    result, exponential = algebra.field.zero, partial(algebra.functions.exp, algebra.field.x)
    for case in cases:
        powers = tuple((weight, case.forms[name]) for name, weight in weights.items())
        for piece in case.pieces(body):
            for cell in cells(replace(piece, powers=piece.powers + powers)):
                result += total(without_factorials(cell, exponential))
    return result


def _unreadable(term: Term) -> Rejected:
    return Rejected(f"no generating function is known for `{show(term)}`")


def _is_exponential(matrix: Term) -> bool:
    built = (Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.POW, Op.SCALE, Op.PRODUCTION)
    return matrix.op is Op.EXP_RIORDAN or (
        matrix.op in built and any(map(_is_exponential, matrix.args))
    )


def _denominator(form: Poly) -> int:
    return lcm(*(int(coefficient.q) for coefficient in form.coeffs()))


@dataclass(frozen=True)
class Case:
    """A region in which each index is an affine form. `taken` counts the variables in use."""

    algebra: Algebra
    forms: Mapping[str, Poly]
    region: Piece
    taken: int = 0

    def over(self, name: str, signed: bool) -> list[Case]:
        fresh = self.algebra.field.scalar(variable(f"@{self.taken}"))
        region = replace(self.region, variables=(*self.region.variables, *fresh.generators))
        signs = [fresh.top, -1 - fresh.top] if signed else [fresh.top]
        return [Case(self.algebra, {**self.forms, name: f}, region, self.taken + 1) for f in signs]

    def where(self, *bounds: Poly, integers: Sequence[Poly] = ()) -> list[Case]:
        """The part where the bounds are at least 0: one case, or none if it is plainly empty."""
        if any(sign_is_known(form) is False for form in bounds):
            return []
        more = Piece(
            self.region.factor, (), bounds, tuple(f for f in integers if _denominator(f) > 1)
        )
        return [replace(self, region=self.region * more)]

    def negative(self, form: Poly) -> list[Case]:
        return self.where(-form * _denominator(form) - 1)

    def remainders(self, form: Poly) -> Iterator[tuple[Poly, Case]]:
        """Each value of the form's fractional part, and where it has that value."""
        if (modulus := _denominator(form)) > MAX_CASES:
            raise Rejected("the indices fall into too many cases")
        for r in range(modulus):
            for case in self.where(integers=[form - ONE * r / modulus]):
                yield ONE * r / modulus, case

    def exclude(self, cases: Sequence[Case], reason: str) -> None:
        if any(True for case in cases for _ in cells(case.region)):
            raise Rejected(reason)

    def require_integer(self, form: Poly, reason: str) -> None:
        self.exclude([case for rest, case in self.remainders(form) if rest != 0], reason)

    def require_natural(self, form: Poly, reason: str) -> None:
        self.require_integer(form, reason)
        self.exclude(self.negative(form), reason)

    def indices(self, *terms: Term) -> Iterator[tuple[list[Poly], Case]]:
        """The terms as affine forms, case by case."""
        if not terms:
            yield [], self
            return
        for first, case in self._index(terms[0]):
            for others, inner in case.indices(*terms[1:]):
                yield [first, *others], inner

    def _index(self, term: Term) -> Iterator[tuple[Poly, Case]]:
        if term.free.isdisjoint(self.forms):
            if (number := self.algebra.value(term).rational) is None:
                raise _unreadable(term)
            yield ONE * number, self
        elif term.op is Op.VARIABLE:
            yield self.forms[term.value], self
        elif term.op is Op.IF:
            for holds, case in self.truth(term.args[0]):
                yield from case._index(term.args[1 if holds else 2])
        elif term.op is Op.MOD:
            yield from self._index(
                term.args[0] - term.args[1] * node(Op.FLOOR, term.args[0] / term.args[1])
            )
        elif term.op in (*_PIECEWISE, Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.DIV):
            for forms, case in self.indices(*term.args):
                yield from case._operation(term, forms[0], forms[-1])
        else:
            raise _unreadable(term)

    def _operation(self, term: Term, a: Poly, b: Poly) -> Iterator[tuple[Poly, Case]]:
        match term.op:
            case Op.FLOOR:
                yield from ((a - rest, case) for rest, case in self.remainders(a))
            case Op.CEIL:
                yield from ((a + rest, case) for rest, case in self.remainders(-a))
            case Op.ABS | Op.MAX | Op.MIN:
                b = -a if term.op is Op.ABS else b
                gap = b - a if term.op is Op.MIN else a - b
                yield from ((a, case) for case in self.where(gap))
                yield from ((b, case) for case in self.negative(gap))
            case Op.ADD | Op.SUB | Op.NEG:
                yield {Op.ADD: a + b, Op.SUB: a - b, Op.NEG: -a}[term.op], self
            case Op.MUL if a.is_constant() or b.is_constant():
                yield a * b, self
            case Op.DIV if b.is_constant() and b != 0:
                yield a / b, self
            case _:
                raise _unreadable(term)

    def truth(self, condition: Term) -> Iterator[tuple[bool, Case]]:
        op, args = condition.op, condition.args
        if op is Op.NOT:
            yield from ((not holds, case) for holds, case in self.truth(args[0]))
        elif op is Op.AND and not args:
            yield True, self
        elif op is Op.AND:
            for holds, case in self.truth(args[0]):
                yield from case.truth(node(Op.AND, *args[1:])) if holds else [(False, case)]
        else:
            for (a, b), case in self.indices(*args):
                if op in (Op.LE, Op.LT):
                    gap = b - a if op is Op.LE else a - b
                    yield from ((op is Op.LE, inner) for inner in case.where(gap))
                    yield from ((op is Op.LT, inner) for inner in case.negative(gap))
                else:
                    yield from ((op is Op.EQ, inner) for inner in case.where(a - b, b - a))
                    apart = case.negative(a - b) + case.negative(b - a)
                    yield from ((op is Op.NE, inner) for inner in apart)

    def pieces(self, term: Term) -> list[Piece]:
        found = list(self._pieces(term))
        if len(found) > MAX_CASES:
            raise Rejected("the indices fall into too many cases")
        return found

    def _pieces(self, term: Term) -> Iterator[Piece]:
        op, args = term.op, term.args
        if term.free.isdisjoint(self.forms):
            if value := self.algebra.value(term):
                yield self.region.times(value)
        elif op in _PIECEWISE:
            yield from (case.region.times(form) for form, case in self._index(term))
        elif op in (Op.CONSTANT, Op.ADD, Op.SUB, Op.NEG):
            yield from self.pieces(args[0]) if op is not Op.NEG else ()
            if op is not Op.CONSTANT:
                yield from (p.times(1 if op is Op.ADD else -1) for p in self.pieces(args[-1]))
        elif op is Op.MUL:
            left = self.pieces(args[0])
            taken = max([self.taken, *(self._taken_by(piece) for piece in left)])
            right = replace(self, taken=taken).pieces(args[1])
            if len(left) * len(right) > MAX_CASES:
                raise Rejected("the indices fall into too many cases")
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
            for (low, high), case in self.indices(*args[1:]):
                for each in case.over(term.value[0], signed=True):
                    index = each.forms[term.value[0]]
                    for inner in each.where(index - low, high - index):
                        yield from inner.pieces(args[0])
        elif op in (Op.COEFF, Op.ENTRY) or (op is Op.ARBITRARY and len(args) == 1):
            for forms, case in self.indices(*args[op is not Op.ARBITRARY :]):
                yield from case._look_up(term, forms)
        else:
            raise _unreadable(term)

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
        raise _unreadable(1 / term)

    def _power(self, term: Term) -> Iterator[Piece]:
        field, (base, exponent) = self.algebra.field, term.args
        if base.op is Op.FACTORIAL and integer_value(exponent) == -1:
            yield from self._factorial(base, -1)
            return
        if not base.free.isdisjoint(self.forms):
            if not 1 <= (count := integer_value(exponent) or 0) <= MAX_POWER:
                raise _unreadable(term)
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
            k = variable(fresh_name("k", term.free))
            product = node(Op.ENTRY, whole.args[0], term.args[1], k) * node(
                Op.COEFF, whole.args[1], k
            )
            yield from self.pieces(summation(product, k.value, 0, term.args[1]))
        elif term.op is Op.COEFF:
            for piece in self.pieces(whole):
                yield from self._coefficient(piece, *forms)
        elif whole.kind is not Kind.MATRIX or not whole.free.isdisjoint(self.forms):
            raise _unreadable(term)
        elif _is_exponential(whole):
            scale = ((forms[0], 1), (forms[1], -1))
            for case in self.where(*forms):
                pieces = case._entry(algebra.value(ordinary(whole)), *forms)
                yield from (replace(piece, factorials=scale) for piece in pieces)
        else:
            yield from self._entry(algebra.value(whole), *forms)

    def _entry(self, matrix: Element, row: Poly, column: Poly) -> Iterator[Piece]:
        for case in self.where(integers=[row, column]):
            if (form := columns_of(matrix)) is None:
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
        valuation, scalars, units = ZERO + start, (), ()  # type: Poly, Powers, Powers
        for base, exponent in piece.powers:
            order, lead = field.leading(base)
            valuation += order * exponent
            scalars += ((lead, exponent),)
            if not field.is_free_of(unit := base / (lead * field.x**order), X):
                units += ((unit, exponent),)
        plain = replace(self, region=replace(piece, factor=field.one, powers=(), sources=()))
        self.exclude(plain.negative(valuation), "a coefficient is taken of a series with a pole")
        source = Source((position - valuation,), piece.factor / field.x**start, units)
        for case in plain.where(integers=[position]):
            yield replace(case.region, powers=scalars, sources=(*piece.sources, source))
