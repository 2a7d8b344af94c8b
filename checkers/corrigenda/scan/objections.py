"""Why a failed equation may be no error. Each answer completes "the sides differ, but ..."."""

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import Expression, Origin, Sort
from corrigenda.scan import prose

_DETERMINED = ("sum(", "coeff(")


def to_clause(clause: Clause) -> str | None:
    if clause.uncertain:
        return "a line break leaves open where it ends"
    if prose.is_denied(clause):
        return "its sentence may deny it, or mean another kind of equality"
    return None


def to_formulas(
    left: Expression, right: Expression, clause: Clause, constrained: set[str]
) -> str | None:
    """`constrained` are the parameters that some equation of the paper may tie to others."""
    if left.rests_on(Origin.ARBITRARY) or right.rests_on(Origin.ARBITRARY):
        return "it has a sequence whose definition was not read"
    parameters = left.rests_on(Origin.PARAMETER)
    if parameters != right.rests_on(Origin.PARAMETER) or parameters & constrained:
        return "its letters may stand for particular values"
    indices = left.indices | right.indices
    if (
        (parameters or indices)
        and (prose.is_conditional(clause) or "~" in clause.rest[:20])
        and (parameters or prose.is_conditional(clause))
    ):
        return "its sentence may put a condition on it"
    if indices:
        is_identity = any(word in left.text + right.text for word in _DETERMINED)
        if indices != {"n"} or left.indices != right.indices or not is_identity:
            return "the range of its indices is not known"
    if left.sort is Sort.MATRIX:
        return None
    if prose.is_posed(clause) or prose.is_conditional(clause):
        return "it may be an equation to solve, or a condition"
    if not indices and not left.sort is right.sort is Sort.SERIES:
        return "it may be an equation to solve, or count from another index"
    if "x" in (left.text, right.text) and not (left.uses or right.uses):
        return "it may be a substitution"
    return None
