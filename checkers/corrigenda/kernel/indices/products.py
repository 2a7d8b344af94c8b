"""Rules for products and inverses of matrices that are 0 beyond a band."""

from __future__ import annotations

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices.entries import (
    bound_names,
    formulas,
    new_variables,
    on_naturals,
    pole_test,
)
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ZERO,
    guarded,
    integer_value,
    node,
    summation,
    transform,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term


def multiply_out(goal: Goal, arguments: Arguments) -> Reduction:
    """Write the entries of `product`, which is A*B or A*f, as finite sums.

    Either A has `above` diagonals above the main one, or B has `below` diagonals below it.
    """
    product = arguments.term("product", None, goal.variables)
    factors = factors_of(product)
    is_captured = product.free & bound_names(*goal.terms)
    if factors is None or goal.left.kind is not Kind.NUMBER or is_captured:
        raise Rejected(f"`{show(product)}` is not a product whose entries can be written out")
    first, second = factors
    by_rows = "above" in arguments or second.kind is Kind.SERIES
    width = arguments.integer("above" if by_rows else "below", 0, 100)
    (name,) = new_variables(goal, "j", product)
    inner = variable(name)

    def written_out(term: Term) -> Term:
        if term.op not in (Op.ENTRY, Op.COEFF) or term.args[0] != product:
            return term
        _, row, *column = term.args
        body = node(Op.ENTRY, first, row, inner) * node(term.op, second, inner, *column)
        last = row if by_rows else column[0]
        return on_naturals(summation(body, name, 0, last + width if width else last), term.args[1:])

    sides = (formulas(transform(formulas(side), written_out)) for side in (goal.left, goal.right))
    banded = first if by_rows else node(Op.TRANSPOSE, second)
    goals = [
        _is_banded(goal, banded, width),
        *_are_defined(goal, first),
        *_are_defined(goal, second),
    ]
    heading = f"Write out the entries of `{show(product)}` as finite sums."
    return Reduction((*dict.fromkeys(goals), goal.equating(*sides)), (heading,))


def triangular_inverse(goal: Goal, arguments: Arguments) -> Reduction:
    """A^-1 = B, in either order, because A is lower triangular and A*B is the identity."""
    inverse, other = (goal.left, goal.right) if is_inverse(goal.left) else (goal.right, goal.left)
    if not is_inverse(inverse):
        raise Rejected("neither side is the inverse of a matrix")
    matrix = inverse.args[0]
    cells, row, column = _cells(goal)
    (name,) = new_variables(cells, "j", matrix, other)
    body = node(Op.ENTRY, matrix, row, variable(name)) * node(
        Op.ENTRY, other, variable(name), column
    )
    product = formulas(summation(body, name, 0, row))
    goals = (
        _is_banded(goal, matrix, 0),
        cells.equating(product, guarded(node(Op.EQ, row, column))),
    )
    return Reduction(goals, (f"`{show(matrix)}` is triangular: multiply both sides by it.",))


def factors_of(term: Term) -> tuple[Term, Term] | None:
    if term.op is Op.APPLY or (term.op is Op.MUL and term.kind is Kind.MATRIX):
        return term.args[0], term.args[1]
    if term.op is Op.POW and term.kind is Kind.MATRIX:
        base, exponent = term.args[0], integer_value(term.args[1]) or 0
        if exponent >= 2:
            return base, base if exponent == 2 else base ** (exponent - 1)
    return None


def is_inverse(term: Term) -> bool:
    return term.op is Op.POW and term.kind is Kind.MATRIX and integer_value(term.args[1]) == -1


def _cells(goal: Goal, *others: Term) -> tuple[Goal, Term, Term]:
    """The goal's range with a row and a column added."""
    names = new_variables(goal, "nk", *others)
    row, column = map(variable, names)
    conditions = (*goal.conditions, node(Op.LE, 0, row), node(Op.LE, 0, column))
    return Goal((*goal.variables, *names), conditions, ZERO, ZERO), row, column


def _is_banded(goal: Goal, matrix: Term, width: int) -> Goal:
    cells, row, column = _cells(goal, matrix)
    beyond = cells.assuming(node(Op.LT, row + width if width else row, column))
    return beyond.equating(formulas(node(Op.ENTRY, matrix, row, column)), ZERO)


def _are_defined(goal: Goal, factor: Term) -> list[Goal]:
    cells, row, column = _cells(goal, factor)
    if factor.kind is Kind.MATRIX:
        values = [node(Op.ENTRY, factor, row, column)]
    else:
        values = [node(Op.COEFF, factor, row), *pole_test(factor)]
    return [cells.equating(value, value) for value in map(formulas, values)]
