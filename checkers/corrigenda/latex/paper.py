"""What the reader finds in a paper, as plain data."""

from dataclasses import dataclass

from corrigenda.language.errors import Position
from corrigenda.language.figures import PrintedMatrix
from corrigenda.latex.grids import Layout
from corrigenda.latex.tokens import Token


@dataclass(frozen=True)
class ClaimLine:
    """A comment line that starts with `%!`. `position` and `text` start just after that mark."""

    position: Position
    text: str
    line_text: str
    next_matrix: int | None


@dataclass(frozen=True)
class Formula:
    """One piece of mathematics, with macros expanded and a mark for each matrix.

    `before` is the prose since the last formula, with ¶ between paragraphs. `passage` goes up at
    each heading and at both ends of an example. `example` numbers the example that it is in, or
    is 0.
    """

    opening: Token
    tokens: tuple[Token, ...]
    displayed: bool
    before: str
    passage: int
    example: int


@dataclass(frozen=True)
class Omission:
    """Something that was not read, and why."""

    position: Position
    reason: str


@dataclass(frozen=True)
class Paper:
    """`layouts` runs beside `matrices`, and `table_layouts` beside `tables`.

    `tables` are the `tabular` environments full of numbers. They have the number 0, since
    `printed(N)` does not count them. `title` is LaTeX. `ending` is the prose after the last
    formula.
    """

    file: str
    title: str | None
    matrices: tuple[PrintedMatrix, ...]
    layouts: tuple[Layout, ...]
    tables: tuple[PrintedMatrix, ...]
    table_layouts: tuple[Layout, ...]
    formulas: tuple[Formula, ...]
    ending: str
    claim_lines: tuple[ClaimLine, ...]
    omissions: tuple[Omission, ...]
