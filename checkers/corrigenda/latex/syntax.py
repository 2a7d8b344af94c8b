"""A formula as it is written: a tree that does not yet know what its names mean."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from corrigenda.latex.tokens import Token


class Unreadable(Exception):
    """Mathematics that cannot be read without guessing. The message says why."""


class Form(Enum):
    """Each comment gives `parts`, then `text` where there is one."""

    NUMBER = auto()  # (); digits
    SYMBOL = auto()  # (); a name such as "x", "alpha", "calL" or "f_bar"
    OPERATOR = auto()  # (); a word such as "exp" or "Rev"
    MATRIX = auto()  # (); its number
    DOTS = auto()
    INFINITY = auto()
    TERMS = auto()  # the terms of a sum; one sign for each
    FACTORS = auto()  # factors joined by a dot or a cross
    ADJACENT = auto()  # factors side by side, or a function and its argument
    FRACTION = auto()  # (numerator, denominator); "/" if it is written with a slash
    POWER = auto()  # (base, exponent)
    INDEXED = auto()  # (base, *indices)
    ROOT = auto()  # (radicand, degree)
    BINOMIAL = auto()
    MOD = auto()
    FACTORIAL = auto()
    PRIME = auto()
    BRACKETS = auto()  # the items between commas; the opening bracket
    COMPARISON = auto()  # the sides; the signs, between spaces
    BIG = auto()  # (body, variable, low, high); "sum" or "product"


@dataclass(frozen=True, slots=True)
class Node:
    form: Form
    token: Token = field(compare=False)
    parts: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.parts))

    def symbols(self) -> set[str]:
        return {node.text for node in self.walk() if node.form is Form.SYMBOL}

    def has(self, *forms: Form) -> bool:
        return any(node.form in forms for node in self.walk())

    def is_brackets(self, opening: str, count: int = 1) -> bool:
        return self.form is Form.BRACKETS and self.text in opening and len(self.parts) == count
