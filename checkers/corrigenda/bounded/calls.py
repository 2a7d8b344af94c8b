"""Remembered calls of definitions, which may recurse far deeper than Python can.

A recursive call that would nest too deeply is deferred: the stack unwinds, that call is computed
first, and the interrupted one starts again and finds it remembered.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from flint import fmpz

from corrigenda.algebra.errors import LimitReached, Undefined
from corrigenda.algebra.limits import METER
from corrigenda.algebra.scalars import bits, quoted, within_limits
from corrigenda.algebra.symbols import RATIONAL_TYPES, Scalar, Symbolic
from corrigenda.bounded.values import Code, Environment

MAX_RECURSION = 100_000
_MAX_FRACTIONAL_RECURSION = 5_000
_NESTED_CALLS = 25
_MAX_ARGUMENT_BITS = 50_000


class TooDeep(LimitReached):
    """A recursion has not reached a base case."""


class _Deferred(BaseException):
    """Carries the function and the arguments of a call to the bottom of the stack."""


class Function(dict[Any, Any]):
    """The values of a function. One argument is its own key, and several make a tuple."""

    def __init__(self, name: str, variables: tuple[str, ...], body: Code) -> None:
        super().__init__()
        self._name = name
        self._variables = variables
        self._body = body

    def __missing__(self, key: Hashable) -> Any:
        return self._compute(key)

    def _compute(self, key: Any) -> Any:
        if type(key) is int:
            environment: Environment = {self._variables[0]: key}
        else:
            environment = dict(zip(self._variables, map(_plain, _arguments(key)), strict=True))
        value = self._body(environment)
        if type(value) in RATIONAL_TYPES or isinstance(value, Symbolic):
            value = within_limits(value)
        METER.kept += 1
        self[key] = value
        return value


class RecursiveFunction(Function):
    _depth = 0

    def __init__(self, name: str, variables: tuple[str, ...], body: Code) -> None:
        super().__init__(name, variables, body)
        self._active: set[Hashable] = set()
        self._failures: dict[Hashable, Undefined] = {}

    def __missing__(self, key: Hashable) -> Any:
        if key in self._active:
            raise Undefined(f"endless recursion: {self._call(key)} needs its own value")
        if key in self._failures:
            raise self._failures[key].with_traceback(None)
        if not RecursiveFunction._depth:
            return self._outermost(key)
        if RecursiveFunction._depth >= _NESTED_CALLS:
            raise _Deferred(self, key)
        return self._nested(key)

    def _nested(self, key: Hashable) -> Any:
        RecursiveFunction._depth += 1
        self._active.add(key)
        try:
            return self._compute(key)
        finally:
            RecursiveFunction._depth -= 1
            self._active.discard(key)

    def _outermost(self, key: Hashable) -> Any:
        waiting = [(self, key)]
        failed = []
        try:
            while waiting:
                function, current = waiting[-1]
                try:
                    function._nested(current)
                except _Deferred as deferred:
                    function._active.add(current)
                    waiting.append(deferred.args)
                    self._limit_depth(key, waiting)
                    continue
                except Undefined as error:
                    if len(waiting) == 1:
                        raise
                    # The caller meets it again in its own context, where it may not matter.
                    function._failures[current] = error
                    failed.append(function)
                waiting.pop()
            return self[key]
        finally:
            for function in failed + [function for function, _ in waiting]:
                function._active.clear()
                function._failures.clear()

    def _limit_depth(self, key: Hashable, waiting: list[tuple[RecursiveFunction, Any]]) -> None:
        function, deepest = waiting[-1]
        arguments = _arguments(deepest)
        is_runaway = max(map(bits, arguments), default=0) > _MAX_ARGUMENT_BITS
        are_whole = all(isinstance(each, (int, fmpz)) for each in map(_plain, arguments))
        most = MAX_RECURSION if are_whole else _MAX_FRACTIONAL_RECURSION
        if is_runaway or len(waiting) * _NESTED_CALLS > most:
            raise TooDeep(
                f"the recursion from {self._call(key)} reaches no base case within "
                f"{(len(waiting) - 1) * _NESTED_CALLS:,} calls, and has got to "
                f"{function._call(deepest)}"
            )

    def _call(self, key: Hashable) -> str:
        listed = ", ".join(map(quoted, _arguments(key)))
        return f"{self._name}({listed})" if listed else self._name


def _arguments(key: Any) -> tuple[Scalar, ...]:
    return key if type(key) is tuple else (key,)


def _plain(value: Scalar) -> Scalar:
    """Indices are quickest as Python's own integers."""
    if isinstance(value, Symbolic) or value.denominator != 1 or bits(value) > 60:
        return within_limits(value)
    return int(value.numerator)
