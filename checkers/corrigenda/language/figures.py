"""What a paper prints, as plain data: the language's view of a LaTeX source."""

from dataclasses import dataclass

from corrigenda.language.errors import Position


@dataclass(frozen=True, slots=True)
class PrintedCell:
    """One entry of a printed matrix.

    `text` is its value in the claims language ("-3", "1/2", "r^2 + r"; "0" for a blank).
    `position` is its first character. `problem` says why it has no value, when it has none.
    """

    text: str
    position: Position
    problem: str | None = None


@dataclass(frozen=True, slots=True)
class PrintedMatrix:
    """The `number`-th matrix of a source, without its dots and headers.

    A matrix that could not be read keeps its number, and has a `problem` and no rows.
    """

    number: int
    position: Position
    rows: tuple[tuple[PrintedCell, ...], ...]
    problem: str | None = None
