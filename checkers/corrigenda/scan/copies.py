"""Matrices that a passage prints more than once."""

from collections import defaultdict
from collections.abc import Sequence

from corrigenda.scan.figures import Correction, Figure

_COPIES_COMPARED = 12
_VARIETY_OF_A_COPY = 4


def compare_copies(figures: Sequence[Figure]) -> None:
    """A matrix that a passage prints again is borne out by its settled copy."""
    settled: dict[int | None, list[Figure]] = defaultdict(list)
    for figure in (each for each in figures if each.settled):
        settled[figure.passage].append(figure)
    for figure in (each for each in figures if not (each.settled or each.problem)):
        if not settled[figure.passage] or figure.variety() < _VARIETY_OF_A_COPY:
            continue
        others = sorted(settled[figure.passage], key=lambda each: abs(each.line - figure.line))
        copies = [
            (d, o) for o in others[:_COPIES_COMPARED] if (d := _differences(figure, o)) is not None
        ]
        differences, original = min(copies, key=lambda pair: len(pair[0]), default=(None, figure))
        if differences is None or len(differences) > 1 or figure.is_a_variant(differences):
            continue
        if not any(map(figure.is_left_blank, differences)):
            reason = f"the matrix on line {original.line} has this value, and is otherwise the same"
            figure.corrections |= {c: Correction(value, reason) for c, value in differences.items()}
            figure.checked = figure.settled = True


def _differences(figure: Figure, other: Figure) -> dict[tuple[int, int], str] | None:
    ours, theirs = figure.texts, other.texts
    if (len(ours), len(ours[0])) != (len(theirs), len(theirs[0])) or figure.letters:
        return None
    return {
        (i, j): value
        for i, row in enumerate(theirs)
        if row != ours[i]
        for j, value in enumerate(row)
        if value and ours[i][j] not in (value, None)
    }
