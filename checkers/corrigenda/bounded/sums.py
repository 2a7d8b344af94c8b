"""Sums and products over a range of integers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from operator import add, mul
from typing import TYPE_CHECKING, Any

from corrigenda.algebra import scalars, series
from corrigenda.algebra.errors import LimitReached, Undefined
from corrigenda.algebra.limits import (
    MAX_COEFFICIENTS,
    METER,
    limit_bits,
    limit_count,
    limit_total_bits,
)
from corrigenda.algebra.scalars import ceil, floor, within_limits
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.failures import blame
from corrigenda.bounded.values import ENCLOSING, Code, Environment
from corrigenda.bounded.weighted import compile_weighted
from corrigenda.language.tree import Kind, Op, Term

if TYPE_CHECKING:
    from corrigenda.bounded.compiler import Compiler

MAX_TERMS = 10_000_000
MAX_NESTED_TERMS = 2_000_000_000
_PIECE = 1024
_LONGEST_PARTIALS = 50_000
_REMEMBERED_PARTIALS = 200_000

Loop = Callable[[Environment, range], Any]


def pieces(run: range) -> Iterator[range]:
    return (run[start : start + _PIECE] for start in range(0, len(run), _PIECE))


def compile_loop(compiler: Compiler, term: Term) -> Code:
    low, high = compiler.operand(term, 1), compiler.operand(term, 2)
    loop = _of_series(compiler, term) if term.kind is Kind.SERIES else _of_numbers(compiler, term)
    fixed = (term.args[0].free - set(term.value)) | term.args[1].free
    if term.kind is Kind.NUMBER and term.args[2].free - fixed:
        loop = _with_partials(compiler, term, sorted(fixed), loop)

    def value(values: Environment) -> Any:
        try:
            run = range(ceil(low(values)), floor(high(values)) + 1)
            limit_count(run.stop - run.start, MAX_TERMS, "terms")
            return loop(values, run)
        except Undefined as error:
            raise blame(error, term, values) from None

    return value


def _of_series(compiler: Compiler, term: Term) -> Loop:
    body, (name,) = compiler.operand(term, 0), term.value
    combine, empty = (add, series.ZERO) if term.op is Op.SUM else (mul, series.ONE)

    def loop(values: Environment, run: range) -> Any:
        limit_count(len(run), MAX_COEFFICIENTS, "series")
        return scalars.balanced(combine, [body({**values, name: k}) for k in run], empty)

    return loop


def _of_numbers(compiler: Compiler, term: Term) -> Loop:
    is_sum, (name,) = term.op is Op.SUM, term.value
    weighted = compile_weighted(compiler, term.args[0], name) if is_sum else None
    terms = _terms(compiler, term)

    def of_piece(values: Environment, piece: range) -> Scalar:
        if weighted is None:
            return scalars.product(terms(values, piece))
        try:
            return weighted(values, piece, None)
        except LimitReached:
            raise
        except Undefined:
            return sum(terms(values, piece))

    def loop(values: Environment, run: range) -> Scalar:
        if not run:
            return 0 if is_sum else 1
        enclosing = values.get(ENCLOSING, 1) * len(run)
        limit_count(enclosing, MAX_NESTED_TERMS, "terms of nested sums")
        values = {**values, ENCLOSING: enclosing}
        if len(run) <= _PIECE:
            return of_piece(values, run)
        parts, size = [], 0
        for piece in pieces(run):
            parts.append(of_piece(values, piece))
            # The terms to come are guessed to be as large as the latest.
            each = scalars.bits(parts[-1]) // (1 if is_sum else len(piece))
            limit_total_bits(size + each * (run.stop - piece.start), "terms")
            size += each * len(piece)
            if not is_sum:
                limit_bits(size)
        return scalars.balanced(add, parts, 0) if is_sum else scalars.product(parts)

    return loop


def _terms(compiler: Compiler, term: Term) -> Callable[[Environment, range], Sequence[Scalar]]:
    (name,), body = term.value, term.args[0]

    def terms(values: Environment, run: range) -> Sequence[Scalar]:
        try:
            return compiler.sweep(body, name)(values, run)
        except LimitReached:
            raise
        except Undefined:
            code = compiler.code(body)
            return [code({**values, name: k}) for k in run]

    return terms


def _with_partials(compiler: Compiler, term: Term, fixed: list[str], loop: Loop) -> Loop:
    """Where only the upper limit moves, each value carries on from those before it."""
    terms = _terms(compiler, term)
    is_sum = term.op is Op.SUM
    step: Callable[[Any, Any], Scalar] = add if is_sum else lambda a, b: within_limits(a * b)
    known: dict[tuple[Scalar, ...], list[Scalar]] = {}
    stored = 0

    def partial(values: Environment, run: range) -> Any:
        nonlocal stored
        if stored > _REMEMBERED_PARTIALS:
            known.clear()
            stored = 0
        partials = known.setdefault(tuple(values[name] for name in fixed), [0 if is_sum else 1])
        start = len(partials) - 1
        if len(run) > start:
            if len(run) > min(start + _PIECE, _LONGEST_PARTIALS):
                return loop(values, run)
            more = list(accumulate(terms(values, run[start:]), step, initial=partials[start]))
            partials[start : start + len(more)] = more
            stored += len(more)
            METER.keep(len(more), start)
        return partials[len(run)]

    return partial
