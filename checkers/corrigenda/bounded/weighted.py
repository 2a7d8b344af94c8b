"""Sums of weight*term along a run, taken apart so that few symbolic values are ever built.

Factors that do not vary go outside. Concrete factors join the weights, and the weights are passed
down to the arbitrary values, where they are the coefficients of a linear form.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import accumulate
from operator import add, mul, sub
from typing import TYPE_CHECKING

from corrigenda.algebra.forms import combination, weighted_sum
from corrigenda.algebra.scalars import divide, floor
from corrigenda.algebra.symbols import Scalar, Symbol
from corrigenda.algebra.vectors import all_rational
from corrigenda.bounded.columns import are_ints
from corrigenda.bounded.facts import facts_of
from corrigenda.bounded.sweeps import factors_of
from corrigenda.bounded.values import Environment
from corrigenda.language.terms import ONE
from corrigenda.language.tree import Op, Term

if TYPE_CHECKING:
    from corrigenda.bounded.compiler import Compiler

Weights = Sequence[Scalar] | None
"""None stands for all ones."""
WeightedSum = Callable[[Environment, Sequence[int], Weights], Scalar]


def compile_weighted(compiler: Compiler, term: Term, name: str) -> WeightedSum:
    if name not in term.free:
        code = compiler.remembering(term)
        return lambda values, run, weights: code(values) * (sum(weights) if weights else len(run))
    if term.op in (Op.MUL, Op.DIV) and (factored := _factored(compiler, term, name)):
        return factored
    if facts_of(term).dependence and not compiler.example:
        if term.op in (Op.ADD, Op.SUB):
            combine = add if term.op is Op.ADD else sub
            first, second = (compile_weighted(compiler, part, name) for part in term.args)
            return lambda *arguments: combine(first(*arguments), second(*arguments))
        if term.op is Op.ARBITRARY and len(term.args) == 1:
            return _scattered(compiler, term, name)
        if term.op is Op.SUM and name not in term.args[1].free | (
            term.args[0].free - {*term.value}
        ):
            return _by_parts(compiler, term, name)
    return _plain(compiler, term, name)


def _plain(compiler: Compiler, term: Term, name: str) -> WeightedSum:
    sweep = compiler.sweep(term, name)
    return lambda values, run, weights: (
        weighted_sum(weights, sweep(values, run)) if weights else sum(sweep(values, run))
    )


def _quotient(factors: list[Term], divisors: list[Term]) -> Term:
    return reduce(Term.__truediv__, divisors, reduce(mul, factors) if factors else ONE)


def _factored(compiler: Compiler, term: Term, name: str) -> WeightedSum | None:
    factors, divisors = factors_of(term)
    fixed = [each for each in factors if name not in each.free and each != ONE]
    fixed_divisors = [each for each in divisors if name not in each.free]
    factors = [each for each in factors if name in each.free]
    divisors = [each for each in divisors if name in each.free]
    if fixed or fixed_divisors:
        above, below = (compiler.remembering(_quotient(p, [])) for p in (fixed, fixed_divisors))
        rest = compile_weighted(compiler, _quotient(factors, divisors), name)
        return lambda values, run, weights: divide(
            rest(values, run, weights) * above(values), below(values)
        )
    symbolic = [each for each in factors if facts_of(each).dependence]
    if len(symbolic) != 1 or any(facts_of(each).dependence for each in divisors):
        return None
    factors.remove(symbolic[0])
    sweep = compiler.sweep(_quotient(factors, divisors), name)
    inner = compile_weighted(compiler, symbolic[0], name)

    def total(values: Environment, run: Sequence[int], weights: Weights) -> Scalar:
        own = sweep(values, run)
        return inner(values, run, list(map(mul, weights, own)) if weights else own)

    return total


def _scattered(compiler: Compiler, term: Term, name: str) -> WeightedSum:
    family, sweep = term.value, compiler.sweep(term.args[0], name)
    origin, plain = Symbol(family.name, (0,), family.even), _plain(compiler, term, name)

    def total(values: Environment, run: Sequence[int], weights: Weights) -> Scalar:
        indices, each = sweep(values, run), weights or [1] * len(run)
        if not (isinstance(indices, range) and all_rational(each)):
            return plain(values, run, weights)
        rising, ordered = (indices, each) if indices.step > 0 else (indices[::-1], each[::-1])
        split = bisect_left(rising, 0)
        form = combination(origin, rising[split:], ordered[split:])
        if family.even and split:
            mirrored = range(-rising[split - 1], 1 - rising[0], rising.step)
            form += combination(origin, mirrored, ordered[split - 1 :: -1])
        return form

    return total


def _by_parts(compiler: Compiler, term: Term, name: str) -> WeightedSum:
    """In a sum of partial sums, each inner term has the weights of all that reach it."""
    body, low, high = term.args
    inner = compile_weighted(compiler, body, term.value[0])
    start_of, ends_of = compiler.code(low), compiler.sweep(high, name)
    plain = _plain(compiler, term, name)

    def total(values: Environment, run: Sequence[int], weights: Weights) -> Scalar:
        start = -floor(-start_of(values))
        limits = ends_of(values, run)
        ends = limits if are_ints(limits) else list(map(floor, limits))
        reach = range(start, max(ends) + 1)
        if not start < reach.stop <= start + 4 * len(run) + 64:
            return plain(values, run, weights)
        ending: list[Scalar] = [0] * len(reach)
        for end, weight in zip(ends, weights or [1] * len(run), strict=True):
            if end >= start and weight:
                ending[end - start] += weight
        return inner(values, reach, list(accumulate(reversed(ending)))[::-1])

    return total
