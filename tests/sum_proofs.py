"""Running one rule for sums, and judging what it leaves by exact evaluation."""

from functools import cache
from itertools import product

from corrigenda import bounded, kernel
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from corrigenda.language.terms import guarded
from corrigenda.language.tree import Kind
from corrigenda.search.prover import Abandoned, Prover
from corrigenda.search.tactics import TACTICS
from support import statement

PRELUDE = """
parameter s, t
let c = (1 - sqrt(1 - 4*x))/(2*x)
let C(n) = binomial(2*n, n)/(n + 1)
let M(n) = coeff((1 - x - sqrt(1 - 2*x - 3*x^2))/(2*x^2), n)
let H(n) = sum(1/j, j = 1..n)
let F(0) = 0
let F(1) = 1
let F(n) = F(n - 1) + F(n - 2)
let Pell(0) = 0
let Pell(1) = 1
let Pell(n) = 2*Pell(n - 1) + Pell(n - 2)
let Legendre(0) = 1
let Legendre(1) = t
let Legendre(n) = ((2*n - 1)*t*Legendre(n - 1) - (n - 1)*Legendre(n - 2))/n
"""
BOX = range(-3, 10)


@cache
def claim(text):
    """Parsed once, for definitions are compared by identity."""
    return statement(f"{PRELUDE}claim it {text}")


def _scope(stated):
    return scope_of(*stated.conditions, *stated.sides)


def reduction(text, rule, arguments):
    stated = claim(text)
    return apply_rule(kernel.goals_of(stated)[-1], rule, arguments, _scope(stated))[0]


def proves(text, rule, arguments):
    """Whether the kernel accepts this first step, with the search to do the rest."""
    stated = claim(text)
    prover = Prover(_scope(stated), TACTICS)
    try:
        premises = tuple(map(prover.prove, reduction(text, rule, arguments).goals))
    except Abandoned as failure:
        raise kernel.Rejected(str(failure)) from None
    return kernel.verify(stated, [kernel.Step(rule, arguments, premises)]).statement == stated


def false_goals(text, rule, arguments):
    """The places, among the goals that the rule leaves, of those that fail at small values."""
    return [i for i, goal in enumerate(reduction(text, rule, arguments).goals) if not holds(goal)]


def holds(goal):
    for point in product(BOX, repeat=len(goal.variables)):
        values = dict(zip(goal.variables, point, strict=True))
        inside = all(bounded.value_of(guarded(each), values) for each in goal.conditions)
        try:
            if inside and _value(goal.left, values) != _value(goal.right, values):
                return False
        except bounded.Undefined:
            return False
    return True


def _value(term, values):
    if term.kind is Kind.SERIES:
        return list(bounded.coefficients_of(term, BOX.stop, values))
    return bounded.value_of(term, values)
