"""The one polynomial ring that all generating functions are written in."""

from collections.abc import Callable, Mapping
from itertools import compress
from typing import Any, TypeAlias

from flint import fmpq_mpoly_ctx

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.memory import remembered

Poly: TypeAlias = Any  # FLINT's fmpq_mpoly

MAX_TERMS = 50_000
MAX_DEGREE = 5000

# Generators are known by their numbers, and are given out from the last. So in lexicographic
# order a newer one outranks all before it, and `%` by its monic equation lowers its degree.
RING = fmpq_mpoly_ctx.get(("v", 64), "lex")
GENERATORS: tuple[Poly, ...] = RING.gens()
SCRATCH, UNKNOWN, Y, X = 0, 1, 62, 63
ZERO: Poly = RING.constant(0)
ONE: Poly = RING.constant(1)
_TWIN = fmpq_mpoly_ctx.get(("w", 64), "lex")


def degrees(*polys: Poly) -> dict[int, int]:
    """The greatest degree in each generator that occurs, newest first."""
    found: dict[int, int] = {}
    for poly in polys:
        for index, degree in _degrees(poly):
            found[index] = max(degree, found.get(index, 0))
    return dict(sorted(found.items()))


@remembered
def _degrees(poly: Poly) -> tuple[tuple[int, int], ...]:
    row = () if poly.is_zero() else poly.degrees()
    return tuple((index, int(row[index])) for index in compress(range(len(row)), row))


def coefficients(poly: Poly, index: int) -> list[Poly]:
    """The coefficients of the powers of one generator, from the constant up."""
    found = []
    while poly != 0:
        poly, rest = divmod(poly, GENERATORS[index])
        found.append(rest)
    return found


def permuted(poly: Poly, images: Mapping[int, int]) -> Poly:
    """With some generators renamed. FLINT ignores a mapping into the same ring, hence the twin."""
    there: dict[Any, Any] = {index: images.get(index, index) for index in degrees(poly)}
    if all(index == image for index, image in there.items()):
        return poly
    back = {image: image for image in there.values()}
    return poly.project_to_context(_TWIN, there).project_to_context(RING, back)


def lowest_degree(poly: Poly, index: int) -> int:
    return degrees(poly.term_content()).get(index, 0)


def within_limits(poly: Poly) -> Poly:
    if len(poly) > MAX_TERMS or poly.total_degree() > MAX_DEGREE:
        raise Rejected("the generating functions grow too large")
    return poly


def product(first: Poly, second: Poly) -> Poly:
    if first.is_one() or second.is_one():
        return second if first.is_one() else first
    if len(first) * len(second) > 1000 * MAX_TERMS:
        raise Rejected("the generating functions grow too large")
    return within_limits(first * second)


def at_fractions(
    polys: list[Poly], fractions: Mapping[int, tuple[Poly, Poly]], tidy: Callable[[Poly], Poly]
) -> list[Poly]:
    """The polynomials at fractions in place of generators, over one common denominator."""
    steps = [(index, top) for index, top in degrees(*polys).items() if index in fractions]

    def horner(poly: Poly, depth: int) -> Poly:
        if depth == len(steps) or poly == 0:
            return poly
        index, top = steps[depth]
        above, below = fractions[index]
        parts = coefficients(poly, index)
        total, scale = ZERO, ONE
        for part in reversed(parts + [ZERO] * (top + 1 - len(parts))):
            total = tidy(product(total, above) + product(horner(part, depth + 1), scale))
            scale = product(scale, below)
        return total

    return [horner(poly, 0) for poly in polys]
