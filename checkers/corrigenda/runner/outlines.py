"""What a reader is told about a checked proof."""

from collections.abc import Iterable, Sequence

from corrigenda.kernel import Derivation, Goal
from corrigenda.kernel.rules import MODULE_OF_RULE
from corrigenda.language.printer import show
from corrigenda.language.terms import ONE, ZERO
from corrigenda.language.tree import Op
from corrigenda.runner.results import ProofStep

# By rule, or else by the part of the kernel that has the rule. The most telling come first.
_METHODS = {
    "sums": "telescoping",
    "series": "generating functions",
    "induction": "induction",
    "indices": "case analysis",
    "computation": "computation",
}


def method_of(steps: Iterable[Derivation]) -> str:
    used = {key for step in steps for key in (step.rule, MODULE_OF_RULE[step.rule].split(".")[0])}
    return ", ".join([method for key, method in _METHODS.items() if key in used][:2])


def outline_of(derivations: Sequence[Derivation]) -> tuple[ProofStep, ...]:
    return tuple(
        ProofStep(
            show(step.goal.left),
            show(step.goal.right),
            tuple(map(show, step.goal.conditions)),
            step.reduction.explanation,
            outline_of(step.premises),
            _is_side_condition(step.goal),
        )
        for step in derivations
    )


def _is_side_condition(goal: Goal) -> bool:
    """Whether the goal only says that something is defined, or that an index is in range."""
    left, right = goal.left, goal.right
    asserts_condition = left.op is Op.IF and left.args[1] == ONE and left.args[2] in (ZERO, ONE)
    is_non_zero = left.op is Op.DIV and left.args[0] == left.args[1]
    return left == right or (right == ONE and (asserts_condition or is_non_zero))
