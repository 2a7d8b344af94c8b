"""Running the series rules on their own, with no bounded check to shield them."""

from corrigenda import kernel
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from corrigenda.search import indices, series
from corrigenda.search.prover import Abandoned, Prover
from corrigenda.search.tactics import by_computation
from support import statement

PRELUDE = """
parameter r, s
sequence a, b
sequence e even
let c = (1 - sqrt(1 - 4x))/(2x)
let motzkin = (1 - x - sqrt(1 - 2x - 3x^2))/(2x^2)
let Pascal = riordan(1/(1 - x), x/(1 - x))
let F(0) = 0
let F(1) = 1
let F(n) = F(n - 1) + F(n - 2)
"""
TACTICS = [by_computation, series.by_series, indices.by_cases, series.by_convolution]


def claim(text):
    """The statement of `claim it TEXT`. Definitions may come first, each followed by `;`."""
    *definitions, last = (part.strip() for part in text.split(";"))
    return statement("\n".join([PRELUDE, *definitions, f"claim it {last}"]))


def reduction(text, rule, /, **arguments):
    return _apply(claim(text), rule, arguments)


def is_proved_by(text, rule, /, **arguments):
    """Whether the rule applies, and all that it leaves is proved."""
    stated = claim(text)
    prover = Prover(scope_of(*stated.conditions, *stated.sides), TACTICS)
    try:
        premises = tuple(map(prover.prove, _apply(stated, rule, arguments).goals))
    except (kernel.Rejected, Abandoned) as failure:
        assert "cannot be read" not in str(failure)
        return False
    return bool(kernel.verify(stated, [kernel.Step(rule, arguments, premises)]))


def _apply(stated, rule, arguments):
    scope = scope_of(*stated.conditions, *stated.sides)
    return apply_rule(kernel.goals_of(stated)[-1], rule, arguments, scope)[0]
