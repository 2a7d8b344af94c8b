"""Values and matrices laid out for a terminal."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

_LONGEST_VALUE = 160
_LONGEST_CELL = 30
_MOST_LINES = 14


def shortened(value: str, longest: int = _LONGEST_VALUE) -> str:
    if len(value) <= longest:
        return value
    digits = value.removeprefix("-")
    size = f"{len(digits):,} digits" if digits.isdigit() else f"{len(value):,} characters"
    return f"{value[: longest // 3]}...{value[-(longest // 6) :]} ({size})"


def marked_matrix(
    rows: Sequence[Sequence[str]], corrections: Mapping[tuple[int, int], str]
) -> list[str]:
    """The lines of a matrix, with each wrong cell as [found -> right].

    Of a large matrix, they show the part around the first wrong cell.
    """

    def cell(row: int, column: int) -> str:
        text = shortened(rows[row][column], _LONGEST_CELL)
        if (row, column) not in corrections:
            return f"{text} "
        return f"[{text} -> {shortened(corrections[row, column], _LONGEST_CELL)}]"

    top, left = (max(0, index + 2 - _MOST_LINES) for index in min(corrections, default=(0, 0)))
    shown = [
        [cell(row, column) for column in range(left, min(len(rows[row]), left + _MOST_LINES))]
        for row in range(top, min(len(rows), top + _MOST_LINES))
    ]
    widths = [max(map(len, column)) for column in zip_longest(*shown, fillvalue="")]
    lines = [" ".join(map(str.rjust, row, widths)).rstrip() for row in shown]
    if sum(map(len, shown)) < sum(map(len, rows)):
        lines.append(f"(part of the matrix, from row {top} and column {left})")
    return lines
