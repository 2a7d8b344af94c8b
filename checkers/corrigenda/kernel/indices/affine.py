"""Index expressions as rational combinations of their parts."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from corrigenda.language.terms import ONE, ZERO, variable
from corrigenda.language.tree import Op, Term, as_term

Parts = Mapping[Term, Fraction]
"""Each part's coefficient, which is never 0. The constant is the coefficient of `ONE`."""


def parts_of(term: Term) -> Parts:
    """For a term that is always defined: parts that cancel are dropped."""
    if term.op is Op.INTEGER:
        return combination((Fraction(term.value), {ONE: Fraction(1)}))
    if term.op is Op.NEG:
        return combination((-1, parts_of(term.args[0])))
    if term.op in (Op.ADD, Op.SUB, Op.MUL, Op.DIV):
        first, second = map(parts_of, term.args)
        if term.op in (Op.ADD, Op.SUB):
            return combination((1, first), (1 if term.op is Op.ADD else -1, second))
        if term.op is Op.MUL and first.keys() <= {ONE}:
            return combination((first.get(ONE, 0), second))
        if term.op is Op.MUL and second.keys() <= {ONE}:
            return combination((second.get(ONE, 0), first))
        if second.keys() == {ONE}:
            return combination((1 / second[ONE], first))
    return {term: Fraction(1)}


def combination(*multiples: tuple[Fraction | int, Parts]) -> Parts:
    total: dict[Term, Fraction] = {}
    for factor, parts in multiples:
        for part, number in parts.items():
            total[part] = total.get(part, 0) + factor * number
    return {part: number for part, number in total.items() if number}


def term_from(parts: Parts) -> Term:
    total: Term | None = None
    for part, number in sorted(parts.items(), key=lambda item: (item[0] == ONE, item[1] < 0)):
        size = abs(number.numerator)
        term = as_term(size) if part == ONE else part if size == 1 else size * part
        term = term if number.denominator == 1 else term / number.denominator
        if total is None:
            total = term if number > 0 else -term
        else:
            total = total + term if number > 0 else total - term
    return total or ZERO


def tidy(term: Term) -> Term:
    return term_from(parts_of(term))


def solve(term: Term, name: str) -> tuple[Fraction, Term] | None:
    """The slope s and the root r, if the term is s*(name - r) and s is not 0."""
    rest = dict(parts_of(term))
    slope = rest.pop(variable(name), None)
    if slope is None or any(name in part.free for part in rest):
        return None
    root = combination((-1 / slope, rest))
    denominator = lcm(*(number.denominator for number in root.values()))
    top = term_from(combination((denominator, root)))
    return slope, top if denominator == 1 else top / denominator
