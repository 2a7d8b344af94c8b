"""The rules that split a goal into cases, and compare rational functions in each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from flint import fmpq_mpoly

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.definedness import goals_that_define
from corrigenda.kernel.indices.describe import Summary, leads, where
from corrigenda.kernel.indices.entries import formulas, recursion
from corrigenda.kernel.indices.evaluation import Atoms, Evaluator
from corrigenda.kernel.indices.numbers import Numbers, Sort
from corrigenda.kernel.indices.ratios import GENERATORS, Ratio
from corrigenda.kernel.indices.region import Case, Replaced, Stuck
from corrigenda.language.printer import show
from corrigenda.language.terms import ZERO, is_integer, is_total
from corrigenda.language.tree import Kind, Term

MAX_CASES = 3000
_REPORTED_FAILURES = 3


def cases(goal: Goal, arguments: Arguments) -> Reduction:
    """In every case the sides are the same, once the recursive calls in `unfold` are written out."""
    return _Analysis(goal, _calls(goal, arguments)).reduction("By cases.")


def induction_by_cases(goal: Goal, arguments: Arguments) -> Reduction:
    """As `cases`, assuming the goal `at` each given point where `measure` is smaller there."""
    measure = arguments.term("measure", Kind.NUMBER, goal.variables)
    points = [
        {name: at.term(name, Kind.NUMBER, goal.variables) for name in goal.variables if name in at}
        for at in arguments.parts("at")
    ]
    values = [value for point in points for value in point.values()]
    if not all(map(is_total, [measure, *values])) or not all(map(is_integer, values)):
        raise Rejected("the measure must be plainly defined, and the points plainly integers")
    moves = (", ".join(f"`{show(value)}`" for value in point.values()) for point in points)
    heading = f"By induction on `{show(measure)}`, from the statement at {' and at '.join(moves)}."
    return _Analysis(goal, _calls(goal, arguments), measure, points).reduction(heading)


def _calls(goal: Goal, arguments: Arguments) -> list[Term]:
    calls = arguments.terms("unfold", Kind.NUMBER, goal.variables)
    if not all(map(recursion, calls)):
        raise Rejected("only calls of recursive definitions can be unfolded")
    return calls


@dataclass
class _Analysis:
    goal: Goal
    unfold: Sequence[Term]
    measure: Term = ZERO
    points: Sequence[Mapping[str, Term]] = ()
    assumed: set[Term] = field(default_factory=set)
    summary: Summary = field(default_factory=Summary)

    def reduction(self, heading: str) -> Reduction:
        if self.goal.left.kind is not Kind.NUMBER:
            raise Rejected("only numbers are compared by cases")
        *conditions, left, right = map(formulas, self.goal.terms)
        self.goal = Goal(self.goal.variables, tuple(conditions), left, right)
        if failures := self._failures():
            case, reason = failures[0]
            places = [place for case, _ in failures for place in leads(case)]
            raise Rejected(f"{reason} {where(case)}".strip(), places)
        if self.unfold:
            heading += f" Write out {', '.join(f'`{show(call)}`' for call in self.unfold)}."
        goals = goals_that_define(self.goal, self.assumed)
        return Reduction(tuple(goals), (heading, *self.summary.lines()))

    def _failures(self) -> list[tuple[Case, str]]:
        failures: list[tuple[Case, str]] = []
        everything = Case.everything(self.goal.variables)
        pending = everything.pending
        pending.append(everything)
        for _ in range(MAX_CASES):
            case = pending.pop()
            with suppress(Replaced):
                try:
                    self._check(case)
                except Stuck as stuck:
                    case.peel_layer()
                    failures.append((case, str(stuck)))
            if not pending or len(failures) == _REPORTED_FAILURES:
                return failures
        if not failures:
            raise Rejected(f"there are more than {MAX_CASES} cases")
        return failures

    def _check(self, case: Case) -> None:
        goal, numbers = self.goal, Numbers(case)
        bindings = {name: Ratio.of_form(form) for name, form in case.variables.items()}
        here = Evaluator(Atoms(numbers, self.assumed), bindings)
        for condition in goal.conditions:
            # A condition that is not understood is left out, which only asks for more.
            with suppress(Stuck):
                if not here.truth(condition):
                    return
        here.atoms.to_unfold.update([here.call_key(call) for call in self.unfold])
        known = [each for point in self.points for each in self._hypothesis(here, point)]
        right = here.value(goal.right)
        left = here.value(goal.left)
        difference = _remainder(numbers, (left - right).top, known)
        if difference.is_zero():
            self.summary.add(numbers, right, by_hypothesis=left != right)
            return
        for factor, _ in difference.factor()[1]:
            if form := ratios.linear_form(factor):
                case.sign(form)
        raise Stuck(f"`{numbers.text(left)}` is not seen to equal `{numbers.text(right)}`")

    def _hypothesis(self, here: Evaluator, point: Mapping[str, Term]) -> list[fmpq_mpoly]:
        """A polynomial that is 0 by induction, if the point is in the range and is smaller."""
        with suppress(Stuck):
            there = here.where({name: here.value(value) for name, value in point.items()})
            size = here.value(self.measure)
            fall = size - there.value(self.measure) - 1
            in_range = all(map(there.truth, self.goal.conditions))
            if in_range and here.numbers.nonnegative(size) and here.numbers.nonnegative(fall):
                return [(there.value(self.goal.left) - there.value(self.goal.right)).top]
        return []


def _remainder(numbers: Numbers, target: fmpq_mpoly, known: list[fmpq_mpoly]) -> fmpq_mpoly:
    """The target times a factor that is nowhere 0, less multiples of the known zeros."""
    while known and not target.is_zero():
        first, *known = known
        if (generator := _pivot(numbers, first)) is not None:
            target, *known = (_eliminate(each, first, generator) for each in (target, *known))
    return target


def _pivot(numbers: Numbers, relation: fmpq_mpoly) -> int | None:
    """A symbol whose highest power in the relation has a coefficient that is nowhere 0."""
    candidates = [
        (symbol.sort is not Sort.OPAQUE, relation.degrees()[index], index)
        for index, symbol in numbers.symbols.items()
        if index in ratios.generators_of(relation) and symbol.sort is not Sort.PARAMETER
    ]
    for *_, index in sorted(candidates):
        with suppress(Stuck):
            if not numbers.is_zero(Ratio.of(ratios.leading(relation, index)[1])):
                return index
    return None


def _eliminate(target: fmpq_mpoly, relation: fmpq_mpoly, generator: int) -> fmpq_mpoly:
    degree, lead = ratios.leading(relation, generator)
    while (top := ratios.leading(target, generator))[0] >= degree:
        multiple = top[1] * GENERATORS[generator] ** (top[0] - degree)
        target = ratios.times(target, lead) - ratios.times(multiple, relation)
    return target
