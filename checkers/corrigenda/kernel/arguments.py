"""Reading a step's arguments. They come from a certificate, so nothing about them is assumed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from corrigenda.kernel.goal import Rejected, inline
from corrigenda.language import InputError, Scope, is_name, parse_term
from corrigenda.language.tree import Kind, Term

T = TypeVar("T")


@dataclass(frozen=True)
class Arguments:
    """JSON data in which terms are text, read with the names that the claim itself uses."""

    data: Mapping[str, Any]
    scope: Scope

    def __contains__(self, key: str) -> bool:
        return key in self.data

    def integer(self, key: str, low: int = -(10**6), high: int = 10**6) -> int:
        value = self._typed(key, self.data.get(key), int)
        if not low <= value <= high:
            raise Rejected(f"the argument {key!r} must be from {low} to {high}")
        return value

    def name(self, key: str) -> str:
        return self._name(key, self.data.get(key))

    def names(self, key: str) -> tuple[str, ...]:
        return tuple(self._name(key, item) for item in self._list(key))

    def term(self, key: str, kind: Kind | None, variables: Iterable[str] = ()) -> Term:
        """A term of this kind (of any, for None) whose free variables are among those given."""
        return self._term(key, self.data.get(key), kind, variables)

    def terms(self, key: str, kind: Kind | None, variables: Iterable[str] = ()) -> list[Term]:
        names = tuple(variables)
        return [self._term(key, item, kind, names) for item in self._list(key)]

    def part(self, key: str) -> Arguments:
        return Arguments(self._typed(key, self.data.get(key), dict), self.scope)

    def parts(self, key: str) -> list[Arguments]:
        return [Arguments(self._typed(key, item, dict), self.scope) for item in self._list(key)]

    def _list(self, key: str) -> list[Any]:
        return self._typed(key, self.data.get(key, []), list)

    def _name(self, key: str, value: object) -> str:
        name = self._typed(key, value, str)
        if not is_name(name):
            raise Rejected(f"the argument {key!r} must be a variable's name")
        return name

    def _term(self, key: str, text: object, kind: Kind | None, variables: Iterable[str]) -> Term:
        try:
            return inline(parse_term(self._typed(key, text, str), self.scope, variables, kind))
        except InputError as error:
            raise Rejected(f"the argument {key!r} cannot be read: {error.message}") from None

    @staticmethod
    def _typed(key: str, value: object, expected: type[T]) -> T:
        if not isinstance(value, expected) or isinstance(value, bool):
            raise Rejected(f"the argument {key!r} is missing or is not of type {expected.__name__}")
        return value
