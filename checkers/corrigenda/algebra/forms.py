"""Linear forms in the values of arbitrary sequences and matrices, as FLINT vectors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

from flint import fmpq, fmpq_poly

from corrigenda.algebra.functions import RationalFunction, ring_with
from corrigenda.algebra.limits import METER
from corrigenda.algebra.scalars import dot
from corrigenda.algebra.symbols import (
    RATIONAL_TYPES,
    Expansion,
    Rational,
    Scalar,
    Symbol,
    Symbolic,
)
from corrigenda.algebra.vectors import all_rational, vector_of

_RUN = 256
_ONE = fmpq_poly([1])

Runs: TypeAlias = dict[Symbol, fmpq_poly]
_Rows: TypeAlias = Sequence[Sequence[Scalar]]


class LinearForm(Symbolic):
    """A constant plus rational multiples of symbols. Anything more is a `RationalFunction`.

    Coefficients are held in runs of consecutive indices, keyed by their first symbols, so
    that near values share one vector and a far one costs no more. No run is zero.
    """

    __slots__ = ("_function", "constant", "runs")

    def __init__(self, runs: Runs, constant: Rational = 0) -> None:
        self.runs = runs
        self.constant = constant
        self._function: RationalFunction | None = None

    def expansions(self) -> tuple[Expansion, None]:
        terms: Expansion = [(weight, ((symbol, 1),)) for symbol, weight in self._terms()]
        return terms + ([(fmpq(self.constant), ())] if self.constant else []), None

    def __add__(self, other: Scalar) -> Scalar:
        if isinstance(other, LinearForm):
            runs = self.runs.copy()
            for key, run in other.runs.items():
                if key not in runs:
                    runs[key] = run
                elif total := runs[key] + run:
                    runs[key] = total
                else:
                    del runs[key]
            constant = self.constant + other.constant
            return LinearForm(runs, constant) if runs else constant
        if isinstance(other, Symbolic):
            return self._as_function() + other
        if type(other) not in RATIONAL_TYPES:
            return NotImplemented
        return LinearForm(self.runs, self.constant + other) if other else self

    def __mul__(self, other: Scalar) -> Scalar:
        if isinstance(other, Symbolic):
            return self._as_function() * _as_function(other)
        if type(other) not in RATIONAL_TYPES:
            return NotImplemented
        if not other:
            return 0
        if other == 1:
            return self
        runs = {key: run * other for key, run in self.runs.items()}
        return LinearForm(runs, self.constant and self.constant * other)

    def __pow__(self, exponent: int) -> Scalar:
        return self if exponent == 1 else self._as_function() ** exponent

    def __eq__(self, other: object) -> bool:
        if isinstance(other, LinearForm):
            return self.runs == other.runs and self.constant == other.constant
        return isinstance(other, RationalFunction) and self._as_function() == other

    def __hash__(self) -> int:
        return hash(repr(self))

    def _terms(self) -> Iterator[tuple[Symbol, fmpq]]:
        for first in sorted(self.runs):
            for step, weight in enumerate(self.runs[first].coeffs()):
                if weight:
                    yield first.shifted(step), weight

    def _as_function(self) -> RationalFunction:
        if self._function is None:
            terms = list(self._terms())
            METER.spend((len(terms) - 1) * (50 + len(terms)))
            ring = ring_with([symbol for symbol, _ in terms])
            numerator = ring.one * self.constant
            for symbol, weight in terms:
                numerator += ring.generator(symbol) * weight
            self._function = RationalFunction(ring, numerator, ring.one)
        return self._function


def _as_function(value: Symbolic) -> Symbolic:
    return value._as_function() if isinstance(value, LinearForm) else value


@lru_cache(maxsize=4096)
def form_of(symbol: Symbol) -> LinearForm:
    return LinearForm({symbol.run_start(_RUN): _ONE.left_shift(symbol.indices[-1] % _RUN)})


def combination(origin: Symbol, indices: range, weights: Sequence[Rational]) -> Scalar:
    """The sum of weight*s(index), where `origin` is s(0). The indices are natural and increase."""
    runs: Runs = {}
    done = 0
    while done < len(indices):
        number, offset = divmod(indices[done], _RUN)
        count = min(len(indices) - done, len(range(offset, _RUN, indices.step)))
        spread: list[Rational] = [0] * (offset + (count - 1) * indices.step + 1)
        spread[offset :: indices.step] = weights[done : done + count]
        if run := vector_of(spread):
            runs[origin.shifted(number * _RUN)] = run
        done += count
    return LinearForm(runs) if runs else 0


def weighted_sum(weights: Sequence[Scalar], values: Sequence[Scalar]) -> Scalar:
    """As `dot`, but linear forms are added run by run, with no form built on the way."""
    if not all_rational(weights) or all_rational(values):
        return dot(weights, values)
    runs: Runs = {}
    rest: Scalar = 0
    for weight, value in zip(weights, values, strict=False):
        if not weight:
            continue
        if isinstance(value, LinearForm):
            for key, run in value.runs.items():
                runs[key] = runs[key] + run * weight if key in runs else run * weight
            value = value.constant
        if value:
            rest += weight * value
    runs = {key: run for key, run in runs.items() if run}
    return LinearForm(runs) + rest if runs else rest


def are_forms(values: Iterable[Scalar]) -> bool:
    return all(type(value) is LinearForm or type(value) in RATIONAL_TYPES for value in values)


def combined_rows(weights: Sequence[Sequence[Rational]], rows: _Rows) -> list[list[Scalar]]:
    """The product of a rational matrix and one of linear forms, less the forms' constants.

    A row's runs with one key are laid end to end, so that one operation scales the whole row.
    """
    placed: dict[Symbol, list[tuple[int, int, fmpq_poly]]] = defaultdict(list)
    for k, row in enumerate(rows):
        for j, value in enumerate(row):
            for key, run in value.runs.items() if isinstance(value, LinearForm) else ():
                placed[key].append((k, j, run))
    product: list[list[Runs]] = [[{} for _ in rows[0]] for _ in weights]
    for key, cells in placed.items():
        width = max(len(run) for _, _, run in cells)
        columns = {j: place * width for place, j in enumerate(sorted({j for _, j, _ in cells}))}
        packed: dict[int, fmpq_poly] = defaultdict(fmpq_poly)
        for k, j, run in cells:
            packed[k] += run.left_shift(columns[j])
        for factors, results in zip(weights, product, strict=True):
            total = sum((row * factors[k] for k, row in packed.items() if factors[k]), fmpq_poly())
            for j, run in zip(columns, _cut(total, width, len(columns)), strict=True):
                if run:
                    results[j][key] = run
    return [[LinearForm(runs) if runs else 0 for runs in row] for row in product]


def _cut(vector: fmpq_poly, width: int, count: int) -> list[fmpq_poly]:
    if count == 1 or not vector:
        return [vector] * count
    middle = count // 2 * width
    low, high = vector.truncate(middle), vector.right_shift(middle)
    return _cut(low, width, count // 2) + _cut(high, width, count - count // 2)
