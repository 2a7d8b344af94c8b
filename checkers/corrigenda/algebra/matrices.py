"""Infinite matrices with known bands, and the exact arithmetic that the bands allow."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from operator import add
from typing import TYPE_CHECKING, overload

from corrigenda.algebra import blocks, scalars
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.growth import Growing, joined
from corrigenda.algebra.limits import MAX_COEFFICIENTS, MAX_ROWS, limit_count
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import ends, gather, padded

if TYPE_CHECKING:
    from corrigenda.algebra.riordans import Riordan


class Matrix(ABC):
    """An infinite matrix, with rows and columns counted from 0. It is never truncated.

    `+`, `-`, `*` by a number, `**` an integer, and `@` a matrix or a series are exact. A product
    whose inner sums have no known end raises `Undefined`.

    >>> from corrigenda.algebra import X, riordan
    >>> pascal = riordan(1 / (1 - X), X / (1 - X))
    >>> (pascal @ pascal.transpose()).block(3)
    [[1, 1, 1], [1, 2, 3], [1, 3, 6]]
    >>> (pascal**-1)[5, 2]
    -10
    """

    lower: int | None = None
    """How many diagonals below the main one may be other than zero. None is no limit."""
    upper: int | None = None
    """The same above the main diagonal."""

    @abstractmethod
    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        """Row i, for `width` entries or more. It may be shorter where only zeros follow."""

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        i, j = place
        if i < 0 or j < 0 or self.is_off_band(i, j):
            return 0
        row = self.stored_row(i, j + 1)
        return row[j] if j < len(row) else 0

    @property
    def is_lower_triangular(self) -> bool:
        return self.upper is not None and self.upper <= 0

    def is_off_band(self, i: int, j: int) -> bool:
        return (self.upper is not None and j - i > self.upper) or (
            self.lower is not None and i - j > self.lower
        )

    def entries(self, i: int, columns: Sequence[int]) -> list[Scalar]:
        """Some entries of row i. There is at least one, and no index is negative."""
        width = max(ends(columns)) + 1
        if width > 16 * len(columns):
            return [self[i, j] for j in columns]
        return gather(self.row(i, width), columns)

    def row(self, i: int, width: int) -> list[Scalar]:
        limit_count(width, MAX_COEFFICIENTS, "entries of a row")
        return padded(self.stored_row(i, width), width)

    def block(self, height: int, width: int | None = None) -> Block:
        """The leading rows and columns; a square unless `width` is given."""
        width = height if width is None else width
        limit_count(max(height, width), MAX_ROWS, "rows or columns of a matrix")
        return self._block(height, width) if min(height, width) > 0 else [[] for _ in range(height)]

    def _block(self, height: int, width: int) -> Block:
        # The last row goes first, so that whatever it needs is computed once.
        return [self.row(i, width) for i in reversed(range(height))][::-1]

    def as_riordan(self) -> Riordan | None:
        """The same matrix as one Riordan array, if it is evidently one."""
        return None

    def __add__(self, other: Matrix) -> Matrix:
        return _Entrywise(add, self, other)

    def __sub__(self, other: Matrix) -> Matrix:
        return self + -other

    def __neg__(self) -> Matrix:
        return self * -1

    def __mul__(self, number: Scalar | Fraction) -> Matrix:
        factor = scalars.exact(number)
        return _Entrywise(lambda entry: factor * entry, self)

    __rmul__ = __mul__

    @overload
    def __matmul__(self, other: Matrix) -> Matrix: ...

    @overload
    def __matmul__(self, other: Series) -> Series: ...

    def __matmul__(self, other: Matrix | Series) -> Matrix | Series:
        from corrigenda.algebra import products

        if isinstance(other, Series):
            return products.applied(self, other)
        return products.Product(self, other)

    def __pow__(self, exponent: int) -> Matrix:
        from corrigenda.algebra import products

        if exponent not in self._powers:
            self._powers[exponent] = products.power(self, exponent)
        return self._powers[exponent]

    @cached_property
    def _powers(self) -> dict[int, Matrix]:
        return {}

    def production(self) -> Matrix:
        """The inverse of this matrix, times the matrix without its first row."""
        return self**-1 @ _WithoutFirstRow(self)

    def ldl(self) -> tuple[Matrix, Matrix]:
        """The unit lower triangular L and the diagonal D of L @ D @ L.transpose().

        An entry is `Undefined` if the leading block that it comes from is not symmetric, or has
        a zero leading minor.
        """
        factors = Growing(self.factors, lambda found: found[1])
        factors.covering(2)  # Or the zeros off the band would be given for any matrix at all.
        lower = Triangle(lambda i: factors.covering(i + 1)[0][i])
        return lower, Diagonal(lambda i: factors.covering(i + 1)[1][i])

    def transpose(self) -> Matrix:
        return _Transposed(self)

    def det(self, size: int) -> Scalar:
        """The determinant of the leading block of this size."""
        block = self.block(size)
        if self.is_lower_triangular or self.transpose().is_lower_triangular:
            return scalars.product([row[i] for i, row in enumerate(block)])
        return blocks.determinant(block)

    def factors(self, size: int) -> tuple[Block, list[Scalar]]:
        """`blocks.ldl` of the leading block."""
        return blocks.ldl(self.block(size))


class _Entrywise(Matrix):
    """A function, which is zero at zero, of the entries of some matrices."""

    def __init__(self, function: Callable[..., Scalar], *operands: Matrix) -> None:
        self._function = function
        self._operands = operands
        self.lower = joined(max, operands[0].lower, operands[-1].lower)
        self.upper = joined(max, operands[0].upper, operands[-1].upper)

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._function(*(operand[place] for operand in self._operands))

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return list(map(self._function, *(operand.row(i, width) for operand in self._operands)))

    def _block(self, height: int, width: int) -> Block:
        parts = [operand.block(height, width) for operand in self._operands]
        return [list(map(self._function, *rows)) for rows in zip(*parts, strict=True)]


class _Transposed(Matrix):
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.lower, self.upper = matrix.upper, matrix.lower

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._matrix[place[1], place[0]]

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return [self._matrix[j, i] for j in reversed(range(width))][::-1]

    def _block(self, height: int, width: int) -> Block:
        return blocks.transposed(self._matrix.block(width, height))

    def transpose(self) -> Matrix:
        return self._matrix


class _WithoutFirstRow(Matrix):
    def __init__(self, matrix: Matrix) -> None:
        self._matrix = matrix
        self.lower, self.upper = joined(add, matrix.lower, -1), joined(add, matrix.upper, 1)

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return self._matrix.stored_row(i + 1, width)


class Triangle(Matrix):
    """A lower triangular matrix, given by its rows."""

    def __init__(self, row: Callable[[int], Sequence[Scalar]], lower: int | None = None) -> None:
        self._row = row
        self.lower, self.upper = lower, 0

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return self._row(i)


class Diagonal(Matrix):
    lower = upper = 0

    def __init__(self, entry: Callable[[int], Scalar]) -> None:
        self._entry = entry

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._entry(place[0]) if 0 <= place[0] == place[1] else 0

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return [*[0] * i, self._entry(i)] if i < width else []


def diagonal(sequence: Series) -> Matrix:
    """The matrix with the coefficients of a series on its diagonal.

    >>> from corrigenda.algebra import X
    >>> diagonal(1 / (1 - 2 * X)).block(3)
    [[1, 0, 0], [0, 2, 0], [0, 0, 4]]
    """
    return Diagonal(sequence.without_pole("the argument of diagonal").__getitem__)
