"""What `explain` does to a formula must keep its value."""

import random
from fractions import Fraction
from itertools import product

import pytest

from corrigenda import bounded
from corrigenda.kernel.goal import inline
from corrigenda.language import parse_term, scope_of
from corrigenda.language.printer import show
from corrigenda.report.spelling import spelled_out
from corrigenda.runner.outlines.abbreviations import Abbreviations
from corrigenda.runner.outlines.folding import Folder
from corrigenda.runner.outlines.tidying import tidy, tidy_range
from support import statement


def term(text, scope=None):
    return parse_term(text, scope or {}, "nkj")


@pytest.mark.parametrize(
    ("raw", "tidied"),
    [
        ("1*binomial(n + 1 - 1, k - 0) + (-(2))*2^n", "binomial(n, k) - 2*2^n"),
        ("(n - 1)/2 + 1/2", "n/2"),
        ("[n + 1 >= 0]*2^n + [0 - n > 0]*3^n", "2^n"),
        ("[n >= 1]*2^n", "[n >= 1]*2^n"),
        ("sum([n >= 0], n = -3..k)", "sum([n >= 0], n = -3..k)"),
        ("n/(k - k)", "n/0"),
    ],
)
def test_tidying(raw, tidied):
    assert show(tidy(term(raw), [term("n >= 0")])) == tidied


def test_a_range_loses_only_what_follows():
    conditions = map(term, ["n >= 0", "0 >= 0", "n >= 2", "k >= 0", "@not(k <= n)"])
    assert [show(each) for each in tidy_range(list(conditions))] == ["n >= 2", "k >= 0", "n < k"]


RELATIONS = {"<": "__lt__", "<=": "__le__", "=": "__eq__", "!=": "__ne__", ">=": "__ge__"}


def random_formula(rng, depth):
    """Its text, and its value as a function of n and k."""
    if depth == 0:
        leaf = rng.choice(["n", "k", 0, 1, 1, 2, -1])
        return f"({leaf})", lambda at: Fraction(at.get(leaf, leaf))
    (a, f), (b, g) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    sign = rng.choice(list(RELATIONS))
    return rng.choice(
        [
            (f"({a} + {b})", lambda at: f(at) + g(at)),
            (f"({a} - {b})", lambda at: f(at) - g(at)),
            (f"({a}*{b})", lambda at: f(at) * g(at)),
            (f"(-{a}/2)", lambda at: -f(at) / 2),
            (f"({a} mod 2)", lambda at: f(at) % 2),
            (f"[{a} {sign} {b}]", lambda at: Fraction(getattr(f(at), RELATIONS[sign])(g(at)))),
        ]
    )


def test_tidying_keeps_the_value():
    rng = random.Random(3)
    for _ in range(300):
        text, value = random_formula(rng, 3)
        tidied = tidy(term(text), [term("n >= 1")])
        for n, k in product((1, 2, 5), (-2, 0, 1)):
            at = {"n": n, "k": k}
            assert str(bounded.value_of(tidied, at)) == str(value(at)), text


def test_definitions_are_folded_back_only_where_they_fit():
    stated = statement("let s(n) = sum(binomial(n, k)^2, k = 0..n)\nclaim c for n >= 0: s(n) = 1")
    fold, scope = Folder(stated), scope_of(*stated.sides)
    assert show(fold(inline(term("2*s(k + 1)", scope)))) == "2*s(k + 1)"
    for other in ("sum(binomial(n, k)^2, k = 0..n + 1)", "sum(binomial(k, k)^2, k = 0..k)"):
        assert show(fold(term(other))) == other


def test_a_long_part_that_recurs_is_named():
    long = "riordan(1/(1 - n*x - x^2 - x^3), x/(1 - x - x^2 - x^3))"
    formulas = [term(f"{long}[0, 0]"), term(f"{long}[1, 0]")]
    shorten = Abbreviations(formulas, {"M_1"})
    assert show(shorten(formulas[0])) == "M_2(n)[0, 0]"
    assert show(shorten(term(f"{long.replace('n*', '3*')}[2, 0]"))) == "M_2(3)[2, 0]"
    assert shorten.meanings == {"M_2": f"M_2(n) = {long}"}


def test_certificate_forms_are_spelled_out():
    text = "1 + @if(@not(n = 0), @terms(f(n, k), n), 2)*@other(n"
    assert spelled_out(text) == "1 + (gf(n -> f(n, k)) if not (n = 0), else 2)*@other(n"
