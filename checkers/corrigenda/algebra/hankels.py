"""Hankel matrices."""

from collections.abc import Sequence

from corrigenda.algebra import blocks, moments
from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.growth import HORIZON, Lookahead, next_size
from corrigenda.algebra.limits import MAX_ROWS, METER, limit_count
from corrigenda.algebra.matrices import Matrix
from corrigenda.algebra.relations import WORTH_GUESSING
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar


class _Hankel(Matrix):
    def __init__(self, sequence: Series) -> None:
        self._sequence = sequence.without_pole("the argument of hankel")
        self.lower = self.upper = sequence.degree
        self._minors = moments.Minors(poly.ZERO, 0)
        self._lookahead = Lookahead()

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._sequence[sum(place)] if min(place) >= 0 else 0

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return [self._sequence[n] for n in reversed(range(i, i + width))][::-1]

    def _block(self, height: int, width: int) -> Block:
        terms = self._sequence.coefficients(height + width - 1)
        return [terms[i : i + width] for i in range(height)]

    def det(self, size: int) -> Scalar:
        if size > self._minors.size:
            limit_count(size, MAX_ROWS, "rows of a matrix")
            known = self._minors.size
            is_symbolic = isinstance(self._moments(known), list)
            wanted = next_size(known, is_symbolic)
            if known > WORTH_GUESSING // 2 and not is_symbolic:
                wanted = max(wanted, min(HORIZON.size, MAX_ROWS))
            self._minors = self._lookahead.compute(self._minors_to, size, wanted)
        return self._minors[max(size, 0)]

    def _minors_to(self, size: int) -> moments.Minors:
        METER.keep(4 * size, size)
        return moments.Minors(self._moments(size), size)

    def factors(self, size: int) -> tuple[Block, list[Scalar]]:
        columns: Block = []
        pivots: list[Scalar] = []
        for k, step in enumerate(moments.steps(self._moments(size), size)):
            if step.zeros:
                break
            columns.append([0] * k + poly.first(step.column, size - k))
            pivots.append(step.pivot)
        if len(pivots) < size:
            raise blocks.zero_minor(len(pivots) + 1)
        return blocks.transposed(columns), pivots

    def _moments(self, size: int) -> poly.Polynomial:
        return self._sequence.window(0, 2 * size - 1)


def hankel(sequence: Series) -> Matrix:
    """The matrix whose entry [i, j] is the coefficient of x^(i + j).

    >>> from corrigenda.algebra import X
    >>> aerated = hankel((1 - (1 - 4 * X**2).sqrt()) / (2 * X))
    >>> [aerated.det(size) for size in range(1, 7)]
    [0, -1, 0, 1, 0, -1]
    """
    return _Hankel(sequence)
