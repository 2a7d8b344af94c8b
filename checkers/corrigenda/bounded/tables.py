"""Finite matrices, whose cells may stand in the paper."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from operator import add

from corrigenda.algebra import blocks
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.scalars import as_natural, quoted, within_limits
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import padded
from corrigenda.language.errors import Position


@dataclass(frozen=True)
class Table:
    """Rows may be short. Arithmetic fills them with zeros."""

    rows: Block
    sources: Mapping[tuple[int, int], Position] = field(default_factory=dict)

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    @property
    def shape(self) -> str:
        return f"{self.height} by {self.width}"

    def filled(self) -> Block:
        width = self.width
        return [padded(row, width) for row in self.rows]

    def entry(self, row: Scalar, column: Scalar) -> Scalar:
        i, j = as_natural(row), as_natural(column)
        if i is None or j is None or i >= self.height or j >= self.width:
            raise Undefined(f"a {self.shape} matrix has no entry [{quoted(row)},{quoted(column)}]")
        return self.rows[i][j] if j < len(self.rows[i]) else 0

    def block(self, height: int, width: int) -> Block:
        if height > self.height or width > self.width:
            raise Undefined(f"a {self.shape} matrix has no block of {height} by {width}")
        return [padded(row, width) for row in self.rows[:height]]

    def det(self, size: int) -> Scalar:
        return blocks.determinant(self.block(size, size))

    def transpose(self) -> Table:
        sources = {(j, i): source for (i, j), source in self.sources.items()}
        return Table(blocks.transposed(self.filled()), sources)

    def __add__(self, other: Table) -> Table:
        if self.shape != other.shape:
            raise Undefined(f"a {self.shape} and a {other.shape} matrix cannot be added")
        pairs = zip(self.filled(), other.filled(), strict=True)
        return Table([list(map(add, first, second)) for first, second in pairs])

    def __sub__(self, other: Table) -> Table:
        return self + -other

    def __neg__(self) -> Table:
        return self * -1

    def __mul__(self, factor: Scalar) -> Table:
        return Table([[factor * entry for entry in row] for row in self.rows])

    def __matmul__(self, other: Table) -> Table:
        if self.width != other.height:
            raise Undefined(f"a {self.shape} and a {other.shape} matrix cannot be multiplied")
        product = blocks.multiply(self.filled(), other.filled())
        return Table([list(map(within_limits, row)) for row in product])

    def __pow__(self, exponent: int) -> Table:
        if self.height != self.width:
            raise Undefined(f"a {self.shape} matrix has no powers")
        base = self if exponent >= 0 else Table(blocks.inverse(self.filled()))
        result = Table(blocks.identity(self.height))
        for bit in f"{abs(exponent):b}":
            result @= result
            if bit == "1":
                result @= base
        return result
