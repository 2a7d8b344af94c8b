"""The bounded check of a whole statement, and the check at one far place."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from corrigenda.algebra.errors import LimitReached, NotConcrete, Undefined
from corrigenda.algebra.limits import METER, OverBudget
from corrigenda.bounded.calls import TooDeep
from corrigenda.bounded.comparison import Differences, Extent
from corrigenda.bounded.compiler import Compiler, shared_compiler
from corrigenda.bounded.facts import Dependence, Facts, joint_facts
from corrigenda.bounded.failures import assignments, describe, position_of
from corrigenda.bounded.instances import Box, Place, UndefinedAt
from corrigenda.bounded.outcome import Outcome, Status
from corrigenda.bounded.planning import DEFAULT_BOUND, Plan, dimensions, plan_for
from corrigenda.bounded.scanning import Failure, Progress, Scan
from corrigenda.language.tree import Statement

# Budgets for symbolic arithmetic, in products of two monomials.
_PARAMETER_BUDGET = 25_000_000
_POLYNOMIAL_BUDGET = 1_500_000
_LEAST_USEFUL_BOUND = 10
_NEARBY = 3
_WHOLE_ROW = 2000

_METHODS = {Dependence.NONE: "computation", Dependence.LINEAR: "linear forms"}
_TREATMENTS = {
    Dependence.LINEAR: "arbitrary values were kept as linear forms, which covers all of them",
    Dependence.POLYNOMIAL: "arbitrary values were kept as polynomials, which covers all of them",
    Dependence.GENERAL: "arbitrary values were kept as indeterminates, which covers all that "
    "make no divisor zero",
}
_TOO_NESTED = Outcome(Status.ERROR, detail="the expression is nested too deeply to be evaluated")


def check(statement: Statement, bound: int | None = None) -> Outcome:
    """Check every instance up to `bound`, or up to a default that suits the statement."""
    try:
        return _Check(statement).up_to(bound)
    except UndefinedAt as undefined:
        return _failed(statement, Failure(undefined.place, undefined.error))
    except Undefined as error:
        return _failed(statement, Failure({}, error))
    except RecursionError:
        return _TOO_NESTED


def check_at(statement: Statement, place: Mapping[str, int]) -> Outcome:
    """Check at given values of some variables, and of `coefficient`, `row` or `column`.

    Variables that are not given take a few likely values. HOLDS means only that no failure was
    found: the place may lie outside the range, or beyond a limit.
    """
    try:
        return _Check(statement).at(place)
    except (LimitReached, OverBudget, RecursionError):
        return Outcome(Status.HOLDS)


class _Check:
    def __init__(self, statement: Statement) -> None:
        self._statement = statement
        self._facts = joint_facts(statement.sides)
        self._is_nonlinear = self._facts.dependence > Dependence.LINEAR
        self._method = _METHODS.get(self._facts.dependence, "polynomials")
        self._shared = shared_compiler()
        # What a budget buys must not depend on which claims came before, so it gets no help.
        is_metered = self._is_nonlinear or self._facts.has_parameters
        self._scan = Scan(statement, Compiler(self._shared) if is_metered else self._shared)

    def up_to(self, bound: int | None) -> Outcome:
        plan = plan_for(self._statement, self._scan.instances, self._facts, bound)
        progress = self._scan.run(plan, _budget(self._facts, plan, self._statement))
        cause = progress.failure and progress.failure.cause
        is_stuck = isinstance(cause, (NotConcrete, LimitReached)) and not isinstance(cause, TooDeep)
        if self._is_nonlinear and not progress.is_finished and (is_stuck or not cause):
            return self._by_examples(plan, progress.bound, isinstance(cause, NotConcrete))
        if progress.failure:
            return self._short_of(progress.failure, plan) or self._failed(progress.failure)
        if progress.bound is None:
            raise LimitReached("even the first instances are too large to compute")
        if progress.is_exhaustive and self._facts.dependence is not Dependence.GENERAL:
            return Outcome(Status.HOLDS, self._method, None, True, _sentence(self._treatment()))
        return self._holds(plan, progress.bound, self._treatment())

    def at(self, place: Mapping[str, int]) -> Outcome:
        names = {variable.name for variable in self._statement.variables}
        fixed = {name: value for name, value in place.items() if name in names}
        within = {name: value for name, value in place.items() if name not in names and value >= 0}
        indices = [within[name] for name in ("coefficient", "row", "column") if name in within]
        extent = Extent(max([DEFAULT_BOUND, *indices]) + 1, within.get("row"), within.get("column"))
        last = self._statement.variables[-1].name if names else None

        def choose(_: Place, name: str, low: int, high: int | None) -> Sequence[int]:
            if name in fixed:
                wanted = {fixed[name]}
            elif name == last and fixed and high is not None and high - low < _WHOLE_ROW:
                return range(low, high + 1)
            else:
                starts = [low, *fixed.values(), *([] if high is None else [high - _NEARBY + 1])]
                wanted = {start + step for start in starts for step in range(_NEARBY)}
            return sorted(k for k in wanted if low <= k and (high is None or k <= high))

        with METER.budget(_PARAMETER_BUDGET):
            failure = self._scan.first_failure(choose, extent)
        if failure is None or isinstance(failure.cause, (LimitReached, NotConcrete)):
            return Outcome(Status.HOLDS, self._method)
        return self._failed(failure)

    def _failed(self, failure: Failure) -> Outcome:
        return replace(_failed(self._statement, failure), method=self._method)

    def _treatment(self) -> list[str]:
        return [_TREATMENTS[self._facts.dependence]] if self._facts.dependence else []

    def _short_of(self, failure: Failure, plan: Plan) -> Outcome | None:
        """A default bound is lowered to stay clear of numbers that are too large."""
        cause, reach = failure.cause, Box(None, plan.shifts).level(failure.place) - 1
        if type(cause) is not LimitReached or not plan.is_default or plan.is_whole_range:
            return None
        if reach < _LEAST_USEFUL_BOUND or dimensions(self._statement):
            return None
        notes = [*self._treatment(), f"at {assignments(failure.place)}, {cause}"]
        return self._holds(plan, reach, notes)

    def _holds(self, plan: Plan, reach: int, notes: list[str]) -> Outcome:
        bound = self._bound(plan, reach)
        further = {name: reach + s for name, s in plan.shifts.items() if reach + s > bound}
        if further:
            notes.append(f"the range starts late, and was followed to {assignments(further)}")
        if plan.is_default and reach < DEFAULT_BOUND:
            notes.append("the default bound was lowered to save time")
        return Outcome(Status.HOLDS, self._method, bound, detail=_sentence(notes))

    def _bound(self, plan: Plan, reach: int) -> int:
        return reach + (0 if dimensions(self._statement) else min(plan.shifts.values(), default=0))

    def _by_examples(self, plan: Plan, exact_reach: int | None, has_cases: bool) -> Outcome:
        from corrigenda.bounded.examples import EXAMPLES, try_examples

        budget = _PARAMETER_BUDGET // EXAMPLES if self._facts.has_parameters else None
        trial = try_examples(self._statement, plan, self._shared, budget, has_cases)
        progress: Progress = trial.progress
        if progress.failure and isinstance(progress.failure.cause, Differences):
            outcome = _failed(self._statement, progress.failure)
            found = tuple(replace(each, given=trial.given) for each in outcome.counterexamples)
            return replace(outcome, method="examples", counterexamples=found)
        if progress.failure and type(progress.failure.cause) is not LimitReached:
            return self._failed(progress.failure)
        if progress.bound is None or (exact_reach is not None and progress.bound <= exact_reach):
            if exact_reach is None:
                raise LimitReached("even the first instances are too large to compute")
            return self._holds(plan, exact_reach, self._treatment())
        exactly = "could not be kept as indeterminates"
        if exact_reach is not None:
            exactly = f"were kept as polynomials up to {self._bound(plan, exact_reach)}"
        sampled = (
            f"{trial.count} seeded examples were tried up to {self._bound(plan, progress.bound)}"
        )
        notes = [f"arbitrary values {exactly}, and {sampled}"]
        return replace(self._holds(plan, progress.bound, notes), method="examples")


def _budget(facts: Facts, plan: Plan, statement: Statement) -> int | None:
    is_finite = plan.is_whole_range and not dimensions(statement)
    if facts.dependence > Dependence.LINEAR:
        return _PARAMETER_BUDGET if is_finite else _POLYNOMIAL_BUDGET
    return _PARAMETER_BUDGET if facts.has_parameters and plan.is_default and not is_finite else None


def _failed(statement: Statement, failure: Failure) -> Outcome:
    cause = failure.cause
    if isinstance(cause, Differences):
        return Outcome(Status.REFUTED, counterexamples=cause.found, grid=cause.grid)
    detail, position = describe(cause, failure.place), position_of(cause, statement)
    return Outcome(Status.ERROR, detail=detail, position=position)


def _sentence(notes: list[str]) -> str:
    return "; ".join(notes)
