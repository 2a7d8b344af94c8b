"""One pass over a paper, which separates prose, formulas and matrices."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from pathlib import Path

from corrigenda.language.figures import PrintedMatrix
from corrigenda.latex.characters import commands_for
from corrigenda.latex.grids import Grid, Layout
from corrigenda.latex.macros import Expander
from corrigenda.latex.markup import commands
from corrigenda.latex.paper import ClaimLine, Formula, Omission, Paper
from corrigenda.latex.stream import Stream
from corrigenda.latex.tokens import (
    CLAIM_MARK,
    MATRIX_MARK,
    PARAGRAPH,
    Token,
    as_written,
    environment_of,
    spelled,
)

_PROSE_KEPT = 60
_MAX_ARRAY_DEPTH = 20
_MATRIX = re.compile(r"array|[pbBvV]?(?:small)?matrix|[pbBvV]?Nice(?:Matrix|Array)")
_DISPLAY = re.compile(
    r"displaymath|equation|(?:IEEE)?eqnarray|(?:fl|x)?align(?:at)?|gather|multline|math|dmath|empheq"
)
_EXAMPLE = re.compile(r"ex(?:a|am|amp|ample|mp|mpl|pl|ercise|emple)?s?|eg|beispiel", re.IGNORECASE)
_TABLES = ("tabular", "longtable")
_WITH_SPECIFICATION = re.compile(r"(?:sub)?array|.?NiceArray|tabular|longtable|aligne?d?at|IEEE.*")
_PLAIN_MATRICES = commands("matrix pmatrix bordermatrix kbordermatrix")
_CASE_WORDS = frozenset({"otherwise", "else", "if"})
_HEADINGS = commands("chapter section subsection subsubsection paragraph")
_REFERENCES = commands("label ref eqref autoref cref cite citep citet pageref seqnum index")


def read_paper(path: Path) -> Paper:
    """Read a LaTeX file and those that it includes. Raises InputError."""
    return _Reader(path).read()


class _Reader:
    def __init__(self, path: Path) -> None:
        self.file = str(path)
        self.stream = Stream(path)
        self.next = Expander(self.stream).next
        self.title: str | None = None
        self.matrices: list[PrintedMatrix] = []
        self.layouts: list[Layout] = []
        self.tables: list[PrintedMatrix] = []
        self.table_layouts: list[Layout] = []
        self.formulas: list[Formula] = []
        self.claims_before: list[int] = []
        self.words: list[str] = []
        self.open: list[Token] = []
        self.table: list[Token] | None = None
        self.table_columns = ""
        self.example_names: set[str] = set()
        self.passage = self.example = self.array_depth = 0

    def read(self) -> Paper:
        while (token := self.next()) is not None:
            text = token.text
            if text == "\\end{document}" and self.stream.in_main_file:
                self.close(token)
                self.read_last_claims()
                break
            if self.table is not None:
                self.table.append(token)
            if text[0] in "\\${}":
                self.markup(token)
            else:
                self.words.append(text)
        for token in self.open:
            self.stream.notes.append((token, f"broken LaTeX: {token.text} is never closed"))
        return Paper(
            file=self.file,
            title=self.title,
            matrices=tuple(self.matrices),
            layouts=tuple(self.layouts),
            tables=tuple(self.tables),
            table_layouts=tuple(self.table_layouts),
            formulas=tuple(self.formulas),
            ending=self.prose(),
            claim_lines=tuple(map(self.claim_line, range(len(self.stream.claims)))),
            omissions=tuple(Omission(token.position, why) for token, why in self.stream.notes),
        )

    def read_last_claims(self) -> None:
        while self.stream.next() is not None:
            pass

    def claim_line(self, index: int) -> ClaimLine:
        token = self.stream.claims[index]
        position = token.source.position(token.start + len(CLAIM_MARK))
        following = bisect_right(self.claims_before, index) + 1
        return ClaimLine(
            position,
            token.text[len(CLAIM_MARK) :],
            token.source.line_text(position.line),
            following if following <= len(self.matrices) else None,
        )

    def markup(self, token: Token) -> None:
        text = token.text
        if text == "$":
            displayed = self.stream.accept("$")
            self.add_formula(token, self.mathematics(token, "$")[:-1], displayed)
            if displayed and not self.stream.accept("$"):
                raise token.error("this $$ is closed by a single $")
        elif text in ("\\[", "\\("):
            closing = "\\]" if text == "\\[" else "\\)"
            self.add_formula(token, self.mathematics(token, closing)[:-1], text == "\\[")
        elif text.startswith("\\begin{"):
            self.begin(token)
        elif text == "{":
            self.open.append(token)
        elif text == "}" or text.startswith("\\end{"):
            self.close(token)
        elif text in ("\\]", "\\)"):
            raise token.error(f"{text} closes a formula that was never opened")
        elif text in (PARAGRAPH, "\\item"):
            self.words.append("¶")
        elif text in _HEADINGS:
            self.passage += 1
            self.words.append("¶")
        else:
            self.skip_arguments(token)

    def skip_arguments(self, command: Token) -> None:
        stream = self.stream
        if command.text in _REFERENCES:
            stream.optional(command)
            stream.argument(command)
        elif command.text == "\\title":
            stream.optional(command)
            self.title = as_written(stream.argument(command)[:200])
        elif command.text == "\\newcolumntype":
            stream.argument(command)
            stream.optional(command)
            stream.argument(command)
        elif command.text == "\\newtheorem":
            stream.accept("*")
            name = spelled(stream.argument(command))
            stream.optional(command)
            if "example" in spelled(stream.argument(command)).lower():
                self.example_names.add(name)

    def is_example(self, name: str) -> bool:
        return name in self.example_names or bool(_EXAMPLE.fullmatch(name))

    def begin(self, token: Token) -> None:
        name = environment_of(token.text)
        if _MATRIX.fullmatch(name):
            self.add_formula(token, self.array(token), displayed=True)
            return
        columns = self.specification(token)
        if _DISPLAY.fullmatch(name):
            self.add_formula(token, self.mathematics(token, _closing(token))[:-1], name != "math")
            return
        self.open.append(token)
        if name in _TABLES:
            self.table, self.table_columns = [], columns
        elif self.is_example(name):
            self.passage += 1
            self.example = self.passage
        if name not in ("center", "small", "footnotesize", "scriptsize", "subequations"):
            self.words.append("¶")

    def close(self, token: Token) -> None:
        name = "" if token.text == "}" else environment_of(token.text)
        if _MATRIX.fullmatch(name) or _DISPLAY.fullmatch(name):
            raise token.error(f"{token.text} has no matching \\begin")
        closings = [_closing(opening) for opening in self.open[-8:]]
        if token.text not in closings:
            self.stream.notes.append((token, f"broken LaTeX: {token.text} closes nothing"))
            return
        while _closing(opening := self.open.pop()) != token.text:
            self.stream.notes.append((opening, f"broken LaTeX: {opening.text} is never closed"))
        if name in _TABLES and self.table is not None:
            self.add_table(Grid(self.table[:-1], token, self.table_columns), opening)
        elif self.is_example(name):
            self.passage += 1
            self.example = 0
            self.words.append("¶")

    def specification(self, opening: Token) -> str:
        """Read the arguments of an environment, and give its columns."""
        name = environment_of(opening.text)
        takes_columns = bool(_WITH_SPECIFICATION.fullmatch(name))
        if takes_columns or "Nice" in name or opening.text.endswith("matrix*}"):
            self.stream.optional(opening)
        if name in ("tabularx", "empheq") or opening.text == "\\begin{tabular*}":
            self.stream.optional(opening)
            self.stream.argument(opening)
            takes_columns = name != "empheq"
        return spelled(self.stream.argument(opening)) if takes_columns else ""

    def add_table(self, grid: Grid, opening: Token) -> None:
        self.table = None
        table, layout = grid.read(0, opening, bordered=False)
        cells = [cell for row in table.rows for cell in row]
        if cells and not layout.rounded and all(c.text.lstrip("-").isdigit() for c in cells):
            self.tables.append(table)
            self.table_layouts.append(layout)

    def prose(self) -> str:
        words, self.words = self.words, []
        if len(words) > 2 * _PROSE_KEPT:
            words[_PROSE_KEPT:-_PROSE_KEPT] = ["¶"]
        return " ".join(words)

    def add_formula(self, opening: Token, tokens: Sequence[Token], displayed: bool) -> None:
        if self.table is not None:
            self.table[-1:] = tokens
        before = self.prose()
        if "¶ Example" in before and not self.example:
            self.passage += 1
        self.formulas.append(
            Formula(opening, tuple(tokens), displayed, before, self.passage, self.example)
        )

    def mathematics(self, opening: Token, closing: str) -> list[Token]:
        """The tokens up to and with `closing`. Each matrix is read and replaced by its mark."""
        tokens: list[Token] = []
        inner: list[Token] = []
        while (token := self.next()) is not None:
            text = token.text
            if text == closing and not inner:
                return [*tokens, token]
            if text[0] not in "\\{}":
                tokens += [token] if text.isascii() else map(token.reading, commands_for(text))
            elif text in _PLAIN_MATRICES and (brace := self.next()) is not None:
                tokens += self.array(token, "}") if brace.text == "{" else [token, brace]
            elif text.startswith("\\begin{") and _MATRIX.fullmatch(environment_of(text)):
                tokens += self.array(token)
            elif text == "{" or text.startswith("\\begin{"):
                if text != "{":
                    self.specification(token)
                inner.append(token)
                tokens.append(token)
            elif text in ("}", "\\]") or text.startswith("\\end{"):
                unclosed = inner.pop() if inner else opening
                if unclosed is opening or _closing(unclosed) != text:
                    where = f"{text} on line {token.position.line}"
                    raise unclosed.error(f"this {unclosed.text} is not closed before the {where}")
                tokens.append(token)
            elif text == PARAGRAPH and closing in ("$", "\\)") and not inner:
                raise opening.error(f"this {opening.text} is not closed before the paragraph ends")
            else:
                tokens.append(token)
        unclosed = inner[-1] if inner else opening
        raise unclosed.error(f"this {unclosed.text} is never closed")

    def array(self, opening: Token, closing: str | None = None) -> list[Token]:
        """Read an array. Give its mark, or its own tokens if it is not a matrix."""
        self.array_depth += 1
        if self.array_depth > _MAX_ARRAY_DEPTH:
            raise opening.error(f"arrays are nested more than {_MAX_ARRAY_DEPTH} deep")
        claims = len(self.stream.claims)
        columns = "" if closing else self.specification(opening)
        *body, last = self.mathematics(opening, closing or _closing(opening))
        self.array_depth -= 1
        grid = Grid(body, last, columns)
        name = "" if closing else environment_of(opening.text)
        if grid.lays_out_formulas() or any(token.text in _CASE_WORDS for token in body):
            layout = "aligned" if name == "array" and grid.lays_out_formulas() else "cases"
            begin, end = (opening.reading(f"\\{side}{{{layout}}}") for side in ("begin", "end"))
            return [begin, *body, end]
        matrix, shape = grid.read(len(self.matrices) + 1, opening, "border" in opening.text)
        self.matrices.append(matrix)
        self.layouts.append(shape)
        self.claims_before.append(claims)
        mark = opening.reading(f"{MATRIX_MARK}{matrix.number}")
        bar = {"v": "|", "V": "\\|"}.get(name[:1])
        return [opening.reading(bar), mark, opening.reading(bar)] if bar else [mark]


def _closing(opening: Token) -> str:
    return "}" if opening.text == "{" else opening.text.replace("\\begin", "\\end", 1)
