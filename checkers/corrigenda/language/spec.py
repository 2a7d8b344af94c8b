"""Reading a whole spec, or one term of a certificate."""

import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, lru_cache

from lark import Token

from corrigenda.language import values
from corrigenda.language.definitions import Definitions
from corrigenda.language.errors import InputError
from corrigenda.language.expressions import Reader
from corrigenda.language.figures import PrintedMatrix
from corrigenda.language.printed import PrintedSource, table_of
from corrigenda.language.scope import Scope
from corrigenda.language.statements import read_statement
from corrigenda.language.syntax import Line, Passage, Syntax, lines_of, parse, passages
from corrigenda.language.tree import Arbitrary, Claim, Kind, Op, Spec, Term
from corrigenda.language.values import Mismatch

# Enough for the deepest nesting that the language allows.
_FRAMES = 12_000
_COERCIONS = {
    Kind.NUMBER: values.number,
    Kind.SERIES: values.sequence,
    Kind.MATRIX: values.matrix,
    Kind.CONDITION: values.condition,
}


def parse_spec(text: str, file: str = "<spec>", printed: PrintedSource | None = None) -> Spec:
    """Check every name and type, and compute nothing. Raises `InputError`."""
    return parse_lines(lines_of(text, file), file, printed)


def parse_lines(lines: Iterable[Line], file: str, printed: PrintedSource | None = None) -> Spec:
    series_valued: set[str] = set()
    all_passages = list(passages(lines))
    source = cache(printed) if printed else None
    with _room_to_recurse():
        while True:
            before = len(series_valued)
            builder = _SpecBuilder(Definitions(series_valued), source)
            try:
                for passage in all_passages:
                    builder.add(passage)
            except InputError:
                if len(series_valued) == before:
                    raise
            if len(series_valued) == before:
                return builder.finish(file)


def parse_term(
    text: str, scope: Scope, variables: Iterable[str] = (), kind: Kind | None = None
) -> Term:
    """Read back what `printer.show` wrote, as a term of this kind if one is given."""
    passage, syntax = _expression(text)
    reader = Reader(passage, scope, frozenset(variables), for_certificate=True)
    coerce = _COERCIONS.get(kind) if kind else None
    with _room_to_recurse():
        return reader.read(syntax, coerce or (lambda value: value.term))


@lru_cache(maxsize=512)
def _expression(text: str) -> tuple[Passage, Syntax]:
    passage = Passage(tuple(lines_of(text, "<term>")))
    return passage, parse(passage, "expression")


@contextmanager
def _room_to_recurse() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _FRAMES))
    try:
        yield
    except RecursionError:
        raise InputError("an expression is nested too deeply to be read") from None
    finally:
        sys.setrecursionlimit(before)


class _SpecBuilder:
    def __init__(self, definitions: Definitions, source: PrintedSource | None) -> None:
        self._definitions = definitions
        self._source = source
        self._headings: dict[str, str] = {}
        self._claims: dict[str, Claim] = {}
        self._used_printed = False

    def add(self, passage: Passage) -> None:
        tree = parse(passage, "statement")
        reader = Reader(passage, self._definitions.scope, printed=self._table)
        if tree.data in ("paper", "source"):
            self._heading(passage, str(tree.data), tree.children[0])
        elif tree.data == "let":
            self._definitions.let(reader, tree)
        elif tree.data == "claim":
            self._claim(reader, tree)
        else:
            self._declare(reader, tree)

    def finish(self, file: str) -> Spec:
        self._definitions.finish()
        title, source = self._headings.get("paper"), self._headings.get("source")
        return Spec(file, title, source, tuple(self._claims.values()))

    def _heading(self, passage: Passage, word: str, text: Token) -> None:
        if word in self._headings:
            raise passage.error_at(0, f"a spec has only one '{word}' statement")
        if word == "source" and self._used_printed:
            raise passage.error_at(0, "'source' must come before the first printed(N)")
        self._headings[word] = text[1:-1]

    def _declare(self, reader: Reader, tree: Syntax) -> None:
        for token in tree.children[0].children:
            name = str(token)
            if tree.data == "parameter":
                meaning: Term | Arbitrary = Term(Op.PARAMETER, Kind.NUMBER, (), name)
            elif tree.data == "sequence":
                meaning = Arbitrary(name, 1, even=tree.children[1] is not None)
            else:
                meaning = Arbitrary(name, 2)
            self._definitions.declare(reader, token, meaning)

    def _claim(self, reader: Reader, tree: Syntax) -> None:
        word, label, line, body, corrected, correction = tree.children
        passage = reader.passage
        if label in self._claims:
            first = self._claims[label].position.line
            raise passage.error(label, f"there is already a claim '{label}', on line {first}")
        if corrected is not None and word != "erratum":
            raise passage.error(corrected, "only an erratum has a correction")
        if line is not None and (len(line) > 9 or int(line) == 0):
            raise passage.error(line, "this is not a line of the paper; they are counted from 1")
        text = passage.text
        own = text[(line or label).end_pos : corrected.start_pos if corrected else None]
        self._claims[str(label)] = Claim(
            name=str(label),
            is_erratum=word == "erratum",
            line=None if line is None else int(line),
            position=passage.position(word),
            statement=read_statement(reader, body, _one_line(own)),
            correction=correction
            and read_statement(reader, correction, _one_line(text[corrected.end_pos :])),
        )

    def _table(self, number: int) -> Term:
        self._used_printed = True
        return table_of(self._matrices(), number, self._definitions.scope)

    def _matrices(self) -> Sequence[PrintedMatrix]:
        if self._source is None:
            raise Mismatch("there is no paper to take a printed matrix from")
        try:
            return self._source(self._headings.get("source"))
        except InputError as error:
            if error.position:
                raise
            raise Mismatch(error.message, error.hint) from None


def _one_line(text: str) -> str:
    return " ".join(re.sub("#.*", "", text).split()).removeprefix(":").strip()
