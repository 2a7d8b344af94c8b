"""Finding the formulas in a goal that hide a generating function, and lemmas that reveal it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import mul

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.affine import parts_of, tidy
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.bridges import inside, over_naturals
from corrigenda.kernel.series.formulas import generating_function
from corrigenda.kernel.series.matrices import columns_of
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    ZERO,
    X,
    all_of,
    contains,
    entries,
    fresh_name,
    guarded,
    integer_value,
    is_total,
    node,
    substitute,
    subterms,
    summation,
    transform,
    variable,
)
from corrigenda.language.tree import BINDERS, Arbitrary, Definition, Kind, Op, Term
from corrigenda.search.prover import Prover
from corrigenda.search.series.guessing import guess_matrix, guess_series, new_algebra
from corrigenda.search.series.moves import Lemma, Move, Use, using
from corrigenda.search.series.recurrences import by_recurrence, recurrence_of

_SOURCES = (Op.ARBITRARY, Op.COEFF, Op.ENTRY, Op.DET, Op.CALL, Op.SUM)


def is_plain(term: Term) -> bool:
    """Whether this is a formula in the indices and parameters alone."""
    return term.kind is Kind.NUMBER and not contains(term, *_SOURCES)


def _hides(term: Term, indices: frozenset[str]) -> bool:
    """Whether the kernel cannot read this very node."""

    def moves(part: Term) -> bool:
        return not indices.isdisjoint(part.free)

    if term.kind is not Kind.NUMBER or not moves(term):
        return False
    if term.op in (Op.DIV, Op.MOD):
        parts = (part for part, _ in _factors(term.args[1]))
        return any(moves(part.args[0] if part.op is Op.POW else part) for part in parts)
    if term.op is Op.POW:
        return moves(term.args[0]) and (integer_value(term.args[1]) or 0) < 1
    return term.op in (Op.BINOMIAL, Op.FACTORIAL, Op.PRODUCT)


def has_hidden(term: Term, indices: frozenset[str]) -> bool:
    bound = frozenset(term.value) if term.op in BINDERS else frozenset()
    return _hides(term, indices) or any(has_hidden(part, indices | bound) for part in term.args)


def has_formulas(goal: Goal, indices: Sequence[str]) -> bool:
    return any(has_hidden(side, frozenset(indices)) for side in (goal.left, goal.right))


def solved_recursion(goal: Goal) -> Move | None:
    """Replace the calls of a recursive definition by coefficients."""
    calls = [part for part in subterms(goal.left, goal.right) if part.op is Op.CALL]
    calls = [call for call in calls if call.free or call.kind is not Kind.NUMBER]
    if not calls:
        return None
    lemma = _stated_solution(goal) or _solution(calls[0].value)
    return using([Use(lemma, call, call.args) for call in calls if call.value is lemma.left.value])


def _stated_solution(goal: Goal) -> Lemma | None:
    """The other side, if one side is just a recursive definition that has no simple guess."""
    for side, other in ((goal.left, goal.right), (goal.right, goal.left)):
        call, at = (side.args[0], side.args[1:]) if side.op is Op.ENTRY else (side, side.args)
        names = tuple(index.value for index in at if index.op is Op.VARIABLE)
        if call.op is not Op.CALL or len(set(names)) != len(at) or not other.free <= set(names):
            continue
        if contains(other, Op.CALL) or is_plain(other) or (call is not side and call.args):
            continue
        try:
            return _solution(call.value)
        except Rejected:
            if call is side:
                return Lemma(names, call, other, _by_definition)
            same = other.op is Op.ENTRY and other.args[1:] == at and not other.args[0].free
            return Lemma(
                (), call, other.args[0] if same else entries(other, *names), _by_definition
            )
    return None


def _solution(definition: Definition) -> Lemma:
    names = definition.variables
    call = Term(Op.CALL, definition.kind, tuple(map(variable, names)), definition)
    taken = {*names, *scope_of(call)}
    n, k = (variable(fresh_name(name, taken)) for name in "nk")
    solution = None
    if definition.kind is Kind.NUMBER and len(names) <= 2:
        solution = _guessed(call, names)
    elif definition.kind is Kind.MATRIX and not names:
        solution = guess_matrix(node(Op.ENTRY, call, n, k), n.value, k.value)
    elif definition.kind is Kind.SERIES and len(names) == 1:
        if array := guess_matrix(node(Op.COEFF, call, k), names[0], k.value):
            solution = _row_sum(array, call.args[0], k, X**k)
    if solution is None:
        raise Rejected(f"no generating function was found for {definition.name}")
    return Lemma(names, call, solution, _by_definition)


def _by_definition(goal: Goal, prover: Prover) -> Step:
    return prover.apply(goal, "recursion")


def _row_sum(array: Term, row: Term, column: Term, weight: Term) -> Term:
    algebra = new_algebra()
    form = columns_of(algebra.value(array))
    parts = enumerate(form.parts if form else [])
    reach = max([0, *(j - algebra.field.leading(part)[0] for j, part in parts if part)])
    body = node(Op.ENTRY, array, row, column) * weight
    return summation(body, column.value, 0, row + reach if reach else row)


def _guessed(formula: Term, names: Sequence[str]) -> Term | None:
    """A coefficient or an entry that has the formula's values."""
    if len(names) == 1:
        series = guess_series(formula, names[0])
        return series and node(Op.COEFF, series, variable(names[0]))
    for order in (names, names[::-1]):
        if array := guess_matrix(formula, *order):
            return node(Op.ENTRY, array, *map(variable, order))
    return None


def recognised_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    """Replace a formula by the coefficients or entries that it was guessed to give."""
    uses = [
        use for side in (goal.left, goal.right) for use in _uses(side, goal, frozenset(indices))
    ]
    return using(uses) if uses else None


def _uses(term: Term, context: Goal, indices: frozenset[str]) -> list[Use]:
    """Uses of lemmas that leave nothing hidden in the term: for the whole, or for its parts."""
    if not has_hidden(term, indices):
        return []
    if is_plain(term) and term.free <= indices and (use := _use_for(term, context)):
        return [use]
    try:
        if _hides(term, indices):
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
        generating_function(
            algebra, _guarded(rewritten(total), context), {name: algebra.field.x**2}
        )


def _guarded(formula: Term, context: Goal) -> Term:
    """The formula, made 0 at those natural numbers where the context does not need it."""
    idle = {node(Op.LE, 0, variable(name)) for name in formula.free}
    parts = (p for c in context.conditions for p in (c.args if c.op is Op.AND else (c,)))
    tests = [p for p in parts if is_total(p) and p.free <= formula.free and p not in idle]
    return guarded(all_of(tests), formula) if tests else formula


def _use_for(formula: Term, context: Goal) -> Use | None:
    names = tuple(name for name in context.variables if name in formula.free)
    if len(names) > 2:
        return None
    at = tuple(map(variable, names))
    versions = [*_in_one_index(formula, at), (formula, at), (_guarded(formula, context), at)]
    for left, values in dict.fromkeys(versions):
        own = tuple(name for name in names if name in left.free)
        if own and (right := _guessed(left, own)):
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
        for index in (u + v, u - v):
            if tidied(substitute(single, {u.value: index})) == tidied(formula):
                yield single, (index,)


def _factors(term: Term, inverted: bool = False) -> Iterator[tuple[Term, bool]]:
    if term.op is Op.MUL or (term.op is Op.DIV and not inverted):
        yield from _factors(term.args[0], inverted)
        yield from _factors(term.args[1], inverted or term.op is Op.DIV)
    else:
        yield term, inverted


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
    factors = list(_factors(term))
    plain = [pair for pair in factors if is_plain(pair[0]) and pair[0].free <= indices]
    groups = [plain] + [[pair for pair in plain if pair[0].free == free.free] for free, _ in plain]
    for group in groups:
        formula, rest = _product(group), _product([pair for pair in factors if pair not in group])
        if len(group) < len(factors) and has_hidden(formula, indices):
            if use := _use_for(formula, context):
                try:
                    return [Use(use.lemma, term, use.at, rest), *_uses(rest, context, indices)]
                except Rejected:
                    continue
    return None


def _whole_sum(term: Term, context: Goal) -> list[Use] | None:
    """A sum in one index, as a coefficient, or as a matrix acting on an arbitrary sequence."""
    if term.op is not Op.SUM or term.kind is not Kind.NUMBER or len(term.free) != 1:
        return None
    names, left = tuple(term.free), _guarded(term, context)
    arbitrary = list({p.value: None for p in subterms(term) if isinstance(p.value, Arbitrary)})
    if not arbitrary:
        right, proof = _guessed(left, names), by_recurrence
    elif len(arbitrary) == 1 and arbitrary[0].indices == 1:
        right, proof = _action(left, names[0], arbitrary[0]), _by_coefficients
    else:
        return None
    return right and [Use(Lemma(names, left, right, proof), term, (variable(names[0]),))]


def _action(total: Term, name: str, values: Arbitrary) -> Term | None:
    goal = over_naturals([name], total, ZERO)
    reduction = apply_rule(goal, "coefficients_of_values", {"name": values.name}, scope_of(total))[
        0
    ]
    general = reduction.goals[0]
    if len(general.variables) != 2 or not (array := guess_matrix(general.left, *general.variables)):
        return None
    row, column = map(variable, general.variables)
    return _row_sum(array, row, column, Term(Op.ARBITRARY, Kind.NUMBER, (column,), values))


def _by_coefficients(goal: Goal, prover: Prover) -> Step:
    values = next(part.value for part in subterms(goal.left) if part.op is Op.ARBITRARY)
    return prover.apply(goal, "coefficients_of_values", name=values.name)


def entry_formula(goal: Goal, indices: Sequence[str]) -> Move | None:
    """If one side is a plain formula, let the other side's generating function be the guess."""
    for formula, other in ((goal.left, goal.right), (goal.right, goal.left)):
        moving = frozenset(indices)
        if not is_plain(formula) or not has_hidden(formula, moving) or has_hidden(other, moving):
            continue
        if formula.free != moving or other.free != moving or contains(other, Op.DET):
            continue
        left, right = (_guarded(side, goal) for side in (formula, other))
        try:
            recurrence_of(right, indices)
        except Rejected:
            continue
        lemma = Lemma(tuple(indices), left, right, by_recurrence)
        return using([Use(lemma, formula, tuple(map(variable, indices)))])
    return None
