"""The recursive calls in a goal, and which of them to write out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction

from corrigenda.kernel.goal import Goal
from corrigenda.kernel.indices.affine import parts_of, tidy
from corrigenda.kernel.indices.cases import can_unfold
from corrigenda.kernel.indices.definedness import ARITHMETIC
from corrigenda.kernel.indices.entries import body_of, formulas, recursion
from corrigenda.language.terms import ONE, ZERO, is_total, substitute, subterms, transform
from corrigenda.language.tree import BINDERS, Definition, Kind, Op, Term

_MAX_UNFOLDED = 20
_POLYNOMIAL = {*ARITHMETIC, Op.X, Op.CONSTANT, Op.DIV, Op.POW, Op.IF, Op.SUM, Op.PRODUCT, Op.CALL}

_Family = tuple[Definition, tuple[frozenset[tuple[Term, Fraction]], ...]]


def calls_in(*terms: Term, last_terms: bool = False) -> list[Term]:
    """The calls outside any binder or coefficient, and perhaps those in each sum's last term."""

    def walk(term: Term) -> Iterator[Term]:
        if (call := recursion(term)) and can_unfold(term):
            indices = (tidy(index) if is_total(index) else index for index in call[1])
            yield term.with_args(*term.args[: -len(call[1])], *indices)
        elif term.op not in (*BINDERS, Op.COEFF, Op.ENTRY, Op.DET):
            for part in term.args:
                yield from walk(part)
        elif last_terms and term.op in (Op.SUM, Op.PRODUCT):
            yield from walk(substitute(term.args[0], {term.value[0]: term.args[2]}))

    return list(dict.fromkeys(call for term in terms for call in walk(formulas(term))))


def is_for_cases(goal: Goal) -> bool:
    """Whether the sides are numbers, or polynomials in x, sums and recursive series."""
    if goal.left.kind is not Kind.SERIES:
        return goal.left.kind is Kind.NUMBER
    ops = {part.op for part in subterms(goal.left, goal.right) if part.kind is Kind.SERIES}
    return ops <= _POLYNOMIAL and bool(goal.variables)


def parts_of_call(call: Term) -> tuple[Definition, tuple[Term, ...]]:
    found = recursion(call)
    assert found is not None
    return found


def children(call: Term) -> list[Term]:
    return calls_in(body_of(call))


def recurrence(call: Term) -> Term:
    """The case of the call's definition that makes further calls."""
    body = body_of(call)
    while body.op is Op.IF:
        body = next((branch for branch in body.args[1:] if calls_in(branch)), body.args[-1])
    return body


def weight(call: Term, child: Term) -> Term:
    """What a linear recurrence multiplies one of its calls by."""

    def selected(part: Term) -> Term:
        found = calls_in(part) if part.op is call.op else []
        return (ONE if found == [child] else ZERO) if found else part

    multiple = transform(recurrence(call), selected)
    return tidy(multiple) if is_total(multiple) else multiple


def position(call: Term) -> tuple[_Family, tuple[Fraction, ...]]:
    """Calls are of one family when their indices differ by constants. These are the constants."""
    definition, indices = parts_of_call(call)
    split = [dict(parts_of(index)) for index in indices]
    offsets = tuple(parts.pop(ONE, Fraction(0)) for parts in split)
    return (definition, tuple(frozenset(parts.items()) for parts in split)), offsets


def reducible(calls: Iterable[Term]) -> list[Term]:
    """The calls to write out, so that what is left of each family is its lowest members."""
    pending = list(dict.fromkeys(calls))
    members: dict[_Family, list[tuple[Fraction, ...]]] = {}
    for family, offsets in map(position, pending):
        members.setdefault(family, []).append(offsets)

    def stays_in_reach(call: Term) -> bool:
        family, offsets = position(call)
        columns = zip(*members.get(family, []), strict=True)
        return family in members and all(map(Fraction.__ge__, offsets, map(min, columns)))

    chosen: list[Term] = []
    for call in pending:
        below = children(call)
        own = [child for child in below if parts_of_call(child)[0] is parts_of_call(call)[0]]
        if below and call.free and all(map(stays_in_reach, own or below)):
            chosen.append(call)
            if len(chosen) == _MAX_UNFOLDED:
                break
            pending += [child for child in below if child not in pending]
    return chosen
