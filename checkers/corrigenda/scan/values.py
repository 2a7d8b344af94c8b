"""Between text and exact values: the plain questions that a scan puts to its sandbox."""

import re
from functools import lru_cache
from typing import TypeAlias

from corrigenda import bounded
from corrigenda.algebra import scalars
from corrigenda.algebra.blocks import Block
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.symbols import Scalar, Symbol, Symbolic
from corrigenda.bounded.outcome import Outcome
from corrigenda.language import InputError, parse_spec, parse_term
from corrigenda.language.scope import FUNCTION_NAMES, Meaning
from corrigenda.language.tree import Arbitrary, Kind, Op, Term

Cell: TypeAlias = tuple[int, int]
Texts: TypeAlias = tuple[tuple[str | None, ...], ...]
"""The cells of a printed matrix, in rows of equal length. None has no value."""

_INTEGER = re.compile(r"-?[0-9]{1,1000}")
_NAME = re.compile(r"([A-Za-z]\w*)([(\[]?)")
_NEGATIVE_INDEX = re.compile(r"\w[(\[](?:\d+,)?-")


def letters_of(text: str) -> set[str]:
    """The symbols in a cell. One with indices keeps its opening bracket."""
    return {"".join(match) for match in _NAME.findall(text) if match[0] not in FUNCTION_NAMES}


def number_of(term: Term) -> Scalar:
    value: Scalar = bounded.value_of(term, {})
    return value


@lru_cache(maxsize=4096)
def _symbolic_value(text: str) -> Scalar | None:
    # In a cell, x is a letter like any other, and a(-1) is not 0.
    if _NEGATIVE_INDEX.search(text):
        return None
    text = re.sub(r"\bx\b", "x_", text)
    scope: dict[str, Meaning] = {}
    for letter in letters_of(text):
        name, count = letter.rstrip("(["), {"(": 1, "[": 2}.get(letter[-1])
        scope[name] = Arbitrary(name, count) if count else Term(Op.PARAMETER, Kind.NUMBER, (), name)
    try:
        return number_of(parse_term(text, scope, kind=Kind.NUMBER))
    except (InputError, Undefined):
        return None


def cell_value(text: str | None) -> Scalar | None:
    if text is None:
        return None
    return int(text) if _INTEGER.fullmatch(text) else _symbolic_value(text)


def text_of(value: Scalar) -> str:
    return re.sub(r"\bx_\b", "x", scalars.text(value))


def whole_block(texts: Texts) -> Block:
    """Raises Undefined if a cell has no value."""
    block = leading_block(texts)
    if len(block) < len(texts) or len(block[0]) < len(texts[0]):
        raise Undefined("a cell of a printed matrix has no value that could be read")
    return block


def leading_block(texts: Texts) -> Block:
    """The whole matrix, or else the largest leading square in which each cell has a value."""
    rows = [[cell_value(text) for text in row] for row in texts]
    gaps = [max(i, j) for i, row in enumerate(rows) for j, value in enumerate(row) if value is None]
    size = min(gaps, default=None)
    return [[value for value in row[:size] if value is not None] for row in rows[:size]]


def outcome_of(spec: str, bound: int) -> Outcome:
    return bounded.check(parse_spec(spec).claims[0].statement, bound)


@lru_cache(maxsize=256)
def term_in(preamble: str, text: str) -> Term:
    """The term that `text` is, after the definitions of `preamble`."""
    return parse_spec(f"{preamble}claim it: {text} = {text}").claims[0].statement.sides[0]


def wrong_cells(
    preamble: str, text: str, texts: Texts, column_letter: str | None = None
) -> tuple[tuple[Cell, str], ...]:
    """The right value wherever print differs from a matrix, or from a sequence for one row.

    With a `column_letter`, row n has the coefficients of that letter's powers in term n.
    """
    term = term_in(preamble, text)
    if term.kind is Kind.MATRIX:
        block = bounded.block_of(term, max(len(texts), len(texts[0])), {})
    elif column_letter:
        terms = bounded.coefficients_of(term, len(texts), {})
        block = [_coefficients(each, column_letter, len(texts[0])) for each in terms]
    else:
        block = [list(bounded.coefficients_of(term, len(texts[0]), {}))]
    return tuple(
        ((i, j), text_of(block[i][j]))
        for i, row in enumerate(texts)
        for j, value in enumerate(map(cell_value, row))
        if value is not None and value != block[i][j]
    )


def _coefficients(polynomial: Scalar, letter: str, count: int) -> list[Scalar]:
    if not isinstance(polynomial, Symbolic):
        return [polynomial, *[0] * (count - 1)]
    terms, denominator = polynomial.expansions()
    powers = {monomial: coefficient for coefficient, monomial in terms}
    if denominator or any(symbol.name != letter for each in powers for symbol, _ in each):
        raise Undefined(f"its terms are not polynomials in {letter} alone")
    return [powers.get(((Symbol(letter), k),) if k else (), 0) for k in range(count)]
