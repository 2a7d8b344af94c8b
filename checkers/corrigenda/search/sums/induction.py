"""The method: the difference of the sides satisfies a recurrence, and its first values are 0."""

from __future__ import annotations

from dataclasses import dataclass, replace

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.entries import formulas
from corrigenda.kernel.indices.ratios import ZERO
from corrigenda.kernel.indices.region import Stuck
from corrigenda.kernel.sums.forms import put, tidy
from corrigenda.language.terms import variable
from corrigenda.language.tree import Term
from corrigenda.search.indices import by_cases
from corrigenda.search.prover import Prover, step
from corrigenda.search.sums.conditions import region_of
from corrigenda.search.sums.effort import charged_to
from corrigenda.search.sums.families import Library
from corrigenda.search.sums.nullspace import cleared, dependency
from corrigenda.search.sums.obstacles import Obstacle, Unsupported
from corrigenda.search.sums.polynomials import irreducible_factors, primitive_scale, shifted_ratio
from corrigenda.search.sums.proofs import by_relations, has_sequences
from corrigenda.search.sums.ranges import FalseInstance, by_dividing, by_slices
from corrigenda.search.sums.reduction import Reducer
from corrigenda.search.sums.region import SLACK, Need, Region

MAX_ORDER = 16
_MAX_DIVISIONS = 7


@dataclass(frozen=True)
class Plan:
    """A recurrence for the difference, valid `where` stated. Of order 0, it has no `start`."""

    variable: str
    coefficients: list[Term]
    start: Term | None
    where: list[Term]
    cost: int


@dataclass(frozen=True)
class Induction:
    """A tactic. `divisions` counts how often the goal has been divided on the way here."""

    divisions: int = 0

    def __call__(self, goal: Goal, prover: Prover) -> Step | None:
        if not goal.variables:
            return prover.prove(goal)
        if (formulas(goal.left), formulas(goal.right)) != (goal.left, goal.right):
            return prover.apply(goal, "substitution", [self])
        library = Library()
        region = Region(library.names, goal.variables)
        try:
            region = region_of(library, goal.variables, goal.conditions)
            return by_slices(goal, prover, region) or self._by_plans(goal, prover, library, region)
        except Stuck as stuck:
            raise Unsupported(str(stuck)) from None
        except Obstacle as obstacle:
            if self.divisions == _MAX_DIVISIONS:
                raise Unsupported("the range falls into too many cases") from None
            return by_dividing(goal, prover, region, obstacle, self._deeper)

    def _deeper(self, goal: Goal, prover: Prover) -> Step | None:
        if not has_sequences(goal) or tidy(goal.left) == tidy(goal.right):
            return prover.prove(goal)
        return Induction(self.divisions + 1)(goal, prover)

    def _by_plans(self, goal: Goal, prover: Prover, library: Library, region: Region) -> Step:
        plans: list[Plan] = []
        failures: list[Rejected] = []
        for name in (n for n in goal.variables if n in goal.left.free | goal.right.free):
            try:
                plans.append(_plan(goal, name, library, region))
            except Unsupported as failure:
                failures.append(failure)
                continue
            if plans[-1].cost <= 2:
                try:
                    return self._carry_out(plans.pop(), goal, prover, library)
                except FalseInstance:
                    raise
                except Rejected as failure:
                    failures.insert(0, failure)
        for plan in sorted(plans, key=lambda plan: plan.cost):
            try:
                return self._carry_out(plan, goal, prover, library)
            except FalseInstance:
                raise
            except Rejected as failure:
                failures.insert(0, failure)
        raise failures[0] if failures else Unsupported("the sides are different constants")

    def _carry_out(self, plan: Plan, goal: Goal, prover: Prover, library: Library) -> Step:
        if plan.start is None:
            return self._directly(plan, plan.where, goal, prover, library)
        arguments = {
            "variable": plan.variable,
            "coefficients": plan.coefficients,
            "start": plan.start,
            "where": plan.where,
        }
        *rest, in_range, lead, relation = prover.goals(goal, "recurrence", **arguments)
        proofs = [prover.first_of(each, [self._deeper]) for each in rest]
        proofs.append(prover.first_of(in_range, [by_cases]))
        try:
            proofs.append(prover.first_of(lead, [by_cases]))
        except Rejected as failure:
            reason = f"the leading coefficient of the recurrence in `{plan.variable}` could be 0"
            raise Rejected(reason, failure.places) from None
        proofs.append(by_relations(relation, prover, library, [plan.variable]))
        return step("recurrence", proofs, **arguments)

    def _directly(
        self, plan: Plan, where: list[Term], goal: Goal, prover: Prover, library: Library
    ) -> Step:
        if not where:
            return by_relations(goal, prover, library, [plan.variable])
        regular, exceptional = prover.goals(goal, "split", condition=where[0])
        edge = prover.first_of(exceptional, [self._deeper])
        proof = self._directly(plan, where[1:], regular, prover, library)
        return step("split", [proof, edge], condition=where[0])


def _plan(goal: Goal, name: str, library: Library, region: Region) -> Plan:
    reducer = Reducer(library, region, [name])
    names, difference = library.names, tidy(goal.left - goal.right)
    value, vectors = reducer.normal(reducer.read(difference)), []
    # The shifts are taken upwards, where the normal form is cheap, and moved back at the end.
    for order in range(MAX_ORDER + 1):
        vectors.append(dict(value.parts.items()))
        if (solution := dependency(cleared(vectors), order)) is not None:
            break
        value = reducer.normal(value.shifted(names.index(name), 1))
    else:
        raise Unsupported(f"the sides share no recurrence in {name} of order {MAX_ORDER} or less")
    multipliers = [
        shifted_ratio(solution.get(order - back, ZERO), names.index(name), -order)
        for back in range(order + 1)
    ]
    scale = primitive_scale(multipliers)
    multipliers = [each * scale for each in multipliers]

    slopes = [(form, region.slope(form, name)) for form in region.forms]
    earlier = [Need(form - rate * order) for form, rate in slopes if rate > 0]
    if order and not earlier:
        raise Unsupported(f"{name} has no lower bound for an induction to start from")
    holes = [need for need in region.needs if need.nonzero]
    earlier += [
        replace(hole, form=hole.form - region.slope(hole.form, name) * back)
        for hole in holes
        for back in range(1, order + 1)
    ]
    reducer = Reducer(library, region.imposing(earlier)[0], [name])
    reducer.eliminations(
        put(difference, {name: variable(name) - back}) for back in range(order + 1)
    )
    reducer.need_nonzero(multipliers[0].top)
    regular, imposed = region.imposing([*earlier, *reducer.needs])
    if regular.is_empty:
        raise Unsupported(f"the recurrence in {name} is singular all through the range")
    start = None
    if order:
        form, rate = next(pair for pair in slopes if pair[1] > 0)
        start = names.expanded(names[name] - form / rate)
    cost = order + sum(_cost(need, region) for need in imposed)
    if any(
        f.total_degree() > 1 and len(names.variables_of(f)) > 1
        for f, _ in irreducible_factors(multipliers[0].top)
    ):
        cost += 100
    coefficients = [names.factored(each) for each in multipliers]
    return Plan(name, coefficients, start, [region.condition(need) for need in imposed], cost)


def _cost(need: Need, region: Region) -> int:
    """Roughly how many further goals it takes to cover what a need cuts off."""
    if need.nonzero:
        return 3
    depth = -region.minimum(need.form)
    return int(depth) if depth <= 2 * SLACK else 50


def by_shared_recurrence(goal: Goal, prover: Prover) -> Step | None:
    with charged_to(prover):
        return Induction()(goal, prover)
