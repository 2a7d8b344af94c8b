"""Tactics that turn equations between matrices or series into equations between their entries."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.entries import formulas, has_formula
from corrigenda.kernel.indices.products import factors_of, is_inverse
from corrigenda.language.terms import contains, entries, guarded, node, subterms
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.recursion import by_cases, first_that_works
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
            return first_that_works(goal, prover, "multiply_out", _band(goal, prover, product))
    return None


def _band(goal: Goal, prover: Prover, product: Term) -> Iterator[dict[str, Any]]:
    """The narrowest band that a split into cases shows. Failing that, the triangular ones."""
    sides = ("above", "below") if product.kind is Kind.MATRIX else ("above",)
    options = [{"product": product, side: width} for width in _WIDTHS for side in sides]
    for arguments in options:
        try:
            if by_cases(prover.goals(goal, "multiply_out", **arguments)[0], prover):
                yield arguments
                return
        except Rejected:
            continue
    yield from options[: len(sides)]
