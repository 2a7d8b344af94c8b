"""Rules that use recurrences: to prove a goal, to rewrite it, and to describe coefficients."""

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices.entries import formulas, new_variables
from corrigenda.kernel.sums.forms import (
    CONSTANT,
    canonical,
    combination,
    combine,
    linear,
    put,
    tidy,
)
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    ZERO,
    X,
    all_of,
    integer_value,
    is_integer,
    node,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term, as_series

SEQUENCES = (Op.SUM, Op.PRODUCT, Op.CALL, Op.COEFF)
"""The nodes that are known only through their recurrences."""

MAX_SLICES = 500
_MAX_DEGREE = 64


def recurrence(goal: Goal, arguments: Arguments) -> Reduction:
    """The difference d of the sides satisfies c0*d(n) + c1*d(n - 1) + ... = 0 `where` stated.

    There n is at least `start`, c0 is not 0, and n - 1, n - 2, ... are in the goal's range. The
    rest of the range, which has the initial values and the roots of c0, is left as goals.
    """
    name = _variable(goal, arguments)
    n = variable(name)
    coefficients = arguments.terms("coefficients", Kind.NUMBER, goal.variables)
    start = arguments.term("start", Kind.NUMBER, (v for v in goal.variables if v != name))
    where = arguments.terms("where", Kind.CONDITION, goal.variables)
    if not coefficients or goal.left.kind is not Kind.NUMBER:
        raise Rejected("a recurrence needs coefficients, and an equation between numbers")
    goals, regular = [], goal
    for condition in where:
        goals += [*regular.definedness(condition), regular.assuming(node(Op.NOT, condition))]
        regular = regular.assuming(condition)
    shifts = [{name: n - back} for back in range(len(coefficients))]
    earlier = [put(condition, shift) for shift in shifts[1:] for condition in goal.conditions]
    differences = [put(goal.left - goal.right, shift) for shift in shifts]
    goals += [
        regular.showing(all_of(dict.fromkeys([node(Op.LE, start, n), *earlier]))),
        regular.equating(coefficients[0] / coefficients[0], ONE),
        regular.equating(combine(zip(coefficients, differences, strict=True)), ZERO),
    ]
    (d,) = new_variables(goal, "d")
    values = [variable(f"{d}({show(tidy(shift[name]))})") for shift in shifts]
    stated = combine(pair for pair in zip(coefficients, values, strict=True) if pair[0] != ZERO)
    ranges = " and ".join(f"`{show(condition)}`" for condition in where)
    explanation = (
        f"By induction on `{name}`, where `{d}({name})` is the difference of the two sides.",
        f"It satisfies `{show(stated)} = 0`"
        + (f" when {ranges}, and the other values are taken first." if where else "."),
    )
    return Reduction(tuple(goals), explanation)


def slices(goal: Goal, arguments: Arguments) -> Reduction:
    """The range allows `variable` only `count` values, from `start` on: take each in turn."""
    name = _variable(goal, arguments)
    others = tuple(other for other in goal.variables if other != name)
    start = arguments.term("start", Kind.NUMBER, others)
    count = arguments.integer("count", 0, MAX_SLICES)
    if not is_integer(start) or goal.definedness(start):
        raise Rejected(f"{show(start)} is not plainly an integer")
    n = variable(name)
    goals = [goal.showing(tidy(all_of([node(Op.LE, start, n), node(Op.LT, n, start + count)])))]
    values = [tidy(start + offset) for offset in range(count)]
    for value in values:
        *conditions, left, right = (put(term, {name: value}) for term in goal.terms)
        goals.append(Goal(others, tuple(conditions), left, right))
    cases = ", ".join(f"`{name} = {show(value)}`" for value in values)
    return Reduction(tuple(goals), (f"Take {cases}." if values else "The range is empty.",))


def substitution(goal: Goal, arguments: Arguments) -> Reduction:
    """Eliminate terms of sequences with `lemmas` of the form c0*u0 + c1*u1 + ... = right.

    Each of the `uses` names a `lemma` and the values `at` which it is solved for u0. Earlier
    uses are applied to later ones. A c0 that is 0 makes the last goal undefined, and so false.
    """
    goals: list[Goal] = []
    lemmas = []
    for part in arguments.parts("lemmas"):
        names = part.names("variables")
        lemma = Goal(
            names, (), *(part.term(side, Kind.NUMBER, names) for side in ("left", "right"))
        )
        for condition in part.terms("conditions", Kind.CONDITION, names):
            goals += lemma.definedness(condition)
            lemma = lemma.assuming(condition)
        goals.append(lemma)
        lemmas.append(lemma)
    known: dict[Term, Term] = {}
    needed: list[Term] = []
    for use in arguments.parts("uses"):
        lemma = lemmas[use.integer("lemma", 0, len(lemmas) - 1)]
        at = use.part("at")
        values = {name: at.term(name, Kind.NUMBER, goal.variables) for name in lemma.variables}
        if not all(is_integer(value) and not goal.definedness(value) for value in values.values()):
            raise Rejected("a lemma must be used at plain integers")
        needed += [put(condition, values) for condition in lemma.conditions]
        (lead, first), *rest = combination(lemma.left, *SEQUENCES)
        solved = lemma.right - combine(rest) if rest else lemma.right
        solved = put(solved if lead == ONE else solved / lead, values)
        known[canonical(put(first, values))] = _eliminate(solved, known)
    if needed:
        goals.append(goal.showing(all_of(dict.fromkeys(needed))))
    sides = (_eliminate(tidy(formulas(side)), known) for side in (goal.left, goal.right))
    goals.append(goal.equating(*sides))
    first_step = "Substitute the relations below" if lemmas else "Write out the definitions"
    return Reduction(tuple(goals), (f"{first_step}, and collect terms.",))


def _eliminate(term: Term, known: dict[Term, Term]) -> Term:
    """Put known values in. Terms that differ only in how they are written get one spelling."""
    if term.kind not in (Kind.NUMBER, Kind.CONDITION):
        return term
    if term.op in SEQUENCES:
        return known.setdefault(canonical(term), term)
    return term.with_args(*(_eliminate(arg, known) for arg in term.args))


def coefficient_recurrence(goal: Goal, arguments: Arguments) -> Reduction:
    """The goal, c0(n)*coeff(f, n) + c1(n)*coeff(f, n - 1) + ... = 0, is a differential equation.

    It says that a series has no terms beyond the polynomial whose coefficients are `initial`.
    """
    pairs = combination(goal.left, Op.COEFF)
    if len(goal.variables) != 1 or goal.right != ZERO:
        raise Rejected("the goal must have one variable, and 0 on the right")
    (name,) = goal.variables
    initial = arguments.terms("initial", Kind.NUMBER)
    least, parts = len(initial), []
    for times, coefficient in pairs:
        series, index = coefficient.args
        lag = linear(variable(name) - index)
        back = -1 if lag is None or set(lag) - {CONSTANT} else lag.get(CONSTANT, 0)
        if series.free or back < 0 or back != int(back):
            raise Rejected(f"{show(coefficient)} is not an earlier coefficient of a fixed series")
        least = max(least, int(back))
        parts.append(_weighted(times, X ** int(back) * series if back else series))
    constant, *higher = initial or [ZERO]
    polynomial = sum((value * X**power for power, value in enumerate(higher, 1)), constant)
    equation = Goal((), (), sum(parts[1:], parts[0]), as_series(polynomial))
    return Reduction(
        (goal.showing(node(Op.LE, least, variable(name))), equation),
        (f"Compare coefficients of `x^{name}` in a differential equation of the series.",),
    )


def _weighted(weight: Term, series: Term) -> Term:
    """The series with its n-th coefficient multiplied by a polynomial in n, the only variable."""
    if not weight.free:
        return as_series(weight) * series
    if weight.op is Op.VARIABLE:
        return X * node(Op.DERIVATIVE, series)
    if weight.op in (Op.ADD, Op.SUB, Op.NEG):
        return node(weight.op, *(_weighted(arg, series) for arg in weight.args))
    if weight.op is Op.MUL:
        return _weighted(weight.args[0], _weighted(weight.args[1], series))
    if weight.op is Op.POW and 0 < (power := integer_value(weight.args[1]) or 0) <= _MAX_DEGREE:
        for _ in range(power):
            series = _weighted(weight.args[0], series)
        return series
    raise Rejected(f"{show(weight)} is not a polynomial")


def _variable(goal: Goal, arguments: Arguments) -> str:
    name = arguments.name("variable")
    if name not in goal.variables:
        raise Rejected(f"{name} is not a variable of the goal")
    return name
