"""Slow, plain mathematics on Python's fractions, to compare the real thing with."""

import math
from fractions import Fraction
from itertools import permutations

from corrigenda.language.tree import Op


class NoValue(Exception):
    pass


def plain(value):
    """A FLINT number, or nested lists of them, as fractions."""
    if isinstance(value, list):
        return [plain(each) for each in value]
    return Fraction(int(value.numerator), int(value.denominator))


def filled(coefficients, count):
    return [*coefficients, *[0] * count][:count]


def times(f, g):
    return [sum(f[k] * g[n - k] for k in range(n + 1)) for n in range(len(f))]


def over(f, g):
    result = []
    for n in range(len(f)):
        result.append(Fraction(f[n] - sum(result[k] * g[n - k] for k in range(n)), g[0]))
    return result


def compose(f, g):
    result = [0] * len(f)
    for coefficient in reversed(f):
        result = times(result, g)
        result[0] += coefficient
    return result


def revert(f):
    result = filled([0, Fraction(1, f[1])], len(f))
    for n in range(2, len(f)):
        result[n] -= compose(f[: n + 1], result[: n + 1])[n] / f[1]
    return result


def riordan(g, f):
    columns = [g]
    while len(columns) < len(g):
        columns.append(times(columns[-1], f))
    return transpose(columns)


def transpose(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def multiply(left, right):
    columns = transpose(right)
    return [[sum(a * b for a, b in zip(row, c, strict=True)) for c in columns] for row in left]


def determinant(rows):
    """Leibniz's formula."""
    total = 0
    for order in permutations(range(len(rows))):
        inversions = sum(a > b for i, a in enumerate(order) for b in order[i + 1 :])
        total += (-1) ** inversions * math.prod(row[j] for row, j in zip(rows, order, strict=True))
    return total


def binomial(n, k):
    if k < 0 or k.denominator != 1:
        return 0
    return math.prod(Fraction(n - step) / (step + 1) for step in range(int(k)))


def at_values(number, value_of_symbol):
    """A number that may have indeterminates, with these values for them."""
    if not hasattr(number, "expansions"):
        return plain(number)

    def total(expansion):
        return sum(
            plain(weight) * math.prod(value_of_symbol(s.name, s.indices) ** n for s, n in monomial)
            for weight, monomial in expansion
        )

    above, below = number.expansions()
    return total(above) / total(below) if below else total(above)


def evaluate(term, values, value_of_symbol=None):
    """A term that is a number or a condition, by the letter of the language's conventions."""

    def inner(part, **more):
        return evaluate(part, {**values, **more}, value_of_symbol)

    match term.op:
        case Op.INTEGER:
            return Fraction(term.value)
        case Op.VARIABLE:
            return Fraction(values[term.value])
        case Op.PARAMETER:
            return value_of_symbol(term.value, ())
        case Op.UNDEFINED:
            raise NoValue
        case Op.IF:
            return inner(term.args[1] if inner(term.args[0]) else term.args[2])
        case Op.AND:
            return all(inner(part) for part in term.args)
        case Op.SUM | Op.PRODUCT:
            body, low, high = term.args
            run = range(math.ceil(inner(low)), math.floor(inner(high)) + 1)
            parts = [inner(body, **{term.value[0]: k}) for k in run]
            return Fraction(sum(parts) if term.op is Op.SUM else math.prod(parts))
        case Op.ENTRY:
            formula = term.args[0].value.body
            indices = [inner(index) for index in term.args[1:]]
            if any(index < 0 or index.denominator != 1 for index in indices):
                return Fraction(0)
            place = dict(zip(formula.value, indices, strict=True))
            return evaluate(formula.args[0], place, value_of_symbol)
    arguments = [inner(part) for part in term.args]
    if term.op is Op.CALL:
        place = dict(zip(term.value.variables, arguments, strict=True))
        return evaluate(term.value.body, place, value_of_symbol)
    if term.op is Op.ARBITRARY:
        indices = [abs(index) if term.value.even else index for index in arguments]
        if any(index < 0 or index.denominator != 1 for index in indices):
            return Fraction(0)
        return value_of_symbol(term.value.name, tuple(map(int, indices)))
    try:
        return Fraction(_OPERATIONS[term.op](*arguments))
    except ZeroDivisionError:
        raise NoValue from None


def _factorial(n):
    if n < 0 or n.denominator != 1:
        raise NoValue
    return math.factorial(int(n))


def _power(base, exponent):
    assert exponent.denominator == 1
    return base ** int(exponent)


_OPERATIONS = {
    Op.ADD: lambda a, b: a + b,
    Op.SUB: lambda a, b: a - b,
    Op.NEG: lambda a: -a,
    Op.MUL: lambda a, b: a * b,
    Op.DIV: lambda a, b: a / b,
    Op.POW: _power,
    Op.MOD: lambda a, b: a % b,
    Op.FLOOR: math.floor,
    Op.CEIL: math.ceil,
    Op.ABS: abs,
    Op.MIN: min,
    Op.MAX: max,
    Op.FACTORIAL: _factorial,
    Op.BINOMIAL: binomial,
    Op.EQ: lambda a, b: a == b,
    Op.NE: lambda a, b: a != b,
    Op.LT: lambda a, b: a < b,
    Op.LE: lambda a, b: a <= b,
    Op.NOT: lambda a: not a,
}
