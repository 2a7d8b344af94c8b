"""Numbers as sums of products with conditions, which a sum absorbs into its limits.

Pieces have the value of the term they came from wherever both are defined.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.indices.affine import parts_of, solve
from corrigenda.kernel.indices.definedness import ARITHMETIC, is_plainly_defined
from corrigenda.kernel.indices.entries import whole
from corrigenda.language.terms import (
    ONE,
    ZERO,
    all_of,
    guarded,
    is_integer,
    is_total,
    node,
    replace,
    substitute,
    subterms,
    summation,
    transform,
)
from corrigenda.language.tree import Op, Term

_MAX_PIECES = 400
_MAX_KINKS = 3
_KINKS = (Op.MIN, Op.MAX, Op.ABS)
_OPPOSITES = {Op.LE: Op.LT, Op.LT: Op.LE, Op.NE: Op.EQ, Op.EQ: Op.NE}


@dataclass(frozen=True)
class Piece:
    """The product of `factors` where the `guards`, which are always defined, hold. Else 0."""

    guards: tuple[Term, ...] = ()
    factors: tuple[Term, ...] = ()

    @property
    def term(self) -> Term:
        value = reduce(Term.__mul__, self.factors) if self.factors else ONE
        return guarded(all_of(dict.fromkeys(self.guards)), value) if self.guards else value

    def times(self, factor: Term) -> Piece:
        if factor.op is Op.MUL:
            return self.times(factor.args[1]).times(factor.args[0])
        return self if factor == ONE else Piece(self.guards, (factor, *self.factors))

    def provided(self, *conditions: Term) -> Piece:
        condition = all_of(conditions)
        if not is_total(condition):
            return Piece(self.guards, (guarded(condition, Piece((), self.factors).term),))
        parts = condition.args if condition.op is Op.AND else (condition,)
        return Piece((*self.guards, *parts), self.factors)

    def within(self, term: Term, place: int) -> Piece:
        """What this piece of one of the term's `linear_arguments` adds to the term."""
        args = term.args
        match term.op:
            case Op.MUL:
                return self.times(args[1 - place])
            case Op.DIV:
                return self.times(1 / args[1])
            case Op.IF:
                return self.provided(args[0] if place == 1 else _negation(args[0]))
            case Op.SUM:
                return self._summed(term.value[0], args[1], args[2])
        is_negated = term.op is Op.NEG or (term.op is Op.SUB and place == 1)
        return self.times(-ONE) if is_negated else self

    def _summed(self, name: str, low: Term, high: Term) -> Piece:
        outside: list[Term] = []
        inside: list[Term] = []
        for guard in sorted(self.guards, key=lambda guard: guard.op is not Op.EQ):
            if not (solution := limit_set_by(guard, name)):
                (inside if name in guard.free else outside).append(guard)
                continue
            slope, root = solution
            if guard.op is Op.EQ:
                only = self._at(name, root, guard)
                return only.provided(node(Op.LE, low, root), node(Op.LE, root, high))
            if guard.op is Op.LT:
                near = root if is_integer(root) else node(Op.FLOOR if slope > 0 else Op.CEIL, root)
                root = near + 1 if slope > 0 else near - 1
            if slope > 0:
                low = _extreme(Op.MAX, low, root)
            else:
                high = _extreme(Op.MIN, high, root)
        fixed = [f for f in self.factors if name not in f.free and is_plainly_defined(f)]
        body = Piece(tuple(inside), tuple(f for f in self.factors if f not in fixed))
        return Piece(tuple(outside), (*fixed, summation(body.term, name, low, high)))

    def _at(self, name: str, root: Term, solved: Term) -> Piece:
        guards = (substitute(guard, {name: root}) for guard in self.guards if guard != solved)
        factors = (substitute(factor, {name: root}) for factor in self.factors)
        return Piece((*whole(root), *guards), tuple(factors))


def linear_arguments(term: Term) -> range:
    """The places of the arguments in which, one at a time, a number is linear."""
    if term.op in ARITHMETIC:
        return range(len(term.args))
    return range(1, 3) if term.op is Op.IF else range(term.op in (Op.DIV, Op.SUM))


def limit_set_by(guard: Term, name: str) -> tuple[Fraction, Term] | None:
    """The slope and the root, if the guard compares 0 with something linear in the variable."""
    compares = guard.op in (Op.EQ, Op.LE, Op.LT)
    return solve(guard.args[1] - guard.args[0], name) if compares else None


def branched(term: Term) -> Term:
    """The same term, with a minimum, maximum or absolute value in a summand taken both ways."""
    return transform(term, lambda part: _branched(part) if part.op is Op.SUM else part)


def _branched(whole_sum: Term) -> Term:
    body, low, high = whole_sum.args
    kinks = [part for part in subterms(body) if part.op in _KINKS and is_total(part)]
    moving = [k for k in kinks if whole_sum.value[0] in k.free and k.free <= body.free]
    for kink in moving[:_MAX_KINKS]:
        a, b = (-kink.args[0], kink.args[0]) if kink.op is Op.ABS else kink.args
        ways = [replace(body, kink, value) for value in ((a, b) if kink.op is Op.MIN else (b, a))]
        if ways[0] != body:
            body = node(Op.IF, node(Op.LE, a, b), *ways)
    return whole_sum.with_args(body, low, high)


def pieces_of(term: Term) -> list[Piece]:
    """Multiply out as far as is needed to bring every condition to the front of a product."""
    if term.op is Op.POW and term.args[0] == ZERO:
        return [Piece().provided(node(Op.EQ, term.args[1], 0))]
    if not _has_condition(term):
        return [] if term == ZERO else [Piece().times(term)]
    inner = {place: pieces_of(term.args[place]) for place in linear_arguments(term)}
    if term.op is Op.MUL:
        _require_few(len(inner[0]) * len(inner[1]))
        pairs = ((first, second) for first in inner[0] for second in inner[1])
        return [Piece(a.guards + b.guards, a.factors + b.factors) for a, b in pairs]
    return [piece.within(term, place) for place, pieces in inner.items() for piece in pieces]


def total(pieces: Sequence[Piece]) -> Term:
    _require_few(len(pieces))
    return reduce(Term.__add__, (piece.term for piece in pieces)) if pieces else ZERO


def _has_condition(term: Term) -> bool:
    if term.op is Op.IF or (term.op is Op.POW and term.args[0] == ZERO):
        return True
    return any(_has_condition(term.args[place]) for place in linear_arguments(term))


def _require_few(count: int) -> None:
    if count > _MAX_PIECES:
        raise Rejected("there are too many terms to multiply out")


def _negation(condition: Term) -> Term:
    if condition.op not in _OPPOSITES:
        return node(Op.NOT, condition)
    return node(_OPPOSITES[condition.op], *reversed(condition.args))


def _extreme(op: Op, first: Term, second: Term) -> Term:
    gap = parts_of(first - second)
    if not is_total(first) or not gap.keys() <= {ONE}:
        return node(op, first, second)
    return first if (gap.get(ONE, 0) >= 0) == (op is Op.MAX) else second
