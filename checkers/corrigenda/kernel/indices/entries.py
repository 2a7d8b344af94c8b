"""Entries and coefficients that their definitions give as formulas, and recursive calls."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected, inline, instantiate
from corrigenda.language import scope_of
from corrigenda.language.terms import (
    ONE,
    all_of,
    fresh_name,
    guarded,
    is_integer,
    is_total,
    node,
    substitute,
    subterms,
    transform,
    variable,
)
from corrigenda.language.tree import BINDERS, Definition, Kind, Op, Term

_LINEAR = (Op.ADD, Op.SUB, Op.NEG)


def entrywise(goal: Goal, arguments: Arguments) -> Reduction:
    """Matrices with equal entries are equal, and so are series with equal coefficients."""
    if goal.left.kind is Kind.NUMBER:
        raise Rejected("numbers have no entries")
    is_matrix = goal.left.kind is Kind.MATRIX
    names = new_variables(goal, "nk" if is_matrix else "n")
    indices = [variable(name) for name in names]
    left, right = (
        node(Op.ENTRY, side, *indices) if is_matrix else _term_of_power_series(side, indices[0])
        for side in (goal.left, goal.right)
    )
    conditions = (*goal.conditions, *(node(Op.LE, 0, index) for index in indices))
    compared = Goal((*goal.variables, *names), conditions, formulas(left), formulas(right))
    what = "entries at `[{}, {}]`" if is_matrix else "coefficients of `x^{}`"
    return Reduction((compared,), (f"Compare the {what.format(*names)}.",))


def new_variables(goal: Goal, stems: Iterable[str], *others: Term) -> list[str]:
    """Names that the goal and the other terms do not use, not even for bound variables."""
    terms = (*goal.terms, *others)
    taken = {*goal.variables, *scope_of(*terms), *bound_names(*terms)}
    names: list[str] = []
    for stem in stems:
        names.append(fresh_name(stem, {*taken, *names}))
    return names


def bound_names(*terms: Term) -> set[str]:
    """Those in the terms and in their `formulas`, where a substitution may have made new ones."""
    parts = subterms(*terms, *map(formulas, terms))
    return {name for part in parts if part.op in BINDERS for name in part.value}


def recursion(term: Term) -> tuple[Definition, tuple[Term, ...]] | None:
    """The definition and the indices, for F(n) or T[n,k] with a recursive F or T."""
    if term.op is Op.CALL and term.args and term.kind is not Kind.MATRIX:
        return term.value, term.args
    if term.op is Op.ENTRY:
        matrix = term.args[0]
        if matrix.op is Op.CALL and not matrix.args and matrix.value.body.op is Op.ENTRIES:
            return matrix.value, term.args[1:]
    return None


@lru_cache(maxsize=4096)
def body_of(call: Term) -> Term:
    """What a recursive call equals, if it is defined."""
    if call.op is Op.CALL:
        values = dict(zip(call.value.variables, call.args, strict=True))
        return formulas(substitute(inline(call.value.body), values))
    return formulas(call.with_args(instantiate(call.args[0]), *call.args[1:]))


@lru_cache(maxsize=4096)
def formulas(term: Term) -> Term:
    """The term with entries and coefficients written out. Where that is defined, so is the term."""
    return transform(term, _formula)


def whole(index: Term) -> list[Term]:
    """Conditions that say that this is an integer, and are undefined unless it is rational."""
    if is_integer(index) and is_total(index):
        return []
    top, bottom = index.args if index.op is Op.DIV and is_total(index) else (index, ONE)
    return [node(Op.EQ, node(Op.MOD, top, bottom), 0)]


def on_naturals(value: Term, indices: Sequence[Term]) -> Term:
    """The value where the indices are natural, and 0 where they are other rationals."""
    tests = (test for index in indices for test in (*whole(index), node(Op.LE, 0, index)))
    return _if_defined(guarded(all_of(tests), value), *(node(Op.FLOOR, i) for i in indices))


def _formula(term: Term) -> Term:
    if term.op is Op.CELL:
        return term.args[0]
    if term.op not in (Op.ENTRY, Op.COEFF) or term.args[0].kind is Kind.TABLE:
        return term
    source, *indices = term.args
    if not has_formula(source):
        return term

    def same_place(part: Term) -> Term:
        return _formula(term.with_args(part, *indices))

    first = source.args[0]
    match source.op:
        case Op.ENTRIES | Op.TERMS:
            values = dict(zip(source.value, indices, strict=True))
            return on_naturals(formulas(substitute(first, values)), indices)
        case Op.LIST:
            value = source.args[-1]
            for place, item in reversed(list(enumerate(source.args[:-1]))):
                value = node(Op.IF, node(Op.EQ, indices[0], place), item, value)
            return _if_defined(on_naturals(value, indices), *source.args)
        case Op.IF:
            return node(Op.IF, first, *map(same_place, source.args[1:]))
        case Op.SCALE:
            return first * same_place(source.args[1])
        case Op.TRANSPOSE:
            return _formula(term.with_args(first, *reversed(indices)))
        case Op.HANKEL | Op.DIAGONAL:
            row, column = indices
            if source.op is Op.HANKEL:
                value = _formula(node(Op.COEFF, first, row + column))
            else:
                value = guarded(node(Op.EQ, row, column), _formula(node(Op.COEFF, first, row)))
            return _if_defined(on_naturals(value, indices), *pole_test(first))
    return node(source.op, *map(same_place, source.args))


def has_formula(source: Term) -> bool:
    if source.kind is Kind.MATRIX:
        plain = (Op.ENTRIES, Op.IF, Op.SCALE, Op.TRANSPOSE, Op.HANKEL, Op.DIAGONAL)
        return source.op in (*plain, *_LINEAR)
    if source.op in _LINEAR:
        return all(map(has_formula, source.args))
    return source.op in (Op.TERMS, Op.LIST)


def _term_of_power_series(series: Term, index: Term) -> Term:
    return _if_defined(node(Op.COEFF, series, index), *pole_test(series))


def pole_test(series: Term) -> list[Term]:
    """Numbers that are defined only if the series has no pole."""
    return [] if has_formula(series) else [node(Op.COEFF, series, -1)]


def _if_defined(value: Term, *numbers: Term) -> Term:
    return sum((0 * number for number in numbers if not is_total(number)), value)
