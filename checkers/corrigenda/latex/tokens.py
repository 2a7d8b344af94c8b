"""Source text to tokens that remember where they stand.

pylatexenc's own walker cannot expand macros and reads about 150 KB a second, so the tokens come
from one regular expression. Its tables of characters are used in `characters.py`.
"""

import re
from bisect import bisect_right
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from corrigenda.language.errors import InputError, Position
from corrigenda.language.files import LINE_BREAK

PARAGRAPH = "\\par"
CLAIM_MARK = "%!"
MATRIX_MARK = "\0"
"""Followed by its number, this stands for a matrix in a formula. No file can contain it."""

VERBATIM = frozenset(
    {"verbatim", "Verbatim", "BVerbatim", "LVerbatim", "lstlisting", "minted", "comment", "alltt"}
    | {"filecontents", "spverbatim", "sageblock", "sagesilent", "pycode", "asy"}
)

_TOKEN = re.compile(
    r"""[ \t\u00a0]*(?:
      (?P<plain>[0-9]+|[A-Za-z]+|[^\s\\%])
    | \\(?P<side>begin|end)\s*\{(?P<name>[A-Za-z0-9*@ ._-]{1,80})\}
    | (?P<raw>\\(?:verb\*?|lstinline|mintinline|url|nolinkurl|href))(?![A-Za-z])
    | (?P<command>\\(?:[A-Za-z@]+|[^\r\n]|))
    | (?P<comment>%[^\r\n]*)
    | (?P<paragraph>(?:\r\n|\r(?!\n)|\n)[ \t]*(?=[\r\n]))
    | \s | \Z)""",
    re.VERBOSE,
)
_RAW_ARGUMENT = re.compile(
    r"(?:\[[^\]\r\n]{0,200}\])?(?:\{[^}\r\n]{0,2000}\}|([^\s{}\\])[^\r\n]{0,2000}?\1)"
)
_VERB_ARGUMENT = re.compile(r"([^\s}])[^\r\n]{0,2000}?\1")
_EDITOR_DIRECTIVE = re.compile(r"%!\s*(?:TEX|BIB|LW|PS-|arara)\b", re.IGNORECASE)


class Source:
    """The text of one file, with its lines indexed."""

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.line_starts = [0, *(match.end() for match in LINE_BREAK.finditer(text))]

    def position(self, offset: int) -> Position:
        line = bisect_right(self.line_starts, offset)
        return Position(self.name, line, offset - self.line_starts[line - 1] + 1)

    def line_text(self, line: int) -> str:
        end = self.line_starts[line] if line < len(self.line_starts) else len(self.text)
        return self.text[self.line_starts[line - 1] : end].rstrip("\r\n")


class Token(NamedTuple):
    """A command, a run of letters or digits, or one other character.

    A token that a macro `made` stands at the macro's use.
    """

    text: str
    source: Source
    start: int
    made: bool = False

    @property
    def position(self) -> Position:
        return self.source.position(self.start)

    def reading(self, text: str) -> "Token":
        """Another token at the same place."""
        return Token(text, self.source, self.start, self.made)

    def split(self) -> tuple["Token", "Token"]:
        """The first character of a run, and the rest."""
        rest = Token(self.text[1:], self.source, self.start + (not self.made), self.made)
        return self.reading(self.text[0]), rest

    def error(self, message: str, hint: str | None = None) -> InputError:
        position = self.position
        excerpt = self.source.line_text(position.line)
        return InputError(message, position, excerpt=excerpt, hint=hint)


def tokenize(
    source: Source, verbatim: Collection[str] = VERBATIM, offset: int = 0
) -> Iterator[Token]:
    """The tokens from `offset` on, without spaces, comments and verbatim text."""
    text, new = source.text, tuple.__new__
    while True:
        for match in _TOKEN.finditer(text, offset):
            kind = match.lastgroup
            if kind == "plain" or kind == "command":
                yield new(Token, (match[kind], source, match.start(kind), False))
            elif kind == "name":
                side, name = match["side"], match["name"]
                token = Token(f"\\{side}{{{name}}}", source, match.start("side") - 1)
                if side == "begin" and name.rstrip("*") in verbatim:
                    offset = _end_of_verbatim(token, name)
                    break
                yield token
            elif kind == "raw":
                yield Token(match[kind], source, match.start(kind))
                offset = _end_of_raw_argument(text, match[kind], match.end())
                break
            elif kind == "paragraph":
                yield Token(PARAGRAPH, source, match.start(kind))
            elif kind == "comment" and _is_claim(text, match):
                yield Token(match[kind], source, match.start(kind))
        else:
            return


def _is_claim(text: str, match: re.Match[str]) -> bool:
    comment = match["comment"]
    starts_line = match.start() == 0 or text[match.start() - 1] in "\r\n"
    return starts_line and comment.startswith(CLAIM_MARK) and not _EDITOR_DIRECTIVE.match(comment)


def _end_of_verbatim(opening: Token, name: str) -> int:
    closing = re.compile(rf"\\end\s*\{{{re.escape(name)}\}}")
    match = closing.search(opening.source.text, opening.start)
    if match is None:
        raise opening.error(f"{opening.text} is never closed")
    return match.end()


def _end_of_raw_argument(text: str, command: str, offset: int) -> int:
    pattern = _VERB_ARGUMENT if command.startswith("\\verb") else _RAW_ARGUMENT
    for _ in range(2 if command == "\\mintinline" else 1):
        if match := pattern.match(text, offset):
            offset = match.end()
    return offset


def environment_of(text: str) -> str:
    """The name in a \\begin or \\end token, without its star."""
    return text[text.index("{") + 1 : -1].rstrip("*")


def group_end(tokens: Sequence[Token], index: int, brackets: str = "{}") -> int:
    """The index after the group that opens at `index`, or after that token if none opens."""
    depth = 0
    for place in range(index, len(tokens)):
        text = tokens[place].text
        depth += (text == brackets[0]) - (text == brackets[1])
        if depth <= 0:
            return place + 1
    return len(tokens)


def spelled(tokens: Sequence[Token]) -> str:
    """LaTeX for the tokens, with a space only where one is needed."""
    parts: list[str] = []
    for token in tokens:
        text = token.text
        if text.startswith(MATRIX_MARK):
            text = f"<matrix {text[1:]}>"
        if parts and parts[-1][-1].isalpha() and text[0].isalpha():
            parts.append(" ")
        parts.append(text)
    return "".join(parts)


def as_written(tokens: Sequence[Token]) -> str:
    """Running text, with a space wherever the source has one."""
    parts, end = [], None
    for token in tokens:
        parts.append(" " * (end is not None and (token.made or token.start > end)) + token.text)
        end = token.start + len(token.text)
    return "".join(parts)
