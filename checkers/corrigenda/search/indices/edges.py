"""Lemmas about the edges of a triangle that is given by a recurrence.

An induction over the triangle steps onto these edges, where the claim itself may say nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

from corrigenda import bounded
from corrigenda.kernel.goal import Goal, Rejected
from corrigenda.kernel.indices.affine import tidy
from corrigenda.language.terms import ZERO, is_integer, is_total, node, variable
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.indices.calls import children, parts_of_call
from corrigenda.search.indices.lemmas import used_at
from corrigenda.search.prover import Prover

_ROWS = 7
_ROW, _COLUMN = variable("n"), variable("k")


def edge_lemmas(
    goal: Goal, prover: Prover, calls: list[Term], unfolded: list[Term]
) -> list[dict[str, Any]]:
    """The lemmas that can be proved, as arguments of a rule, for use at each of the calls."""
    places: dict[Term, list[dict[str, Term]]] = {}
    for call in dict.fromkeys(calls + [child for each in unfolded for child in children(each)]):
        indices = parts_of_call(call)[1]
        plain = all(is_integer(index) and is_total(index) for index in indices)
        if plain and len(indices) == 2 and call.kind is Kind.NUMBER:
            entry = call.with_args(*call.args[:-2], _ROW, _COLUMN)
            places.setdefault(entry, []).append(dict(zip("nk", indices, strict=True)))
    return [
        used_at(lemma, at) for entry, at in places.items() for lemma in _proved(goal, prover, entry)
    ]


def _proved(goal: Goal, prover: Prover, entry: Term) -> Iterator[Goal]:
    naturals = (node(Op.LE, 0, _ROW), node(Op.LE, 0, _COLUMN))
    try:
        # Computing the values to guess from would be slow if the recursion did not stop.
        prover.prove(Goal(("n", "k"), naturals, entry, entry))
    except Rejected:
        return
    for lemma in _guesses(entry):
        if lemma == goal:
            return  # A lemma may use only those before it.
        with suppress(Rejected):
            prover.prove(lemma)
            yield lemma


@lru_cache(maxsize=256)
def _guesses(entry: Term) -> list[Goal]:
    """That it is 0 above the diagonal, and that its outer columns and diagonals become constant."""

    def value(row: int, column: int) -> Term | None:
        with suppress(bounded.Undefined):
            return bounded.term_of(bounded.value_of(entry, {"n": row, "k": column}))
        return None

    guesses = []
    if all(value(n, k) == ZERO for n in range(_ROWS) for k in (n + 1, n + 2)):
        above = (node(Op.LE, 0, _ROW), node(Op.LT, _ROW, _COLUMN))
        guesses.append(Goal(("n", "k"), above, entry, ZERO))
    for slope, offset in ((0, 0), (1, 0), (0, 1), (1, -1)):
        line = [value(n, slope * n + offset) for n in range(_ROWS)]
        start = next(n for n in range(_ROWS) if len(set(line[n:])) == 1)
        if start <= 2 and line[-1] is not None:
            on_line = node(Op.EQ, _COLUMN, tidy(slope * _ROW + offset))
            guesses.append(Goal(("n", "k"), (node(Op.LE, start, _ROW), on_line), entry, line[-1]))
    return guesses
