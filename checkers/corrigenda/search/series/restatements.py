"""Claims that only say what the kernel trusts. A theorem does not prove itself."""

from corrigenda.kernel.goal import Goal, Rejected
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.language.printer import show
from corrigenda.language.terms import contains, subterms
from corrigenda.language.tree import Op, Term
from corrigenda.search.prover import Abandoned


def refuse_restatement(goal: Goal) -> None:
    left, right = goal.left, goal.right
    if left.op is right.op and left.op in (Op.COEFF, Op.ENTRY) and left.args[1:] == right.args[1:]:
        left, right = left.args[0], right.args[0]
    for side, other in ((left, right), (right, left)):
        if theorem := _riordan_theorem(side, other):
            algebra = Algebra(goal)
            try:
                holds = algebra.value(side) == algebra.value(other)
            except Rejected:
                holds = False
            if holds:
                raise Abandoned(f"restates {theorem}, which the kernel trusts")
    for part in subterms(goal.left, goal.right):
        if part.op is Op.DET and part.args[0].op is Op.HANKEL:
            fractions = (each for each in subterms(part) if each.op is Op.JFRACTION)
            if any(contains(each.args[1], Op.ARBITRARY) for each in fractions):
                raise Abandoned("restates Heilermann's formula, which the kernel trusts")
        if part.op in (Op.LDL_LOWER, Op.LDL_DIAGONAL) and contains(part, Op.ARBITRARY):
            raise Abandoned(
                f"restates the LDL decomposition of `{_brief(part.args[0])}`, which exists only for"
                " those arbitrary values that make no leading minor 0"
            )


def _brief(matrix: Term) -> str:
    text = show(matrix)
    return text if len(text) < 40 else f"{matrix.op.name.lower()}(...)"


def _is_general(array: Term) -> bool:
    return array.op is Op.RIORDAN and all(contains(part, Op.ARBITRARY) for part in array.args)


def _riordan_theorem(side: Term, other: Term) -> str | None:
    if side.op is Op.MUL and all(map(_is_general, side.args)) and other.op is Op.RIORDAN:
        return "the Riordan group law"
    if side.op is Op.POW and _is_general(side.args[0]) and contains(other, Op.REVERSION):
        return "the formula for the inverse of a Riordan array"
    acts = side.op is Op.APPLY and _is_general(side.args[0])
    if acts and contains(side.args[1], Op.ARBITRARY) and not contains(other, Op.APPLY):
        return "the fundamental theorem of Riordan arrays"
    return None
