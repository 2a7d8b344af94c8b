"""Running the index rules and tactics on their own."""

from corrigenda import kernel
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from corrigenda.search.prover import Prover
from corrigenda.search.tactics import TACTICS, by_computation
from support import statement

INDEX_TACTICS = [by_computation, *(each for each in TACTICS if ".indices." in each.__module__)]

PRELUDE = """
parameter t
sequence a
sequence e even
let F(0) = 0
let F(1) = 1
let F(n) = F(n - 1) + F(n - 2)
"""


def prover_for(stated):
    return Prover(scope_of(*stated.conditions, *stated.sides), INDEX_TACTICS)


def theorem(stated):
    prover = prover_for(stated)
    return kernel.verify(stated, [prover.prove(goal) for goal in kernel.goals_of(stated)])


def claim(text, definitions=""):
    """The statement of `claim c TEXT`, after the prelude."""
    return statement(f"{PRELUDE}{definitions}\nclaim c {text}")


def reduction(stated, rule, /, **arguments):
    """What a rule makes of the statement's last link."""
    scope = scope_of(*stated.conditions, *stated.sides)
    return apply_rule(kernel.goals_of(stated)[-1], rule, arguments, scope)[0]


def is_proved_by(stated, rule, /, **arguments):
    """Whether the rule applies, and the tactics prove all that it leaves."""
    prover = prover_for(stated)
    try:
        return all(list(map(prover.prove, reduction(stated, rule, **arguments).goals)))
    except kernel.Rejected:
        return False
