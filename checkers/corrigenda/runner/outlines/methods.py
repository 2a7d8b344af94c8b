"""The few words that say how a statement was proved."""

from collections.abc import Iterable

from corrigenda.kernel import Derivation
from corrigenda.kernel.rules import MODULE_OF_RULE

# By rule, or else by the part of the kernel that has the rule. The most telling come first.
_METHODS = {
    "telescope": "telescoping",
    "series": "generating functions",
    "sums": "recurrences",
    "induction": "induction",
    "induction_by_cases": "induction",
    "indices": "case analysis",
    "computation": "computation",
}


def method_of(steps: Iterable[Derivation]) -> str:
    used = {key for step in steps for key in (step.rule, MODULE_OF_RULE[step.rule].split(".")[0])}
    methods = list(dict.fromkeys(method for key, method in _METHODS.items() if key in used))
    return " and ".join(methods[:2])
