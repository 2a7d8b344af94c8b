"""Finite matrices, as lists of rows of equal length."""

from collections.abc import Sequence
from itertools import chain
from operator import add
from typing import Any, TypeAlias, TypeVar

from flint import fmpq_mat, fmpz_mat

from corrigenda.algebra.displacement import structured_product
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.forms import LinearForm, are_forms, combined_rows
from corrigenda.algebra.scalars import divide, dot, within_limits
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import all_rational

Block: TypeAlias = list[list[Scalar]]
T = TypeVar("T")

_WORTH_STRUCTURE = 100


def transposed(block: Sequence[Sequence[T]]) -> list[list[T]]:
    return [list(column) for column in zip(*block, strict=True)]


def identity(size: int) -> Block:
    return [[int(i == j) for j in range(size)] for i in range(size)]


def multiply(left: list[list[Any]], right: list[list[Any]]) -> Block:
    """Neither may be empty."""
    if not (_is_rational(left) and _is_rational(right)):
        if _is_rational(left) and are_forms(chain.from_iterable(right)):
            return _times_forms(left, right)
        if _is_rational(right) and are_forms(chain.from_iterable(left)):
            return transposed(_times_forms(transposed(right), transposed(left)))
        columns = transposed(right)
        return [_sparse_row_times(row, columns) for row in left]
    if len(right) > _WORTH_STRUCTURE:
        if product := structured_product(left, right):
            return product
        if product := structured_product(transposed(right), transposed(left)):
            return transposed(product)
    return _listed(_flint(left) * _flint(right))


def inverse(block: Block) -> Block:
    if _is_rational(block):
        try:
            return _listed(_flint(block).inv())
        except ZeroDivisionError:
            raise Undefined("the matrix is singular, so it has no inverse") from None
    size = len(block)
    rows = [row + unit for row, unit in zip(block, identity(size), strict=True)]
    if not _eliminate(rows, above_too=True):
        raise Undefined("the matrix is singular, so it has no inverse")
    return [row[size:] for row in rows]


def determinant(block: Block) -> Scalar:
    if block and _is_rational(block):
        value: Scalar = _flint(block).det()
        return value
    return _eliminate(list(block), above_too=False)


def ldl(block: Block) -> tuple[Block, list[Scalar]]:
    """The rows of L, as far as its diagonal, and the diagonal of D in L*D*transpose(L)."""
    lower: Block = []
    pivots: list[Scalar] = []
    for i, row in enumerate(block):
        scaled: list[Scalar] = []
        for j in range(i):
            if row[j] != block[j][i]:
                raise Undefined(f"LDL needs a symmetric matrix, but [{i},{j}] and [{j},{i}] differ")
            scaled.append(row[j] - dot(scaled, lower[j]))
        lower.append([*map(divide, scaled, pivots), 1])
        pivots.append(row[i] - dot(scaled, lower[i]))
        if not pivots[i]:
            raise zero_minor(i + 1)
    return lower, pivots


def zero_minor(size: int) -> Undefined:
    return Undefined(f"there is no LDL decomposition: the leading minor of size {size} is 0")


def _eliminate(rows: Block, above_too: bool) -> Scalar:
    """Reduce the leading square to a unit diagonal, in place, and give its determinant."""
    result: Scalar = 1
    for k in range(len(rows)):
        source = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if source is None:
            return 0
        rows[k], rows[source] = rows[source], rows[k]
        result = within_limits(result * (rows[k][k] if source == k else -rows[k][k]))
        scale = divide(1, rows[k][k])
        pivot = rows[k] = [entry and entry * scale for entry in rows[k]]
        for i in range(0 if above_too else k + 1, len(rows)):
            if i != k and (factor := -rows[i][k]):
                rows[i] = [a + factor * b if b else a for a, b in zip(rows[i], pivot, strict=True)]
    return result


def _times_forms(weights: list[list[Any]], forms: Block) -> Block:
    constants = [[v.constant if isinstance(v, LinearForm) else v for v in row] for row in forms]
    parts = zip(combined_rows(weights, forms), multiply(weights, constants), strict=True)
    return [list(map(add, *rows)) for rows in parts]


def _sparse_row_times(row: list[Scalar], columns: Block) -> list[Scalar]:
    present = [(k, entry) for k, entry in enumerate(row) if entry]
    return [sum(entry * column[k] for k, entry in present if column[k]) for column in columns]


def _is_rational(block: Block) -> bool:
    return all_rational(chain.from_iterable(block))


def _flint(block: list[list[Any]]) -> Any:
    """FLINT's integer matrices are quicker, both to fill and to multiply."""
    try:
        return fmpz_mat(block)
    except TypeError:
        return fmpq_mat(block)


def _listed(matrix: fmpz_mat | fmpq_mat) -> Block:
    if isinstance(matrix, fmpq_mat):
        numerators, denominator = matrix.numer_denom()
        matrix = numerators if denominator == 1 else matrix
    rows: list[list[Any]] = matrix.tolist()
    return rows
