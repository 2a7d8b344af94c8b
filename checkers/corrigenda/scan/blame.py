"""From a false equation between printed matrices to the fewest cells that explain it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from corrigenda.algebra.blocks import Block, transposed
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.scalars import divide
from corrigenda.algebra.symbols import Scalar
from corrigenda.scan.finite import Finite
from corrigenda.scan.regularity import changed, irregularity
from corrigenda.scan.truncation import Arithmetic, overlap
from corrigenda.scan.values import Cell, Texts, text_of, whole_block

Place = tuple[int, Cell]
"""A matrix's number, and a cell of it."""

_CELLS_PER_SLIP = 6
_BEAM = 4
_MOST_DIFFERENCES_IN_A_COPY = 2
_FEW_CELLS = 64


@dataclass(frozen=True)
class Operand:
    """A printed matrix. One that is `settled` by other evidence is not blamed."""

    texts: Texts
    endless: bool
    settled: bool


@dataclass(frozen=True)
class Diagnosis:
    """`difference` is the first cell where the sides differ, with their values there.

    `corrections` make them equal, in `slips` independent changes. `rivals` would do as well.
    `is_whole` says that truncation hides no cell.
    """

    cells_compared: int
    is_whole: bool
    difference: tuple[Cell, str, str] | None = None
    corrections: tuple[tuple[Place, str], ...] = ()
    slips: int = 0
    rivals: tuple[Place, ...] = ()


@dataclass(frozen=True)
class _Attempt:
    printed: dict[int, Block]
    changes: dict[Place, Scalar]
    residue: dict[Cell, Scalar]


def diagnose(
    left: Finite, right: Finite, operands: tuple[Operand, ...], most_slips: int
) -> Diagnosis:
    """Printed matrices are numbered from 1 in the order of `operands`. Raises Undefined."""
    equation = _Equation(left, right, operands)
    start = equation.attempt(equation.printed, {})
    count, is_whole = len(equation.cells), equation.is_whole
    if not start.residue:
        return Diagnosis(count, is_whole)
    i, j = next(iter(start.residue))
    sides = [
        text_of(equation.arithmetic.value(side, start.printed)[i][j]) for side in (left, right)
    ]
    difference = ((i, j), sides[0], sides[1])
    attempts = [start]
    for slips in range(1, min(most_slips, max(1, count // _CELLS_PER_SLIP)) + 1):
        better = {_key(each): each for attempt in attempts for each in equation.improved(attempt)}
        attempts = sorted(better.values(), key=lambda each: len(each.residue))[: 3 * _BEAM]
        ranks = {_key(each): (len(each.residue), equation.oddness(each)) for each in attempts}
        attempts.sort(key=lambda each: (*ranks[_key(each)], len(each.changes)))
        if attempts and not attempts[0].residue:
            best, *others = (each for each in attempts if ranks[_key(each)] == min(ranks.values()))
            rivals = {place: None for each in others for place in each.changes}
            rivals = {place: None for place in rivals if place not in best.changes}
            return Diagnosis(count, is_whole, difference, _key(best), slips, tuple(rivals))
        attempts = attempts[:_BEAM]
    return Diagnosis(count, is_whole, difference)


def _key(attempt: _Attempt) -> tuple[tuple[Place, str], ...]:
    return tuple(sorted((place, text_of(value)) for place, value in attempt.changes.items()))


class _Equation:
    def __init__(self, left: Finite, right: Finite, operands: Sequence[Operand]) -> None:
        self.sides = left, right
        numbered = dict(enumerate(operands, 1))
        self.printed = {number: whole_block(each.texts) for number, each in numbered.items()}
        self.suspects = [number for number, each in numbered.items() if not each.settled]
        self.arithmetic = Arithmetic(self.printed, {n: e.endless for n, e in numbered.items()})
        extents = [self.arithmetic.extent(side) for side in self.sides]
        shared = overlap(*extents)
        if not shared.known:
            raise Undefined("no cell of its product is fixed by the printed corners")
        self.cells = sorted(shared.known, key=lambda cell: (sum(cell), cell))
        shapes = {(len(block), len(block[0])) for block in self.printed.values()}
        self.is_whole = shared.is_whole and (len(shapes) == 1 or not shared.endless)
        self._irregularities: dict[int, int] = {}

    def attempt(self, printed: dict[int, Block], changes: dict[Place, Scalar]) -> _Attempt:
        left, right = (self.arithmetic.value(side, printed) for side in self.sides)
        residue = {
            (i, j): left[i][j] - right[i][j] for i, j in self.cells if left[i][j] != right[i][j]
        }
        return _Attempt(printed, changes, residue)

    def moved(self, attempt: _Attempt, places: Sequence[Place], step: Scalar) -> _Attempt | None:
        printed, changes = dict(attempt.printed), dict(attempt.changes)
        for number, (i, j) in places:
            changes[number, (i, j)] = value = printed[number][i][j] + step
            printed[number] = changed(printed[number], {(i, j): value})
        try:
            return self.attempt(printed, changes)
        except Undefined:
            return None

    def improved(self, attempt: _Attempt) -> Iterator[_Attempt]:
        """Each change of one cell, or of its copies together, that leaves fewer differences."""
        for places in self.moves(attempt):
            probe = self.moved(attempt, places, 1)
            steps: dict[str, Scalar] = {}
            votes: Counter[str] = Counter()
            for cell, before in attempt.residue.items() if probe else ():
                if probe and (slope := probe.residue.get(cell, 0) - before):
                    step = divide(-before, slope)
                    steps[text_of(step)] = step
                    votes[text_of(step)] += 1
            for text, _ in votes.most_common(2):
                result = self.moved(attempt, places, steps[text])
                if result and len(result.residue) < len(attempt.residue):
                    yield result

    def moves(self, attempt: _Attempt) -> Iterator[list[Place]]:
        """The cells in line with the first difference, each alone and with its copies."""
        lines = next(iter(attempt.residue))
        is_small = sum(len(block) * len(block[0]) for block in self.printed.values()) <= _FEW_CELLS
        for number in self.suspects:
            block = attempt.printed[number]
            copies = list(self.copies_of(number))
            for i, j in product(range(len(block)), range(len(block[0]))):
                is_in_line = is_small or i in lines or j in lines
                if is_in_line and (number, (i, j)) not in attempt.changes:
                    yield [(number, (i, j))]
                    twins = [(other, (j, i) if turned else (i, j)) for other, turned in copies]
                    twins = [
                        (n, (a, b))
                        for n, (a, b) in twins
                        if attempt.printed[n][a][b] == block[i][j]
                    ]
                    if twins:
                        yield [(number, (i, j)), *twins]

    def copies_of(self, number: int) -> Iterator[tuple[int, bool]]:
        """The later matrices that repeat this one, and whether they are transposed."""
        for other in (each for each in self.suspects if each > number):
            views = self.printed[other], transposed(self.printed[other])
            turned = [is_copy(self.printed[number], view) for view in views]
            if any(turned):
                yield other, not turned[0]

    def oddness(self, attempt: _Attempt) -> int:
        """How much less regular the changes make their matrices."""
        numbers = {number for number, _ in attempt.changes}
        for number in numbers - self._irregularities.keys():
            self._irregularities[number] = irregularity(self.printed[number])
        return sum(irregularity(attempt.printed[n]) - self._irregularities[n] for n in numbers)


def is_copy(first: Block, second: Block) -> bool:
    if (len(first), len(first[0])) != (len(second), len(second[0])):
        return False
    pairs = (pair for rows in zip(first, second, strict=True) for pair in zip(*rows, strict=True))
    allowed = min(_MOST_DIFFERENCES_IN_A_COPY, len(first) // 3)
    return sum(a != b for a, b in pairs) <= allowed
