"""Clearing away what substitution leaves behind, such as `1*a`, `n - 0` and `0 >= 0`."""

import operator
from collections.abc import Mapping, Sequence

from corrigenda.kernel.sums.forms import CONSTANT, linear, linear_term
from corrigenda.language.printer import show
from corrigenda.language.terms import ONE, TRUE, all_of, integer_value, node, subterms, transform
from corrigenda.language.tree import BINDERS, Kind, Op, Term, as_series, as_term

_RELATIONS = {Op.EQ: operator.eq, Op.NE: operator.ne, Op.LT: operator.lt, Op.LE: operator.le}
_FALSE = node(Op.NOT, TRUE)


def tidy(term: Term, known: Sequence[Term] = ()) -> Term:
    """A term with the same value, wherever this one is defined and the conditions `known` hold."""
    rebound = {name for part in subterms(term) if part.op in BINDERS for name in part.value}
    limits = (each.args for each in known if each.op is Op.LE and each.args[0].op is Op.INTEGER)
    lows = {
        v.value: low.value for low, v in limits if v.op is Op.VARIABLE and v.value not in rebound
    }
    return transform(
        term, lambda part: _condition(part, lows) if part.kind is Kind.CONDITION else _value(part)
    )


def tidy_range(conditions: Sequence[Term]) -> list[Term]:
    """Without repeats, true conditions, and constant lower limits that a higher one implies."""
    joined = all_of(map(tidy, conditions))
    parts = list(dict.fromkeys(joined.args if joined.op is Op.AND else (joined,)))
    limits = {c: c.args[0].value for c in parts if c.op is Op.LE and c.args[0].op is Op.INTEGER}

    def is_implied(part: Term) -> bool:
        rivals = (low for other, low in limits.items() if other.args[1] == part.args[1])
        return part in limits and max(rivals) > limits[part]

    return [part for part in parts if not is_implied(part)]


def _value(term: Term) -> Term:
    if term.op is Op.IF and term.args[0] in (TRUE, _FALSE):
        return term.args[1 if term.args[0] == TRUE else 2]
    if term.op is Op.NEG and (positive := _without_sign(term.args[0])):
        return positive
    if (form := linear(term)) is not None and len(show(linear_term(form))) < len(show(term)):
        return linear_term(form)
    if term.op in (Op.ADD, Op.SUB, Op.MUL, Op.DIV) and term.kind in (Kind.NUMBER, Kind.SERIES):
        return _arithmetic(term)
    return term.args[0] if term.op is Op.POW and term.args[1] == ONE else term


def _arithmetic(term: Term) -> Term:
    left, right = term.args
    if term.op in (Op.MUL, Op.DIV):
        if _integer(right) == 1 or _integer(left) == 0:
            return left
        if term.op is Op.MUL and _integer(left) in (1, -1):
            return right if _integer(left) == 1 else -right
        return right if term.op is Op.MUL and _integer(right) == 0 else term
    if _integer(right) == 0:
        return left
    if _integer(left) == 0:
        return right if term.op is Op.ADD else _without_sign(right) or -right
    if positive := _without_sign(right):
        return left - positive if term.op is Op.ADD else left + positive
    return term


def _integer(term: Term) -> int | None:
    return integer_value(term.args[0] if term.op is Op.CONSTANT else term)


def _without_sign(term: Term) -> Term | None:
    """Minus the term, if it is written with a leading minus."""
    if term.op is Op.NEG:
        return term.args[0]
    if term.op is Op.INTEGER:
        return as_term(-term.value) if term.value < 0 else None
    if term.op in (Op.MUL, Op.DIV, Op.CONSTANT) and (first := _without_sign(term.args[0])):
        if term.op is Op.CONSTANT:
            return as_series(first)
        is_unit = term.op is Op.MUL and _integer(first) == 1
        return term.args[1] if is_unit else term.with_args(first, term.args[1])
    return None


def _condition(term: Term, lows: Mapping[str, int]) -> Term:
    if term.op is Op.AND:
        parts = [part for part in dict.fromkeys(term.args) if part != TRUE]
        return _FALSE if _FALSE in parts else all_of(parts)
    if term.op is Op.NOT:
        inner = term.args[0]
        if inner.op in (Op.LT, Op.LE):
            return node(Op.LE if inner.op is Op.LT else Op.LT, *reversed(inner.args))
        if inner.op in (Op.EQ, Op.NE):
            return node(Op.NE if inner.op is Op.EQ else Op.EQ, *inner.args)
        return inner.args[0] if inner.op is Op.NOT else term
    gap = linear(term.args[1] - term.args[0])
    if gap is None:
        return term
    # Where a form has a least value, its sign there may settle the comparison.
    for sign in (1, -1):
        if all(
            part == CONSTANT or (part in lows and sign * times > 0) for part, times in gap.items()
        ):
            edge = sum(times * lows.get(part, 1) for part, times in gap.items())
            holds = _RELATIONS[term.op](0, edge)
            if set(gap) <= {CONSTANT} or (
                sign * edge >= 0 and holds == _RELATIONS[term.op](0, sign)
            ):
                return TRUE if holds else _FALSE
    return term
