"""The forms that only certificates use, such as `@if(...)`, spelled out for a reader."""

import re

from corrigenda.language.printer import split_outside_brackets

_SPELLINGS = {
    ("if", 3): "({1} if {0}, else {2})",
    ("terms", 2): "gf({1} -> {0})",
    ("entries", 3): "matrix({1}, {2} -> {0})",
    ("series", 1): "({0})",
    ("not", 1): "not ({0})",
}
_OPENING = re.compile(r"@(\w+)\(")


def spelled_out(text: str) -> str:
    for opening in reversed(list(_OPENING.finditer(text))):
        inside, *after = split_outside_brackets(text[opening.end() :], ")", limit=1)
        arguments = split_outside_brackets(inside, ", ")
        if after and (spelling := _SPELLINGS.get((opening[1], len(arguments)))):
            text = text[: opening.start()] + spelling.format(*arguments) + after[0]
    return text
