"""The body of an array to its cells, without rules, headers and dots."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from corrigenda.language.figures import PrintedCell, PrintedMatrix
from corrigenda.latex.cells import DECIMAL, cell_text
from corrigenda.latex.markup import DOTS, RELATIONS, ROW_ENDS, commands, undecorated
from corrigenda.latex.syntax import Unreadable
from corrigenda.latex.tokens import MATRIX_MARK, Token, group_end

MAX_PADDING = 250_000

_RULES = commands("hline toprule midrule bottomrule hdashline cline cmidrule")
_MARKS = _RULES | ROW_ENDS | {"{", "}", "&"}
_SINGLE_DOTS = {".", "\\cdot"}
_DOT_MARKS = DOTS | _SINGLE_DOTS
_LENGTH = re.compile(r"\[[-+]?[0-9.,]*(?:pt|ex|em|mm|cm|in|bp|pc|mu|\\[A-Za-z]+)\]")
_INDEX = re.compile(r"(?:[a-z]=)?(-?[0-9]{1,6})")
_CORNER = re.compile(r"\\(?:backslash|diagdown|setminus|diagbox|backslashbox)|^[a-z][/,][a-z]$")
_ELIDED = "dots stand for rows or columns in its middle"


@dataclass(frozen=True)
class Layout:
    """What is known of a matrix beyond its cells.

    It is `endless` when dots say that it goes on, and `rounded` when it has decimals.
    `filled` has the length of each row up to its last cell that is not blank.
    """

    endless: bool = False
    has_headers: bool = False
    rounded: bool = False
    filled: tuple[int, ...] = ()


@dataclass(slots=True)
class _Cell:
    tokens: Sequence[Token]
    place: Token
    is_dots: bool = False

    @property
    def text(self) -> str:
        return "".join(token.text for token in self.tokens)


@dataclass
class _Row:
    end: Token
    cells: list[_Cell] = field(default_factory=list)
    ruled_above: bool = False


class Grid:
    """`columns` is the column specification, such as "c|ccc"."""

    def __init__(self, body: Sequence[Token], closing: Token, columns: str = "") -> None:
        self.rows = _split(body, closing)
        self.holds_matrices = any(token.text[0] == MATRIX_MARK for token in body)
        self.ruled_column = bool(re.match(r"\|*[a-zA-Z]\|", re.sub(r"[@>]\{.*?\}", "", columns)))

    def lays_out_formulas(self) -> bool:
        """Whether the array only aligns equations or other matrices."""
        related = sum(
            any(
                token.text in RELATIONS
                for cell in row.cells
                if len(cell.tokens) > 1 or cell is not row.cells[0]
                for token in cell.tokens
            )
            and not _INDEX.fullmatch(row.cells[0].text if "=" in row.cells[0].text else "")
            for row in self.rows
        )
        return self.holds_matrices or (related > 0 and 2 * related >= len(self.rows))

    def read(self, number: int, opening: Token, bordered: bool) -> tuple[PrintedMatrix, Layout]:
        try:
            rows, has_headers = self._without_headers(bordered)
            _blank_dotted_triangle(rows)
            width, endless = _drop_dots(rows)
            if len(rows) * width - sum(len(row.cells) for row in rows) > MAX_PADDING:
                raise Unreadable(f"its rows leave out more than {MAX_PADDING:,} cells")
            cells = tuple(_read_row(row, width) for row in rows)
        except Unreadable as problem:
            return PrintedMatrix(number, opening.position, (), str(problem)), Layout()
        rounded = any(
            len(cell.tokens) > 1 and DECIMAL.fullmatch(cell.text)
            for row in rows
            for cell in row.cells
        )
        filled = tuple(_filled(row.cells[:width]) for row in rows)
        layout = Layout(endless, has_headers, rounded, filled)
        return PrintedMatrix(number, opening.position, cells), layout

    def _without_headers(self, bordered: bool) -> tuple[list[_Row], bool]:
        rows = self.rows
        if len(rows) < 2:
            return rows, False
        top = [cell.text for cell in rows[0].cells if not cell.is_dots]
        side = [row.cells[0].text for row in rows if not row.cells[0].is_dots]
        corner = rows[0].cells[0].text
        ruled_row = rows[1].ruled_above
        # Rules alone may only cut a matrix into blocks. Headers count, or have a label.
        labelled = not re.fullmatch(r"-?[0-9]+", corner)
        if bordered or _CORNER.search(corner):
            has_top = has_side = True
        elif labelled and _counts(top[1:]) and (ruled_row or (not corner and _counts(side[1:]))):
            has_top = True
            has_side = self.ruled_column or _counts(side[1:]) or all(map(_is_label, side[1:]))
        elif labelled and ruled_row and self.ruled_column and (not corner or _counts(side[1:])):
            has_top = has_side = True
        else:
            has_top = ruled_row and not self.ruled_column and len(top) > 2 and _counts(top)
            has_side = self.ruled_column and not ruled_row and len(side) > 2 and _counts(side)
            has_side |= all("=" in text for text in side)
        kept = [_Row(row.end, row.cells[has_side:]) for row in rows[has_top:]]
        return kept, has_top or has_side


def _counts(texts: Sequence[str]) -> bool:
    matches = [_INDEX.fullmatch(text) for text in texts if text]
    numbers = [int(match[1]) for match in matches if match]
    consecutive = all(second == first + 1 for first, second in pairwise(numbers))
    return len(numbers) == len(matches) > 1 and consecutive and numbers[0] in (0, 1)


def _is_label(text: str) -> bool:
    return any(character.isalpha() for character in text)


def _split(body: Sequence[Token], closing: Token) -> list[_Row]:
    rows: list[_Row] = []
    row = _Row(closing)
    tokens: list[Token] = []
    depth = resume = 0
    for index, token in enumerate(body):
        text = token.text
        if index < resume:
            continue
        if text not in _MARKS:
            tokens.append(token)
        elif text in ("{", "}") or depth:
            depth += (text == "{") - (text == "}")
            tokens.append(token)
        elif text in _RULES:
            row.ruled_above = True
            resume = _after_rule(body, index)
        else:
            row.cells += _cells(tokens, token)
            tokens = []
            if text != "&":
                row.end = token
                rows.append(row)
                row = _Row(closing)
                resume = after_row_end(body, index)
    row.cells += _cells(tokens, closing)
    return [row for row in (*rows, row) if len(row.cells) > 1 or row.cells[0].tokens]


def _after_rule(body: Sequence[Token], index: int) -> int:
    if body[index].text not in ("\\cline", "\\cmidrule"):
        return index + 1
    if index + 1 < len(body) and body[index + 1].text == "(":
        index = group_end(body, index + 1, "()") - 1
    return group_end(body, index + 1)


def after_row_end(tokens: Sequence[Token], index: int) -> int:
    """The index after `\\\\`, with its star and its `[2pt]`."""
    index += 1
    index += index < len(tokens) and tokens[index].text == "*"
    if index < len(tokens) and tokens[index].text == "[":
        ahead = tokens[index : index + 8]
        length = ahead[: group_end(ahead, 0, "[]")]
        if _LENGTH.fullmatch("".join(token.text for token in length)):
            return index + len(length)
    return index


def _cells(written: Sequence[Token], end: Token) -> list[_Cell]:
    if len(written) == 1 and written[0].text.isdigit():
        return [_Cell(written, written[0])]
    if written and written[0].text == "\\hdotsfor":
        return [_Cell(written, written[0], is_dots=True)]
    tokens = undecorated(written)
    place = next((token for token in written if token.made), None)
    if place is None or (tokens and not any(token.made for token in tokens)):
        place = tokens[0] if tokens else end
    cells = [_Cell(tokens, place, bool(tokens) and all(t.text in _DOT_MARKS for t in tokens))]
    if len(tokens) in (2, 3) and tokens[-1].text in DOTS and tokens[-2].text.isdigit():
        return [_Cell(tokens[:-1], place), _Cell(tokens[-1:], tokens[-1], is_dots=True)]
    if len(written) > 2 and written[0].text == "\\multicolumn" and written[2].text.isdigit():
        cells += [_Cell(written[:1], place, cells[0].is_dots)] * (int(written[2].text[:2]) - 1)
    return cells


def _blank_dotted_triangle(rows: list[_Row]) -> None:
    """Single dots that fill the upper triangle stand for its zeros."""
    full = [row for row in rows if not _only_dots(row.cells)]
    upper = [cell for i, row in enumerate(full) for cell in row.cells[i + 1 : len(full)]]
    if len(upper) > 2 and all(cell.is_dots and cell.text in _SINGLE_DOTS for cell in upper):
        for cell in upper:
            cell.tokens, cell.is_dots = (), False


def _drop_dots(rows: list[_Row]) -> tuple[int, bool]:
    """Remove the last rows and columns of dots. Give the width left, and whether it goes on."""
    endless = False
    while rows and _only_dots(rows[-1].cells):
        endless |= any(cell.is_dots for cell in rows.pop().cells)
    width = max(
        (i + 1 for row in rows for i, c in enumerate(row.cells) if c.tokens and not c.is_dots),
        default=0,
    )
    if not width:
        raise Unreadable("it has no entries")
    columns: dict[int, list[_Cell]] = {}
    for row in rows:
        for index, cell in enumerate(row.cells):
            columns.setdefault(index, []).append(cell)
    dotted = {index for index, cells in columns.items() if any(cell.is_dots for cell in cells)}
    if any(index < width and _only_dots(columns[index]) for index in dotted) or any(
        _only_dots(row.cells) and any(cell.is_dots for cell in row.cells) for row in rows
    ):
        raise Unreadable(_ELIDED)
    # A last column of blanks belongs to a square matrix, as in a strictly lower triangle.
    while width < len(rows) and width in columns and width not in dotted:
        width += 1
    return width, endless or bool(dotted)


def _filled(cells: Sequence[_Cell]) -> int:
    return next((end for end in range(len(cells), 0, -1) if cells[end - 1].tokens), 0)


def _only_dots(cells: Sequence[_Cell]) -> bool:
    return all(cell.is_dots or not cell.tokens for cell in cells)


def _read_row(row: _Row, width: int) -> tuple[PrintedCell, ...]:
    cells = row.cells[:width]
    for index, cell in enumerate(cells):
        if cell.is_dots and cell.text not in _SINGLE_DOTS:
            if not _only_dots(row.cells[index:]):
                raise Unreadable(_ELIDED)
            return tuple(map(_read_cell, cells[:index]))
    # Cells left out of a short row stand inside its `\\`, where no patch can mistake them.
    left_out = PrintedCell("0", row.end.source.position(row.end.start + (not row.end.made)))
    return (*map(_read_cell, cells), *[left_out] * (width - len(cells)))


def _read_cell(cell: _Cell) -> PrintedCell:
    try:
        return PrintedCell(cell_text(cell.tokens), cell.place.position)
    except Unreadable as problem:
        return PrintedCell(cell.text, cell.place.position, str(problem))
