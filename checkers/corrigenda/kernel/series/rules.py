"""The rule that two sides have one generating function."""

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.describe import common_value
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.formulas import generating_function
from corrigenda.language.terms import all_of, guarded, is_total, node
from corrigenda.language.tree import Kind, Op


class Different(Rejected):
    """Both generating functions were found, and their difference does not reduce to 0."""

    def __init__(self, difference: Element) -> None:
        super().__init__("the generating functions of the two sides do not reduce to the same one")
        self.difference = difference


def generating_functions(goal: Goal, arguments: Arguments) -> Reduction:
    """The sides have one generating function, in which x and y mark the variables `indices`.

    It takes in the values that meet the conditions `within`, which are some of the goal's. With
    a `stretch` of 2, the marks are x^2 and y^2.
    """
    algebra, indices = Algebra(goal), arguments.names("indices")
    field = algebra.field
    stretch = arguments.integer("stretch", 1, 2) if "stretch" in arguments else 1
    marks = {Kind.NUMBER: [field.x, field.y], Kind.SERIES: [field.y]}.get(goal.left.kind, [])
    if len(set(indices) & set(goal.variables)) < len(indices) or len(indices) > len(marks):
        raise Rejected("these variables cannot be the indices of a generating function")
    within = arguments.terms("within", Kind.CONDITION, indices)
    if not set(within) <= set(goal.conditions) or not all(map(is_total, within)):
        raise Rejected("a generating function may only be limited by the goal's own conditions")
    weights = {name: mark**stretch for name, mark in zip(indices, marks, strict=False)}
    left, right = (
        generating_function(algebra, guarded(all_of(within), side), weights, signed=True)
        if indices
        else algebra.value(side)
        for side in (goal.left, goal.right)
    )
    if difference := left - right:
        raise Different(difference)
    explanation = common_value(left, goal.left.kind, indices, stretch)
    return Reduction(tuple(algebra.obligations), explanation, tuple(field.theorems))


def same_place(goal: Goal, arguments: Arguments) -> Reduction:
    """Equal power series have equal coefficients, and equal matrices have equal entries."""
    left, right = goal.left, goal.right
    if left.op not in (Op.COEFF, Op.ENTRY) or (left.op, left.args[1:]) != (
        right.op,
        right.args[1:],
    ):
        raise Rejected("the sides are not coefficients or entries at one place")
    wholes = [side.args[0] for side in (left, right)]
    if left.op is Op.COEFF:
        wholes = [node(Op.DIAGONAL, series) for series in wholes]  # Undefined if there is a pole.
    goals = [goal.equating(*wholes)]
    for index in left.args[1:]:
        goals += goal.definedness(node(Op.LE, index, 0))
    return Reduction(tuple(goals), ("It is enough to compare the whole series or matrices.",))
