"""Exponential generating functions: formulas whose factorials cancel, or only divide."""

from collections.abc import Callable
from dataclasses import replace
from math import factorial, prod

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.pieces import Piece, Source, constant
from corrigenda.kernel.series.polynomials import ONE
from corrigenda.language.terms import entries, fresh_name, node, variable
from corrigenda.language.tree import Op, Term

MAX_OFFSET = 200


def ordinary(matrix: Term) -> Term:
    """The matrix with each entry [n,k] multiplied by k!/n!. That respects sums and products."""
    n, k = (variable(fresh_name(name, matrix.free)) for name in "nk")
    match matrix.op:
        case Op.EXP_RIORDAN:
            return node(Op.RIORDAN, *matrix.args)
        case Op.ADD | Op.SUB | Op.NEG | Op.MUL | Op.POW | Op.SCALE:
            return matrix.with_args(
                *(ordinary(arg) if arg.kind is matrix.kind else arg for arg in matrix.args)
            )
        case Op.PRODUCTION:
            inner = ordinary(matrix.args[0])
            return inner**-1 * entries((n + 1) * node(Op.ENTRY, inner, n + 1, k), n.value, k.value)
    scale = node(Op.FACTORIAL, k) / node(Op.FACTORIAL, n)
    return entries(scale * node(Op.ENTRY, matrix, n, k), n.value, k.value)


def without_factorials(cell: Piece, exponential: Callable[[], Element]) -> Piece:
    """Cancel factorials whose arguments differ by constants. 1/m! is a coefficient of exp(x)."""
    field, sources = cell.factor.field, cell.sources
    factor, pending = cell.factor, list(cell.factorials)
    while pending:
        stem = pending[0][0] - constant(pending[0][0])
        group = [(int(constant(f)), power) for f, power in pending if (f - stem).is_constant()]
        pending = [(f, power) for f, power in pending if not (f - stem).is_constant()]
        last, excess = max(offset for offset, _ in group), sum(power for _, power in group)
        if last > MAX_OFFSET or (stem != 0 and excess not in (0, -1)):
            raise Rejected("the factorials in a formula do not cancel")
        for offset, power in group:
            factor /= (
                field.of(prod((stem + j + 1 for j in range(offset, last)), start=ONE)) ** power
            )
        if stem == 0:
            factor *= field.of(factorial(last)) ** excess
        elif excess:
            sources += (Source((stem + last,), exponential()),)
    if not set(cell.variables).isdisjoint(field.of(factor.bottom).generators):
        raise Rejected("the factorials in a formula leave an index in a denominator")
    return replace(cell, factor=factor, sources=sources, factorials=())
