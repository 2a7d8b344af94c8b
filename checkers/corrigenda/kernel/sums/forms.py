"""Normal forms. They change neither a term's value nor where it is defined."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import ceil, floor, lcm

from corrigenda.kernel.goal import Rejected
from corrigenda.language.terms import ONE, ZERO, integer_value, node, substitute, variable
from corrigenda.language.tree import BINDERS, Kind, Op, Term, as_term

CONSTANT = ""
Linear = Mapping[str, Fraction]
"""The non-zero coefficients, by variable. The constant term is under `CONSTANT`."""

Combination = list[tuple[Term, Term]]
"""Pairs of a coefficient and what it multiplies."""

_LINEAR = frozenset({Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.DIV, Op.FLOOR, Op.CEIL, Op.MOD})


@lru_cache(maxsize=1 << 16)
def linear(term: Term) -> Linear | None:
    """The term as a linear function of integer variables, if it plainly is one."""
    if term.op is Op.INTEGER:
        return _scaled({CONSTANT: Fraction(1)}, term.value)
    if term.op is Op.VARIABLE:
        return {term.value: Fraction(1)}
    if term.op not in _LINEAR or term.kind is not Kind.NUMBER:
        return None
    first, last = linear(term.args[0]), linear(term.args[-1])
    if first is None or last is None:
        return None
    number = last.get(CONSTANT, Fraction(0)) if set(last) <= {CONSTANT} else None
    match term.op:
        case Op.ADD | Op.SUB:
            sign = 1 if term.op is Op.ADD else -1
            total = {n: first.get(n, 0) + sign * last.get(n, Fraction(0)) for n in {*first, *last}}
            return _scaled(total, 1)
        case Op.NEG:
            return _scaled(first, -1)
        case Op.MUL if number is not None:
            return _scaled(first, number)
        case Op.MUL if set(first) <= {CONSTANT}:
            return _scaled(last, first.get(CONSTANT, 0))
        case Op.DIV if number:
            return _scaled(first, 1 / number)
        case Op.MOD if number:
            a, b = term.args
            return linear(a - b * node(Op.FLOOR, a / b))
        case Op.FLOOR | Op.CEIL if all(c.denominator == 1 for n, c in first.items() if n):
            rounded = (floor if term.op is Op.FLOOR else ceil)(first.get(CONSTANT, 0))
            return _scaled({**first, CONSTANT: Fraction(rounded)}, 1)
    return None


def _scaled(form: Linear, factor: Fraction | int) -> Linear:
    return {name: value * factor for name, value in sorted(form.items()) if value * factor}


def linear_term(form: Linear) -> Term:
    denominator = lcm(*(value.denominator for value in form.values()))
    names = sorted(form, key=lambda name: (name == CONSTANT, form[name] < 0, name))
    total = combine(
        (as_term(int(form[name] * denominator)), variable(name) if name else ONE) for name in names
    )
    return total if denominator == 1 else total / denominator


@lru_cache(maxsize=1 << 16)
def tidy(term: Term) -> Term:
    """Collect every linear subterm, so that (n - 1) + 1 becomes n."""
    form = linear(term)
    return term.with_args(*map(tidy, term.args)) if form is None else linear_term(form)


def put(term: Term, values: Mapping[str, Term | int]) -> Term:
    return tidy(substitute(term, values))


@lru_cache(maxsize=1 << 14)
def canonical(term: Term) -> Term:
    """A key that also ignores the names of bound variables. It cannot be printed."""
    return tidy(_renamed(term, 0))


def _renamed(term: Term, level: int) -> Term:
    if term.op not in BINDERS:
        return term.with_args(*(_renamed(arg, level) for arg in term.args))
    names = tuple(f"#{level + index}" for index in range(len(term.value)))
    body = substitute(term.args[0], dict(zip(term.value, map(variable, names), strict=True)))
    limits = (_renamed(limit, level) for limit in term.args[1:])
    return Term(term.op, term.kind, (_renamed(body, level + len(names)), *limits), names)


def combine(pairs: Iterable[tuple[Term, Term]]) -> Term:
    """c0*u0 + c1*u1 + ..., written with minus signs and without factors of 1."""
    total = None
    for coefficient, term in pairs:
        value = integer_value(coefficient)
        negative = coefficient.op is Op.NEG if value is None else value < 0
        if value is not None:
            coefficient = as_term(abs(value))
        elif negative:
            coefficient = coefficient.args[0]
        part = term if coefficient == ONE else coefficient if term == ONE else coefficient * term
        if total is not None:
            total = total - part if negative else total + part
        elif negative:
            total = as_term(-part.value) if part.op is Op.INTEGER else -part
        else:
            total = part
    return ZERO if total is None else total


def combination(term: Term, *ops: Op) -> Combination:
    """Read c0*u0 + c1*u1 + ..., where each u is a node of one of these sorts."""
    if term.kind is Kind.NUMBER:
        if term.op in ops:
            return [(ONE, term)]
        if term.op is Op.MUL and term.args[1].op in ops:
            return [(term.args[0], term.args[1])]
        if term.op is Op.NEG:
            return [(-coefficient, part) for coefficient, part in combination(term.args[0], *ops)]
        if term.op in (Op.ADD, Op.SUB):
            rest = term.args[1] if term.op is Op.ADD else -term.args[1]
            return combination(term.args[0], *ops) + combination(rest, *ops)
    sorts = " or ".join(op.name.lower() for op in ops)
    raise Rejected(f"the left side must be a linear combination of {sorts} terms")
