"""A claim's ranges: which comparisons bring in variables, and between what limits."""

from dataclasses import replace
from fractions import Fraction

from corrigenda.language import atoms, values
from corrigenda.language.expressions import Reader
from corrigenda.language.syntax import Syntax
from corrigenda.language.terms import (
    contains,
    integer_value,
    is_integer,
    is_total,
    node,
    substitute,
    variable,
)
from corrigenda.language.tree import Op, Term, Variable


def read_ranges(reader: Reader, tree: Syntax | None) -> tuple[list[Variable], list[Term]]:
    variables: list[Variable] = []
    conditions: list[Term] = []
    for comparison in tree.children if tree else ():
        known = reader.binding(*(each.name for each in variables))
        try:
            links = _links(known, comparison)
            variables = [_narrowed(each, links, variables) for each in variables]
        except atoms.UnknownName as unknown:
            links = _introduce(known, comparison, unknown, variables)
        conditions += links
    return variables, conditions


def _introduce(
    reader: Reader, comparison: Syntax, unknown: atoms.UnknownName, variables: list[Variable]
) -> list[Term]:
    name = atoms.new_name(reader, unknown.token)
    try:
        links = _links(reader.binding(name), comparison)
    except atoms.UnknownName as second:
        message = f"both '{name}' and '{second.token}' are new, but a range brings in one variable"
        hint = "give each its own range, in order: for n >= 0, 0 <= k <= n"
        raise reader.passage.error(second.token, message, hint) from None
    lows, highs = _limits(name, links)
    if not lows:
        message = f"'{name}' is new here, but has no lower limit"
        guess = unknown.hint if unknown.hint and unknown.hint.startswith("did you") else None
        raise reader.passage.error(unknown.token, message, guess or f"start with {name} >= 0")
    variables.append(_within(Variable(name, lows[0], None), lows[1:], highs))
    return links


def _links(reader: Reader, comparison: Syntax) -> list[Term]:
    condition = reader.read(comparison, values.condition)
    if contains(condition, Op.PARAMETER, Op.ARBITRARY):
        hint = "a claim holds identically in those; for an integer variable, use a new name"
        message = "a range cannot depend on a parameter or an arbitrary value"
        raise reader.passage.error(comparison, message, hint)
    return list(condition.args) if condition.op is Op.AND else [condition]


def _narrowed(target: Variable, links: list[Term], variables: list[Variable]) -> Variable:
    """A side condition such as `n <= 10` limits the last variable that it mentions."""
    visible = {each.name for each in variables[: variables.index(target) + 1]}
    usable = [link for link in links if link.free <= visible and is_total(link)]
    return _within(target, *_limits(target.name, usable))


def _within(target: Variable, lows: list[Term], highs: list[Term]) -> Variable:
    for low in lows:
        target = replace(target, low=node(Op.MAX, target.low, low))
    for high in highs:
        target = replace(target, high=node(Op.MIN, target.high, high) if target.high else high)
    return target


def _limits(name: str, links: list[Term]) -> tuple[list[Term], list[Term]]:
    lows, highs = [], []
    for link in links:
        left, right = link.args
        slope = _slope(right - left, name)
        if link.op is Op.NE or not slope:
            continue
        if variable(name) in (left, right) and name not in left.free & right.free:
            root = right if name in left.free else left
        else:
            root = substitute(left - right, {name: 0}) * slope.denominator / slope.numerator
        if link.op is Op.LT:
            whole = root if is_integer(root) else node(Op.FLOOR if slope > 0 else Op.CEIL, root)
            root = whole + 1 if slope > 0 else whole - 1
        if slope > 0 or link.op is Op.EQ:
            lows.append(root)
        if slope < 0 or link.op is Op.EQ:
            highs.append(root)
    return lows, highs


def _slope(term: Term, name: str) -> Fraction | None:
    """The coefficient of the variable, if the term is plainly linear in it."""
    if name not in term.free:
        return Fraction(0)
    if term.op is Op.VARIABLE:
        return Fraction(1)
    if term.op not in (Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.DIV):
        return None
    slopes = [slope for arg in term.args if (slope := _slope(arg, name)) is not None]
    if len(slopes) < len(term.args):
        return None
    if term.op is Op.NEG:
        return -slopes[0]
    if term.op in (Op.ADD, Op.SUB):
        return slopes[0] + slopes[1] if term.op is Op.ADD else slopes[0] - slopes[1]
    first, second = map(integer_value, term.args)
    if second:
        return slopes[0] * second if term.op is Op.MUL else slopes[0] / second
    return slopes[1] * first if first and term.op is Op.MUL else None
