"""The printed matrices of a paper, and what the evidence has shown about their cells."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field

from corrigenda.language.figures import PrintedMatrix
from corrigenda.latex.grids import Layout
from corrigenda.latex.names import INDEX_LETTERS, Expression, Sort
from corrigenda.latex.syntax import Unreadable
from corrigenda.scan.results import Finding
from corrigenda.scan.values import Cell, Texts, letters_of

_ORDINARY_VALUES = {"0", "1", "-1", None}


@dataclass(frozen=True)
class Correction:
    value: str
    reason: str
    is_sure: bool = True


@dataclass(eq=False)
class Figure:
    """It is `settled` once a formula or an equation has borne out all its cells.

    It `departs` if its sentence may say that it breaks a pattern on purpose, and has a
    `free_column` if it may say so of the first column.
    """

    matrix: PrintedMatrix
    layout: Layout
    passage: int | None = None
    corrections: dict[Cell, Correction] = field(default_factory=dict)
    checked: bool = False
    settled: bool = False
    departs: bool = False
    free_column: bool = False

    def __post_init__(self) -> None:
        rows = self.matrix.rows
        width = max(map(len, rows), default=0)
        self.printed: Texts = tuple(
            (*(None if cell.problem else cell.text for cell in row), *[None] * (width - len(row)))
            for row in rows
        )
        symbolic = {t for row in self.printed for t in row if t and not t.lstrip("-").isdigit()}
        self.letters = {letter for text in symbolic for letter in letters_of(text)}

    @property
    def problem(self) -> str | None:
        if self.layout.rounded:
            return "its decimals may be rounded"
        return self.matrix.problem

    @property
    def line(self) -> int:
        return self.matrix.position.line

    @property
    def texts(self) -> Texts:
        """The cells with the corrections made."""
        if not self.corrections:
            return self.printed
        rows = [list(row) for row in self.printed]
        for (i, j), correction in self.corrections.items():
            rows[i][j] = correction.value
        return tuple(map(tuple, rows))

    @property
    def can_be_claimed(self) -> bool:
        """Whether `printed(N)` has a value in a spec that declares its letters as parameters."""
        is_plain = all(letter.isidentifier() for letter in self.letters)
        is_free = self.letters.isdisjoint(("x", *INDEX_LETTERS))
        return is_plain and is_free and all(None not in row for row in self.printed)

    def determinant(self) -> Expression:
        """Raises Unreadable."""
        rows = self.printed
        is_square = bool(rows) and len(rows) == len(rows[0]) and not self.layout.endless
        if self.problem or self.letters or not (is_square and self.can_be_claimed):
            raise Unreadable("only the determinant of a square matrix of numbers is read")
        listed = ", ".join(f"[{', '.join(map(str, row))}]" for row in rows)
        return Expression(f"det([{listed}], {len(rows)})", Sort.NUMBER)

    def may_differ_in(self, cells: Collection[Cell]) -> bool:
        """Whether it may be meant to differ there from a pattern, or from a matrix near it."""
        in_first_column = any(column == 0 for _, column in cells)
        return (self.departs and bool(cells)) or (self.free_column and in_first_column)

    def is_a_variant(self, cells: Collection[Cell]) -> bool:
        """Members of a family often differ in their corner, and production matrices below it."""
        top = self.printed[0]
        is_production = len(top) > 2 and top[1] != "0" and top[2] == "0"
        is_in_corner = (0, 0) in cells or (is_production and (1, 0) in cells)
        return is_in_corner or self.may_differ_in(cells)

    def is_left_blank(self, cell: Cell) -> bool:
        """A blank at the end of a row may be a value that was not printed, rather than a zero."""
        return cell[1] >= self.layout.filled[cell[0]]

    def variety(self, without: Iterable[Cell] = ()) -> int:
        """How many different values it has, beyond those that any matrix may have."""
        rows = [list(row) for row in self.printed]
        for i, j in without:
            rows[i][j] = None
        return len({text for row in rows for text in row} - _ORDINARY_VALUES)

    @property
    def weight(self) -> int:
        """The number of cells that are not zero."""
        return sum(len(row) - row.count("0") - row.count(None) for row in self.printed)

    def findings(self) -> Iterator[Finding]:
        for (i, j), correction in self.corrections.items():
            cell = self.matrix.rows[i][j]
            yield Finding(
                cell.position,
                cell.text,
                correction.value,
                correction.reason,
                self.matrix.number,
                i,
                j,
                fixable=correction.is_sure,
            )


def rivalry(rivals: Iterable[tuple[Figure, Cell]]) -> str:
    """The end of a reason, which names the other cells that could be the wrong one."""
    positions = [figure.matrix.rows[i][j].position for figure, (i, j) in rivals]
    places = [f"line {position.line}, column {position.column}" for position in positions[:3]]
    return f"; but the wrong cell may instead be at {' or '.join(places)}" if places else ""
