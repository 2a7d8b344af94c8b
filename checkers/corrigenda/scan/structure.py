"""Matrices that have a structure but for a cell or two.

Many true matrices nearly have one: a production matrix leaves its first column free, and an
elementary matrix is the identity but for one cell. So a structure must be borne out by several
different values before it overrules a printed cell.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from corrigenda.algebra.blocks import Block, transposed
from corrigenda.algebra.symbols import Scalar
from corrigenda.scan.regularity import changed, irregularity, roughness
from corrigenda.scan.riordan import MOST_WRONG, Changes, is_riordan, riordan_repairs
from corrigenda.scan.values import Cell, Texts, leading_block, text_of

_SMALLEST = 4
_CLASSES: dict[str, Callable[[int, int], Hashable]] = {
    "a Hankel matrix": lambda i, j: i + j,
    "a Toeplitz matrix": lambda i, j: i - j,
    "symmetric": lambda i, j: (min(i, j), max(i, j)),
    "a triangle with symmetric rows": lambda i, j: (i, min(j, i - j)) if j <= i else None,
}


@dataclass(frozen=True)
class Structure:
    """What a matrix is, once `corrections` are made. `rivals` could be the wrong cells instead."""

    name: str
    corrections: tuple[tuple[Cell, str], ...] = ()
    rivals: tuple[Cell, ...] = ()


@dataclass(frozen=True)
class _Reading:
    """`ways` are the equally small changes that would give the matrix this structure."""

    name: str
    ways: Sequence[Changes]


def structure_of(texts: Texts, endless: bool) -> Structure | None:
    if aligned := _left_aligned(texts):
        return _centred(structure_of(aligned, endless), len(texts))
    block = leading_block(texts)
    if len(block) < _SMALLEST or len(block[0]) < _SMALLEST:
        return None
    readings = [*_riordan_readings(block), *_patterns(block, endless)]
    exact = [reading for reading in readings if reading.ways == [{}]]
    # Of the exact structures, only a symmetry leaves room for a stronger one that nearly holds.
    if strong := [reading for reading in exact if "symmetric" not in reading.name]:
        return Structure(strong[0].name)
    near = [_chosen(block, reading) for reading in readings if reading not in exact]
    found = sorted(filter(None, near), key=lambda each: (len(each.corrections), len(each.rivals)))
    if not found:
        return Structure(exact[0].name) if exact else None
    best = found[0]
    others = [each for each in found if not each.rivals and each.corrections != best.corrections]
    rivals = [
        c for o in others if len(o.corrections) == len(best.corrections) for c in o.corrections
    ]
    return replace(best, rivals=tuple(dict.fromkeys([*best.rivals, *(cell for cell, _ in rivals)])))


def _left_aligned(texts: Texts) -> Texts | None:
    """The rows of a triangle that is printed about its axis, with a gap between its cells."""
    size = len(texts)
    if size < _SMALLEST or len(texts[0]) != 2 * size - 1:
        return None
    rows = [row[size - 1 - i : size + i : 2] for i, row in enumerate(texts)]
    if sum(c != "0" for row in rows for c in row) < sum(c != "0" for row in texts for c in row):
        return None
    return tuple((*row, *["0"] * (size - len(row))) for row in rows)


def _centred(structure: Structure | None, size: int) -> Structure | None:
    def moved(cell: Cell) -> Cell:
        return cell[0], size - 1 - cell[0] + 2 * cell[1]

    if structure is None:
        return None
    corrections = tuple((moved(cell), value) for cell, value in structure.corrections)
    return Structure(structure.name, corrections, tuple(map(moved, structure.rivals)))


def prints_a_riordan_array(texts: Texts) -> bool:
    block = leading_block(texts)
    return len(block) > _SMALLEST and is_riordan(block)


def variety(values: Iterable[Scalar]) -> int:
    """How many different values there are, beyond those that any matrix may have."""
    return len(set(map(text_of, values)) - {"0", "1", "-1"})


def _chosen(block: Block, reading: _Reading) -> Structure | None:
    ways, rivals = list(reading.ways), []
    if len(ways) > 1:
        scores = [irregularity(changed(block, way)) for way in ways]
        ways = [way for way, score in zip(ways, scores, strict=True) if score == min(scores)]
        ways.sort(key=lambda way: roughness(changed(block, way)))
        rivals = [cell for way in ways[1:] for cell in way if cell not in ways[0]]
    if rivals and "Riordan" in reading.name:
        return None
    corrections = tuple((cell, text_of(value)) for cell, value in sorted(ways[0].items()))
    return Structure(reading.name, corrections, tuple(dict.fromkeys(rivals)))


def _patterns(block: Block, endless: bool) -> Iterator[_Reading]:
    """The structures that say no more than that some cells are equal."""
    for name, class_of in _CLASSES.items():
        classes: dict[Hashable, list[Cell]] = defaultdict(list)
        for i, j in product(range(len(block)), range(len(block[0]))):
            classes[class_of(i, j)].append((i, j))
        ways, witnesses = _majorities(block, [c for c in classes.values() if len(c) > 1])
        if not ways:
            continue
        wrong = [cell for way in ways for cell in way]
        if not wrong or _is_convincing(name, block, ways, variety(witnesses), endless):
            yield _Reading(name, ways)


def _majorities(block: Block, classes: Sequence[list[Cell]]) -> tuple[list[Changes], list[Scalar]]:
    """The fewest changes that make each class constant, and the values that need no change."""
    ways: list[Changes] = [{}]
    witnesses = []
    for cells in classes:
        values = [block[i][j] for i, j in cells]
        if all(value == values[0] for value in values):
            witnesses.append(values[0])
            continue
        votes = Counter(map(text_of, values))
        most = max(votes.values())
        if len(ways[0]) + len(cells) - most > MOST_WRONG:
            return [], []
        winners = {text_of(value): value for value in values if votes[text_of(value)] == most}
        witnesses += list(winners.values()) if len(winners) == 1 else []
        ways = [
            way | {(i, j): winner for i, j in cells if block[i][j] != winner}
            for way in ways
            for winner in winners.values()
        ]
    return ways, witnesses


def _is_convincing(
    name: str, block: Block, ways: Sequence[Changes], witnesses: int, endless: bool
) -> bool:
    wrong = [cell for way in ways for cell in way]
    needed = 2 + 2 * len(ways[0])
    if "Toeplitz" not in name:
        return witnesses >= needed
    last = min(len(block), len(block[0])) - 1
    edge = min(min(cell) for cell in wrong)
    if witnesses >= needed - 1 and (edge >= 2 or (block[0][last] and block[last][0])):
        return (0, 0) not in wrong and (endless or (last, last) not in wrong)
    return endless and len(wrong) == 1 and edge >= 2 and last >= 5 and witnesses > 0


def _riordan_readings(block: Block) -> Iterator[_Reading]:
    size = min(len(block), len(block[0]))
    square = [row[:size] for row in block[:size]]
    reversal = [row[i::-1] + row[i + 1 :] for i, row in enumerate(square)]
    views: tuple[tuple[str, Block, Callable[[int, int], Cell]], ...] = (
        ("", square, lambda i, j: (i, j)),
        ("the transpose of ", transposed(square), lambda i, j: (j, i)),
        ("the reversal of ", reversal, lambda i, j: (i, i - j if j <= i else j)),
    )
    for view, triangle, place in views:
        strays: Changes = {
            (i, j): 0 for i in range(size) for j in range(i + 1, size) if triangle[i][j]
        }
        for exponential in (False, True) if len(strays) <= MOST_WRONG else ():
            ways = [way | strays for way in riordan_repairs(triangle, exponential)]
            if ways and (ways == [{}] or _bears_out_riordan(triangle, ways)):
                name = f"{view}{'an exponential' if exponential else 'a'} Riordan array"
                yield _Reading(name, [{place(*c): v for c, v in way.items()} for way in ways])
                if ways == [{}]:
                    return


def _bears_out_riordan(triangle: Block, ways: Sequence[Changes]) -> bool:
    size, wrong = len(triangle), ways[0]
    # A free corner or first column is a known variation, the almost-Riordan array.
    if len(wrong) > MOST_WRONG or (0, 0) in wrong or sum(j == 0 for _, j in wrong) > 1:
        return False
    witnesses = (
        triangle[i][j]
        for i in range(size)
        for j in range(max(0, i + 3 - size), i + 1)
        if (i, j) not in wrong
    )
    doubts = len(wrong) + (len(ways) > 1)
    return size >= 4 + doubts and variety(witnesses) >= 2 + doubts
