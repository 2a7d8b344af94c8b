"""LDL factors and leading minors for every size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial, reduce
from math import ceil
from operator import mul
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import parts_of
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.algebraic import square_free
from corrigenda.kernel.series.bridges import IDENTITY
from corrigenda.kernel.series.display import series_of, term_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import column, without_first
from corrigenda.kernel.series.polynomials import X, Y, coefficients, degrees
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import ONE, contains, fresh_name, node, subterms, terms, variable
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover, Tactic, step
from corrigenda.search.series.fractions import by_fraction, by_polynomial_fraction
from corrigenda.search.series.guessing import array_of, first_terms, new_algebra
from corrigenda.search.series.moves import Lemma, Move, Use, using

MAX_ELIMINATIONS = 8
MAX_CORNER = 16


def _innermost(goal: Goal, *ops: Op) -> list[Term]:
    found = [part for part in subterms(goal.left, goal.right) if part.op in ops]
    fixed = [part for part in found if part.args[0].kind is Kind.MATRIX and not part.args[0].free]
    return sorted(fixed, key=lambda part: part.args[0].depth)


def factored(goal: Goal) -> Move | None:
    for part in _innermost(goal, Op.LDL_LOWER, Op.LDL_DIAGONAL):
        lower, pivots, _ = _eliminate(part.args[0])
        return Move("ldl_factors", {"matrix": part.args[0], "lower": lower, "pivots": pivots})
    return None


@lru_cache(maxsize=256)
def _eliminate(matrix: Term) -> tuple[Term, Term, Term]:
    """L, the pivots and transpose(U), by elimination until each step repeats the one before."""
    algebra = new_algebra()
    field, rest = algebra.field, algebra.value(matrix)
    steps: list[tuple[Element, Element, Element]] = []
    for _ in range(MAX_ELIMINATIONS):
        down, across = column(rest, 0), field.coefficient(rest, 0)
        if not (pivot := field.coefficient(down, 0)):
            raise Rejected(f"the leading minor of size {len(steps) + 1} is 0")
        steps.append((down / pivot, pivot, field.swap(across) / pivot))
        if len(steps) > 2 and all(a * c == b * b for a, b, c in zip(*steps[-3:], strict=True)):
            ratios = [b / a for a, b in zip(*steps[-2:], strict=True)]
            lower, pivots, upper = (
                [value * field.x**k for k, value in enumerate(values)]
                for values in zip(*steps[:-2], strict=True)
            )
            series = sum(pivots[:-1], pivots[-1] / (field.one - field.x * ratios[1]))
            return _array(lower, ratios[0]), series_of(series), _array(upper, ratios[2])
        rest = without_first(rest - down * across / pivot)
    raise Rejected("the triangular factors of the matrix are not Riordan arrays, or close to them")


def _array(columns: Sequence[Element], ratio: Element) -> Term:
    ratio *= ratio.field.x
    while len(columns) > 1 and columns[-2] * ratio == columns[-1]:
        columns = columns[:-1]
    return array_of([series_of(each) for each in columns], series_of(ratio))


def evaluated_minor(goal: Goal) -> Move | None:
    for matrix, size in _varying_minors(goal):
        rule, arguments, value = _formula(matrix, size)
        sizes = [part.args[1] for part in _innermost(goal, Op.DET) if part.args[0] == matrix]
        proof = partial(_by, rule, arguments, sizes)
        return _replacing(goal, node(Op.DET, matrix, size), value, proof)
    return None


def exponential_minor(goal: Goal) -> Move | None:
    """The Hankel determinants of moments that grow like factorials."""
    for matrix, size in _varying_minors(goal):
        if matrix.op is Op.HANKEL and contains(matrix, Op.FACTORIAL, Op.EXP_RIORDAN):
            with suppress(Rejected):
                if found := by_polynomial_fraction(matrix.args[0], size):
                    arguments, value, table = found
                    proof = partial(_by_paths, arguments, table)
                    return _replacing(goal, node(Op.DET, matrix, size), value, proof)
    return None


def _varying_minors(goal: Goal) -> Iterator[tuple[Term, Term]]:
    """Each matrix whose minors are needed for every size, and a variable for that size."""
    for part in _innermost(goal, Op.DET):
        if part.free:
            yield part.args[0], variable(fresh_name("m", scope_of(part.args[0])))


def _replacing(goal: Goal, minor: Term, value: Term, proof: Tactic) -> Move:
    lemma = Lemma(tuple(minor.free), minor, value, proof)
    found = (part for part in _innermost(goal, Op.DET) if part.args[0] == minor.args[0])
    return replace(using([Use(lemma, part, part.args[1:]) for part in found]), hands_over=True)


def _by(
    rule: str, arguments: dict[str, Any], sizes: Sequence[Term], goal: Goal, prover: Prover
) -> Step:
    """If a fraction goes wrong at some coefficient, so do the first minors that take it in."""
    earlier = len(prover.places)
    try:
        return prover.apply(goal, rule, **arguments)
    except Rejected as failure:
        for place in failure.places:
            if rule == "heilermann" and "coefficient" in place:
                del prover.places[earlier:]
                level = (place["coefficient"] + 1) // 2
                leads = [lead for size in sizes for lead in _reaching(size, level + 1)]
                reason = f"the J-fraction leaves its pattern at level {level}"
                raise Rejected(reason, leads) from None
        raise


def _reaching(size: Term, target: int) -> list[dict[str, int]]:
    """The first two places at which a size that grows with one variable is the target or more."""
    parts = dict(parts_of(size))
    offset = parts.pop(ONE, 0)
    return [
        {index.value: ceil((target - offset) / slope) + later}
        for index, slope in parts.items()
        if index.op is Op.VARIABLE and len(parts) == 1 and slope > 0
        for later in (0, 1)
    ]


def _by_paths(arguments: dict[str, Any], table: Term, goal: Goal, prover: Prover) -> Step:
    fraction, *others = prover.goals(goal, "heilermann", **arguments)
    premises = [prover.apply(fraction, "stieltjes", table=table), *map(prover.prove, others)]
    return step("heilermann", premises, **arguments)


def _formula(matrix: Term, size: Term) -> tuple[str, dict[str, Any], Term]:
    """A rule, its arguments, and the minor that it proves."""
    if any(part.op is Op.ARBITRARY and part.free for part in subterms(matrix)):
        raise Rejected(f"the leading minors of `{show(matrix)}` depend on arbitrary values")
    if matrix.op is Op.HANKEL and (found := by_fraction(matrix.args[0], size)):
        return "heilermann", *found
    algebra = new_algebra()
    for rows, columns in _reducers(algebra, matrix):
        reduced = algebra.value(rows * matrix * node(Op.TRANSPOSE, columns))
        if band := _Band.of(reduced):
            arguments = {"rows": rows, "columns": columns, **band.arguments(size)}
            return "continuant", arguments, band.minor(algebra, matrix, size)
    raise Rejected(
        f"no pattern was found in the leading minors of `{show(matrix)}`: neither a periodic"
        " J-fraction nor a reduction to three diagonals"
    )


def _reducers(algebra: Algebra, matrix: Term) -> Iterator[tuple[Term, Term]]:
    """Pairs of triangular matrices that may make the matrix tridiagonal."""
    field = algebra.field
    first = _chebyshev(column(algebra.value(matrix), 0))
    value = algebra.value(first * matrix * node(Op.TRANSPOSE, first))
    if not field.places(value):
        sides = []
        for side in (value, field.swap(value)):
            factors = (f**power for f, power in side.bottom.factor()[1] if Y not in degrees(f))
            poles = reduce(mul, factors, field.one)
            appell = node(
                Op.RIORDAN, series_of(poles / field.leading(poles)[1]), series_of(field.x)
            )
            sides.append(appell if first == IDENTITY else appell * first)
        yield sides[0], sides[1]
    with suppress(Rejected):
        lower, _, upper = _eliminate(matrix)
        yield lower**-1, upper**-1


def _chebyshev(series: Element) -> Term:
    """The array that undoes the square root of (1 - a*x)^2 - 4*b*x^2, if the series has one."""
    field = series.field
    roots = [index for index in series.generators if index in field.equations]
    if len(roots) != 1 or len(parts := coefficients(field.equations[roots[0]], roots[0])) != 3:
        return IDENTITY
    radicand = square_free(field.of(parts[1] ** 2 - 4 * parts[0]))[0]
    if field.places(radicand) or degrees(radicand.top)[X] > 2:
        return IDENTITY
    a = -field.coefficient(radicand, 1) / 2
    below = field.x * a + field.x**2 * (a * a - field.coefficient(radicand, 2)) / 4 + 1
    return node(Op.RIORDAN, series_of(field.one / below), series_of(field.x / below))


@dataclass(frozen=True)
class _Band:
    """Three diagonals, with these values at `start`, and multiplied by `ratio` at each step."""

    start: int
    ratio: Element
    diagonal: Element
    above: Element
    below: Element

    @staticmethod
    def of(matrix: Element) -> _Band | None:
        field = matrix.field
        start = max(1, *(degrees(matrix.top).get(axis, 0) + 1 for axis in (X, Y)))
        if field.places(matrix) or start > MAX_CORNER:
            return None
        ratio = -field.coefficient(column(field.of(matrix.bottom), 1), 1) / field.coefficient(
            column(field.of(matrix.bottom), 0), 0
        )
        if not field.is_free_of(
            scale := field.of(matrix.bottom) / (field.one - field.xy * ratio), X
        ):
            return None
        down, across = column(matrix, start), column(field.swap(matrix), start)
        if (
            not field.is_free_of(scale, Y)
            or field.taylor(down, start - 1)
            or field.taylor(across, start - 1)
        ):
            return None
        beside = (field.coefficient(each, start - 1) for each in (down, across))
        return _Band(start, ratio or field.one, field.coefficient(down, start), *beside)

    def arguments(self, size: Term) -> dict[str, Any]:
        growth = None if self.ratio.rational == 1 else term_of(self.ratio) ** (size - self.start)
        values = {"diagonal": self.diagonal, "above": self.above, "below": self.below}
        entries = {k: term_of(v) * growth if growth else term_of(v) for k, v in values.items()}
        return {"start": self.start, **entries}

    def minor(self, algebra: Algebra, matrix: Term, size: Term) -> Term:
        """A coefficient of a rational series, times ratio^(m*(m - 1)/2)."""
        field, count = algebra.field, self.start + 1
        known = first_terms(algebra, terms(node(Op.DET, matrix, size), size.value), count)
        scaled = field.zero
        for m in range(count):
            scaled += field.coefficient(known, m) * field.x**m / self.ratio ** (m * (m - 1) // 2)
        a, b, c = (v / self.ratio**self.start for v in (self.diagonal, self.above, self.below))
        below = field.one - field.x * a + field.x**2 * b * c * self.ratio
        value = node(Op.COEFF, series_of(field.truncate(scaled * below, count) / below), size)
        if self.ratio.rational == 1:
            return value
        if not b * c:
            value = term_of(field.coefficient(scaled, self.start)) * term_of(a) ** (
                size - self.start
            )
            for m in reversed(range(self.start)):
                value = node(
                    Op.IF, node(Op.EQ, size, m), term_of(field.coefficient(scaled, m)), value
                )
        return value * term_of(self.ratio) ** (size * (size - 1) / 2)
