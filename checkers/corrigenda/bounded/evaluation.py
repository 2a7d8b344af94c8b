"""The exact values of single terms, for the kernel and the search. All raise `Undefined`."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from operator import add, mul
from typing import Any

from corrigenda.algebra.blocks import Block
from corrigenda.algebra.errors import LimitReached
from corrigenda.algebra.scalars import balanced
from corrigenda.algebra.symbols import Expansion, Rational, Scalar, Symbol, Symbolic
from corrigenda.bounded.compiler import shared_compiler
from corrigenda.language.terms import ZERO
from corrigenda.language.tree import Arbitrary, Kind, Op, Term, as_term

Values = Mapping[str, Scalar]


@contextmanager
def _evaluated(term: Term, values: Values | None) -> Iterator[Any]:
    try:
        yield shared_compiler().code(term)(dict(values or {}))
    except RecursionError:
        raise LimitReached("the expression is nested too deeply to be evaluated") from None


def value_of(term: Term, values: Values | None = None) -> Any:
    """A number as a `Scalar`, a condition as a `bool`, or a lazy `Series` or `Matrix`."""
    with _evaluated(term, values) as value:
        return value


def coefficients_of(term: Term, count: int, values: Values | None = None) -> list[Scalar]:
    """The coefficients of x^0 to x^(count - 1), in a series with no pole."""
    with _evaluated(term, values) as series:
        found: list[Scalar] = series.without_pole("the series").coefficients(count)
        return found


def block_of(term: Term, size: int, values: Values | None = None) -> Block:
    with _evaluated(term, values) as matrix:
        found: Block = matrix.block(size, size)
        return found


def term_of(value: Scalar) -> Term:
    """A term with this value."""
    if not isinstance(value, Symbolic):
        return _rational(value)
    numerator, denominator = value.expansions()
    above = _polynomial(numerator)
    return above if denominator is None else above / _polynomial(denominator)


def _rational(value: Rational) -> Term:
    numerator = as_term(int(value.numerator))
    return numerator if value.denominator == 1 else numerator / int(value.denominator)


def _polynomial(expansion: Expansion) -> Term:
    summands = []
    for weight, monomial in expansion:
        factors = [_symbol(each) ** n if n > 1 else _symbol(each) for each, n in monomial]
        scale = [] if weight == 1 and factors else [_rational(weight)]
        summands.append(reduce(mul, scale + factors))
    return balanced(add, summands, ZERO)


def _symbol(symbol: Symbol) -> Term:
    if not symbol.indices:
        return Term(Op.PARAMETER, Kind.NUMBER, (), symbol.name)
    family = Arbitrary(symbol.name, len(symbol.indices), symbol.is_even)
    return Term(Op.ARBITRARY, Kind.NUMBER, tuple(map(as_term, symbol.indices)), family)
