"""A formula's layout: the runs of mathematics that its breaks, words and marks part."""

import re
from collections.abc import Iterator, Sequence

from corrigenda.latex.grids import after_row_end
from corrigenda.latex.markup import GAPS, RELATIONS, ROW_ENDS, TEXT, commands
from corrigenda.latex.parser import CLOSING, normalized
from corrigenda.latex.tokens import MATRIX_MARK, Token, group_end, spelled

_LAYOUT = re.compile(r"\\(?:begin|end)\{(?:aligned(?:at)?|split|gathered|multlined)\*?\}")
_SPACES = {"~", "\\ "} | commands(", ; : enspace")
_BREAKS = ROW_ENDS | GAPS | {"&"}
_OPENERS = {"{", *CLOSING}
_CLOSERS = {"}", *CLOSING.values()}
_IMPLICATIONS = commands("Rightarrow Leftarrow Leftrightarrow iff implies Longrightarrow")
_IMPLICATIONS |= commands("Longleftrightarrow leftrightarrow")
_STACKS = commands("stackrel overset underset")
_LINE_BREAK = "\\\\"
RELATION = "~"
"""This stands among the words for any relation but `=`."""


def pieces_of(tokens: Sequence[Token]) -> Iterator[list[Token] | str]:
    return _pieces(_unwrapped(_unboxed(normalized(list(_with_plain_breaks(tokens))))))


def _with_plain_breaks(tokens: Sequence[Token]) -> Iterator[Token]:
    """Spell each line break, column break and wide space the same way."""
    index = 0
    while index < len(tokens):
        token, text = tokens[index], tokens[index].text
        following = tokens[index + 1].text if index + 1 < len(tokens) else ""
        index = after_row_end(tokens, index) if text in ROW_ENDS else index + 1
        is_wide = text in ("\\hspace", "\\hfill") or (text in _SPACES and following in _SPACES)
        if (text in _BREAKS and (text, following) != ("&", "=")) or is_wide:
            yield token.reading(_LINE_BREAK)
        if text in _STACKS and (end := _after_labelled_equals(tokens, index)):
            yield token.reading("=")
            index = end
        elif text == "\\coloneqq":
            yield token.reading("=")
        elif (text, following) in ((":", "="), ("=", ":")):
            yield token.reading("=")
            index += 1
        elif text == "\\{" and _LAYOUT.fullmatch(following):
            continue
        elif not (text in _BREAKS or _LAYOUT.fullmatch(text)):
            yield token


def _after_labelled_equals(tokens: Sequence[Token], index: int) -> int | None:
    """The index after `{label}{=}`, unless the label puts the equality in doubt."""
    middle = group_end(tokens, index)
    end = group_end(tokens, middle)
    is_equals = spelled(tokens[middle:end]) in ("=", "{=}")
    return end if is_equals and not re.search(r"[?!]|mod", spelled(tokens[index:middle])) else None


def _unboxed(tokens: list[Token]) -> list[Token]:
    """A whole formula may stand in braces, or in the box that scales it."""
    end = len(tokens) - (bool(tokens) and tokens[-1].text in ".,")
    if end < 3 or tokens[0].text != "{" or group_end(tokens, 0) != end:
        return tokens
    inner = tokens[1 : end - 1]
    return (inner[1:-1] if inner[0].text == inner[-1].text == "$" else inner) + tokens[end:]


def _depth_change(text: str) -> int:
    opens = text in _OPENERS or text.startswith("\\begin{")
    return opens - (text in _CLOSERS or text.startswith("\\end{"))


def outermost(tokens: Sequence[Token]) -> Iterator[int]:
    depth = 0
    for index, token in enumerate(tokens):
        depth = max(0, depth + _depth_change(token.text))
        if not depth:
            yield index


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """Computer algebra prints several equations, or several matrices, as one tuple."""
    if len(tokens) < 5 or tokens[0].text != "(" or next(outermost(tokens), 0) != len(tokens) - 1:
        return tokens
    inner = tokens[1:-1]
    marks = {inner[index].text[0] for index in outermost(inner)}
    return inner if "," in marks and marks & {"=", MATRIX_MARK} else tokens


def _pieces(tokens: Sequence[Token]) -> Iterator[list[Token] | str]:
    """Runs of mathematics, and the words and marks between them."""
    run: list[Token] = []
    depth = index = 0
    while index < len(tokens):
        text = tokens[index].text
        words, after = (None, index + 1) if depth else _words_at(tokens, index)
        if words is not None:
            yield from (run, words) if run else (words,)
            run = []
        elif text != _LINE_BREAK:
            run.append(tokens[index])
            depth = max(0, depth + _depth_change(text))
        index = after
    if run:
        yield run


def _words_at(tokens: Sequence[Token], index: int) -> tuple[str | None, int]:
    """The words that the token at `index` stands for, if it parts two runs, and the next index."""
    text = tokens[index].text
    following = tokens[index + 1].text if index + 1 < len(tokens) else ""
    if text == _LINE_BREAK:
        return "", index + 1
    if text == "\\pmod":
        return "mod", group_end(tokens, index + 1)
    if text in (",", ";", ":") or (text == "." and not following.isdigit()):
        return text, index + 1
    if text in RELATIONS and text != "=":
        return "if" if text in _IMPLICATIONS else RELATION, index + 1 + (following == "=")
    if text in TEXT and text != "\\textbf" and not (index and tokens[index - 1].text in "^_"):
        end = group_end(tokens, index + 1)
        words = [token.text for token in tokens[index + 2 : end - 1]]
        if len(words) != 1 or not (words[0] in ("Rev", "rev", "sech") or words[0].isupper()):
            return " ".join(words), end
    return None, index + 1
