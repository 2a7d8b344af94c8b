"""Numbers evaluated along a run of values of one variable, a whole list for each operation.

That pays Python's overhead once for each run, and evaluates once what does not vary. A sweep that
raises `Undefined` does not say where: its caller goes over the run again, value by value.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import compress, filterfalse
from operator import add, mul, sub
from typing import TYPE_CHECKING

from corrigenda.algebra import Matrix, Series, scalars
from corrigenda.algebra.growth import joined
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import ends
from corrigenda.bounded import columns
from corrigenda.bounded.columns import Numbers
from corrigenda.bounded.facts import facts_of
from corrigenda.bounded.operations import Operation, coefficient, matrix_entry, operation_of
from corrigenda.bounded.values import Code, Environment, Sweep
from corrigenda.language.terms import integer_value, is_total, substitute, subterms
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.bounded.compiler import Compiler

Selection = Callable[[Environment, Sequence[int]], Sequence[int]]


def compile_sweep(compiler: Compiler, term: Term, name: str) -> Sweep:
    if name not in term.free:
        code = compiler.remembering(term)
        return lambda values, run: columns.repeated(code(values), len(run))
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
            return _combined(compiler, columns.floor_quotients, term.args[0].args, name)
        case Op.BINOMIAL:
            return _binomials(compiler, term, name)
        case Op.POW if integer_value(term.args[0]) == -1:
            return _combined(compiler, columns.signs, term.args[1:], name)
        case Op.POW if fixed[0]:
            return _along(compiler, columns.powers, term, name)
        case Op.MUL | Op.DIV:
            return _product(compiler, term, name)
        case Op.ABS:
            return _combined(compiler, columns.magnitudes, term.args, name)
        case Op.COEFF if fixed[0] and term.args[0].op is not Op.TERMS:
            return _along(compiler, _coefficients, term, name)
        case Op.ENTRY if fixed[0] and fixed[1] and term.args[0].kind is Kind.MATRIX:
            return _along(compiler, _row_entries, term, name)
        case Op.CALL if len(term.args) == 1:
            return _mapped(compiler, compiler.function(term.value).__getitem__, term, name)
        case Op.CALL if _is_plain_formula(term):
            arguments = dict(zip(term.value.variables, term.args, strict=True))
            return compiler.sweep(substitute(term.value.body, arguments), name)
        case Op.ARBITRARY:
            return _mapped(compiler, compiler.arbitrary(term.value), term, name)
    operation = operation_of(term)
    if operation and all(
        is_fixed or argument.kind is Kind.NUMBER
        for argument, is_fixed in zip(term.args, fixed, strict=True)
    ):
        return _mapped(compiler, operation, term, name)
    return _one_by_one(compiler, term, name)


def _is_plain_formula(call: Term) -> bool:
    """Whether a call is quicker written out than remembered, and then means the same."""
    body = call.value.body
    return (
        not (call.value.recursive or facts_of(body).is_costly)
        and all(map(is_total, call.args))
        and not any(part.op is Op.CALL and len(part.args) > 1 for part in subterms(body))
    )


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


def _binomials(compiler: Compiler, term: Term, name: str) -> Sweep:
    upper, lower = term.args
    feet = compiler.sweep(lower, name)
    if lower.op is Op.DIV:
        feet = _combined(compiler, columns.whole_quotients, lower.args, name)
    if name in upper.free:
        tops = compiler.sweep(upper, name)
        return lambda values, run: columns.binomials(tops(values, run), feet(values, run))
    top = compiler.remembering(upper)
    return lambda values, run: columns.binomial_row(top(values), feet(values, run))


def _product(compiler: Compiler, term: Term, name: str) -> Sweep:
    """Dividing last keeps clear of fractions wherever the result is whole."""
    factors, divisors = factors_of(term)
    if not divisors:
        return _combined(compiler, columns.products, term.args, name)
    # Small factors are best multiplied first.
    above, below = (reduce(mul, sorted(part, key=_may_be_large)) for part in (factors, divisors))
    return _combined(compiler, columns.quotients, (above, below), name)


def _may_be_large(term: Term) -> bool:
    return term.op not in (Op.INTEGER, Op.VARIABLE, Op.ADD, Op.SUB)


def factors_of(term: Term) -> tuple[list[Term], list[Term]]:
    """The factors and the divisors of a product."""
    if term.op not in (Op.MUL, Op.DIV):
        return [term], []
    factors, divisors = factors_of(term.args[0])
    if term.op is Op.DIV:
        return factors, [*divisors, term.args[1]]
    more, more_divisors = factors_of(term.args[1])
    return factors + more, divisors + more_divisors


def _row_entries(matrix: Matrix, row: Scalar, places: Numbers) -> Numbers:
    i = scalars.as_natural(row)
    if i is None or not columns.are_ints(places) or min(ends(places)) < 0:
        return [matrix_entry(matrix, row, column) for column in places]
    return matrix.entries(i, places)


def _coefficients(series: Series, indices: Numbers) -> Numbers:
    # The first request then computes all that the others need.
    coefficient(series, indices[-1])
    return [coefficient(series, index) for index in indices]
