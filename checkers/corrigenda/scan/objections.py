"""Why a failed equation may be no error. Each answer completes "the sides differ, but ..."."""

from collections.abc import Set

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import Expression, Origin, Sort
from corrigenda.scan import prose

PARTICULAR = "its letters may stand for particular values"

_TO_SOLVE = "it may be an equation to solve, or a condition"


def to_clause(clause: Clause) -> str | None:
    if clause.uncertain:
        return "a line break leaves open where it ends"
    if prose.is_denied(clause):
        return "its sentence may deny it, or mean another kind of equality"
    return None


def to_parameters(
    left: Set[str], right: Set[str], clause: Clause, constrained: Set[str]
) -> str | None:
    """`constrained` are the parameters that some equation of the paper may tie to others."""
    is_particular = left != right or left & constrained or (left and prose.is_conditional(clause))
    return PARTICULAR if is_particular else None


def to_formulas(
    left: Expression, right: Expression, clause: Clause, constrained: Set[str]
) -> str | None:
    if left.rests_on(Origin.ARBITRARY) or right.rests_on(Origin.ARBITRARY):
        return "it has a sequence whose definition was not read"
    parameters = (side.rests_on(Origin.PARAMETER) for side in (left, right))
    if objection := to_parameters(next(parameters), next(parameters), clause, constrained):
        return objection
    if left.indices or right.indices:
        return _to_identity(left, right, clause)
    if left.sort is Sort.MATRIX:
        return None
    if prose.is_posed(clause) or prose.is_conditional(clause):
        return _TO_SOLVE
    if any(side.text.startswith("det([") for side in (left, right)) and not left.uses + right.uses:
        return None
    if not left.sort is right.sort is Sort.SERIES:
        return "it may be an equation to solve, or count from another index"
    is_bare = not (left.uses or right.uses or left.is_cut_off or right.is_cut_off)
    if is_bare and ("x" in (left.text, right.text) or prose.is_located(clause)):
        return _TO_SOLVE
    return None


def _to_identity(left: Expression, right: Expression, clause: Clause) -> str | None:
    """Only a sum or a coefficient in n alone leaves no doubt that it is meant for all large n."""
    is_identity = any(word in left.text + right.text for word in ("sum(", "coeff("))
    if not (is_identity and left.indices == right.indices == {"n"}):
        return "the range of its indices is not known"
    return _TO_SOLVE if prose.is_conditional(clause) else None
