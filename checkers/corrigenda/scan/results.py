"""What a scan finds, as plain data."""

from dataclasses import dataclass

from corrigenda.language.errors import Position
from corrigenda.language.figures import PrintedMatrix


@dataclass(frozen=True)
class Finding:
    """One error. `printed` and `expected` are values in the claims language.

    A wrong cell has its `matrix` (0 for a `tabular`), and its `row` and `column` from 0. For a
    false equation they are None, the values are those at the first difference, and `latex` is the
    formula with its macros expanded. `fixable` means that `expected` is the one value to write at
    `position`; it is false for a formula, and for a cell when another could be the wrong one.
    """

    position: Position
    printed: str
    expected: str
    reason: str
    matrix: int | None = None
    row: int | None = None
    column: int | None = None
    latex: str | None = None
    fixable: bool = False

    @property
    def is_printed_value(self) -> bool:
        """Whether the paper has `printed` as it stands, not a formula that gives it."""
        return self.fixable or self.matrix is not None


@dataclass(frozen=True)
class Skipped:
    """Something that was not checked. `kind` is "matrix", "formula" or "source"."""

    position: Position
    kind: str
    reason: str


@dataclass(frozen=True)
class Counts:
    """A matrix is checked when an equation, a formula or a structure constrains its cells."""

    matrices_read: int
    matrices_checked: int
    cells_read: int
    equations_checked: int
    definitions_read: int


@dataclass(frozen=True)
class ScanReport:
    """`matrices` has every numbered matrix, read or not. `tables` are those in `tabular`."""

    file: str
    title: str | None
    matrices: tuple[PrintedMatrix, ...]
    tables: tuple[PrintedMatrix, ...]
    findings: tuple[Finding, ...]
    skipped: tuple[Skipped, ...]
    counts: Counts

    def matrix_of(self, finding: Finding) -> PrintedMatrix | None:
        """The matrix or table that holds a wrong cell."""
        if finding.matrix:
            return self.matrices[finding.matrix - 1]
        for table in self.tables if finding.matrix == 0 else ():
            if any(cell.position == finding.position for row in table.rows for cell in row):
                return table
        return None
