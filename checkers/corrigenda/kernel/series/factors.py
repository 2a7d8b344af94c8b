"""Rules about the leading minors of a matrix, and its LDL factors."""

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.bridges import (
    at_value,
    over_naturals,
    require_naturals,
    showing_natural,
)
from corrigenda.kernel.series.matrices import triangular_diagonal
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    fresh_name,
    guarded,
    node,
    replace,
    substitute,
    terms,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term

_MINORS = "the product rule and Laplace's expansion of determinants"
_FRACTIONS = (Op.JFRACTION, Op.SFRACTION)


def ldl_factors(goal: Goal, arguments: Arguments) -> Reduction:
    """The factors of `matrix` are `lower` and the diagonal matrix of `pivots`."""
    matrix, lower = (arguments.term(key, Kind.MATRIX) for key in ("matrix", "lower"))
    diagonal = node(Op.DIAGONAL, arguments.term("pivots", Kind.SERIES))
    sides = [goal.left, goal.right]
    for op, factor in ((Op.LDL_LOWER, lower), (Op.LDL_DIAGONAL, diagonal)):
        sides = [replace(side, node(op, matrix), factor) for side in sides]
    product = Goal((), (), matrix, lower * diagonal * node(Op.TRANSPOSE, lower))
    no_zero_pivot = product.equating(diagonal**-1, diagonal**-1)
    lines = (
        f"The LDL factors of `{show(matrix)}` are unique, so they are these.",
        f"The lower one is `{show(lower)}`, and the diagonal one is `{show(diagonal)}`.",
    )
    goals = (*_unit_triangular(lower), product, no_zero_pivot, goal.equating(*sides))
    return Reduction(goals, lines, ("the uniqueness of the LDL decomposition",))


def _unit_triangular(matrix: Term, power: int = 1) -> list[Goal]:
    """Check that a matrix is lower triangular, and that its diagonal to this power is 1."""
    algebra = Algebra(Goal((), (), matrix, matrix))
    diagonal = triangular_diagonal(algebra.value(matrix))
    if diagonal is None or any(entry**power != algebra.field.one for entry in diagonal):
        raise Rejected(f"`{show(matrix)}` is not lower triangular with 1 on its diagonal")
    return list(algebra.obligations)


def _minors(goal: Goal) -> tuple[Term, str]:
    """The matrix M and the variable m of the goal that det(M, m) = h(m) for all natural m."""
    require_naturals(goal)
    minor = goal.left
    if minor.op is not Op.DET or minor.args[0].kind is not Kind.MATRIX or minor.args[0].free:
        raise Rejected("the left side is not a leading minor of a fixed matrix")
    if minor.args[1:] != tuple(map(variable, goal.variables)):
        raise Rejected("the size of the minor must be the goal's only variable")
    return minor.args[0], goal.variables[0]


def continuant(goal: Goal, arguments: Arguments) -> Reduction:
    """T = `rows`*M*transpose(`columns`) has the minors of M, and is tridiagonal from `start` on.

    There T[m,m] is `diagonal`, T[m - 1,m] is `above` and T[m,m - 1] is `below`.
    """
    matrix, name = _minors(goal)
    rows, columns = (arguments.term(key, Kind.MATRIX) for key in ("rows", "columns"))
    diagonal, above, below = (
        arguments.term(key, Kind.NUMBER, [name]) for key in ("diagonal", "above", "below")
    )
    start, reduced = arguments.integer("start", 1, 40), rows * matrix * node(Op.TRANSPOSE, columns)
    m, i = variable(name), variable(fresh_name("i", [name]))
    later = node(Op.LE, start, m)
    goals = [*_unit_triangular(rows), *_unit_triangular(columns)]
    for place, beside in (((i, m), above), ((m, i), below)):
        entry = guarded(node(Op.EQ, i, m), diagonal) + guarded(node(Op.EQ, i, m - 1), beside)
        edge = over_naturals([name, i.value], node(Op.ENTRY, reduced, *place), entry)
        goals.append(edge.assuming(later, node(Op.LE, i, m)))
    following, previous = (substitute(goal.right, {name: size}) for size in (m + 1, m - 1))
    expanded = diagonal * goal.right - above * below * previous
    goals.append(goal.assuming(later).equating(following, expanded))
    goals += [at_value(goal, name, size) for size in range(start + 1)]
    lines = (
        f"Triangular matrices with 1 on the diagonal keep the minors, so take `{show(reduced)}`.",
        f"From row {start} on it is tridiagonal, so its minors meet a three-term recurrence.",
    )
    return Reduction(tuple(goals), lines, (_MINORS,))


def heilermann(goal: Goal, arguments: Arguments) -> Reduction:
    """The matrix is the Hankel matrix of `first` times the J-fraction of `linear` and `quadratic`.

    The ratio of the minors of sizes m + 1 and m is `pivot`.
    """
    matrix, name = _minors(goal)
    first, pivot = (
        arguments.term("first", Kind.NUMBER),
        arguments.term("pivot", Kind.NUMBER, [name]),
    )
    linear, quadratic = (arguments.term(key, Kind.SERIES) for key in ("linear", "quadratic"))
    if matrix.op is not Op.HANKEL:
        raise Rejected("Heilermann's formula is about Hankel matrices")
    fraction = node(Op.JFRACTION, linear, quadratic)
    series = matrix.args[0] if first == ONE else matrix.args[0] / first
    m = variable(name)
    goals = (
        Goal((), (), series, fraction),
        Goal((), (), substitute(pivot, {name: 0}), first),
        goal.equating(substitute(pivot, {name: m + 1}), pivot * node(Op.COEFF, quadratic, m)),
        at_value(goal, name, 0),
        goal.equating(substitute(goal.right, {name: m + 1}), goal.right * pivot),
    )
    heading = f"The J-fraction `{show(fraction)}` gives the Hankel determinants."
    return Reduction(goals, (heading,), ("Heilermann's formula",))


def stieltjes(goal: Goal, arguments: Arguments) -> Reduction:
    """One side is a continued fraction. The other is column 0 of `table`, which counts paths."""
    series, fraction = sorted((goal.left, goal.right), key=lambda side: side.op in _FRACTIONS)
    if fraction.op not in _FRACTIONS or goal.variables:
        raise Rejected("neither side is a fixed continued fraction")
    n, k, table = variable("n"), variable("k"), arguments.term("table", Kind.MATRIX)
    if fraction.op is Op.JFRACTION:
        linear, quadratic = (node(Op.COEFF, sequence, k) for sequence in fraction.args)
    else:  # Two levels of an S-fraction make one of a J-fraction.
        low, even, high = (node(Op.COEFF, *fraction.args, 2 * k + step) for step in (-1, 0, 1))
        linear, quadratic = low + even, even * high
    before, here, after = (node(Op.ENTRY, table, n, place) for place in (k - 1, k, k + 1))
    goals = (
        over_naturals("k", node(Op.ENTRY, table, 0, k), guarded(node(Op.EQ, k, 0))),
        over_naturals(
            "nk", node(Op.ENTRY, table, n + 1, k), before + linear * here + quadratic * after
        ),
        goal.equating(series, terms(node(Op.ENTRY, table, n, 0), "n")),
        *(goal.equating(*[node(Op.DIAGONAL, sequence)] * 2) for sequence in fraction.args),
    )
    heading = f"The entries of `{show(table)}` meet the recurrence of the fraction's paths."
    return Reduction(goals, (heading,), ("Stieltjes's theorem on continued fractions",))


def same_minors(goal: Goal, arguments: Arguments) -> Reduction:
    """The left matrix is `rows` times the right one times the transpose of `rows`.

    Each minor of `rows` is a factor twice over, so its diagonal may have -1 as well as 1.
    """
    left, right, rows = goal.left, goal.right, arguments.term("rows", Kind.MATRIX)
    if (left.op, right.op, left.args[1:]) != (Op.DET, Op.DET, right.args[1:]):
        raise Rejected("the sides are not minors of one size")
    if right.args[0].kind is not Kind.MATRIX:
        raise Rejected("the sides are not minors of infinite matrices")
    product = goal.equating(left.args[0], rows * right.args[0] * node(Op.TRANSPOSE, rows))
    goals = (*_unit_triangular(rows, 2), *showing_natural(goal, left.args[1:]), product)
    heading = f"Multiplying by `{show(rows)}` and its transpose keeps the leading minors."
    return Reduction(goals, (heading,), (_MINORS,))
