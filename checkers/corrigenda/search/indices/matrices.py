"""Tactics that turn equations between matrices or series into equations between their entries."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any

from corrigenda.kernel.goal import Goal, Step
from corrigenda.kernel.indices.entries import formulas, has_formula
from corrigenda.kernel.indices.products import factors_of, is_inverse
from corrigenda.language.terms import contains, entries, guarded, node, subterms
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.recursion import first_that_works
from corrigenda.search.indices.sampling import looks_true
from corrigenda.search.prover import Prover

_WIDTHS = (0, 1, 2, 4)


def by_entries(goal: Goal, prover: Prover) -> Step | None:
    sides = (goal.left, goal.right)
    if goal.left.kind is Kind.NUMBER:
        return _by_inverting(goal, prover) or _by_multiplying(goal, prover)
    if goal.left.kind is Kind.SERIES:
        # Other tactics turn coefficients into series, and must not be handed them back.
        applies = prover.depth == 1 or goal.left == goal.right
        applies = applies and any(has_formula(side) or side.op is Op.APPLY for side in sides)
    else:
        applies = any(map(_is_by_entries, sides))
    if any(is_inverse(side) and _is_by_entries(side) for side in sides):
        return prover.apply(goal, "triangular_inverse")
    return prover.apply(goal, "entrywise") if applies else None


def _is_by_entries(term: Term) -> bool:
    return contains(term, Op.ENTRIES, Op.HANKEL, Op.DIAGONAL)


def _by_inverting(goal: Goal, prover: Prover) -> Step | None:
    """A formula for the entries of an inverse, on and below the diagonal, gives the whole of it."""
    for entry, formula in ((goal.left, goal.right), (goal.right, goal.left)):
        if entry.op is not Op.ENTRY or entry == formula:
            continue
        inverse, row, column = entry.args
        plain = row.op is column.op is Op.VARIABLE and row != column
        if plain and is_inverse(inverse) and _is_by_entries(inverse):
            whole = entries(guarded(node(Op.LE, column, row), formula), row.value, column.value)
            return prover.apply(goal, "rewrite", old=inverse, new=whole)
    return None


def _by_multiplying(goal: Goal, prover: Prover) -> Step | None:
    for part in subterms(formulas(goal.left), formulas(goal.right)):
        product = part.args[0] if part.op in (Op.ENTRY, Op.COEFF) else part
        factors = factors_of(product) if product is not part else None
        if factors and any(map(_is_by_entries, factors)) and product.free <= set(goal.variables):
            narrowest = islice(_bands(goal, prover, product), 1)
            return first_that_works(goal, prover, "multiply_out", narrowest)
    return None


def _bands(goal: Goal, prover: Prover, product: Term) -> Iterator[dict[str, Any]]:
    """The bands that small entries show in either factor, the narrowest first."""
    sides = ("above", "below") if product.kind is Kind.MATRIX else ("above",)
    for width in _WIDTHS:
        for side in sides:
            arguments = {"product": product, side: width}
            if looks_true(prover.goals(goal, "multiply_out", **arguments)[0]):
                yield arguments
