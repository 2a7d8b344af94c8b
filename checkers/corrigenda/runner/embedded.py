"""Claims that stand inside a paper, on comment lines that start with `%!`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from corrigenda.language.syntax import INNER_WORDS, STATEMENT_WORDS, Line
from corrigenda.latex import ClaimLine

# Editors read lines such as `%!TEX root = main.tex`, and authors shout with `%!!!`.
_NOT_A_CLAIM = re.compile(r"\s*(?:!|(?:TEX|BIB|LW|PS)\b)", re.IGNORECASE)
_FIRST_WORD = re.compile(r"[^\W\d]\w*")


def lines_in(comments: Iterable[ClaimLine]) -> Iterator[Line]:
    """The comments as the lines of a spec, where only a statement's first line is not indented."""
    margin: int | None = None
    for comment in comments:
        text = comment.text.lstrip()
        if not text or text.startswith("#") or _NOT_A_CLAIM.match(text):
            continue
        indent = len(comment.text) - len(text)
        word = _FIRST_WORD.match(text)
        if margin is None or (word and _starts_statement(word[0], indent <= margin)):
            margin = indent
        else:
            text, indent = f" {text}", indent - 1
        position = replace(comment.position, column=comment.position.column + indent)
        yield Line(text, position, comment.line_text, comment.next_matrix)


def _starts_statement(word: str, at_margin: bool) -> bool:
    return word in STATEMENT_WORDS or (at_margin and word not in INNER_WORDS)
