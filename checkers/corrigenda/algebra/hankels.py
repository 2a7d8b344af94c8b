"""Hankel matrices."""

from collections.abc import Sequence

from corrigenda.algebra import blocks, moments
from corrigenda.algebra import polynomials as poly
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.growth import Growing
from corrigenda.algebra.matrices import Matrix
from corrigenda.algebra.series import Series
from corrigenda.algebra.symbols import Scalar


class _Hankel(Matrix):
    def __init__(self, sequence: Series) -> None:
        self._sequence = sequence.without_pole("the argument of hankel")
        self.lower = self.upper = sequence.degree
        self._minors = Growing(lambda size: moments.minors(self._moments(size), size), list)

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        return self._sequence[sum(place)] if min(place) >= 0 else 0

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        return [self._sequence[n] for n in reversed(range(i, i + width))][::-1]

    def _block(self, height: int, width: int) -> Block:
        terms = self._sequence.coefficients(height + width - 1)
        return [terms[i : i + width] for i in range(height)]

    def det(self, size: int) -> Scalar:
        return self._minors.covering(size)[size] if size > 0 else 1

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
