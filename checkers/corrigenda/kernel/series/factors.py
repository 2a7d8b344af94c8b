"""Rules about the leading minors of a matrix, and its LDL factors."""

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.bridges import at_value, over_naturals, require_naturals
from corrigenda.kernel.series.matrices import triangular_diagonal
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name, guarded, node, replace, substitute, variable
from corrigenda.language.tree import Kind, Op, Term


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


def _unit_triangular(matrix: Term) -> list[Goal]:
    """Check that a matrix is lower triangular, with 1 on its diagonal."""
    algebra = Algebra(Goal((), (), matrix, matrix))
    diagonal = triangular_diagonal(algebra.value(matrix))
    if diagonal is None or any(entry != algebra.field.one for entry in diagonal):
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
    return Reduction(tuple(goals), lines, ("the product rule and Laplace's expansion of minors",))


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
    fraction = first * node(Op.JFRACTION, linear, quadratic)
    if matrix.op is not Op.HANKEL:
        raise Rejected("Heilermann's formula is about Hankel matrices")
    m = variable(name)
    goals = (
        Goal((), (), matrix.args[0], fraction),
        Goal((), (), substitute(pivot, {name: 0}), first),
        goal.equating(substitute(pivot, {name: m + 1}), pivot * node(Op.COEFF, quadratic, m)),
        at_value(goal, name, 0),
        goal.equating(substitute(goal.right, {name: m + 1}), goal.right * pivot),
    )
    heading = f"The series is `{show(fraction)}`, whose terms give its Hankel determinants."
    return Reduction(goals, (heading,), ("Heilermann's formula",))
