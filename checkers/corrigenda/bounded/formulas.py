"""Matrices that are given by a formula for their entries."""

from collections.abc import Callable, Sequence

from corrigenda.algebra import Matrix
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.limits import METER
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.calls import Function

RowSweep = Callable[[int, Sequence[int]], Sequence[Scalar]]


class FormulaMatrix(Matrix):
    """Only the entries that are asked for are evaluated.

    `sweep` gives several of one row at once. A recursive formula has none, since its entries
    must be remembered one by one.
    """

    def __init__(
        self, entry: Function, sweep: RowSweep | None, lower: int | None, upper: int | None
    ) -> None:
        self.lower, self.upper = lower, upper
        self._entry = entry
        self._sweep = sweep
        self._rows: dict[int, list[Scalar]] = {}

    def __getitem__(self, place: tuple[int, int]) -> Scalar:
        entry: Scalar = self._entry[place]
        return entry

    def entries(self, i: int, columns: Sequence[int]) -> list[Scalar]:
        if self._sweep:
            try:
                return list(self._sweep(i, columns))
            except Undefined:
                pass  # One by one, the failure is traced to its term.
        return [self._entry[i, j] for j in columns]

    def stored_row(self, i: int, width: int) -> Sequence[Scalar]:
        row = self._rows.get(i, [])
        if len(row) < width:
            METER.keep(width - len(row), i)
            row = self._rows[i] = row + self.entries(i, range(len(row), width))
        return row

    def _block(self, height: int, width: int) -> list[list[Scalar]]:
        return [self.row(i, width) for i in range(height)]
