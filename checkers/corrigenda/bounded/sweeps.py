"""Numbers evaluated along a run of values of one variable, a whole list for each operation.

That pays Python's overhead once for each run, and evaluates once what does not vary. A sweep that
raises `Undefined` does not say where: its caller goes over the run again, value by value.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import compress, filterfalse
from math import comb
from operator import add, floordiv, mul, sub
from typing import TYPE_CHECKING, Any, TypeGuard

from corrigenda.algebra import Matrix, scalars
from corrigenda.algebra.growth import joined
from corrigenda.algebra.pascal import ALWAYS_KEPT, pascal_row
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import gather
from corrigenda.bounded.operations import Operation, coefficient, matrix_entry, operation_of
from corrigenda.bounded.values import Code, Environment, Sweep
from corrigenda.language.terms import integer_value
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.bounded.compiler import Compiler

Numbers = Sequence[Scalar]
Selection = Callable[[Environment, Sequence[int]], Sequence[int]]

_LONGEST_BINOMIAL_ROW = 4096


def compile_sweep(compiler: Compiler, term: Term, name: str) -> Sweep:
    if name not in term.free:
        code = compiler.remembering(term)
        return lambda values, run: [code(values)] * len(run)
    if term.op is Op.VARIABLE:
        return lambda _, run: run
    general = _by_operation(compiler, term, name)
    slope = _slope(term, name)
    return _progression(compiler.code(term), name, slope, general) if slope else general


def _by_operation(compiler: Compiler, term: Term, name: str) -> Sweep:
    fixed = [name not in argument.free for argument in term.args]
    match term.op:
        case Op.IF:
            return _branches(compiler, term, name)
        case Op.FLOOR if term.args[0].op is Op.DIV:
            return _combined(compiler, _floor_quotients, term.args[0].args, name)
        case Op.BINOMIAL:
            return _binomials(compiler, term, name)
        case Op.POW if integer_value(term.args[0]) == -1:
            return _combined(compiler, _signs, term.args[1:], name)
        case Op.ABS:
            return _combined(compiler, _magnitudes, term.args, name)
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


def _slope(term: Term, name: str) -> int | None:
    """The coefficient of the variable, if the term is linear in it with a literal one."""
    if name not in term.free or term.op is Op.VARIABLE:
        return int(name in term.free)
    if term.op is Op.MUL:
        for literal, other in (term.args, term.args[::-1]):
            if (factor := integer_value(literal)) is not None:
                return joined(mul, factor, _slope(other, name))
    if term.op is Op.NEG:
        return joined(sub, 0, _slope(term.args[0], name))
    if term.op in (Op.ADD, Op.SUB):
        return joined(add if term.op is Op.ADD else sub, *(_slope(t, name) for t in term.args))
    return None


def _progression(code: Code, name: str, slope: int, general: Sweep) -> Sweep:
    def sweep(values: Environment, run: Sequence[int]) -> Sequence[Scalar]:
        if type(run) is range and type(first := code({**values, name: run[0]})) is int:
            step = slope * run.step
            return range(first, first + step * len(run), step)
        return general(values, run)

    return sweep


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

    def sweep(values: Environment, run: Sequence[int]) -> Numbers:
        chosen = select(values, run)
        if len(chosen) in (0, len(run)):
            return (then if chosen else otherwise)(values, run)
        results = dict(zip(chosen, then(values, chosen), strict=True))
        rest = list(filterfalse(results.__contains__, run))
        results.update(zip(rest, otherwise(values, rest), strict=True))
        return list(map(results.__getitem__, run))

    return sweep


def are_ints(values: Sequence[Scalar]) -> TypeGuard[Sequence[int]]:
    return type(values) is range or set(map(type, values)) == {int}


def _floor_quotients(numerators: Numbers, denominators: Numbers) -> Numbers:
    if are_ints(numerators) and are_ints(denominators) and 0 not in denominators:
        return list(map(floordiv, numerators, denominators))
    return list(map(scalars.floor, map(scalars.divide, numerators, denominators)))


def _whole_quotients(numerators: Numbers, denominators: Numbers) -> Numbers:
    """-1 may stand for a fraction, as it does equally well in the foot of a binomial."""
    if are_ints(numerators) and are_ints(denominators) and 0 not in denominators:
        return [-1 if a % b else a // b for a, b in zip(numerators, denominators, strict=True)]
    return list(map(scalars.divide, numerators, denominators))


def _signs(exponents: Numbers) -> Numbers:
    if are_ints(exponents):
        return [-1 if exponent & 1 else 1 for exponent in exponents]
    return [scalars.power(-1, exponent) for exponent in exponents]


def _magnitudes(numbers: Numbers) -> Numbers:
    definite: Iterable[Any] = numbers if are_ints(numbers) else map(scalars.concrete, numbers)
    return list(map(abs, definite))


def _binomials(compiler: Compiler, term: Term, name: str) -> Sweep:
    upper, lower = term.args
    uppers, is_one_row = compiler.sweep(upper, name), name not in upper.free
    lowers = compiler.sweep(lower, name)
    if lower.op is Op.DIV:
        lowers = _combined(compiler, _whole_quotients, lower.args, name)

    def sweep(values: Environment, run: Sequence[int]) -> Numbers:
        tops, feet = uppers(values, run), lowers(values, run)
        n = tops[0]
        if is_one_row and type(n) is int and are_ints(feet):
            if 0 <= n < min(max(ALWAYS_KEPT, 8 * len(run)), _LONGEST_BINOMIAL_ROW):
                return gather(pascal_row(n), feet)
        elif (
            are_ints(tops) and are_ints(feet) and min(*tops, *feet) >= 0 and max(tops) < ALWAYS_KEPT
        ):
            return list(map(comb, tops, feet))
        return list(map(scalars.binomial, tops, feet))

    return sweep


def _row_entries(matrix: Matrix, row: Scalar, columns: Numbers) -> Numbers:
    i = scalars.as_natural(row)
    if i is None or not are_ints(columns) or min(columns) < 0:
        return [matrix_entry(matrix, row, column) for column in columns]
    return matrix.entries(i, columns)


def _furthest_first(operation: Operation) -> Operation:
    """The first request then computes all that the others need."""

    def apply(subject: Any, indices: Numbers) -> Numbers:
        operation(subject, indices[-1])
        return [operation(subject, index) for index in indices]

    return apply
