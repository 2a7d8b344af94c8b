"""The rule that shows the values of a recursive definition to be defined."""

from __future__ import annotations

from dataclasses import dataclass

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected, inline
from corrigenda.kernel.indices.definedness import ARITHMETIC, is_plainly_defined
from corrigenda.kernel.indices.entries import formulas, new_variables, recursion, whole
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    all_of,
    definitions_used,
    guarded,
    is_total,
    node,
    substitute,
    variable,
)
from corrigenda.language.tree import BINDERS, Definition, Kind, Op, Term, as_series


@dataclass(frozen=True)
class _Domain:
    """Where a definition is claimed to be defined, and what falls at each of its calls."""

    definition: Definition
    names: tuple[str, ...]
    condition: Term
    measure: Term

    def at(self, term: Term, indices: tuple[Term, ...]) -> Term:
        return substitute(term, dict(zip(self.names, indices, strict=True)))


def well_founded(goal: Goal, arguments: Arguments) -> Reduction:
    """Show `t = t`, where t calls recursive definitions, by induction over their `domains`.

    Each domain has the `name` of a definition, `variables` for its first arguments, which are
    integers, a `condition` on them and a `measure`. Later arguments may be any numbers.
    """
    if goal.left != goal.right or goal.left.kind is Kind.MATRIX:
        raise Rejected("this rule only shows that a number or a series is defined")
    domains = {domain.definition: domain for domain in map(_domain, arguments.parts("domains"))}
    goals = [_defining(goal, _Eraser(domains).erase(formulas(goal.left)))]
    lines = ["The recursion stops, so its values are defined."]
    for domain in domains.values():
        goals.append(_step(domain, domains))
        name, measure = domain.definition.name, show(domain.measure)
        lines.append(f"`{measure}` falls at each call of {name}, for `{show(domain.condition)}`.")
    return Reduction(tuple(each for each in goals if not is_plainly_defined(each.left)), (*lines,))


def _domain(part: Arguments) -> _Domain:
    definition, names = part.scope.get(part.name("name")), part.names("variables")
    if not isinstance(definition, Definition) or not definition.recursive:
        raise Rejected("a domain must name a recursive definition")
    if definition.variables:
        fits = 0 < len(names) <= len(definition.variables) and definition.kind is not Kind.MATRIX
    else:
        fits = len(names) == 2 and definition.body.op is Op.ENTRIES
    if not fits or len(set(names)) < len(names):
        raise Rejected(f"these are not the indices of {definition.name}")
    condition = part.term("condition", Kind.CONDITION, names)
    measure = part.term("measure", Kind.NUMBER, names)
    if not (is_total(condition) and is_total(measure)):
        raise Rejected(f"the domain of {definition.name} is not plainly defined")
    return _Domain(definition, names, condition, measure)


def _step(domain: _Domain, domains: dict[Definition, _Domain]) -> Goal:
    """The goal that in its domain the body is defined, if the calls of smaller measure are."""
    body, own = inline(domain.definition.body), domain.definition.variables
    if not own:
        body, own = body.args[0], body.value
    names = new_variables(Goal(own, (), body, body), domain.names)
    indices = tuple(map(variable, names))
    body = formulas(substitute(body, dict(zip(own, indices, strict=False))))
    eraser = _Eraser(domains, domain.at(domain.measure, indices), frozenset(own[len(names) :]))
    context = Goal(tuple(names), (domain.at(domain.condition, indices),), ONE, ONE)
    return _defining(context, eraser.erase(body))


def _defining(context: Goal, term: Term) -> Goal:
    term = _as_number(term) or term
    return context.equating(term, term)


@dataclass(frozen=True)
class _Eraser:
    """Puts 1 for the calls, and for the `passed` arguments, where no value could do harm.

    The 1 that stands for a call is undefined outside the domain, or unless the measure is below
    `limit`.
    """

    domains: dict[Definition, _Domain]
    limit: Term | None = None
    passed: frozenset[str] = frozenset()

    def concerns(self, term: Term) -> bool:
        return bool(term.free & self.passed or self.domains.keys() & definitions_used(term))

    def erase(self, term: Term) -> Term:
        if not self.concerns(term):
            return term
        if term.op is Op.VARIABLE:
            return ONE
        if (call := recursion(term)) and call[0] in self.domains:
            return self._call(term, self.domains[call[0]], call[1])
        places = _polynomial_arguments(term)
        others = (part for place, part in enumerate(term.args) if place not in places)
        captures = term.op in BINDERS and self.limit and not self.limit.free.isdisjoint(term.value)
        if not places or captures or any(map(self.concerns, others)):
            raise Rejected(f"whether `{show(term)}` is defined depends on a recursion's values")
        return term.with_args(*map(self.erase, term.args))

    def _call(self, term: Term, domain: _Domain, arguments: tuple[Term, ...]) -> Term:
        indices, passed = arguments[: len(domain.names)], arguments[len(domain.names) :]
        if not all(map(is_total, indices)) or any(map(self.concerns, indices)):
            raise Rejected(f"the indices of `{show(term)}` are not plainly defined")
        integers = [test for index in indices for test in whole(index)]
        needed = [*integers, domain.at(domain.condition, indices)]
        if self.limit is not None:
            smaller = node(Op.LE, domain.at(domain.measure, indices), self.limit - 1)
            needed += [node(Op.LE, 0, self.limit), smaller]
        value = sum(map(self.erase, passed), 1 / guarded(all_of(needed)))
        if term.op is Op.ENTRY:
            return guarded(all_of([*integers, *(node(Op.LE, 0, i) for i in indices)]), value)
        return as_series(value) if term.kind is Kind.SERIES else value


def _polynomial_arguments(term: Term) -> range:
    """The places of the arguments that may have any defined value without spoiling the term."""
    if term.kind in (Kind.NUMBER, Kind.SERIES):
        if term.op in (*ARITHMETIC, Op.CONSTANT, Op.DERIVATIVE):
            return range(len(term.args))
        if term.op is Op.IF:
            return range(1, 3)
        natural = term.op is Op.POW and term.args[1].op is Op.INTEGER and term.args[1].value >= 0
        if natural or term.op in (Op.DIV, Op.SUM, Op.PRODUCT):
            return range(1)
    return range(0)


def _as_number(term: Term) -> Term | None:
    """For a polynomial in x, a number that is defined just when the polynomial is."""
    if term.kind is not Kind.SERIES:
        return term
    if term.op in (Op.X, Op.CONSTANT):
        return term.args[0] if term.args else ONE
    if term.op is Op.UNDEFINED:
        return Term(term.op, Kind.NUMBER, (), term.value)
    by_constant = term.op is not Op.DIV or term.args[1].op is Op.CONSTANT
    parts = [part for arg in term.args if (part := _as_number(arg))]
    if not (_polynomial_arguments(term) and by_constant and len(parts) == len(term.args)):
        return None
    return (
        parts[0] if term.op is Op.DERIVATIVE else Term(term.op, Kind.NUMBER, (*parts,), term.value)
    )
