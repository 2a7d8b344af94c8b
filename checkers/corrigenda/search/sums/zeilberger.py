"""Creative telescoping: the algorithms of Gosper and Zeilberger, in Chyzak's generality.

The summands and their shifts in k span a space of finite dimension over the rational functions.
The antidifference is sought in that space. Its denominator is bounded as Abramov and van Hoeij
do, by following each pole along its chain of shifts, and its numerator by an ansatz.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from corrigenda.kernel.indices.ratios import GENERATORS, ONE, ZERO, Ratio
from corrigenda.search.sums.expressions import NOTHING, Expression, Monomial
from corrigenda.search.sums.nullspace import cleared, dependency
from corrigenda.search.sums.obstacles import Unsupported
from corrigenda.search.sums.polynomials import (
    UNIT,
    Poly,
    coefficients,
    degree,
    irreducible_factors,
    primitive_scale,
    shifted,
)

_MAX_DIMENSION = 16
_MAX_UNKNOWNS = 160
_MAX_TERMS = 400_000
_MAX_CHAIN = 60
_MAX_DEGREE = 1

Normal = Callable[[Expression], Expression]


@dataclass(frozen=True)
class Telescoper:
    """The summands, times the polynomial `coefficients`, add up to G(k + 1) - G(k)."""

    coefficients: list[Ratio]
    antidifference: Expression


def find_telescoper(summands: Sequence[Expression], k: int, normal: Normal) -> Telescoper | None:
    """One that uses the last summand, if there is one. `normal` applies known recurrences."""
    forward = _closure(summands, lambda each: normal(each.shifted(k, 1)))
    backward = [normal(Expression({monomial: ONE}).shifted(k, -1)) for monomial in forward]
    earlier = [normal(summand.shifted(k, -1)) for summand in summands]
    bottom = _universal_denominator(k, [*forward.values()], summands, backward, earlier)
    growth = (degree(r.top, k) - degree(r.bottom, k) for r in _entries(summands))
    powers = range(max(0, *growth, 0) + degree(bottom, k) + len(forward) + 2)
    if len(powers) * len(forward) > _MAX_UNKNOWNS:
        raise Unsupported("the certificate of the sum would be too large")

    here, there = ONE / Ratio.of(bottom), ONE / Ratio.of(shifted(bottom, k, 1))
    vectors = [
        *(image * there for image in forward.values()),
        *(Expression({monomial: here}) for monomial in forward),
        *summands,
    ]
    scaled = cleared([dict(vector.parts.items()) for vector in vectors])
    if len(powers) * sum(len(entry) for each in scaled for entry in each.values()) > _MAX_TERMS:
        raise Unsupported("the certificate of the sum would be too large")
    size, x = len(forward), GENERATORS[k]
    columns = []
    for power in powers:
        for after, before in zip(scaled[:size], scaled[size:], strict=False):
            column = {row: -entry * (x + 1) ** power for row, entry in after.items()}
            for row, entry in before.items():
                column[row] = entry * x**power + column.get(row, 0)
            columns.append(column)
    unknowns = len(columns)
    columns += scaled[2 * size :]
    solution = dependency([_by_powers(each, k) for each in columns], len(columns) - 1)
    if solution is None:
        return None
    multipliers = [solution.get(j, ZERO) for j in range(unknowns, len(columns))]
    scale = primitive_scale(multipliers)
    basis = [(monomial, Ratio.of(x**power)) for power in powers for monomial in forward]
    top = Expression.sum((m, r * solution[j]) for j, (m, r) in enumerate(basis) if j in solution)
    return Telescoper(
        [each * scale for each in multipliers], top * (here * scale) if top else NOTHING
    )


def find_without_poles(
    summands: Sequence[Expression], pieces: Sequence[Expression], k: int, normal: Normal
) -> tuple[list[Ratio], list[Ratio]] | None:
    """As Sister Celine and Wegschaider do, seek G among the `pieces` times polynomials in k.

    Gives the multipliers of the summands, the last of which is used, and those of the pieces.
    """
    x = GENERATORS[k]
    here, there = ([normal(piece.shifted(k, by)) for piece in pieces] for by in (0, 1))
    basis = [(power, place) for power in range(_MAX_DEGREE + 1) for place in range(len(pieces))]
    vectors = [
        here[place] * Ratio.of(x**power) - there[place] * Ratio.of((x + 1) ** power)
        for power, place in basis
    ]
    columns = cleared([vector.parts for vector in (*vectors, *summands)])
    if sum(len(entry) for column in columns for entry in column.values()) > _MAX_TERMS:
        raise Unsupported("the certificate of the sum would be too large")
    solution = dependency([_by_powers(each, k) for each in columns], len(columns) - 1)
    if solution is None:
        return None
    multipliers = [solution.get(j, ZERO) for j in range(len(basis), len(columns))]
    scale, weights = primitive_scale(multipliers), [ZERO] * len(pieces)
    for column, (power, place) in enumerate(basis):
        weights[place] += solution.get(column, ZERO) * Ratio.of(x**power) * scale
    return [each * scale for each in multipliers], weights


def _closure(
    summands: Sequence[Expression], shift: Callable[[Expression], Expression]
) -> dict[Monomial, Expression]:
    """Every monomial that shifting can reach, with its image."""
    images: dict[Monomial, Expression] = {}
    pending = [monomial for summand in summands for monomial in summand.parts]
    for monomial in pending:
        if monomial not in images:
            if len(images) == _MAX_DIMENSION:
                raise Unsupported("the summand satisfies no recurrence of small order")
            images[monomial] = shift(Expression({monomial: ONE}))
            pending += images[monomial].parts
    return images


def _entries(vectors: Iterable[Expression]) -> list[Ratio]:
    return [ratio for vector in vectors for ratio in vector.parts.values()]


def _by_powers(column: dict[Monomial, Poly], k: int) -> dict[tuple[Monomial, int], Poly]:
    return {
        (row, power): part
        for row, entry in column.items()
        for power, part in enumerate(coefficients(entry, k))
        if not part.is_zero()
    }


def _universal_denominator(k: int, *families: Sequence[Expression]) -> Poly:
    """From the shift and the summands going forward, and then both going backward."""
    starts: list[Poly] = []
    up, up_sources, down, down_sources = (_poles(_entries(f), k, starts) for f in families)
    total = UNIT
    for chain, start in enumerate(starts):
        tables = (up, up_sources, down, down_sources)
        places = [place for table in tables for own, place in table if own == chain]
        span = range(min(places), max(places) + 1)
        if len(span) > _MAX_CHAIN:
            raise Unsupported("the poles of the summand are too far apart")
        # G = G(k + 1) - F bounds a pole by its neighbour on one side, and likewise on the other.
        rising = _sweep(chain, span, up, up_sources)
        falling = _sweep(chain, span[::-1], down, down_sources)
        for place in span:
            total *= shifted(start, k, place) ** min(rising[place], falling[place])
    return total


Poles = dict[tuple[int, int], int]
"""The greatest order of a pole, by chain and place in the chain. A common zero is negative."""


def _poles(entries: list[Ratio], k: int, starts: list[Poly]) -> Poles:
    each: list[Poles] = [
        {
            _place(factor, k, starts): sign * power
            for sign, polynomial in ((1, entry.bottom), (-1, entry.top))
            for factor, power in irreducible_factors(polynomial)
            if degree(factor, k)
        }
        for entry in entries
    ]
    places = dict.fromkeys(place for poles in each for place in poles)
    return {place: max(poles.get(place, 0) for poles in each) for place in places}


def _place(factor: Poly, k: int, starts: list[Poly]) -> tuple[int, int]:
    own = coefficients(factor, k)
    for chain, start in enumerate(starts):
        other = coefficients(start, k)
        if len(other) == len(own):
            gap = Ratio.of(own[-2]) / Ratio.of(own[-1]) - Ratio.of(other[-2]) / Ratio.of(other[-1])
            place = (gap / Ratio.of(len(own) - 1)).integer
            if place is not None and shifted(start, k, place) == factor:
                return chain, place
    starts.append(factor)
    return len(starts) - 1, 0


def _sweep(chain: int, span: range, shift: Poles, sources: Poles) -> dict[int, int]:
    orders, order = {}, 0
    for place in span:
        order = max(0, order + shift.get((chain, place), 0), sources.get((chain, place), 0))
        orders[place] = order
    return orders
