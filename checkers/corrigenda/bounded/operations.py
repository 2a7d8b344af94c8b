"""The nodes whose value is a plain function of their arguments' values."""

import operator
from collections.abc import Callable
from typing import Any

from corrigenda import algebra
from corrigenda.algebra import Matrix, Series, scalars
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.scalars import as_integer, as_natural, concrete, quoted
from corrigenda.algebra.series import X, as_series
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.tables import Table
from corrigenda.language.tree import Kind, Op, Term

Operation = Callable[..., Any]


def operation_of(term: Term) -> Operation | None:
    if term.op is Op.ENTRY:
        return Table.entry if term.args[0].kind is Kind.TABLE else matrix_entry
    special = _BY_KIND.get(term.kind)
    return (special and special.get(term.op)) or _OPERATIONS.get(term.op)


def coefficient(series: Series, index: Scalar) -> Scalar:
    n = as_integer(index)
    if n is None or n < 0:
        if concrete(index) < 0 and not series.vanishes_below(0):
            raise Undefined("a series with a pole has no coefficient at a negative index")
        return 0
    return series[n]


def matrix_entry(matrix: Matrix, row: Scalar, column: Scalar) -> Scalar:
    i, j = as_natural(row), as_natural(column)
    return 0 if i is None or j is None else matrix[i, j]


def _determinant(matrix: Matrix | Table, size: Scalar) -> Scalar:
    n = as_natural(size)
    if n is None:
        raise Undefined(f"a determinant cannot have the size {quoted(size)}")
    return matrix.det(n)


def _matrix_power(matrix: Matrix | Table, exponent: Scalar) -> Matrix | Table:
    whole = as_integer(exponent)
    if whole is None:
        raise Undefined(f"a matrix has only integer powers, and {quoted(exponent)} is not one")
    return matrix**whole


def _listed(*values: Scalar) -> Series:
    *first, last = values
    if not last:
        return Series.of(first)
    return Series.from_terms(lambda n: first[n] if n < len(first) else last)


def _on_concrete(function: Operation) -> Operation:
    def apply(first: Scalar, second: Scalar) -> Any:
        if type(first) is int and type(second) is int:
            return function(first, second)
        return function(concrete(first), concrete(second))

    return apply


_ARRAY: dict[Op, Operation] = {Op.MUL: operator.matmul, Op.POW: _matrix_power}
_BY_KIND: dict[Kind, dict[Op, Operation]] = {
    Kind.NUMBER: {Op.DIV: scalars.divide, Op.POW: scalars.power},
    Kind.MATRIX: _ARRAY,
    Kind.TABLE: _ARRAY,
}
_OPERATIONS: dict[Op, Operation] = {
    Op.ADD: operator.add,
    Op.SUB: operator.sub,
    Op.NEG: operator.neg,
    Op.MUL: operator.mul,
    Op.DIV: operator.truediv,
    Op.POW: operator.pow,
    Op.MOD: scalars.modulo,
    Op.FLOOR: scalars.floor,
    Op.CEIL: scalars.ceil,
    Op.ABS: lambda value: abs(value if type(value) is int else concrete(value)),
    Op.MIN: _on_concrete(min),
    Op.MAX: _on_concrete(max),
    Op.FACTORIAL: scalars.factorial,
    Op.BINOMIAL: scalars.binomial,
    Op.COEFF: coefficient,
    Op.DET: _determinant,
    Op.X: lambda: X,
    Op.CONSTANT: as_series,
    Op.LIST: _listed,
    Op.COMPOSE: Series.__call__,
    Op.EXP: Series.exp,
    Op.LOG: Series.log,
    Op.DERIVATIVE: Series.derivative,
    Op.REVERSION: Series.reversion,
    Op.JFRACTION: algebra.jfraction,
    Op.SFRACTION: algebra.sfraction,
    Op.APPLY: operator.matmul,
    Op.RIORDAN: algebra.riordan,
    Op.EXP_RIORDAN: algebra.exp_riordan,
    Op.HANKEL: algebra.hankel,
    Op.DIAGONAL: algebra.diagonal,
    Op.SCALE: lambda number, array: array * number,
    Op.TRANSPOSE: lambda array: array.transpose(),
    Op.PRODUCTION: Matrix.production,
    Op.LDL_LOWER: lambda matrix: matrix.ldl()[0],
    Op.LDL_DIAGONAL: lambda matrix: matrix.ldl()[1],
    Op.CELL: lambda value: value,
    Op.EQ: _on_concrete(operator.eq),
    Op.NE: _on_concrete(operator.ne),
    Op.LT: _on_concrete(operator.lt),
    Op.LE: _on_concrete(operator.le),
    Op.NOT: operator.not_,
}
