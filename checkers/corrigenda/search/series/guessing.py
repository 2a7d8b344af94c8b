"""Generating functions guessed from first terms. The kernel checks each one afterwards."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from flint import fmpq, fmpq_mat

from corrigenda import bounded
from corrigenda.kernel.goal import Goal, Rejected
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.algebraic import listed, square_free, unit_power
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import columns_of
from corrigenda.language.terms import (
    ONE,
    X,
    contains,
    entries,
    fresh_name,
    node,
    substitute,
    subterms,
    summation,
    terms,
    variable,
)
from corrigenda.language.tree import Op, Term
from corrigenda.search.series.expansions import fraction_of, periodic_fraction

TERMS = 36
TERMS_WITH_PARAMETERS = 15
SPARE_TERMS = 5
"""How many terms a guess must fit, beyond those that determine it."""
MAX_EXTRA_COLUMNS = 3


def new_algebra() -> Algebra:
    return Algebra(Goal((), (), ONE, ONE))


def first_terms(algebra: Algebra, series: Term, count: int) -> Element:
    """The terms of a closed series below x^count, computed exactly."""
    field = algebra.field
    if contains(series, Op.ARBITRARY):
        raise Rejected("no series is guessed from arbitrary values")
    try:
        values = bounded.coefficients_of(series, count, {})
    except bounded.Undefined as error:
        raise Rejected(str(error)) from None
    parts = (algebra.value(bounded.term_of(value)) * field.x**k for k, value in enumerate(values))
    return sum(parts, field.zero)


def _count(term: Term) -> int:
    return TERMS_WITH_PARAMETERS if contains(term, Op.PARAMETER) else TERMS


@lru_cache(maxsize=1024)
def guess_series(formula: Term, name: str) -> Term | None:
    """An algebraic series whose coefficients are the formula's values."""
    algebra, count = new_algebra(), _count(formula)
    try:
        return _closed_form(algebra, first_terms(algebra, terms(formula, name), count), count)
    except Rejected:
        return None


@lru_cache(maxsize=1024)
def guess_matrix(formula: Term, row: str, column: str) -> Term | None:
    """A Riordan array, perhaps with other columns in front, whose entries are the formula's."""
    algebra, count = new_algebra(), _count(formula) + MAX_EXTRA_COLUMNS + 1
    field, columns = algebra.field, []
    try:
        for k in range(MAX_EXTRA_COLUMNS + 4):
            columns.append(
                first_terms(algebra, terms(substitute(formula, {column: k}), row), count)
            )
            if k < 3 or (found := _common_ratio(columns[-4:], count)) is None:
                continue
            known = [_closed_form(algebra, each, count) for each in columns[:-3]]
            ratio = _closed_form(algebra, *found)
            return array_of(known, ratio, triangular=not field.taylor(found[0], 1))
    except Rejected:
        pass
    return None


def _common_ratio(columns: Sequence[Element], count: int) -> tuple[Element, int] | None:
    """The first terms of a series that takes each column to the next, and their number."""
    field = columns[0].field
    if not columns[0]:
        return None if any(columns) else (field.zero, count)
    shift = field.leading(columns[0])[0]
    if field.truncate(columns[1], shift) or count - shift < 2 * SPARE_TERMS:
        return None
    above, below = (each / field.x**shift for each in (columns[1], columns[0]))
    ratio = field.taylor(above / below, count - shift)
    pairs = pairwise(columns[1:])
    return (
        None
        if any(field.truncate(a * ratio - b, count) for a, b in pairs)
        else (ratio, count - shift)
    )


def array_of(columns: Sequence[Term], ratio: Term, triangular: bool = True) -> Term:
    """The matrix with these columns, after which each is the one before times the ratio."""
    array = node(Op.RIORDAN, columns[-1], ratio)
    if len(columns) == 1 and triangular:
        return array
    taken = {str(part.value) for part in subterms(*columns, ratio) if part.op is Op.PARAMETER}
    n, k = (variable(fresh_name(name, taken)) for name in "nk")
    later = k - (len(columns) - 1) if len(columns) > 1 else k
    entry = (
        node(Op.ENTRY, array, n, later)
        if triangular
        else node(Op.COEFF, columns[-1] * ratio**later, n)
    )
    for place, series in reversed(list(enumerate(columns[:-1]))):
        entry = node(Op.IF, node(Op.EQ, k, place), node(Op.COEFF, series, n), entry)
    return entries(entry, n.value, k.value)


def _closed_form(algebra: Algebra, known: Element, count: int) -> Term:
    rational = rational_guess(known, count)
    if rational is not None:
        return series_of(rational)
    if all(term.rational is not None for term in listed(known)):
        for degree in range(1, (count - SPARE_TERMS) // 3):
            if term := _quadratic_guess(algebra, known, count, degree):
                return term
        if term := _reverted_guess(known, count):
            return term
    else:
        shift, first = algebra.field.leading(known)
        step = algebra.field.x**shift
        if fraction := periodic_fraction(fraction_of(known / step, (count - shift - 1) // 2)):
            return series_of(first * step) * node(Op.JFRACTION, *fraction)
    raise Rejected("the terms fit no simple algebraic series")


def rational_guess(known: Element, count: int) -> Element | None:
    """By the algorithm of Berlekamp and Massey."""
    field = known.field
    below, spare, length, miss = field.one, field.x, 0, field.one
    for n in range(count):
        error = field.coefficient(field.truncate(below * known, n + 1), n)
        better = below - spare * (error / miss)
        if error and 2 * length <= n:
            spare, length, miss = below, n + 1 - length, error
            if 2 * length + SPARE_TERMS > count:
                return None
        below, spare = better, spare * field.x
    return field.truncate(below * known, count) / below


def _quadratic_guess(algebra: Algebra, known: Element, count: int, degree: int) -> Term | None:
    field = algebra.field
    powers = [_padded(field.truncate(known**power, count), count) for power in range(3)]
    shifted = [[0] * k + terms[: count - k] for terms in powers for k in range(degree + 1)]
    reduced, rank = fmpq_mat(shifted).transpose().rref()
    if rank == len(shifted):
        return None
    free = next(k for k in range(len(shifted)) if k == rank or not reduced[k, k])
    weights = [-reduced[k, free] for k in range(free)] + [1] + [0] * len(shifted)
    c, b, a = (
        sum((field.x**k * weights[power * (degree + 1) + k] for k in range(degree + 1)), field.zero)
        for power in range(3)
    )
    # The root is (-b + r*sqrt(d))/(2*a), for a polynomial r and a square-free d that begins with 1.
    discriminant = b * b - a * c * 4
    radicand, square = square_free(discriminant)
    if not a or not (beside := field.truncate(a * known * 2 + b, count)):
        return None
    outside = square * (field.leading(beside)[1] / field.leading(square)[1])
    if not field.coefficient(radicand, 0):
        return None
    return series_of((outside * unit_power(radicand, fmpq(1, 2)) - b) / (a * 2))


def _reverted_guess(known: Element, count: int) -> Term | None:
    """A series of higher degree, from the reversion of a rational one: Fuss-Catalan numbers."""
    field, first = known.field, known.field.coefficient(known, 0)
    for start, shift in ((first, 0), (field.zero, 1)):
        series = (known - start) * field.x**shift
        if field.coefficient(series, 1):
            back = first_terms(new_algebra(), node(Op.REVERSION, series_of(series)), count)
            if rational := rational_guess(back, count):
                term = node(Op.REVERSION, series_of(rational))
                return term / X if shift else term + series_of(start) if start else term
    return None


def _padded(polynomial: Element, count: int) -> list[Any]:
    return ([term.rational for term in listed(polynomial)] + [0] * count)[:count]


def row_sum(array: Term, row: Term, column: Term, weight: Term) -> Term:
    algebra = new_algebra()
    form = columns_of(algebra.value(array))
    parts = enumerate(form.parts if form else [])
    reach = max([0, *(j - algebra.field.leading(part)[0] for j, part in parts if part)])
    body = node(Op.ENTRY, array, row, column) * weight
    return summation(body, column.value, 0, row + reach if reach else row)


def guess_values(formula: Term, names: Sequence[str]) -> Term | None:
    """A coefficient or an entry that has the formula's values."""
    if len(names) == 1:
        series = guess_series(formula, names[0])
        return series and node(Op.COEFF, series, variable(names[0]))
    for order in (names, names[::-1]):
        if array := guess_matrix(formula, *order):
            return node(Op.ENTRY, array, *map(variable, order))
    return None
