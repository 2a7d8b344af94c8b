"""The values of a statement's variables that meet its conditions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from corrigenda.algebra.errors import LimitReached, Undefined
from corrigenda.algebra.limits import limit_count
from corrigenda.algebra.scalars import ceil, floor
from corrigenda.bounded.compiler import Compiler
from corrigenda.bounded.sums import pieces
from corrigenda.bounded.sweeps import compile_selection
from corrigenda.language.terms import all_of
from corrigenda.language.tree import Op, Statement, Term, Variable

MAX_VALUES = 10_000_000
_SEARCHED_VALUES = 200_000

Place = dict[str, int]
Run = tuple[Place, Sequence[int]]
"""Values of all variables but the last, and some values of the last, in increasing order."""
Choice = Callable[[Place, str, int, int | None], Sequence[int]]
"""Given the earlier values, and a variable with its limits, the values of it to try."""


class UndefinedAt(Exception):
    """A limit or a condition of the range has no value at some place."""

    def __init__(self, error: Undefined, place: Place) -> None:
        super().__init__(error, place)
        self.error, self.place = error, place


@dataclass
class Box:
    """The places of a level above `done`, and up to `reach`. None is no limit.

    The level of a place is its largest value, each taken less the variable's shift. `is_clipped`
    comes to be true when the range goes on beyond the box.
    """

    reach: int | None
    shifts: Mapping[str, int] = field(default_factory=dict)
    done: int | None = None
    last: str | None = None
    is_clipped: bool = False

    def level(self, place: Place) -> int:
        return max((value - self.shifts.get(name, 0) for name, value in place.items()), default=0)

    def __call__(self, place: Place, name: str, low: int, high: int | None) -> range:
        shift = self.shifts.get(name, 0)
        if self.reach is not None:
            if high is None or high > self.reach + shift:
                self.is_clipped, high = (
                    self.is_clipped or high is None or high >= low,
                    self.reach + shift,
                )
            if place and self.level(place) > self.reach:
                return range(0)
        assert high is not None
        is_seen = self.done is not None and (not place or self.level(place) <= self.done)
        if name == self.last and is_seen and self.done is not None:
            low = max(low, self.done + shift + 1)
        limit_count(high - low, MAX_VALUES, f"values of {name}")
        return range(low, max(low, high + 1))


class Instances:
    def __init__(self, statement: Statement, compiler: Compiler) -> None:
        self.variables = statement.variables
        self._compiler = compiler
        # A condition is tested as soon as it, and all before it, have their variables.
        self._conditions: list[list[Term]] = [[] for _ in range(len(self.variables) + 1)]
        depths = {each.name: depth for depth, each in enumerate(self.variables, 1)}
        depth = 0
        for condition in statement.conditions:
            depth = max([depth, *(depths[name] for name in condition.free)])
            if not depth or not _is_a_limit(condition, self.variables[depth - 1]):
                self._conditions[depth].append(condition)
        self._selections = [
            compile_selection(compiler, all_of(conditions), each.name)
            for each, conditions in zip(self.variables, self._conditions[1:], strict=True)
        ]

    @property
    def is_finite(self) -> bool:
        return all(each.high is not None for each in self.variables)

    def runs(self, choose: Choice) -> Iterator[Run]:
        """In lexicographic order. With no variables there is one run, of one value with no name."""
        if self._holds(0, {}):
            yield from self._runs({}, choose) if self.variables else [({}, (0,))]

    def place(self, earlier: Place, value: int) -> Place:
        return {**earlier, self.variables[-1].name: value} if self.variables else {}

    def first(self) -> Place:
        """An instance near the lower limits. There must be one, or nothing would be checked."""
        width, tried, is_clipped = 1, 0, False

        def near_start(_: Place, name: str, low: int, high: int | None) -> range:
            nonlocal tried, is_clipped
            if high is None or high >= low + width:
                high, is_clipped = low + width - 1, True
            tried += max(high - low + 1, 1)
            if tried > _SEARCHED_VALUES:
                raise LimitReached(
                    f"the range seems empty: of the first {_SEARCHED_VALUES:,} values tried, "
                    "none meets its conditions"
                )
            return range(low, high + 1)

        while True:
            for earlier, values in self.runs(near_start):
                return self.place(earlier, values[0])
            if not is_clipped:
                raise Undefined("the range is empty, so the claim says nothing")
            width, is_clipped = 2 * width, False

    def _runs(self, earlier: Place, choose: Choice) -> Iterator[Run]:
        depth = len(earlier) + 1
        variable = self.variables[depth - 1]
        try:
            low = ceil(self._compiler.code(variable.low)(earlier))
            high = floor(self._compiler.code(variable.high)(earlier)) if variable.high else None
        except Undefined as error:
            raise UndefinedAt(error, earlier) from None
        candidates = choose(earlier, variable.name, low, high)
        for piece in pieces(candidates) if isinstance(candidates, range) else [candidates]:
            for values in self._selected(depth, earlier, piece):
                if depth == len(self.variables):
                    yield earlier, values
                else:
                    for value in values:
                        yield from self._runs({**earlier, variable.name: value}, choose)

    def _selected(self, depth: int, earlier: Place, run: Sequence[int]) -> Iterator[Sequence[int]]:
        try:
            values = self._selections[depth - 1](earlier, run)
        except Undefined:
            name = self.variables[depth - 1].name
            yield from ([value] for value in run if self._holds(depth, {**earlier, name: value}))
        else:
            if values:
                yield values

    def _holds(self, depth: int, place: Place) -> bool:
        try:
            return all(self._compiler.code(each)(place) for each in self._conditions[depth])
        except Undefined as error:
            raise UndefinedAt(error, place) from None


def _is_a_limit(condition: Term, variable: Variable) -> bool:
    if condition.op is not Op.LE:
        return False
    left, right = condition.args
    return (right.op is Op.VARIABLE and right.value == variable.name and left == variable.low) or (
        left.op is Op.VARIABLE and left.value == variable.name and right == variable.high
    )
