"""Rules of equality and induction. They hold whatever the operations mean."""

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    TRUE,
    all_of,
    guarded,
    is_integer,
    node,
    replace,
    substitute,
    variable,
    zero,
)
from corrigenda.language.tree import Kind, Op, Term, as_series


def via(goal: Goal, arguments: Arguments) -> Reduction:
    """Both sides equal `middle`."""
    middle = arguments.term("middle", goal.left.kind, goal.variables)
    goals = (goal.equating(goal.left, middle), goal.equating(goal.right, middle))
    return Reduction(goals, (f"Both sides equal `{show(middle)}`.",))


def rewrite(goal: Goal, arguments: Arguments) -> Reduction:
    """Show `old` = `new`, then the goal with `new` in place of `old`."""
    old = arguments.term("old", None, goal.variables)
    new = arguments.term("new", old.kind, goal.variables)
    rewritten = goal.equating(replace(goal.left, old, new), replace(goal.right, old, new))
    if rewritten == goal:
        raise Rejected(f"{show(old)} does not occur in the goal")
    # Whether a product has finite inner sums is a fact about values, so equal matrices agree on it.
    return Reduction(
        (goal.equating(old, new), rewritten), (f"Replace `{show(old)}` by `{show(new)}`.",)
    )


def split(goal: Goal, arguments: Arguments) -> Reduction:
    """Take the cases where `condition` holds and where it does not."""
    condition = arguments.term("condition", Kind.CONDITION, goal.variables)
    cases = (goal.assuming(condition), goal.assuming(node(Op.NOT, condition)))
    return Reduction(
        (*goal.definedness(condition), *cases), (f"Split on whether `{show(condition)}`.",)
    )


def residues(goal: Goal, arguments: Arguments) -> Reduction:
    """Replace `variable` n by m*n + r, for each residue r of `modulus` m."""
    name = _own_variable(goal, arguments)
    modulus = arguments.integer("modulus", 2, 720)
    goals = tuple(_at(goal, name, modulus * variable(name) + r) for r in range(modulus))
    return Reduction(goals, (f"Take each residue of `{name}` modulo {modulus}.",))


def point(goal: Goal, arguments: Arguments) -> Reduction:
    """The range forces `variable` to equal `value`: put that in its place."""
    name = _own_variable(goal, arguments)
    others = tuple(other for other in goal.variables if other != name)
    value = arguments.term("value", Kind.NUMBER, others)
    if not is_integer(value) or goal.definedness(value):
        raise Rejected(f"{show(value)} is not plainly an integer")
    there = _at(goal, name, value)
    forced = goal.showing(node(Op.EQ, variable(name), value))
    return Reduction(
        (forced, Goal(others, there.conditions, there.left, there.right)),
        (f"Here `{name} = {show(value)}`.",),
    )


def lemmas(goal: Goal, arguments: Arguments) -> Reduction:
    """The goal is a linear combination of instances of `lemmas`, each proved as a goal.

    A lemma has its own `variables`, `conditions`, `left` and `right`, and a list of `uses`. A
    use has `at` (a value for each of the lemma's variables), `times` and optionally `when`.
    The last goal is lead*(left - right) = the sum of [when]*times*(the instance's left - right).
    """
    goals: list[Goal] = []
    combination: list[Term] = []
    for part in arguments.parts("lemmas"):
        names = part.names("variables")
        left = part.term("left", None, names)
        if part.term("right", None, names).kind is Kind.SERIES:
            left = as_series(left)
        lemma = Goal(names, (), left, part.term("right", left.kind, names))
        for condition in part.terms("conditions", Kind.CONDITION, names):
            goals += lemma.definedness(condition)
            lemma = lemma.assuming(condition)
        goals.append(lemma)
        for use in part.parts("uses"):
            combination.append(_instance(goal, lemma, use, None, goals))
    goals += _remainder(goal, arguments, combination)
    return Reduction(tuple(goals), ("The statement is a linear combination of lemmas.",))


def induction(goal: Goal, arguments: Arguments) -> Reduction:
    """As `lemmas`, where the `uses` are of the goal itself at a smaller, non-negative `measure`."""
    measure = arguments.term("measure", Kind.NUMBER, goal.variables)
    goals: list[Goal] = []
    combination = [_instance(goal, goal, use, measure, goals) for use in arguments.parts("uses")]
    goals += _remainder(goal, arguments, combination)
    return Reduction(tuple(goals), (f"By induction on `{show(measure)}`.",))


def _instance(
    goal: Goal, lemma: Goal, use: Arguments, measure: Term | None, goals: list[Goal]
) -> Term:
    """A term that is 0 if the lemma holds. What the use must show is added to `goals`."""
    at = use.part("at")
    values = {name: at.term(name, Kind.NUMBER, goal.variables) for name in lemma.variables}
    for value in values.values():
        if not is_integer(value) or goal.definedness(value):
            raise Rejected(f"{show(value)} is not plainly an integer")
    when = use.term("when", Kind.CONDITION, goal.variables) if "when" in use else TRUE
    needed = [substitute(condition, values) for condition in lemma.conditions]
    if measure is not None:
        if goal.definedness(measure):
            raise Rejected(f"the measure {show(measure)} is not plainly a rational number")
        needed += [node(Op.LE, 0, measure), node(Op.LE, substitute(measure, values), measure - 1)]
    goals += goal.definedness(when)
    if needed:
        goals.append((goal if when == TRUE else goal.assuming(when)).showing(all_of(needed)))
    difference = substitute(lemma.left, values) - substitute(lemma.right, values)
    if Kind.MATRIX in (difference.kind, goal.left.kind):
        raise Rejected("only equations between numbers or series can be combined")
    multiple = use.term("times", goal.left.kind, goal.variables) * difference
    return multiple if when == TRUE else guarded(when, multiple)


def _remainder(goal: Goal, arguments: Arguments, combination: list[Term]) -> list[Goal]:
    total = sum(combination[1:], combination[0]) if combination else zero(goal.left.kind)
    if "lead" not in arguments:
        return [goal.equating(goal.left - goal.right, total)]
    if goal.left.kind is Kind.MATRIX:
        raise Rejected("only equations between numbers or series can be combined")
    lead = arguments.term("lead", Kind.NUMBER, goal.variables)
    return [goal.equating(lead / lead, ONE), goal.equating(lead * (goal.left - goal.right), total)]


def _own_variable(goal: Goal, arguments: Arguments) -> str:
    name = arguments.name("variable")
    if name not in goal.variables:
        raise Rejected(f"{name} is not a variable of the goal")
    return name


def _at(goal: Goal, name: str, value: Term) -> Goal:
    *conditions, left, right = (substitute(term, {name: value}) for term in goal.terms)
    return Goal(goal.variables, tuple(conditions), left, right)
