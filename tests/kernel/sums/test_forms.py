"""Normal forms change neither a term's value nor where it is defined."""

import math
import random
from fractions import Fraction

import pytest

from corrigenda.kernel.sums.forms import canonical, tidy
from corrigenda.language import parse_term
from corrigenda.language.printer import show
from corrigenda.language.terms import node, variable
from corrigenda.language.tree import Kind, Op, as_term

MEANINGS = {
    Op.ADD: lambda a, b: a + b,
    Op.SUB: lambda a, b: a - b,
    Op.MUL: lambda a, b: a * b,
    Op.DIV: lambda a, b: a / b,
    Op.MOD: lambda a, b: a % b,
    Op.NEG: lambda a: -a,
    Op.FLOOR: math.floor,
    Op.CEIL: math.ceil,
}


def random_term(rng, depth):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([variable("n"), variable("k"), *map(as_term, range(-2, 4))])
    op = rng.choice(list(MEANINGS))
    count = 1 if op in (Op.NEG, Op.FLOOR, Op.CEIL) else 2
    return node(op, *(random_term(rng, depth - 1) for _ in range(count)))


def value(term, point):
    if not term.args:
        return Fraction(point.get(term.value, term.value))
    return Fraction(MEANINGS[term.op](*(value(arg, point) for arg in term.args)))


def outcome(term, point):
    try:
        return value(term, point)
    except ZeroDivisionError:
        return None


def test_tidying_keeps_values_and_poles():
    rng = random.Random(5)
    for _ in range(1500):
        term = random_term(rng, 4)
        for _ in range(4):
            point = {"n": rng.randint(-4, 4), "k": rng.randint(-4, 4)}
            assert outcome(tidy(term), point) == outcome(term, point), show(term)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("(n - 1) + 1", "n", True),
        ("floor((2n + 1)/2)", "n", True),
        ("(2n + 1) mod -2", "-1", True),
        ("sum(k + n, k = 0..n)", "sum(n + j, j = 0..n)", True),
        ("sum(sum(i, j = 0..i), i = 0..n)", "sum(sum(j, i = 0..j), j = 0..n)", True),
        ("floor(n/2)", "n/2", False),
        ("0*(1/n)", "0", False),
        ("sum(n, k = 0..n)", "sum(n, n = 0..n)", False),
        ("sum(sum(i, j = 0..n), i = 0..n)", "sum(sum(j, j = 0..n), i = 0..n)", False),
        ("sum(k, k = 0..n)", "product(k, k = 0..n)", False),
    ],
)
def test_which_spellings_are_identified(first, second, same):
    keys = {canonical(parse_term(text, {}, ["n"], Kind.NUMBER)) for text in (first, second)}
    assert (len(keys) == 1) == same
