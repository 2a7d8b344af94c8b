"""Indices as affine forms in natural variables, with a case for each side of a floor or a test."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import lcm
from typing import TYPE_CHECKING, Self

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.series.pieces import Piece, cells, few_cases, sign_is_known
from corrigenda.kernel.series.polynomials import ONE, Poly
from corrigenda.language.printer import show
from corrigenda.language.terms import node, variable
from corrigenda.language.tree import Op, Term

if TYPE_CHECKING:
    from corrigenda.kernel.series.algebra import Algebra

PIECEWISE = (Op.VARIABLE, Op.FLOOR, Op.CEIL, Op.MOD, Op.ABS, Op.MIN, Op.MAX)


def unreadable(term: Term) -> Rejected:
    return Rejected(f"no generating function is known for `{show(term)}`")


def _denominator(form: Poly) -> int:
    return lcm(*(int(coefficient.q) for coefficient in form.coeffs()))


@dataclass(frozen=True)
class Region:
    """A region in which each index is an affine form. `taken` counts the variables in use."""

    algebra: Algebra
    forms: Mapping[str, Poly]
    region: Piece
    taken: int = 0

    def over(self, name: str, signed: bool) -> list[Self]:
        fresh = self.algebra.field.scalar(variable(f"@{self.taken}"))
        region = replace(self.region, variables=(*self.region.variables, *fresh.generators))
        wider = replace(self, region=region, taken=self.taken + 1)
        signs = [fresh.top, -1 - fresh.top] if signed else [fresh.top]
        return [replace(wider, forms={**self.forms, name: form}) for form in signs]

    def where(self, *bounds: Poly, integers: Sequence[Poly] = ()) -> list[Self]:
        """The part where the bounds are at least 0: one case, or none if it is plainly empty."""
        if any(sign_is_known(form) is False for form in bounds):
            return []
        more = Piece(
            self.region.factor, (), bounds, tuple(f for f in integers if _denominator(f) > 1)
        )
        return [replace(self, region=self.region * more)]

    def negative(self, form: Poly) -> list[Self]:
        return self.where(-form * _denominator(form) - 1)

    def remainders(self, form: Poly) -> Iterator[tuple[Poly, Self]]:
        """Each value of the form's fractional part, and where it has that value."""
        for r in range(modulus := few_cases(_denominator(form))):
            for case in self.where(integers=[form - ONE * r / modulus]):
                yield ONE * r / modulus, case

    def exclude(self, cases: Sequence[Self], reason: str) -> None:
        if any(True for case in cases for _ in cells(case.region)):
            raise Rejected(reason)

    def require_integer(self, form: Poly, reason: str) -> None:
        self.exclude([case for rest, case in self.remainders(form) if rest != 0], reason)

    def require_natural(self, form: Poly, reason: str) -> None:
        self.require_integer(form, reason)
        self.exclude(self.negative(form), reason)

    def indices(self, *terms: Term) -> Iterator[tuple[list[Poly], Self]]:
        """The terms as affine forms, case by case."""
        if not terms:
            yield [], self
            return
        for first, case in self.index(terms[0]):
            for others, inner in case.indices(*terms[1:]):
                yield [first, *others], inner

    def index(self, term: Term) -> Iterator[tuple[Poly, Self]]:
        if term.free.isdisjoint(self.forms):
            if (number := self.algebra.value(term).rational) is None:
                raise unreadable(term)
            yield ONE * number, self
        elif term.op is Op.VARIABLE:
            yield self.forms[term.value], self
        elif term.op is Op.IF:
            for holds, case in self.truth(term.args[0]):
                yield from case.index(term.args[1 if holds else 2])
        elif term.op is Op.MOD:
            yield from self.index(
                term.args[0] - term.args[1] * node(Op.FLOOR, term.args[0] / term.args[1])
            )
        elif term.op in (*PIECEWISE, Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.DIV):
            for forms, case in self.indices(*term.args):
                yield from case._operation(term, forms[0], forms[-1])
        else:
            raise unreadable(term)

    def _operation(self, term: Term, a: Poly, b: Poly) -> Iterator[tuple[Poly, Self]]:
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
                raise unreadable(term)

    def truth(self, condition: Term) -> Iterator[tuple[bool, Self]]:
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
