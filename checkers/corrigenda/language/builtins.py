"""The built-in functions whose arguments are ordinary values."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from corrigenda.language.terms import integer_value, node
from corrigenda.language.tree import Kind, Op, Term, as_series
from corrigenda.language.values import (
    Mismatch,
    Role,
    Value,
    condition,
    matrix,
    matrix_or_table,
    number,
    number_or_series,
    sequence,
    series,
    square_root,
)


@dataclass(frozen=True)
class Builtin:
    usage: str
    readers: tuple[Callable[[Value], Term], ...]
    build: Callable[..., Term]
    role: Role = Role.PLAIN


def _amend(table: Term, row: Term, column: Term, value: Term) -> Term:
    while table.op is Op.CALL and not table.args:
        table = table.value.body
    if table.op is Op.UNDEFINED:
        return table
    if table.op is not Op.TABLE:
        raise Mismatch("amend changes one cell of printed(N) or of a list of rows")
    i, j = integer_value(row), integer_value(column)
    rows = list(table.args)
    if i is None or j is None or not (0 <= i < len(rows) and 0 <= j < len(rows[i].args)):
        raise Mismatch("the matrix has no such cell", "rows and columns are counted from 0")
    rows[i] = rows[i].with_args(*rows[i].args[:j], value, *rows[i].args[j + 1 :])
    return table.with_args(*rows)


def _choice(test: Term, then: Term, otherwise: Term) -> Term:
    if Kind.SERIES in (then.kind, otherwise.kind):
        then, otherwise = as_series(then), as_series(otherwise)
    if then.kind is not otherwise.kind:
        raise Mismatch("both branches must be of one kind")
    return node(Op.IF, test, then, otherwise)


def _plain(usage: str, op: Op, *readers: Callable[[Value], Term]) -> Builtin:
    return Builtin(usage, readers, partial(node, op))


def _any(value: Value) -> Term:
    return value.term


_ALL = (
    _plain("floor(a)", Op.FLOOR, number),
    _plain("ceil(a)", Op.CEIL, number),
    _plain("abs(a)", Op.ABS, number),
    _plain("min(a, b)", Op.MIN, number, number),
    _plain("max(a, b)", Op.MAX, number, number),
    _plain("factorial(n)", Op.FACTORIAL, number),
    _plain("binomial(n, k)", Op.BINOMIAL, number, number),
    Builtin("gf(s)", (sequence,), lambda s: s, Role.COMPOSABLE),
    Builtin(
        "hankel_det(s, n)", (sequence, number), lambda s, n: node(Op.DET, node(Op.HANKEL, s), n + 1)
    ),
    Builtin("sqrt(f)", (number_or_series,), square_root),
    _plain("exp(f)", Op.EXP, series),
    _plain("log(f)", Op.LOG, series),
    _plain("derivative(f)", Op.DERIVATIVE, series),
    _plain("reversion(f)", Op.REVERSION, series),
    _plain("coeff(f, n)", Op.COEFF, sequence, number),
    _plain("jfraction(p, q)", Op.JFRACTION, sequence, sequence),
    _plain("sfraction(p)", Op.SFRACTION, sequence),
    _plain("riordan(g, f)", Op.RIORDAN, series, series),
    _plain("exp_riordan(g, f)", Op.EXP_RIORDAN, series, series),
    _plain("hankel(s)", Op.HANKEL, sequence),
    _plain("diagonal(s)", Op.DIAGONAL, sequence),
    _plain("transpose(M)", Op.TRANSPOSE, matrix_or_table),
    _plain("production(M)", Op.PRODUCTION, matrix),
    _plain("det(M, n)", Op.DET, matrix_or_table, number),
    _plain("ldl_lower(M)", Op.LDL_LOWER, matrix),
    _plain("ldl_diagonal(M)", Op.LDL_DIAGONAL, matrix),
    Builtin("amend(M, row, column, value)", (matrix_or_table, number, number, number), _amend),
    # Names with @ are for certificates, which must be able to spell every term exactly.
    Builtin("@if(condition, a, b)", (condition, _any, _any), _choice),
    _plain("@not(condition)", Op.NOT, condition),
    Builtin("@series(a)", (series,), lambda f: f),
)

BUILTINS = {builtin.usage.partition("(")[0]: builtin for builtin in _ALL}
