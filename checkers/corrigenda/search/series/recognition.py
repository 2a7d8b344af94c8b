"""Finding the formulas in a goal that hide a generating function, and lemmas that reveal it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial, reduce
from operator import mul

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import parts_of, tidy
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.bridges import inside, over_naturals
from corrigenda.kernel.series.formulas import generating_function
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    ZERO,
    contains,
    is_total,
    node,
    substitute,
    subterms,
    terms,
    transform,
    variable,
)
from corrigenda.language.tree import BINDERS, Arbitrary, Kind, Op, Term
from corrigenda.search.prover import Prover, step
from corrigenda.search.series.guessing import guess_matrix, guess_values, row_sum
from corrigenda.search.series.moves import Lemma, Move, Use, using
from corrigenda.search.series.recurrences import by_recurrence
from corrigenda.search.series.shapes import factors_of, has_hidden, hides, is_plain, within


def recognised_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    """Replace a formula by the coefficients or entries that it was guessed to give."""
    # What minors are said to equal is left alone, as it may grow too fast to have a series.
    sides = (goal.left, goal.right)
    minors = [part for part in subterms(*sides) if part.op is Op.DET and part.free]
    parts = [minor.args[0] for minor in minors if not minor.args[0].free] or sides
    uses = [use for part in parts for use in _uses(part, goal, frozenset(indices))]
    return using(uses) if uses else None


def _uses(term: Term, context: Goal, indices: frozenset[str]) -> list[Use]:
    """Uses of lemmas that leave nothing hidden in the term: for the whole, or for its parts."""
    if not has_hidden(term, indices):
        return []
    if is_plain(term) and term.free <= indices and (use := _use_for(term, context)):
        return [use]
    try:
        if hides(term, indices):
            raise Rejected(f"no generating function was found for `{show(term)}`")
        bound = frozenset(term.value) if term.op in BINDERS else frozenset()
        places = enumerate(term.args)
        uses = [
            u for i, part in places for u in _uses(part, inside(context, term, i), indices | bound)
        ]
        if term.op is Op.SUM and term.kind is Kind.NUMBER and len(term.free) == 1:
            _check_readable(term, uses, context)
    except Rejected:
        if found := _regrouped(term, context, indices) or _whole_sum(term, context):
            return found
        raise
    return uses


def _check_readable(total: Term, uses: list[Use], context: Goal) -> None:
    def rewritten(term: Term) -> Term:
        for use in uses:
            if use.old == term:
                new = substitute(
                    use.lemma.right, dict(zip(use.lemma.variables, use.at, strict=True))
                )
                return new * rewritten(use.times) if use.times else new
        return term.with_args(*map(rewritten, term.args))

    algebra, (name,) = Algebra(context), total.free
    if not contains(total, Op.DET, Op.LDL_LOWER, Op.LDL_DIAGONAL):
        generating_function(algebra, within(rewritten(total), context), {name: algebra.field.x**2})


def _use_for(formula: Term, context: Goal) -> Use | None:
    names = tuple(name for name in context.variables if name in formula.free)
    if len(names) > 2:
        return None
    at = tuple(map(variable, names))
    versions = [*_in_one_index(formula, at), (formula, at), (within(formula, context), at)]
    for left, values in dict.fromkeys(versions):
        own = tuple(name for name in names if name in left.free)
        if own and (right := guess_values(left, own)):
            return Use(Lemma(own, left, right, by_recurrence), formula, values)
    return None


def _in_one_index(formula: Term, at: Sequence[Term]) -> Iterator[tuple[Term, tuple[Term]]]:
    """A formula in one index, and the sum or difference of two at which it is this one."""

    def tidied(term: Term) -> Term:
        def change(part: Term) -> Term:
            linear = part.kind is Kind.NUMBER and is_total(part)
            if linear and all(each == ONE or each.op is Op.VARIABLE for each in parts_of(part)):
                pairs = sorted(parts_of(part).items(), key=lambda pair: show(pair[0]))
                return tidy(sum((e * c.numerator / c.denominator for e, c in pairs), ZERO))
            return part

        return transform(term, change)

    for u, v in ((at[0], at[-1]), (at[-1], at[0])) if len(at) == 2 else ():
        single = tidied(substitute(formula, {v.value: 0}))
        for index in (u + v, u - v) if single.free else ():
            if tidied(substitute(single, {u.value: index})) == tidied(formula):
                yield single, (index,)


def _product(factors: Sequence[tuple[Term, bool]]) -> Term:
    above, below = (
        [part for part, inverted in factors if inverted == low] for low in (False, True)
    )
    top = reduce(mul, above) if above else ONE
    return top / reduce(mul, below) if below else top


def _regrouped(term: Term, context: Goal, indices: frozenset[str]) -> list[Use] | None:
    """Gather those factors of a product that are a formula in one set of indices, or in fewer."""
    if term.kind is not Kind.NUMBER or term.op not in (Op.MUL, Op.DIV):
        return None
    factors = list(factors_of(term))
    plain = [pair for pair in factors if is_plain(pair[0]) and pair[0].free <= indices]
    groups = [plain] + [[pair for pair in plain if pair[0].free == free.free] for free, _ in plain]
    for group in groups:
        formula, rest = _product(group), _product([pair for pair in factors if pair not in group])
        hopeful = len(group) < len(factors) and has_hidden(formula, indices)
        if hopeful and (use := _use_for(formula, context)):
            with suppress(Rejected):
                return [Use(use.lemma, term, use.at, rest), *_uses(rest, context, indices)]
    return None


def _whole_sum(term: Term, context: Goal) -> list[Use] | None:
    """A sum as a coefficient or an entry, or as a matrix acting on an arbitrary sequence."""
    is_sum = any(factor.op is Op.SUM for factor, _ in factors_of(term))
    if not is_sum or term.kind is not Kind.NUMBER or not 1 <= len(term.free) <= 2:
        return None
    names, left = tuple(v for v in context.variables if v in term.free), within(term, context)
    arbitrary = list({p.value: None for p in subterms(term) if isinstance(p.value, Arbitrary)})
    if len(arbitrary) > 1 or any(values.indices > 1 for values in arbitrary):
        return None
    at = tuple(map(variable, names))
    # The entries of a Hankel matrix are one sequence, at the sum of two indices.
    for single, index in _in_one_index(term, at):
        if lemma := _as_coefficient(single, arbitrary):
            return [Use(lemma, term, index)]
    if not arbitrary:
        right, proof = guess_values(left, names), by_recurrence
    elif len(names) == 1:
        right, proof = _action(left, names[0], arbitrary[0]), _by_coefficients
    else:
        return None
    return [Use(Lemma(names, left, right, proof), term, at)] if right else None


def _as_coefficient(single: Term, arbitrary: Sequence[Arbitrary]) -> Lemma | None:
    (name,) = single.free
    if not arbitrary:
        right = guess_values(single, [name])
        return Lemma((name,), single, right, by_recurrence) if right else None
    if (total := _action(single, name, arbitrary[0])) is None:
        return None
    entry, value = total.args[0].args
    image = node(Op.APPLY, entry.args[0], terms(value, total.value[0]))
    return Lemma((name,), single, node(Op.COEFF, image, variable(name)), partial(_through, total))


def _through(total: Term, goal: Goal, prover: Prover) -> Step:
    left, right = prover.goals(goal, "via", middle=total)
    return step("via", [_by_coefficients(left, prover), prover.prove(right)], middle=total)


def _action(total: Term, name: str, values: Arbitrary) -> Term | None:
    goal = over_naturals([name], total, ZERO)
    arguments = {"name": values.name}
    reduction, _ = apply_rule(goal, "coefficients_of_values", arguments, scope_of(total))
    general = reduction.goals[0]
    if len(general.variables) != 2 or not (array := guess_matrix(general.left, *general.variables)):
        return None
    row, column = map(variable, general.variables)
    return row_sum(array, row, column, Term(Op.ARBITRARY, Kind.NUMBER, (column,), values))


def _by_coefficients(goal: Goal, prover: Prover) -> Step:
    values = next(part.value for part in subterms(goal.left) if part.op is Op.ARBITRARY)
    return prover.apply(goal, "coefficients_of_values", name=values.name)
