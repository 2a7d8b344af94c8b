"""Products L*M in quadratic time, when L has a banded production matrix P that M nearly respects.

Row n + 1 of L is row n times P. If P*M = M*W + E, then row n + 1 of L*M is row n times W, plus
row n of L times E. That is exact for any W, and quick if E is sparse. P is read from the first
rows of L and verified on all of them, and E is computed in full.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from corrigenda.algebra.symbols import Rational, Scalar
from corrigenda.algebra.vectors import padded, values_of, vector_of

_BAND = 12
_RESIDUALS_PER_ROW = 8

Residual = list[tuple[int, int, fmpq]]


class _Production(NamedTuple):
    """The matrix with first column `z`, and then `a` one row lower in each further column."""

    z: fmpq_poly
    a: fmpq_poly

    def after(self, row: fmpq_poly) -> fmpq_poly:
        """row*P"""
        backwards = fmpq_poly(self.a.coeffs()[::-1])
        result = (row * backwards).left_shift(2).right_shift(len(self.a))
        result[0] = sum(row[i] * self.z[i] for i in range(len(self.z)))
        return result

    def transposed_after(self, row: fmpq_poly, width: int) -> fmpq_poly:
        """row*transpose(P)"""
        result = row.right_shift(1)
        if not self.a.is_one():
            result = result.mul_low(self.a, width)
        for j in range(min(len(self.z), width)):
            result[j] += self.z[j] * row[0]
        return result

    def before(self, rows: list[fmpq_poly], i: int) -> fmpq_poly:
        """Row i of P*rows."""
        total = rows[0] * self.z[i]
        for step, weight in enumerate(self.a.coeffs()[: i + 1]):
            if weight:
                total += rows[i + 1 - step] if weight == 1 else rows[i + 1 - step] * weight
        return total


_SHIFT = _Production(fmpq_poly([]), fmpq_poly([1]))


def structured_product(
    left: Sequence[Sequence[Rational]], right: Sequence[Sequence[Rational]]
) -> list[list[Scalar]] | None:
    """The product, or None if the factors have no such structure."""
    production = _production_of(left) if _BAND < len(left) == len(right) else None
    if production is None:
        return None
    rows, width = [vector_of(row) for row in right], len(right[0])
    for operator in (production, _SHIFT):
        residual = _residual(production, rows, operator, width)
        if residual is not None:
            row = rows[0] * left[0][0]
            product = [padded(values_of(row), width)]
            for weights in left[:-1]:
                row = operator.transposed_after(row, width)
                corrections: dict[int, fmpq] = {}
                for i, j, value in residual:
                    if weights[i]:
                        corrections[j] = value * weights[i] + corrections.get(j, 0)
                for j, value in corrections.items():
                    row[j] += value
                product.append(padded(values_of(row), width))
            return product
    return None


def _production_of(left: Sequence[Sequence[Rational]]) -> _Production | None:
    if not all(left[i][i] and not any(left[i][i + 1 :]) for i in range(_BAND)):
        return None
    columns = []
    for j in (0, 1):
        column: list[fmpq] = []
        for i in range(_BAND):
            known = sum((value * left[i][k] for k, value in enumerate(column)), fmpq(0))
            column.append((left[i + 1][j] - known) / left[i][i])
        columns.append(fmpq_poly(column))
    production = _Production(*columns)
    pairs = pairwise(map(vector_of, left))
    return production if all(production.after(row) == below for row, below in pairs) else None


def _residual(
    production: _Production, rows: list[fmpq_poly], operator: _Production, width: int
) -> Residual | None:
    """The entries of P*M - M*transpose(operator) that are not zero, if they are few."""
    found: Residual = []
    for i in range(len(rows) - 1):
        difference = production.before(rows, i) - operator.transposed_after(rows[i], width)
        # Cutting M off always leaves something in the last column.
        columns = [*range(len(difference.truncate(width - 1))), width - 1]
        found += [(i, j, value) for j in columns if (value := difference[j])]
        if len(found) > _RESIDUALS_PER_ROW * len(rows):
            return None
    return found
