"""Indeterminates, and what the values that contain them have in common."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias, Union

from flint import fmpq, fmpz

Rational: TypeAlias = int | fmpz | fmpq
Scalar: TypeAlias = Union[int, fmpz, fmpq, "Symbolic"]
RATIONAL_TYPES = frozenset({int, fmpz, fmpq})


class Symbol(NamedTuple):
    """A parameter, which has no indices, or one value of an arbitrary sequence or matrix."""

    name: str
    indices: tuple[int, ...] = ()
    is_even: bool = False

    def shifted(self, step: int) -> Symbol:
        """The symbol whose last index is greater by `step`."""
        return Symbol(self.name, (*self.indices[:-1], self.indices[-1] + step), self.is_even)

    def run_start(self, length: int) -> Symbol:
        return self.shifted(-(self.indices[-1] % length))

    def __str__(self) -> str:
        inside = ",".join(str(fmpz(index)) for index in self.indices)
        return self.name + ("", f"({inside})", f"[{inside}]")[len(self.indices)]


Monomial: TypeAlias = tuple[tuple[Symbol, int], ...]
Expansion: TypeAlias = list[tuple[fmpq, Monomial]]


class Symbolic:
    """A rational function that is not constant. Arithmetic gives constants as plain numbers.

    It is no `ABC`, which would make `isinstance` several times slower.
    """

    __slots__ = ()

    @abstractmethod
    def __add__(self, other: Scalar) -> Scalar: ...

    @abstractmethod
    def __mul__(self, other: Scalar) -> Scalar: ...

    @abstractmethod
    def __pow__(self, exponent: int) -> Scalar: ...

    @abstractmethod
    def expansions(self) -> tuple[Expansion, Expansion | None]:
        """The terms of the numerator, and of the denominator if there is one."""

    def __radd__(self, other: Scalar) -> Scalar:
        return self.__add__(other)

    def __rmul__(self, other: Scalar) -> Scalar:
        return self.__mul__(other)

    def __neg__(self) -> Scalar:
        return self * -1

    def __sub__(self, other: Scalar) -> Scalar:
        return self + -other

    def __rsub__(self, other: Scalar) -> Scalar:
        return -self + other

    def __truediv__(self, other: Scalar) -> Scalar:
        if isinstance(other, Symbolic):
            return self * other**-1
        return self * (1 / fmpq(other)) if type(other) in RATIONAL_TYPES else NotImplemented

    def __rtruediv__(self, other: Scalar) -> Scalar:
        return self**-1 * other

    def __repr__(self) -> str:
        numerator, denominator = self.expansions()
        if denominator is None:
            return _sum_text(numerator)
        above = _sum_text(numerator) if len(numerator) == 1 else f"({_sum_text(numerator)})"
        is_power = len(denominator) == 1 and len(denominator[0][1]) == 1
        below = _sum_text(denominator) if is_power else f"({_sum_text(denominator)})"
        return f"{above}/{below}"


def _sum_text(terms: Iterable[tuple[fmpq, Monomial]]) -> str:
    pieces: list[str] = []
    for coefficient, monomial in terms:
        factors = [str(symbol) + (f"^{power}" if power > 1 else "") for symbol, power in monomial]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, str(abs(coefficient)))
        signs = (" + ", " - ") if pieces else ("", "-")
        pieces.append(signs[coefficient < 0] + "*".join(factors))
    return "".join(pieces)
