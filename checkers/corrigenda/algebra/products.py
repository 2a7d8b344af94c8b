"""Products, inverses and powers of infinite matrices."""

from collections.abc import Sequence
from functools import cached_property
from operator import add, mul

from corrigenda.algebra import blocks
from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.forms import weighted_sum
from corrigenda.algebra.growth import Growing, Lookahead, joined
from corrigenda.algebra.limits import MAX_COEFFICIENTS, METER, limit_bits, limit_count
from corrigenda.algebra.matrices import Diagonal, Matrix
from corrigenda.algebra.relations import WORTH_GUESSING
from corrigenda.algebra.riordans import Riordan
from corrigenda.algebra.scalars import bits
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar

_NARROW = 8
_SINGLE_ROWS = 6


class Product(Matrix):
    """A few rows are computed one by one. Many come from one product of finite blocks."""

    def __init__(self, left: Matrix, right: Matrix) -> None:
        if left.upper is None and right.lower is None:
            raise Undefined(
                "this product has an infinite inner sum: the left factor has no band above its "
                "diagonal, and the right factor none below"
            )
        self.lower = joined(add, left.lower, right.lower)
        self.upper = joined(add, left.upper, right.upper)
        self._left, self._right = left, right
        self._by_rows = _is_narrow(left) or _is_narrow(right)
        self._rows: dict[int, list[Scalar]] = {}
        self._diagonals: dict[int, list[Scalar]] = {}
        self._lookahead = Lookahead()
        self._computed_singly = 0
        self._square = 0

    def as_riordan(self) -> Riordan | None:
        return self._by_group_law

    @cached_property
    def _by_group_law(self) -> Riordan | None:
        left, right = self._left.as_riordan(), self._right.as_riordan()
        return left.times(right) if left and right else None

    def factor_by_factor(self, column: Series) -> Series:
        return applied(self._left, applied(self._right, column))

    def _if_long(self, size: int) -> Riordan | None:
        """Small blocks are multiplied out, so that a check of the group law does not rest on it."""
        return self._by_group_law if size > WORTH_GUESSING and not self._by_rows else None

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        if array := self._if_long(i + 1):
            return array.stored_row(i, width)
        if self.upper is not None:
            width = min(width, max(i + self.upper + 1, 0))
        known = len(self._rows.get(i, ()))
        if known < width and not self._by_rows and self._computed_singly >= _SINGLE_ROWS:
            self._cover(max(i + 1, width, self._square + self._square // 2))
        if len(self._rows.get(i, ())) < width:
            self._computed_singly += 1
            whole = 2 * known if self.upper is None else min(i + self.upper + 1, 2 * max(i, width))
            self._keep(i, self._lookahead.compute(lambda n: self._single_row(i, n), width, whole))
        return self._rows.get(i, ())

    def _block(self, height: int, width: int) -> Block:
        if array := self._if_long(height):
            return self.block(WORTH_GUESSING, width) + array.block(height, width)[WORTH_GUESSING:]
        if not self._by_rows and max(height, width) > self._square:
            self._multiply_blocks(height, width)
        return super()._block(height, width)

    def _cover(self, size: int) -> None:
        try:
            self._multiply_blocks(size, size)
        except Undefined:
            # The row that is wanted may not depend on what is undefined.
            self._by_rows = True

    def _multiply_blocks(self, height: int, width: int) -> None:
        inner = self._inner_count(height - 1, width)
        if inner > 0:
            rows = blocks.multiply(self._left.block(height, inner), self._right.block(inner, width))
            for i, row in enumerate(rows):
                self._keep(i, row)
            self._square = max(self._square, min(height, width))

    def _keep(self, i: int, row: list[Scalar]) -> None:
        if len(row) > len(self._rows.get(i, ())):
            limit_bits(max(bits(row[0]), bits(row[min(i, len(row) - 1)])))
            METER.keep(len(row), i)
            self._rows[i] = row

    def _inner_count(self, i: int, width: int) -> int:
        """How many terms the inner sums have, in rows up to i and `width` columns."""
        counts = joined(add, i + 1, self._left.upper), joined(add, width, self._right.lower)
        return max(0, min(count for count in counts if count is not None))

    def _single_row(self, i: int, width: int) -> list[Scalar]:
        limit_count(width, MAX_COEFFICIENTS, "entries of a row")
        weights = self._left.row(i, self._inner_count(i, width))
        total: list[Scalar] = [0] * width
        right = self._right
        if right.lower is not None and right.upper is not None and _is_narrow(right):
            for offset in range(-right.upper, right.lower + 1):
                start = max(0, -offset)
                shifted = weights[start + offset : max(0, width + offset)]
                stop = start + len(shifted)
                terms = map(mul, shifted, self._diagonal(offset, len(shifted)))
                is_first = offset == -right.upper
                total[start:stop] = terms if is_first else map(add, total[start:stop], terms)
            return total
        for k, weight in reversed(list(enumerate(weights))):
            if weight:
                pairs = zip(total, right.row(k, width), strict=True)
                total = [before + weight * entry if entry else before for before, entry in pairs]
        return total

    def _diagonal(self, offset: int, length: int) -> list[Scalar]:
        """Of the right factor, `offset` rows below its main diagonal."""
        known = self._diagonals.setdefault(offset, [])
        row, column = max(offset, 0), max(-offset, 0)
        start = len(known)
        known[start:length] = [self._right[row + n, column + n] for n in range(start, length)]
        return known


def _is_narrow(matrix: Matrix) -> bool:
    width = joined(add, matrix.lower, matrix.upper)
    return width is not None and width < _NARROW


class _Inverse(Matrix):
    """Of a lower triangular matrix.

    Small blocks are inverted as they stand, so that a check of the formula for the inverse of a
    Riordan array does not rest on that formula.
    """

    def __init__(self, matrix: Matrix) -> None:
        self.original = matrix
        self.lower, self.upper = (0 if matrix.lower == 0 else None), 0
        self._rows = Growing(lambda size: blocks.inverse(matrix.block(size)), lambda rows: rows[-1])
        # Two rows show whether a Riordan array of either kind has an inverse.
        self._rows.covering(2)

    def as_riordan(self) -> Riordan | None:
        return self._by_formula

    @cached_property
    def _by_formula(self) -> Riordan | None:
        array = self.original.as_riordan()
        return array.inverse() if array else None

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        if i >= max(WORTH_GUESSING, self._rows.size) and self._by_formula:
            return self._by_formula.stored_row(i, width)
        return self._rows.covering(i + 1)[i]

    def _block(self, height: int, width: int) -> Block:
        if height > max(WORTH_GUESSING, self._rows.size) and (array := self._by_formula):
            return self.block(WORTH_GUESSING, width) + array.block(height, width)[WORTH_GUESSING:]
        return super()._block(height, width)


def _inverse(matrix: Matrix) -> Matrix:
    # Any other matrix may yet turn out to be singular.
    if isinstance(matrix, _Inverse) and isinstance(matrix.original, Riordan):
        return matrix.original
    if matrix.is_lower_triangular:
        return _Inverse(matrix)
    if matrix.transpose().is_lower_triangular:
        return _inverse(matrix.transpose()).transpose()
    raise Undefined("only a triangular matrix has an inverse, and this is not evidently one")


def power(matrix: Matrix, exponent: int) -> Matrix:
    if exponent == 0:
        return Diagonal(lambda _: 1)
    limit_count(exponent.bit_length(), 64, "squarings of a matrix")
    if abs(exponent) == 1:
        return matrix if exponent == 1 else _inverse(matrix)
    if exponent < 0:
        return (matrix**-1) ** -exponent
    if exponent % 2:
        return Product(matrix ** (exponent - 1), matrix)
    half = matrix ** (exponent // 2)
    return Product(half, half)


def applied(matrix: Matrix, column: Series) -> Series:
    """The matrix times the column of a series' coefficients."""
    column.without_pole("the series that a matrix acts on")
    if matrix.upper is None and column.degree is None:
        raise Undefined(
            "this product has an infinite inner sum: the matrix has no band above its diagonal, "
            "and the series is not plainly a polynomial"
        )

    def expand(count: int) -> poly.Polynomial:
        if count > 2 * WORTH_GUESSING and not isinstance(column.window(0, count), list):
            if array := matrix.as_riordan():
                return array.acting_on(column).window(0, count)
            if isinstance(matrix, Product) and matrix.upper is not None:
                return matrix.factor_by_factor(column).window(0, count)
        widths = joined(add, count, matrix.upper), joined(add, column.degree, 1)
        terms = column.coefficients(min(width for width in widths if width is not None))
        return poly.of([weighted_sum(row, terms) for row in matrix.block(count, len(terms))])

    return Series(expand, 0, joined(add, column.degree, matrix.lower))
