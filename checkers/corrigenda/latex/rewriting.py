"""Where a printed value stands in the source, and the LaTeX that would replace it."""

import re
from collections.abc import Sequence
from itertools import islice

from corrigenda.latex.cells import GROUPED, cell_text
from corrigenda.latex.characters import is_letter
from corrigenda.latex.markup import DOTS, ROW_ENDS, commands, undecorated
from corrigenda.latex.parser import MAX_TOKENS
from corrigenda.latex.syntax import Unreadable
from corrigenda.latex.tokens import Source, Token, tokenize

_ENDS_OF_CELLS = {"&"} | ROW_ENDS
_ENDS = _ENDS_OF_CELLS | DOTS | {"$", ",", ";", "\\]", "\\)"} | commands("right par quad text")
_OPENERS, _CLOSERS = ("{", "(", "[", "\\{"), ("}", ")", "]", "\\}")
_STYLES = "|".join(("bf", "it", "rm", "hline", "cr", "quad", "[a-z]*style", "[a-z]*rule"))
_GROUPED_CELL = re.compile(rf"{GROUPED.pattern}(?![,0-9])")
_BEFORE_A_VALUE = re.compile(rf"(?:[^\w\s]|\\(?:{_STYLES}|tabularnewline)|[\r\n])\s*\Z")


def replacement(source: Source, offset: int, value: str) -> tuple[int, str]:
    """The end of the value that starts at `offset`, and what to write in its place.

    Raises Unreadable if a macro prints the value, so that no edit here is sure to be right.
    """
    if offset and not _BEFORE_A_VALUE.search(source.text[max(0, offset - 400) : offset]):
        raise Unreadable("it is the argument of a macro, with no braces around it")
    is_listed = source.text[max(0, offset - 400) : offset].rstrip().endswith(",")
    if not is_listed and (grouped := _GROUPED_CELL.match(source.text, offset)):
        is_integer = re.fullmatch(r"-?[0-9]{1,300}", value)
        return grouped.end(), f"{int(value):,}" if is_integer else latex_of(value)
    tokens = _value_at(source, offset)
    if not tokens:
        following = next(tokenize(source, offset=offset), None)
        if source.text[offset - 1 : offset + 1] == "\\\\" and source.text[offset - 2] != "\\":
            raise Unreadable("its row stops before this cell")
        if following is None or following.text not in _ENDS_OF_CELLS:
            raise Unreadable("its row stops before this cell")
        return offset, f"{latex_of(value)} "
    end = tokens[-1].start + len(tokens[-1].text)
    written = source.text[offset:end]
    try:
        cell_text(tokens)
    except Unreadable:
        raise Unreadable("a macro prints it") from None
    if "%" in written or tokens[0].start != offset:
        raise Unreadable("a comment or a command stands inside it")
    return end, latex_of(value, with_slash="/" in written)


def _value_at(source: Source, offset: int) -> Sequence[Token]:
    tokens: list[Token] = []
    depth = 0
    for token in islice(tokenize(source, offset=offset), MAX_TOKENS):
        depth += (token.text in _OPENERS or token.text == "\\left") - (token.text in _CLOSERS)
        depth -= token.text == "\\right" and depth > 0
        is_end = token.text in _ENDS or token.text.startswith("\\end{")
        if depth < 0 or (is_end and not depth):
            break
        tokens.append(token)
    while tokens and tokens[-1].text == ".":
        tokens.pop()
    return undecorated([token.reading("-") if token.text == "−" else token for token in tokens])


def latex_of(value: str, with_slash: bool = False) -> str:
    """A number or a polynomial of the claims language in LaTeX. Raises Unreadable."""

    def name(match: re.Match[str]) -> str:
        if not is_letter(f"\\{match[0]}"):
            raise Unreadable(f"{match[0]} cannot be written in LaTeX")
        return f"\\{match[0]}"

    text = re.sub(r"(?<=[A-Za-z])[(\[]([0-9,]+)[)\]]", r"_{\1}", value)
    text = re.sub(r"\^([0-9]{2,})", r"^{\1}", text)
    text = re.sub(r"[A-Za-z]{2,}(?:_[a-z]+)?", name, text)
    if not with_slash or "*" in text:
        text = re.sub(r"(?<![\^0-9])([0-9]+)/([0-9]+)", r"\\frac{\1}{\2}", text)
    return text.replace("*", " ")
