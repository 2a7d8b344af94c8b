"""Goals about exponential generating functions: divide by factorials, so that the others cancel."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations, product

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.series.display import series_of, term_of
from corrigenda.language import scope_of
from corrigenda.language.terms import (
    ONE,
    contains,
    entries,
    fresh_name,
    guarded,
    node,
    subterms,
    terms,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.prover import Prover, step
from corrigenda.search.series.comparison import compare
from corrigenda.search.series.fractions import path_table
from corrigenda.search.series.guessing import guess_matrix, guess_values, new_algebra
from corrigenda.search.series.moves import Lemma, Move, Use, using
from corrigenda.search.series.recurrences import by_recurrence
from corrigenda.search.series.shapes import is_plain, within


def _is_exponential(goal: Goal) -> bool:
    def has(*ops: Op) -> bool:
        return contains(goal.left, *ops) or contains(goal.right, *ops)

    weighted = has(Op.FACTORIAL) and has(Op.COEFF, Op.ENTRY, Op.TERMS)
    return (has(Op.EXP_RIORDAN) or weighted) and not has(Op.CALL, Op.DET)


def by_scaling(goal: Goal, indices: Sequence[str], prover: Prover) -> Step | None:
    if not _is_exponential(goal):
        return None
    if goal.left.kind is not Kind.NUMBER:
        try:
            return compare(goal, list(indices), prover)
        except Rejected as failure:
            if failure.places:
                raise
            return prover.apply(goal, "entrywise")
    for lead in _scales([variable(name) for name in indices]):
        nonzero, scaled = prover.goals(goal, "lemmas", lead=lead)
        try:
            last = compare(scaled, list(indices), prover, persist=False)
        except Rejected as failure:
            if failure.places:
                raise
        else:
            return step("lemmas", [prover.prove(nonzero), last], lead=lead)
    return None


def entry_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    """A formula for an exponential array's entries is n!/k! times one for an ordinary array's."""
    if len(indices) != 2 or not _is_exponential(goal):
        return None
    for formula in (goal.left, goal.right):
        if is_plain(formula) and formula.free == set(indices):
            for n, k in permutations(map(variable, indices)):
                scale = node(Op.FACTORIAL, n) / node(Op.FACTORIAL, k)
                left = within(formula, goal) / scale
                if array := guess_matrix(left, n.value, k.value):
                    entry = node(Op.ENTRY, array, n, k)
                    lemma = Lemma((n.value, k.value), left, entry, by_recurrence)
                    return using([Use(lemma, formula, (n, k), scale)])
    return None


def by_paths(goal: Goal, prover: Prover) -> Step | None:
    """For a continued fraction whose terms grow, and a sequence that grows like a factorial."""
    for series, fraction in ((goal.left, goal.right), (goal.right, goal.left)):
        is_fraction = fraction.op in (Op.JFRACTION, Op.SFRACTION) and not goal.variables
        if is_fraction and _grows(series) and not _is_readable(fraction):
            return prover.apply(goal, "stieltjes", table=path_table(series))
    return None


def _grows(series: Term) -> bool:
    return contains(series, Op.FACTORIAL, Op.EXP_RIORDAN)


def _is_readable(term: Term) -> bool:
    try:
        new_algebra().value(term)
    except Rejected:
        return False
    return True


def scaled_sequence(goal: Goal) -> Move | None:
    """Write a formula whose factorials do not cancel as n! times a coefficient."""
    for part in subterms(goal.left, goal.right):
        if part.op is Op.TERMS and not part.free and _grows(part) and is_plain(part.args[0]):
            (formula,), (name,) = part.args, part.value
            scale = node(Op.FACTORIAL, variable(name))
            if _is_readable(terms(formula / scale, name)):
                continue
            if right := guess_values(formula / scale, [name]):
                lemma = Lemma((name,), formula / scale, right, by_recurrence)
                return using([Use(lemma, formula, (variable(name),), scale)])
    return None


def binomial_array(goal: Goal) -> Move | None:
    """Write (c/(1 - a*x), b*x/(1 - a*x)) as an exponential array. No other array is both kinds."""
    parts = list(subterms(goal.left, goal.right))
    if {Op.EXP_RIORDAN, Op.FACTORIAL} & {part.op for part in parts} != {Op.EXP_RIORDAN}:
        return None
    for old in parts:
        if old.op is Op.RIORDAN and not old.free and _is_readable(old):
            algebra = new_algebra()
            field, (g, f) = algebra.field, map(algebra.value, old.args)
            c, b, slope = field.coefficient(g, 0), field.coefficient(f, 1), field.coefficient(g, 1)
            if slope and g * (c - slope * field.x) == c * c and f * c == g * b * field.x:
                n, k = (variable(fresh_name(name, scope_of(old))) for name in "nk")
                new = node(Op.EXP, series_of(field.x * slope / c)) * term_of(c)
                entry = node(Op.BINOMIAL, n, k) * term_of(slope / c) ** (n - k) * term_of(b) ** k
                middle = entries(guarded(node(Op.LE, k, n), entry * term_of(c)), n.value, k.value)
                return Move(
                    "rewrite",
                    {"old": old, "new": node(Op.EXP_RIORDAN, new, series_of(b * field.x))},
                    partial(_through, middle),
                )
    return None


def _through(middle: Term, goal: Goal, prover: Prover) -> Step:
    return prover.apply(goal, "via", middle=middle)


def _scales(indices: Sequence[Term]) -> Iterator[Term]:
    """1/n! or k!/n!, with each index moved a little, so that shifted ones leave no denominator."""

    def factorial(index: Term, shift: int) -> Term:
        moved = index + shift if shift > 0 else node(Op.MAX, index - -shift, 0) if shift else index
        return node(Op.FACTORIAL, moved)

    yield ONE
    if len(indices) == 1:
        yield from (1 / factorial(indices[0], -down) for down in range(3))
    elif indices:
        for (down, up), (n, k) in product(product(range(3), repeat=2), (indices, indices[::-1])):
            yield factorial(k, up) / factorial(n, -down)
