"""The rules that split a goal into cases, and compare rational functions in each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import mod

from flint import fmpq_mpoly

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.definedness import goals_that_define, is_plainly_defined
from corrigenda.kernel.indices.describe import Summary, induction_heading, leads, quoted, where
from corrigenda.kernel.indices.entries import formulas, recursion
from corrigenda.kernel.indices.evaluation import Atoms, Evaluator
from corrigenda.kernel.indices.numbers import Numbers, Sort
from corrigenda.kernel.indices.ratios import GENERATORS, Ratio
from corrigenda.kernel.indices.region import Case, Replaced, Stuck
from corrigenda.language.printer import show
from corrigenda.language.terms import is_integer, is_total
from corrigenda.language.tree import Kind, Term

MAX_CASES = 3000
_REPORTED_FAILURES = 3


class Unmatched(Rejected):
    """The sides have sums, calls or entries that do not cancel. Another method may know more."""


def cases(goal: Goal, arguments: Arguments) -> Reduction:
    """In every case the sides are the same.

    The recursive calls in `unfold` are written out. Each of the `lemmas` has `variables`,
    `conditions`, `left` and `right`, is left as a goal, and is used `at` the points given.
    """
    return _analysis(goal, arguments).reduction("By cases.")


def induction_by_cases(goal: Goal, arguments: Arguments) -> Reduction:
    """As `cases`, assuming the goal `at` each given point where `measure` is smaller there."""
    measure = arguments.term("measure", Kind.NUMBER, goal.variables)
    if not is_total(measure):
        raise Rejected(f"the measure `{show(measure)}` is not plainly defined")
    analysis = _analysis(goal, arguments)
    points = _points(goal, goal, arguments)
    analysis.facts += [_Fact(analysis.goal, point, measure) for point in points]
    return analysis.reduction(induction_heading(measure, goal.variables, points))


@dataclass(frozen=True)
class _Fact:
    """A goal at one point. With a measure it is a hypothesis, and needs the measure to fall."""

    goal: Goal
    point: Mapping[str, Term]
    measure: Term | None = None

    def zeros(self, here: Evaluator) -> list[fmpq_mpoly]:
        """A polynomial that is 0 throughout the case, if the fact applies there."""
        with suppress(Stuck):
            there = here.where({name: here.value(value) for name, value in self.point.items()})
            if all(map(there.truth, self.goal.conditions)) and self._is_smaller(here, there):
                return [(there.value(self.goal.left) - there.value(self.goal.right)).top]
        return []

    def _is_smaller(self, here: Evaluator, there: Evaluator) -> bool:
        if self.measure is None:
            return True
        size = here.value(self.measure)
        return all(map(here.numbers.nonnegative, (size, size - there.value(self.measure) - 1)))


def _analysis(goal: Goal, arguments: Arguments) -> _Analysis:
    if goal.left.kind is Kind.MATRIX:
        raise Rejected("matrices are not compared by cases, but their entries are")
    calls = arguments.terms("unfold", None, goal.variables)
    if not all(map(can_unfold, calls)):
        raise Rejected("only recursive calls with plainly defined arguments can be written out")
    facts = []
    for part in arguments.parts("lemmas"):
        names = part.names("variables")
        conditions = tuple(part.terms("conditions", Kind.CONDITION, names))
        if not all(map(is_total, conditions)):
            raise Rejected("a lemma's conditions must be plainly defined")
        sides = (formulas(part.term(side, Kind.NUMBER, names)) for side in ("left", "right"))
        lemma = Goal(names, conditions, *sides)
        facts += [_Fact(lemma, point) for point in _points(goal, lemma, part)]
    *tests, left, right = map(formulas, goal.terms)
    return _Analysis(Goal(goal.variables, tuple(tests), left, right), calls, facts)


def can_unfold(call: Term) -> bool:
    found = recursion(call)
    return found is not None and all(map(is_plainly_defined, found[1]))


def _points(goal: Goal, used: Goal, arguments: Arguments) -> list[dict[str, Term]]:
    """Values for the variables of `used`. One that the goal has too may be left as it is."""
    points = [
        {
            name: at.term(name, Kind.NUMBER, goal.variables)
            for name in used.variables
            if name in at or name not in goal.variables
        }
        for at in arguments.parts("at")
    ]
    if not all(is_integer(v) and is_total(v) for point in points for v in point.values()):
        raise Rejected("a point must be plainly made of integers")
    return points


@dataclass
class _Analysis:
    goal: Goal
    unfold: Sequence[Term]
    facts: list[_Fact]
    assumed: set[Term] = field(default_factory=set)
    summary: Summary = field(default_factory=Summary)

    def reduction(self, heading: str) -> Reduction:
        if failures := self._failures():
            case, stuck = failures[0]
            # With no sum or recursion, a far point costs little to evaluate.
            places = [place for case, _ in failures for place in leads(case, not self.assumed)]
            failure = Unmatched if isinstance(stuck, _Leftover) else Rejected
            raise failure(f"{stuck} {where(case)}".strip(), places)
        if self.unfold:
            heading += f" Write out {', '.join(f'`{show(call)}`' for call in self.unfold)}."
        lemmas = list(dict.fromkeys(fact.goal for fact in self.facts if fact.measure is None))
        goals = (*lemmas, *goals_that_define(self.goal, self.assumed))
        if lemmas:
            heading += f" Use the lemma{'s' * (len(lemmas) > 1)} below."
        return Reduction(goals, (heading, *self.summary.lines()))

    def _failures(self) -> list[tuple[Case, Stuck]]:
        failures: list[tuple[Case, Stuck]] = []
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
                    failures.append((case, stuck))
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
        known = [zero for fact in self.facts for zero in fact.zeros(here)]
        right = here.value(goal.right)
        left = here.value(goal.left)
        difference = _remainder(numbers, (left - right).top, known)
        if difference.is_zero():
            self.summary.add(numbers, right, uses_facts=left != right)
            return
        for factor, _ in difference.factor()[1]:
            if form := ratios.linear_form(factor):
                case.sign(form)
        stuck = _Leftover if self.assumed else Stuck
        raise stuck(f"{quoted(numbers, left)} is not seen to equal {quoted(numbers, right)}")


class _Leftover(Stuck):
    pass


def _remainder(numbers: Numbers, target: fmpq_mpoly, known: list[fmpq_mpoly]) -> fmpq_mpoly:
    """The target times a factor that is nowhere 0, less multiples of the known zeros."""
    others: list[fmpq_mpoly] = []
    while known and not target.is_zero():
        first, *known = known
        if (generator := _pivot(numbers, first)) is None:
            others.append(first)
            continue
        target, *known = (_eliminate(each, first, generator) for each in (target, *known))
        others = [_eliminate(each, first, generator) for each in others]
    return reduce(mod, (each for each in others if not each.is_zero()), target)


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
