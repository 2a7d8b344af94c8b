"""Seeded examples, for claims in which indeterminates blow up or cannot stand.

Hypothesis draws each arbitrary value when the claim first reads it, and shrinks a failing set.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from random import Random

from hypothesis import HealthCheck, Phase, Verbosity, configuration, find, settings, strategies
from hypothesis.errors import NoSuchExample
from hypothesis.internal.conjecture import providers

from corrigenda.algebra.scalars import divide, text
from corrigenda.algebra.symbols import Scalar, Symbol
from corrigenda.bounded.comparison import Differences, Extent
from corrigenda.bounded.compiler import Compiler
from corrigenda.bounded.planning import Plan
from corrigenda.bounded.scanning import Progress, Scan
from corrigenda.language.tree import Statement

EXAMPLES = 6
_SHRINKING_EXAMPLES = 40
_TIE_EXAMPLES, _TIES_BOUND = 60, 3
_MAX_SHRINKS = 400
_MAX_DRAWS = 1000
_SMALL = [sign * size for size in range(1, 21) for sign in (1, -1)]
_NONZERO: list[Scalar] = [*_SMALL, *(divide(n, 2) for n in (1, -1, 3, -3, 5, -5))]
_TIES: list[Scalar] = [0, 1, -1, 2, divide(1, 2)]


@dataclass(frozen=True)
class Trial:
    """What `count` examples showed. `given` has the values of a failing one, but for zeros."""

    progress: Progress
    count: int = 1
    given: tuple[tuple[str, str], ...] = ()

    @property
    def refutes(self) -> bool:
        failure = self.progress.failure
        return failure is not None and isinstance(failure.cause, Differences)


class _Enough(BaseException):
    """Stops Hypothesis, which would take an ordinary exception for a failing example."""


def try_examples(
    statement: Statement, plan: Plan, shared: Compiler, budget: int | None, has_cases: bool
) -> Trial:
    """`has_cases` says that the claim compares or rounds arbitrary values, so ties matter."""
    # Zeros are left out at first, since they hide differences and spoil divisors.
    trials = _search(statement, shared, lambda scan: scan.run(plan, budget), _NONZERO, EXAMPLES)
    if has_cases and not trials[-1].refutes:
        near = replace(plan, bound=min(plan.bound, _TIES_BOUND), is_whole_range=False)
        ties = _search(statement, shared, lambda scan: scan.run(near, budget), _TIES, _TIE_EXAMPLES)
        trials += [trial for trial in ties if trial.refutes]
    if trials[-1].refutes:
        return _shrunk(statement, shared, trials[-1])
    defined = [trial.progress for trial in trials if trial.progress.failure is None]
    if not defined:
        return max(trials, key=lambda trial: trial.progress.bound or 0)
    return Trial(min(defined, key=lambda progress: progress.bound or 0), len(defined))


def _shrunk(statement: Statement, shared: Compiler, trial: Trial) -> Trial:
    failure = trial.progress.failure
    assert failure is not None and isinstance(failure.cause, Differences)
    within = [at for name, at in failure.cause.found[0].at.items() if name not in failure.place]
    extent = Extent(max([0, *within]) + 1)

    def attempt(scan: Scan) -> Progress:
        return Progress(None, scan.failure_at(failure.place, extent))

    trials = _search(statement, shared, attempt, [0, *_NONZERO], _SHRINKING_EXAMPLES, shrinks=True)
    refuting = [each for each in (trial, *trials) if each.refutes]
    return min(reversed(refuting), key=lambda each: len(each.given))


def _search(
    statement: Statement,
    shared: Compiler,
    attempt: Callable[[Scan], Progress],
    pool: list[Scalar],
    count: int,
    shrinks: bool = False,
) -> list[Trial]:
    """Every trial that was made. Without shrinking, a refutation is the last."""
    trials: list[Trial] = []
    any_value = strategies.sampled_from(pool)

    @strategies.composite
    def trial(draw: strategies.DrawFn) -> Trial:
        values: dict[Symbol, Scalar] = {}
        beyond = Random(len(trials))

        def value_of(symbol: Symbol) -> Scalar:
            if symbol not in values:
                is_drawn = len(values) < _MAX_DRAWS
                values[symbol] = draw(any_value) if is_drawn else beyond.choice(pool)
            return values[symbol]

        progress = attempt(Scan(statement, Compiler(shared, value_of)))
        shown = [each for each in sorted(values) if values[each]] or sorted(values)[:1]
        given = tuple((str(each), text(values[each])) for each in shown)
        trials.append(Trial(progress, 1, given))
        if len(trials) >= _MAX_SHRINKS or (trials[-1].refutes and not shrinks):
            raise _Enough
        return trials[-1]

    options = settings(
        max_examples=count,
        phases=(Phase.generate, Phase.shrink),
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    with _on_its_own(), suppress(NoSuchExample, _Enough):
        find(trial(), lambda each: each.refutes, settings=options, random=Random(0))
    return trials


@contextmanager
def _on_its_own() -> Iterator[None]:
    """Hypothesis keeps caches in the working directory, and does without where it cannot.

    It also draws on the constants in whatever local modules are loaded, and has no setting against
    that. The examples would then depend on the claims that came before.
    """
    configuration.set_hypothesis_home_dir(os.devnull)
    harvest = getattr(providers, "_get_local_constants", None)
    if harvest:
        vars(providers)["_get_local_constants"] = vars(providers)["Constants"]
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(None)
        if harvest:
            vars(providers)["_get_local_constants"] = harvest
