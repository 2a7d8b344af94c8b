"""Rules that lead from formulas and recursive definitions to generating functions."""

from collections.abc import Callable, Iterable, Sequence

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected, instantiate
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    X,
    all_of,
    guarded,
    is_integer,
    is_total,
    node,
    replace,
    substitute,
    variable,
    zero,
)
from corrigenda.language.tree import BINDERS, Kind, Op, Term, as_series

IDENTITY = node(Op.RIORDAN, as_series(1), X)


def over_naturals(names: Sequence[str], left: Term, right: Term) -> Goal:
    return Goal(tuple(names), _naturals(map(variable, names)), left, right)


def _naturals(indices: Iterable[Term]) -> tuple[Term, ...]:
    return tuple(node(Op.LE, 0, index) for index in indices)


def require_naturals(goal: Goal) -> None:
    if goal.conditions != _naturals(map(variable, goal.variables)):
        raise Rejected("this rule is for a goal about all natural numbers")


def showing_natural(context: Goal, indices: Sequence[Term], *more: Term) -> list[Goal]:
    """The goal, if one is needed, that these are natural numbers and that `more` holds."""
    whole = [node(Op.EQ, node(Op.MOD, i, 1), 0) for i in indices if not is_integer(i)]
    tests = (*whole, *_naturals(indices), *more)
    needed = [test for test in tests if test not in context.conditions]
    return [context.showing(all_of(needed))] if needed else []


def inside(context: Goal, term: Term, place: int) -> Goal:
    """What is known wherever this argument of the term is evaluated. The sides mean nothing."""
    names, known = context.variables, context.conditions
    if term.op is Op.IF and place and is_total(test := term.args[0]):
        known += (test if place == 1 else node(Op.NOT, test),)
    elif term.op in BINDERS and not place:
        index, limits = variable(term.value[0]), term.args[1:]
        if not set(names).isdisjoint(term.value):
            known = tuple(c for c in known if is_total(c) and c.free.isdisjoint(term.value))
        names = tuple(dict.fromkeys((*names, *term.value)))
        if not limits:
            known += _naturals(map(variable, term.value))
        elif all(is_total(limit) and limit.free.isdisjoint(term.value) for limit in limits):
            known += (node(Op.LE, limits[0], index), node(Op.LE, index, limits[1]))
    return Goal(names, known, ONE, ONE)


def _changed(term: Term, context: Goal, change: Callable[[Term, Goal], Term | None]) -> Term:
    return change(term, context) or term.with_args(
        *(
            _changed(arg, inside(context, term, place), change)
            for place, arg in enumerate(term.args)
        )
    )


def lemma_inside(goal: Goal, arguments: Arguments) -> Reduction:
    """Use the lemma that `left` = `right` for natural `variables`, even inside sums and matrices.

    Each of the `uses` replaces the term `old` by the right side `at` some values, perhaps `times`
    another factor.
    """
    names = arguments.names("variables")
    left = arguments.term("left", None, names)
    lemma = over_naturals(names, left, arguments.term("right", left.kind, names))
    uses = {}
    for use in arguments.parts("uses"):
        free = use.names("variables")
        times = use.term("times", Kind.NUMBER, free) if "times" in use else None
        uses[use.term("old", left.kind, free)] = (use.terms("at", Kind.NUMBER, free), times)
    goals = [lemma]

    def change(old: Term, context: Goal) -> Term | None:
        if old not in uses:
            return None
        at, times = uses[old]
        if len(at) != len(names) or (times and left.kind is not Kind.NUMBER):
            raise Rejected("a use does not fit its lemma")
        sides = [
            substitute(side, dict(zip(names, at, strict=True))) for side in (left, lemma.right)
        ]
        instance, new = (side * times if times else side for side in sides)
        goals.extend(showing_natural(context, at))
        goals.extend([] if instance == old else [context.equating(old, instance)])
        return new

    goals.append(goal.equating(*(_changed(side, goal, change) for side in (goal.left, goal.right))))
    heading = f"Use `{show(left)} = {show(lemma.right)}`, which is shown first."
    return Reduction(tuple(dict.fromkeys(goals)), (heading,))


def recursion(goal: Goal, arguments: Arguments) -> Reduction:
    """The left side is a recursive definition, and the right side meets it too."""
    require_naturals(goal)
    call, solution = goal.left, goal.right
    if call.op is not Op.CALL or call.args != tuple(map(variable, goal.variables)):
        raise Rejected("the left side is not a recursive definition at the goal's variables")
    body = instantiate(call)
    names = body.value if body.op is Op.ENTRIES and not call.args else goal.variables
    if not 1 <= len(names) <= 2:
        raise Rejected("only a definition in one or two indices is solved")
    goals: list[Goal] = []

    def change(part: Term, context: Goal) -> Term | None:
        hides = part.op in BINDERS and not set(names).isdisjoint(part.value)
        if hides and (call.args or part is not body):
            return part  # An index is hidden here, so no call inside can be compared with it.
        if call.args and part.op is Op.CALL and part.value is call.value:
            goals.extend(showing_natural(context, part.args, _precedes(part.args, names)))
            return substitute(solution, dict(zip(names, part.args, strict=True)))
        is_entry = not call.args and part.op is Op.ENTRY and part.args[0] == call
        if is_entry and all(map(is_total, at := part.args[1:])):
            goals.append(context.assuming(*_naturals(at)).showing(_precedes(at, names)))
            return part.with_args(solution, *at)
        return None

    goals.append(goal.equating(_changed(body, goal, change), solution))
    heading = f"By induction: the right side meets the definition of `{call.value.name}`."
    return Reduction(tuple(dict.fromkeys(goals)), (heading,))


def _precedes(indices: Sequence[Term], names: Sequence[str]) -> Term:
    """The condition that the indices come before the variables, in lexicographic order."""
    first, own = indices[0], variable(names[0])
    if len(names) == 1:
        return node(Op.LT, first, own)
    return node(Op.LT, first, own + guarded(_precedes(indices[1:], names[1:])))


def shared_recurrence(goal: Goal, arguments: Arguments) -> Reduction:
    """Both sides meet one recurrence where the first of the `order` is at least `start`.

    It gives `lead` times a value as the sum over `steps` of `times` the value so far `back`.
    """
    require_naturals(goal)
    names, start = arguments.names("order"), arguments.integer("start", 0, 100)
    if sorted(names) != sorted(goal.variables) or not names or goal.left.kind is not Kind.NUMBER:
        raise Rejected("a recurrence is between numbers, in all the goal's variables")
    lead = arguments.term("lead", Kind.NUMBER, names)
    totals = [zero(Kind.NUMBER)] * 2
    for number, step in enumerate(arguments.parts("steps")):
        back = {name: step.part("back").integer(name, -100, 100) for name in names}
        if tuple(back.values()) <= (0,) * len(names):
            raise Rejected("a step of a recurrence must go back")
        at = {n: variable(n) - b if b > 0 else variable(n) + -b for n, b in back.items() if b}
        needed = [
            node(Op.LE, b, variable(n)) for n, b in back.items() if b > (n == names[0]) * start
        ]
        for place, side in enumerate((goal.left, goal.right)):
            earlier = step.term("times", Kind.NUMBER, names) * substitute(side, at)
            earlier = guarded(all_of(needed), earlier) if needed else earlier
            totals[place] = totals[place] + earlier if number else earlier
    later = goal.assuming(node(Op.LE, start, variable(names[0])))
    goals = [
        later.equating(lead * goal.left, totals[0]),
        later.equating(lead * goal.right, totals[1]),
    ]
    goals += [] if lead == ONE else [later.equating(lead / lead, ONE)]
    goals += [at_value(goal, names[0], value) for value in range(start)]
    heading = f"Both sides meet one recurrence for `{names[0]} >= {start}`, and they begin alike."
    return Reduction(tuple(goals), (heading,))


def at_value(goal: Goal, name: str, value: int) -> Goal:
    """One instance of a goal about all natural numbers."""
    sides = (substitute(side, {name: value}) for side in (goal.left, goal.right))
    return over_naturals([other for other in goal.variables if other != name], *sides)


def matrix_powers(goal: Goal, arguments: Arguments) -> Reduction:
    """The power of `base` to each integer `variable` is `power`, if the base has an inverse."""
    old, name = arguments.term("old", Kind.MATRIX, goal.variables), arguments.name("variable")
    power = arguments.term("power", Kind.MATRIX, [name])
    if old.op is not Op.POW or old.args[0].free or not is_integer(old.args[1]):
        raise Rejected("this rule is for a fixed matrix to an integer power")
    base, exponent = old.args
    new = substitute(power, {name: exponent})
    steps = (
        Goal((name,), (), substitute(power, {name: variable(name) + sign}), factor * power)
        for sign, factor in ((1, base), (-1, base**-1))
    )
    sides = (replace(side, old, new) for side in (goal.left, goal.right))
    goals = (
        Goal((), (), substitute(power, {name: 0}), IDENTITY),
        *steps,
        *goal.definedness(node(Op.LE, exponent, 0)),
        goal.equating(*sides),
    )
    return Reduction(goals, (f"By induction up and down, `{show(old)} = {show(new)}`.",))
