"""The value of one cell, in the claims language."""

import re
from collections.abc import Sequence
from fractions import Fraction

from corrigenda.latex.parser import MAX_DIGITS, parse
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.tokens import Token

DECIMAL = re.compile(r"-?[0-9]{0,50}\.[0-9]{1,50}")
GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:,[0-9]{3}){1,100}")
_INTEGER = re.compile(rf"0|-?[1-9][0-9]{{0,{MAX_DIGITS - 1}}}")
_ATOM = re.compile(r"\w+")


def cell_text(tokens: Sequence[Token]) -> str:
    """Letters are parameters, `a_2` is `a(2)`, and `d_{1,2}` is `d[1,2]`. Raises Unreadable."""
    if len(tokens) <= 2:
        text = "".join([token.text for token in tokens]) or "0"
        if _INTEGER.fullmatch(text) and (len(tokens) < 2 or tokens[0].text == "-"):
            return text
    if DECIMAL.fullmatch(text := "".join(token.text for token in tokens)):
        return str(Fraction(text))
    if GROUPED.fullmatch(text):
        return text.replace(",", "")
    return _written(parse(tokens))


def _written(node: Node) -> str:
    parts = node.parts
    match node.form:
        case Form.NUMBER | Form.SYMBOL:
            return node.text
        case Form.TERMS:
            terms = (f"{s} {_factor(part)}" for s, part in zip(node.text, parts, strict=True))
            return re.sub(r"^\+ |(?<=^-) ", "", " ".join(terms))
        case Form.FACTORS | Form.ADJACENT:
            return "*".join(map(_factor, parts))
        case Form.FRACTION:
            return f"{_factor(parts[0])}/{_operand(parts[1])}"
        case Form.POWER:
            return f"{_operand(parts[0])}^{_operand(parts[1])}"
        case Form.BRACKETS if node.is_brackets("(["):
            return f"({_written(parts[0])})"
        case Form.BINOMIAL:
            return f"binomial({_written(parts[0])}, {_written(parts[1])})"
        case Form.FACTORIAL:
            return f"factorial({_written(parts[0])})"
        case Form.INDEXED if parts[0].form is Form.SYMBOL and len(parts) <= 3:
            indices = ",".join(map(_written, parts[1:]))
            return parts[0].text + (f"({indices})" if len(parts) == 2 else f"[{indices}]")
    raise Unreadable("it is not a number, or a polynomial or fraction in letters")


def _factor(node: Node) -> str:
    return f"({_written(node)})" if node.form is Form.TERMS else _written(node)


def _operand(node: Node) -> str:
    text = _written(node)
    return text if _ATOM.fullmatch(text) or node.form is Form.BRACKETS else f"({text})"
