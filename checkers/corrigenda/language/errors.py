"""Positions in a user's file, and the one error that bad input raises."""

from dataclasses import dataclass

_EXCERPT_WIDTH = 120


@dataclass(frozen=True, slots=True)
class Position:
    """A place in a file. Lines and columns count characters from 1."""

    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class InputError(Exception):
    """A file or option that cannot be read. `str()` gives the whole message for the user."""

    def __init__(
        self,
        message: str,
        position: Position | None = None,
        *,
        excerpt: str | None = None,
        hint: str | None = None,
    ) -> None:
        super().__init__(message)
        self.message = message
        self.position = position
        self.excerpt = excerpt
        self.hint = hint

    def __str__(self) -> str:
        lines = [f"{self.position}: {self.message}" if self.position else self.message]
        if self.position and self.excerpt is not None:
            lines += _point_at(self.excerpt, self.position.column)
        if self.hint:
            lines.append(f"    {self.hint}")
        return printable("\n".join(lines))


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot steer a terminal."""
    return "".join(
        char if char.isprintable() or char == "\n" else _spelled_out(char) for char in text
    )


def _spelled_out(char: str) -> str:
    return " " if char.isspace() else char.encode("unicode_escape").decode("ascii")


def _point_at(line: str, column: int) -> list[str]:
    start = max(0, column - 1 - _EXCERPT_WIDTH // 2) if len(line) > _EXCERPT_WIDTH else 0
    before = ("..." if start else "") + line[start : column - 1]
    after = line[column - 1 : start + _EXCERPT_WIDTH]
    if start + _EXCERPT_WIDTH < len(line):
        after += "..."
    return [f"    {before}{after}", f"    {' ' * len(printable(before))}^"]
