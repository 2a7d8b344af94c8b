"""Every rule that the kernel knows, by the name that certificates use.

A rule's module is imported when it is first needed, so that a run pays for Z3 only if it uses it.
"""

from collections.abc import Callable
from importlib import import_module

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected

Rule = Callable[[Goal, Arguments], Reduction]

MODULE_OF_RULE = {
    "via": "logic",
    "rewrite": "logic",
    "split": "logic",
    "residues": "logic",
    "point": "logic",
    "lemmas": "logic",
    "induction": "logic",
    "computation": "computation",
    "generating_functions": "series.rules",
    "same_place": "series.rules",
    "lemma_inside": "series.bridges",
    "recursion": "series.bridges",
    "shared_recurrence": "series.bridges",
    "matrix_powers": "series.bridges",
    "ldl_factors": "series.factors",
    "continuant": "series.factors",
    "heilermann": "series.factors",
    "stieltjes": "series.factors",
    "same_minors": "series.factors",
    "telescope": "sums.telescoping",
    "rewrite_summand": "sums.telescoping",
    "cut_sum": "sums.telescoping",
    "dissect_sum": "sums.telescoping",
    "recurrence": "sums.recurrences",
    "slices": "sums.recurrences",
    "substitution": "sums.recurrences",
    "coefficient_recurrence": "sums.recurrences",
    "cases": "indices.cases",
    "induction_by_cases": "indices.cases",
    "coefficients_of_values": "indices.linear",
    "sift": "indices.linear",
    "termwise": "indices.linear",
    "multiply_out": "indices.products",
    "triangular_inverse": "indices.products",
    "entrywise": "indices.entries",
    "well_founded": "indices.termination",
}


def rule_named(name: str) -> Rule:
    if name not in MODULE_OF_RULE:
        raise Rejected(f"there is no rule called {name!r}")
    rule: Rule = getattr(import_module(f"corrigenda.kernel.{MODULE_OF_RULE[name]}"), name)
    return rule
