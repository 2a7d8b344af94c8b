"""Which parts of a term the kernel reads as they stand, and which hide a generating function."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from corrigenda.kernel.goal import Goal
from corrigenda.language.terms import (
    all_of,
    contains,
    guarded,
    integer_value,
    is_total,
    node,
    variable,
)
from corrigenda.language.tree import BINDERS, Kind, Op, Term

_SOURCES = (Op.ARBITRARY, Op.COEFF, Op.ENTRY, Op.DET, Op.CALL, Op.SUM)


def is_plain(term: Term) -> bool:
    """Whether this is a formula in the indices and parameters alone."""
    return term.kind is Kind.NUMBER and not contains(term, *_SOURCES)


def hides(term: Term, indices: frozenset[str]) -> bool:
    """Whether the kernel cannot read this very node."""

    def moves(part: Term) -> bool:
        return not indices.isdisjoint(part.free)

    if term.kind is not Kind.NUMBER or not moves(term):
        return False
    if term.op in (Op.DIV, Op.MOD):
        parts = (part for part, _ in factors_of(term.args[1]))
        return any(moves(part.args[0] if part.op is Op.POW else part) for part in parts)
    if term.op is Op.POW:
        return moves(term.args[0]) and (integer_value(term.args[1]) or 0) < 1
    return term.op in (Op.BINOMIAL, Op.FACTORIAL, Op.PRODUCT)


def has_hidden(term: Term, indices: frozenset[str]) -> bool:
    bound = frozenset(term.value) if term.op in BINDERS else frozenset()
    return hides(term, indices) or any(has_hidden(part, indices | bound) for part in term.args)


def has_formulas(goal: Goal, indices: Sequence[str]) -> bool:
    return any(has_hidden(side, frozenset(indices)) for side in (goal.left, goal.right))


def within(formula: Term, context: Goal, naturals: bool = False) -> Term:
    """The formula, made 0 at those natural numbers where the context does not need it.

    With `naturals`, it also says that the indices are not negative.
    """
    idle = {node(Op.LE, 0, variable(name)) for name in formula.free if not naturals}
    parts = (p for c in context.conditions for p in (c.args if c.op is Op.AND else (c,)))
    tests = [p for p in parts if is_total(p) and p.free <= formula.free and p not in idle]
    return guarded(all_of(tests), formula) if tests else formula


def factors_of(term: Term, inverted: bool = False) -> Iterator[tuple[Term, bool]]:
    if term.op is Op.MUL or (term.op is Op.DIV and not inverted):
        yield from factors_of(term.args[0], inverted)
        yield from factors_of(term.args[1], inverted or term.op is Op.DIV)
    else:
        yield term, inverted
