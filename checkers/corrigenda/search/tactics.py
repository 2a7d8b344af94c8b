"""The tactics, in the order in which they are tried."""

from corrigenda.kernel.goal import Goal, Step
from corrigenda.language.tree import Kind
from corrigenda.search import indices, series, sums
from corrigenda.search.prover import Prover, Tactic


def by_computation(goal: Goal, prover: Prover) -> Step | None:
    if goal.variables or goal.left.kind is not Kind.NUMBER:
        return None
    return prover.apply(goal, "computation")


TACTICS: list[Tactic] = [
    by_computation,
    indices.by_termination,
    series.by_series,
    indices.by_cases,
    sums.by_products,
    sums.by_recurrence,
    indices.by_coefficients,
    indices.by_induction,
    indices.by_sifting,
    indices.by_terms,
    indices.by_rows,
    indices.by_triangle,
    indices.by_quotients,
    series.by_convolution,
    indices.by_entries,
]
