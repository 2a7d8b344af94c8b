"""Numbers evaluated along a run of values of one variable, a whole list for each operation.

That pays Python's overhead once for each run, and evaluates once what does not vary. A sweep that
raises `Undefined` does not say where: its caller goes over the run again, value by value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import compress, filterfalse
from operator import floordiv
from typing import TYPE_CHECKING, Any

from corrigenda.algebra import scalars
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.operations import Operation, coefficient, matrix_entry, operation_of
from corrigenda.bounded.values import Environment, Sweep
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.bounded.compiler import Compiler

Selection = Callable[[Environment, Sequence[int]], Sequence[int]]

_LONGEST_BINOMIAL_ROW = 4096


def compile_sweep(compiler: Compiler, term: Term, name: str) -> Sweep:
    if name not in term.free:
        code = compiler.remembering(term)
        return lambda values, run: [code(values)] * len(run)
    fixed = [name not in argument.free for argument in term.args]
    match term.op:
        case Op.VARIABLE:
            return lambda _, run: list(run)
        case Op.IF:
            return _branches(compiler, term, name)
        case Op.FLOOR if term.args[0].op is Op.DIV:
            return _combined(compiler, _floor_quotients, term.args[0].args, name)
        case Op.BINOMIAL if fixed[0]:
            return _along(compiler, _binomials, term, name)
        case Op.COEFF if fixed[0] and term.args[0].op is not Op.TERMS:
            return _along(compiler, _furthest_first(coefficient), term, name)
        case Op.DET if fixed[0] and (determinant := operation_of(term)):
            return _along(compiler, _furthest_first(determinant), term, name)
        case Op.ENTRY if fixed[0] and fixed[1] and term.args[0].kind is Kind.MATRIX:
            return _along(compiler, _row_entries, term, name)
        case Op.CALL if len(term.args) == 1:
            return _mapped(compiler, compiler.function(term.value).__getitem__, term, name)
        case Op.ARBITRARY:
            return _mapped(compiler, compiler.arbitrary(term.value), term, name)
    operation = operation_of(term)
    if operation and all(
        is_fixed or argument.kind is Kind.NUMBER
        for argument, is_fixed in zip(term.args, fixed, strict=True)
    ):
        return _mapped(compiler, operation, term, name)
    return _one_by_one(compiler, term, name)


def compile_selection(compiler: Compiler, condition: Term, name: str) -> Selection:
    """Picks out of a run, which may be empty, the values that meet a condition."""
    if condition.op is not Op.AND:
        truths = compiler.sweep(condition, name)
        return lambda values, run: run and list(compress(run, truths(values, run)))
    parts = [compile_selection(compiler, part, name) for part in condition.args]

    def select(values: Environment, run: Sequence[int]) -> Sequence[int]:
        for part in parts:
            run = part(values, run)
        return run

    return select


def _one_by_one(compiler: Compiler, term: Term, name: str) -> Sweep:
    code = compiler.remembering(term) if len(term.free) == 1 else compiler.code(term)
    return lambda values, run: [code({**values, name: value}) for value in run]


def _mapped(compiler: Compiler, operation: Operation, term: Term, name: str) -> Sweep:
    return _combined(compiler, lambda *lists: list(map(operation, *lists)), term.args, name)


def _combined(compiler: Compiler, combine: Operation, operands: Sequence[Term], name: str) -> Sweep:
    parts = [compiler.sweep(operand, name) for operand in operands]
    return lambda values, run: combine(*[part(values, run) for part in parts])


def _along(compiler: Compiler, combine: Operation, term: Term, name: str) -> Sweep:
    """For a node in which only the last argument varies."""
    fixed = [compiler.remembering(argument) for argument in term.args[:-1]]
    last = compiler.sweep(term.args[-1], name)
    return lambda values, run: combine(*[code(values) for code in fixed], last(values, run))


def _branches(compiler: Compiler, term: Term, name: str) -> Sweep:
    select = compile_selection(compiler, term.args[0], name)
    then, otherwise = (compiler.sweep(branch, name) for branch in term.args[1:])

    def sweep(values: Environment, run: Sequence[int]) -> list[Scalar]:
        chosen = select(values, run)
        if len(chosen) in (0, len(run)):
            return (then if chosen else otherwise)(values, run)
        results = dict(zip(chosen, then(values, chosen), strict=True))
        rest = list(filterfalse(results.__contains__, run))
        results.update(zip(rest, otherwise(values, rest), strict=True))
        return list(map(results.__getitem__, run))

    return sweep


def are_ints(values: Sequence[Any]) -> bool:
    return set(map(type, values)) == {int}


def _floor_quotients(numerators: list[Any], denominators: list[Any]) -> list[Scalar]:
    if are_ints(numerators) and are_ints(denominators) and 0 not in denominators:
        return list(map(floordiv, numerators, denominators))
    return list(map(scalars.floor, map(scalars.divide, numerators, denominators)))


def _binomials(upper: Scalar, lowers: list[Scalar]) -> list[Scalar]:
    binomial = scalars.binomial
    if type(upper) is not int or not 0 <= upper <= min(8 * len(lowers), _LONGEST_BINOMIAL_ROW):
        return [binomial(upper, lower) for lower in lowers]
    row = scalars.binomial_row(upper)
    return [row[k] if type(k) is int and 0 <= k <= upper else binomial(upper, k) for k in lowers]


def _row_entries(matrix: Any, row: Scalar, columns: list[Any]) -> list[Scalar]:
    i = scalars.as_natural(row)
    if i is None or not are_ints(columns) or min(columns) < 0:
        return [matrix_entry(matrix, row, column) for column in columns]
    entries: list[Scalar] = matrix.entries(i, columns)
    return entries


def _furthest_first(operation: Operation) -> Operation:
    """The first request then computes all that the others need."""

    def apply(subject: Any, indices: list[Scalar]) -> list[Scalar]:
        operation(subject, indices[-1])
        return [operation(subject, index) for index in indices]

    return apply
