"""Naive exact evaluation of numbers, written from the language's conventions alone.

Parameters and arbitrary values get fixed rationals that no identity is likely to single out.
"""

import math
import operator
import zlib
from fractions import Fraction
from functools import lru_cache
from itertools import product

from corrigenda.language.tree import Op

PLAIN = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.NEG: operator.neg,
    Op.MUL: operator.mul,
    Op.DIV: operator.truediv,
    Op.MOD: operator.mod,
    Op.FLOOR: lambda a: Fraction(math.floor(a)),
    Op.CEIL: lambda a: Fraction(math.ceil(a)),
    Op.ABS: abs,
    Op.MIN: min,
    Op.MAX: max,
    Op.EQ: operator.eq,
    Op.NE: operator.ne,
    Op.LT: operator.lt,
    Op.LE: operator.le,
    Op.NOT: operator.not_,
}


def is_natural(number):
    return number.denominator == 1 and number >= 0


def generic(*label):
    return zlib.crc32(repr(label).encode()) % 97 + Fraction(len(repr(label)), 1009)


def binomial(upper, lower):
    if not is_natural(lower):
        return Fraction(0)
    return math.prod((Fraction(upper - i, i + 1) for i in range(int(lower))), start=Fraction(1))


def factorial(number):
    if not is_natural(number):
        raise ArithmeticError("factorial off the naturals")
    return Fraction(math.factorial(int(number)))


def value(term, place, factorial=factorial):
    """The value at `place`, which maps names to fractions. ArithmeticError means undefined."""

    def at(part, **more):
        return value(part, {**place, **more}, factorial)

    op, args = term.op, term.args
    if op in PLAIN:
        return PLAIN[op](*map(at, args))
    match op:
        case Op.INTEGER:
            return Fraction(term.value)
        case Op.VARIABLE:
            return Fraction(place[term.value])
        case Op.PARAMETER:
            return generic(term.value)
        case Op.AND:
            return all(map(at, args))
        case Op.IF:
            return at(args[1] if at(args[0]) else args[2])
        case Op.BINOMIAL:
            return binomial(*map(at, args))
        case Op.FACTORIAL:
            return factorial(at(args[0]))
        case Op.POW:
            base, exponent = map(at, args)
            if exponent.denominator != 1:
                raise ArithmeticError("a root")
            return base ** int(exponent)
        case Op.ARBITRARY:
            indices = [abs(i) if term.value.even else i for i in map(at, args)]
            counts = all(map(is_natural, indices))
            return generic(term.value.name, *map(int, indices)) if counts else Fraction(0)
        case Op.SUM | Op.PRODUCT:
            steps = range(math.ceil(at(args[1])), math.floor(at(args[2])) + 1)
            found = [at(args[0], **{term.value[0]: step}) for step in steps]
            return Fraction(sum(found) if op is Op.SUM else math.prod(found))
        case Op.CALL:
            return called(term.value, *map(at, args))
        case Op.ENTRY:
            indices = [at(index) for index in args[1:]]
            return called(args[0].value, *indices) if all(map(is_natural, indices)) else Fraction(0)
        case Op.UNDEFINED:
            raise ArithmeticError(term.value)
    raise NotImplementedError(op)


@lru_cache(maxsize=100_000)
def called(definition, *arguments):
    names, body = definition.variables, definition.body
    if body.op is Op.ENTRIES:
        names, body = body.value, body.args[0]
    try:
        return value(body, dict(zip(names, arguments, strict=True)))
    except RecursionError:
        raise ArithmeticError("endless recursion") from None


def counterexample(statement, box=range(-3, 10)):
    """A point of the box where the statement is false or undefined, or None."""
    names = [variable.name for variable in statement.variables]
    for point in product(box, repeat=len(names)):
        place = dict(zip(names, point, strict=True))
        try:
            in_range = all(value(condition, place) for condition in statement.conditions)
            if in_range and len({value(side, place) for side in statement.sides}) > 1:
                return place
        except ArithmeticError:
            return place
    return None
