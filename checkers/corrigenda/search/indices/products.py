"""Products such as those of Hankel transforms, whose factors change as the product gets longer."""

from __future__ import annotations

from corrigenda.kernel.goal import Goal, Step
from corrigenda.kernel.indices.affine import solve, tidy
from corrigenda.kernel.indices.entries import formulas, new_variables
from corrigenda.language.terms import (
    ONE,
    contains,
    is_integer,
    is_total,
    node,
    substitute,
    subterms,
    variable,
)
from corrigenda.language.tree import Op, Term
from corrigenda.search.indices.lemmas import used_at
from corrigenda.search.prover import Prover, step


def by_quotients(goal: Goal, prover: Prover) -> Step | None:
    """Show that both sides are multiplied by the same number when the product gains a factor."""
    if not all(map(is_total, goal.conditions)):
        return None
    left, right = formulas(goal.left), formulas(goal.right)
    for whole, other in ((left, right), (right, left)):
        if whole.op is not Op.PRODUCT or not all(map(_is_index, whole.args[1:])):
            continue
        body, low, high = whole.args
        for name in goal.variables:
            length = solve(high - low + 1, name)
            changes = name in body.free - set(whole.value) or contains(body, Op.PRODUCT)
            if length and length[0] == 1 and name not in low.free and changes:
                is_own_step = substitute(whole, _back(name)) in subterms(other)
                if not is_own_step and (growth := _growth(body, name, whole.value[0])):
                    return _by_induction(goal, prover, name, whole, other, growth)
    return None


def _is_index(term: Term) -> bool:
    return is_integer(term) and is_total(term)


def _back(name: str) -> dict[str, Term]:
    return {name: variable(name) - 1}


def _growth(factor: Term, name: str, index: str) -> Term | None:
    """A factor over what it was one step earlier, if the variable is only in its exponents."""
    if name == index or name not in factor.free:
        return ONE
    if factor.op in (Op.MUL, Op.DIV):
        first, second = (_growth(part, name, index) for part in factor.args)
        return first and second and factor.with_args(first, second)
    if factor.op is Op.POW and name not in factor.args[0].free and is_total(factor.args[1]):
        base, exponent = factor.args
        gain = tidy(exponent - substitute(exponent, _back(name)))
        return None if name in gain.free else base if gain == ONE else base**gain
    return None


def _by_induction(
    goal: Goal, prover: Prover, name: str, whole: Term, other: Term, growth: Term
) -> Step:
    body, low, high = whole.args
    back, before = _back(name), tidy(high - 1)
    earlier = substitute(whole, back)
    quotient = substitute(body, {whole.value[0]: high})
    proofs, lemmas = [], []
    if growth != ONE:
        quotient *= whole.with_args(growth, low, before)
        (end,) = new_variables(goal, "m")
        m = variable(end)
        new, old = (each.with_args(each.args[0], low, m) for each in (whole, earlier))
        gain = whole.with_args(growth, low, m)
        within = (*goal.conditions, node(Op.LE, tidy(low - 1), m), node(Op.LE, m, before))
        split = Goal((*goal.variables, end), within, new, old * gain)
        measure = tidy(m - low + 1)
        proofs.append(prover.apply(split, "induction_by_cases", measure=measure, at=[_back(end)]))
        lemmas.append(used_at(split, [{end: before}]))
    inside = (*(substitute(each, back) for each in goal.conditions), node(Op.LE, low, high))
    same = goal.assuming(*inside).equating(other, quotient * substitute(other, back))
    arguments = {"measure": tidy(high - low), "at": [back], "lemmas": [*lemmas, used_at(same)]}
    rest = prover.goals(goal, "induction_by_cases", **arguments)[len(proofs) :]
    return step("induction_by_cases", [*proofs, *map(prover.prove, rest)], **arguments)
