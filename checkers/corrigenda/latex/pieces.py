"""Pieces of claims-language text, put together with no more brackets than they need."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, auto

from corrigenda.latex.names import Sort
from corrigenda.latex.syntax import Unreadable

MAX_LENGTH = 100_000


class Level(IntEnum):
    """How tightly a piece holds together."""

    SUM = auto()
    PRODUCT = auto()
    POWER = auto()
    ATOM = auto()


@dataclass(frozen=True)
class Piece:
    text: str
    sort: Sort = Sort.NUMBER
    level: Level = Level.ATOM

    def __post_init__(self) -> None:
        if len(self.text) > MAX_LENGTH:
            raise Unreadable(f"written out, it has more than {MAX_LENGTH:,} characters")

    def at(self, level: Level) -> str:
        return self.text if self.level >= level else f"({self.text})"


def scalar(piece: Piece) -> Piece:
    if piece.sort is Sort.MATRIX:
        raise Unreadable("a matrix stands where a number or a series is needed")
    return piece


def call(name: str, *arguments: Piece, sort: Sort = Sort.NUMBER) -> Piece:
    return Piece(f"{name}({', '.join(argument.text for argument in arguments)})", sort)


def power(base: Piece, exponent: Piece) -> Piece:
    raised = "-1" if exponent.text == "-1" else exponent.at(Level.ATOM)
    return Piece(f"{base.at(Level.ATOM)}^{raised}", base.sort, Level.POWER)


def product(factors: Sequence[Piece]) -> Piece:
    """Matrices act on the whole of the series that follows them."""
    if all(factor.sort is not Sort.MATRIX for factor in factors):
        factors = [factor for factor in factors if factor.text != "1"] or factors[:1]
    if len(factors) == 1:
        return factors[0]
    places = [place for place, factor in enumerate(factors) if factor.sort is Sort.MATRIX]
    if not places:
        is_series = any(factor.sort is Sort.SERIES for factor in factors)
        return Piece(_multiplied(factors), Sort.SERIES if is_series else Sort.NUMBER, Level.PRODUCT)
    arrays, operand = factors[: places[-1] + 1], factors[places[-1] + 1 :]
    if any(factor.sort is Sort.SERIES for factor in arrays):
        raise Unreadable("a series times a matrix is not read")
    if not operand:
        return Piece(_multiplied(arrays), Sort.MATRIX, Level.PRODUCT)
    series = product(operand)
    if series.sort is Sort.NUMBER and series.text != "1":
        raise Unreadable("a number after a matrix may be a factor or a constant series")
    text = "gf(1)" if series.text == "1" else series.at(Level.POWER)
    return Piece(f"{_multiplied(arrays)}*{text}", Sort.SERIES, Level.SUM)


def _multiplied(factors: Sequence[Piece]) -> str:
    first, *others = (factor.at(Level.PRODUCT) for factor in factors)
    return first + "".join(text[1:] if text.startswith("1/") else f"*{text}" for text in others)
