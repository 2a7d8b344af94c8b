"""Text to syntax trees: cutting a file into statements, and saying what is wrong with one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from lark import Lark, Token
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from corrigenda.language.errors import InputError, Position
from corrigenda.language.files import LINE_BREAK
from corrigenda.language.tables import load_parser

MAX_NESTING = 200
STATEMENT_WORDS = ("paper", "source", "parameter", "sequence", "matrix", "let", "claim", "erratum")
INNER_WORDS = ("for", "if", "and", "mod", "begins", "corrected")

_BRACKETS = re.compile(r'#[^\n]*|"[^"\n]*"|[][()]')
_CLOSER = {"(": ")", "[": "]"}
_HINTS = (
    (r"\*\*", "write a power with ^"),
    (r"==", "write an equation with a single ="),
    (r"=[<>]", "write <= or >="),
    (r"\d\.\d", "numbers are exact: write a fraction, such as 1/2"),
    (r"\d\.\.\.\S|\d…\S", "write limits with two dots: k = 0..n"),
    (r"!", "write factorial(n)"),
    (r"%", "write a mod b; a comment starts with #"),
    (r"[{}]", "use round brackets, as in x^(n + 1)"),
    (r"\\", "this is not LaTeX: write binomial(n, k), sqrt(f), a/b"),
    (r"\|", "write abs(n)"),
    (r"'", "write derivative(f) or transpose(M); text goes in double quotes"),
    (r'["“]', 'text goes between double quotes on one line: source "paper.tex"'),
)
_EXPECTED = (
    ("LABEL", "the claim's name"),
    ("STRING", "text in double quotes"),
    ("_AT", "'at LINE', 'for RANGES' or ':'"),
    ("EVEN", "',' or 'even'"),
)


class Syntax(Protocol):
    """A Lark tree. The grammar fixes which children are trees, tokens or None."""

    data: str
    children: list[Any]


@dataclass(frozen=True, slots=True)
class Line:
    """A line of claims: `text` starts at `position`, inside the file's line `whole`.

    In a paper, `next_matrix` is the number of the matrix that follows.
    """

    text: str
    position: Position
    whole: str
    next_matrix: int | None = None


@dataclass(frozen=True, slots=True)
class Passage:
    """The lines of one statement."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    def position(self, where: Syntax | Token) -> Position:
        token = first_token(where)
        return self._position(token.line or 1, token.column or 1)

    def error(self, where: Syntax | Token, message: str, hint: str | None = None) -> InputError:
        return self.error_at(first_token(where).start_pos or 0, message, hint)

    def error_at(self, offset: int, message: str, hint: str | None = None) -> InputError:
        before = self.text[:offset].split("\n")
        position = self._position(len(before), len(before[-1]) + 1)
        return InputError(message, position, excerpt=self.lines[len(before) - 1].whole, hint=hint)

    def _position(self, line: int, column: int) -> Position:
        start = self.lines[line - 1].position
        return Position(start.file, start.line, start.column + column - 1)


def first_token(where: Syntax | Token) -> Token:
    while not isinstance(where, Token):
        where = next(child for child in where.children if child is not None)
    return where


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    names = sorted(known)
    close = [name for name in names if name.lower() == word.lower()]
    close = close or get_close_matches(word[:100], names, n=1, cutoff=0.6)
    return f"did you mean '{close[0]}'?" if close else None


def lines_of(text: str, file: str) -> Iterator[Line]:
    for number, line in enumerate(LINE_BREAK.split(text), 1):
        yield Line(line, Position(file, number, 1), line)


def passages(lines: Iterable[Line]) -> Iterator[Passage]:
    """A statement starts in the first column and continues on indented lines."""
    current: list[Line] = []
    for line in lines:
        content = line.text.replace("\u200b", "").replace("\ufeff", "").strip()
        if not content or content.startswith("#"):
            continue
        if not line.text[0].isspace():
            if current:
                yield Passage(tuple(current))
            current = []
        elif not current:
            indent = len(line.text) - len(line.text.lstrip())
            raise Passage((line,)).error_at(indent, "a statement starts in the first column")
        current.append(line)
    if current:
        yield Passage(tuple(current))


def parse(passage: Passage, start: str) -> Syntax:
    """The syntax tree of a "statement" or an "expression"."""
    text = passage.text
    _check_brackets(passage, text)
    try:
        return _parser().parse(text, start=start)
    except UnexpectedCharacters as error:
        offset = error.pos_in_stream or 0
        raise _unexpected(passage, offset, text[offset], error.allowed or set()) from None
    except UnexpectedToken as error:
        if error.token.type == "$END":
            raise _unfinished(passage, error.token.end_pos or 0, error.expected) from None
        offset = error.token.start_pos or 0
        raise _unexpected(passage, offset, str(error.token), error.expected) from None


@cache
def _parser() -> Lark:
    return load_parser(Path(__file__).with_name("grammar.lark"), ["statement", "expression"])


def _check_brackets(passage: Passage, text: str) -> None:
    opened: list[re.Match[str]] = []
    for match in _BRACKETS.finditer(text):
        if match[0] in _CLOSER:
            opened.append(match)
            if len(opened) > MAX_NESTING:
                message = f"brackets are nested deeper than the limit of {MAX_NESTING}"
                raise passage.error_at(match.start(), message)
        elif match[0] in _CLOSER.values():
            if not opened:
                raise passage.error_at(match.start(), f"this '{match[0]}' closes nothing")
            if (wanted := _CLOSER[opened.pop()[0]]) != match[0]:
                raise passage.error_at(match.start(), f"expected '{wanted}', not '{match[0]}'")
    if opened:
        hint = "a statement continues only on indented lines"
        raise passage.error_at(opened[-1].start(), f"this '{opened[-1][0]}' is never closed", hint)


def _unexpected(passage: Passage, offset: int, found: str, expected: set[str]) -> InputError:
    text = passage.text
    if "_LET" in expected:
        word = text[offset:].split()[0][:40]
        hint = "indent a line that continues a statement"
        if word not in INNER_WORDS:
            hint = did_you_mean(word, STATEMENT_WORDS) or hint
        words = ", ".join(STATEMENT_WORDS)
        return passage.error_at(
            offset, f"a statement starts with one of {words}; not '{word}'", hint
        )
    if expected >= {"_BEGINS", "_IS"} and found in ("<", ">", "<=", ">=", "!=", "≤", "≥", "≠"):
        hint = "state an inequality with a bracket that is 1 when it holds: [a < b] = 1"
        return passage.error_at(offset, "a claim is an equation, or uses 'begins'", hint)
    around = text[max(0, offset - 1) : offset + 4]
    for pattern, hint in _HINTS:
        if any(match.start() <= 1 for match in re.finditer(pattern, around)):
            return passage.error_at(offset, f"unexpected '{found[:40]}'", hint)
    return passage.error_at(offset, f"unexpected '{found[:40]}'", _expectation(passage, expected))


def _unfinished(passage: Passage, offset: int, expected: set[str]) -> InputError:
    hint = _expectation(passage, expected)
    return passage.error_at(offset, "the statement is not finished", hint)


def _expectation(passage: Passage, expected: set[str]) -> str | None:
    for terminal, description in _EXPECTED:
        if terminal in expected:
            return f"expected {description}"
    if expected == {"NUMBER"}:
        return "expected a line number of the paper"
    if expected == {"NAME"}:
        return "expected a name"
    if "NUMBER" in expected and "TIMES" not in expected:
        return "expected an expression"
    for line in passage.lines[1:]:
        if (word := line.text.split()[0]) in STATEMENT_WORDS:
            return f"'{word}' on line {line.position.line} must start in the first column"
    if passage.text.startswith("let"):
        return "a definition reads: let NAME = EXPRESSION"
    if passage.text.startswith(("claim", "erratum")):
        return "a claim reads: claim NAME [at LINE] [for RANGES]: E = E, or E begins DATA"
    return None
