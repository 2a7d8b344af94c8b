"""Linear dependencies between vectors of polynomials.

An image modulo a prime shows which columns and rows matter, and only those are solved exactly.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import reduce
from typing import TypeVar

from flint import fmpq, nmod, nmod_mat

from corrigenda.kernel.indices.ratios import GENERATORS, ONE, ZERO, Ratio
from corrigenda.search.sums.effort import spend
from corrigenda.search.sums.obstacles import Unsupported
from corrigenda.search.sums.polynomials import NIL, Poly, common_multiple

Row = TypeVar("Row", bound=Hashable)

_PRIME = 2**61 - 1
_POINT = [fmpq(pow(48_271, 7 + index, 1_000_003)) for index in range(len(GENERATORS))]
_MAX_WORK = 400_000_000


def dependency(columns: Sequence[Mapping[Row, Poly]], first: int = 0) -> dict[int, Ratio] | None:
    """Multipliers, by column, that give 0. Their last column is the earliest from `first` on."""
    keys = list(dict.fromkeys(key for column in columns for key in column))
    spend(sum(len(entry) for column in columns for entry in column.values()))
    images = [[_image(column.get(key, NIL)) for key in keys] for column in columns]
    echelon, pivots = _echelon(list(zip(*images, strict=True)))
    last = next((j for j in range(first, len(columns)) if j not in pivots), None)
    if last is None:
        return None
    support = [j for row, j in enumerate(pivots) if j < last and echelon[row, last]]
    rows = [keys[place] for place in _echelon([images[j] for j in support])[1]]
    system = [{j: columns[j][key] for j in (*support, last) if key in columns[j]} for key in rows]
    return _solve(system, last)


def cleared(vectors: Sequence[Mapping[Row, Ratio]]) -> list[dict[Row, Poly]]:
    """Columns with the same dependencies: each row is multiplied by its common denominator."""
    keys = dict.fromkeys(key for vector in vectors for key in vector)
    scales = {key: common_multiple(v[key].bottom for v in vectors if key in v) for key in keys}
    return [{key: r.top * (scales[key] / r.bottom) for key, r in v.items()} for v in vectors]


def residue(ratio: Ratio) -> nmod:
    return _image(ratio.top) / _image(ratio.bottom)


def are_independent(residues: Sequence[Sequence[nmod]]) -> bool:
    """If these vectors are, so are the vectors that they are images of."""
    return len(_echelon(residues)[1]) == len(residues)


def _image(polynomial: Poly) -> nmod:
    if polynomial.is_zero():
        return nmod(0, _PRIME)
    value = polynomial.coefficient(0) if polynomial.is_constant() else polynomial(*_POINT)
    return nmod(value.p, _PRIME) / nmod(value.q, _PRIME)


def _echelon(rows: Sequence[Sequence[nmod]]) -> tuple[nmod_mat, list[int]]:
    width = len(rows[0]) if rows else 0
    entries = [entry for row in rows for entry in row]
    echelon, rank = nmod_mat(len(rows), width, entries, _PRIME).rref()
    pivots: list[int] = []
    for place in range(width):
        if len(pivots) < rank and echelon[len(pivots), place]:
            pivots.append(place)
    return echelon, pivots


def _solve(system: list[dict[int, Poly]], last: int) -> dict[int, Ratio]:
    """Eliminate without fractions, with small pivots first, then substitute back."""
    system = [_primitive(row) for row in system]
    solved, work = [], 0
    while system:
        _, place, pivot = min(
            ((len(row) * len(entry), entry.total_degree()), place, column)
            for place, row in enumerate(system)
            for column, entry in row.items()
            if column != last
        )
        chosen = system.pop(place)
        solved.append((pivot, chosen))
        for place, row in enumerate(system):
            if pivot in row:
                work += sum(map(len, row.values())) * sum(map(len, chosen.values()))
                if work > _MAX_WORK:
                    raise Unsupported("the linear system for the recurrence is too large")
                common = row[pivot].gcd(chosen[pivot])
                mine, theirs = chosen[pivot] / common, row[pivot] / common
                columns = sorted({*row, *chosen})
                system[place] = _primitive(
                    {j: row.get(j, NIL) * mine - chosen.get(j, NIL) * theirs for j in columns}
                )
    values = {last: ONE}
    for pivot, row in reversed(solved):
        rest = sum((Ratio.of(entry) * values[j] for j, entry in row.items() if j != pivot), ZERO)
        values[pivot] = -rest / Ratio.of(row[pivot])
    return values


def _primitive(row: dict[int, Poly]) -> dict[int, Poly]:
    entries = sorted((entry for entry in row.values() if not entry.is_zero()), key=len)
    divisor = reduce(Poly.gcd, entries, NIL) * entries[0].leading_coefficient()
    return {column: entry / divisor for column, entry in row.items() if not entry.is_zero()}
