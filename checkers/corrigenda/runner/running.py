"""Judging whole specs."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import closing, suppress

from corrigenda.runner.loading import LoadedSpec
from corrigenda.runner.options import Options
from corrigenda.runner.pool import Pool
from corrigenda.runner.results import ClaimResult, Judgement, Run
from corrigenda.runner.worker import Task

Progress = Callable[[int, int], None]
"""Is told how many statements are finished, and how many there are."""


def run_specs(
    specs: Sequence[LoadedSpec],
    options: Options,
    only: Collection[str] | None = None,
    progress: Progress | None = None,
) -> Run:
    """Judge every claim, or those with these names. After Ctrl-C, give what is finished."""
    chosen = [
        (spec, index)
        for spec in specs
        for index, claim in enumerate(spec.claims)
        if only is None or claim.name in only
    ]
    tasks = [task for spec, index in chosen for task in _tasks(spec, index)]
    finished: dict[Task, Judgement] = {}
    with suppress(KeyboardInterrupt), closing(Pool(options, specs)) as pool:
        for task, judgement in pool.judge(tasks):
            finished[task] = judgement
            if progress:
                progress(len(finished), len(tasks))
    results = [
        _result(spec, index, finished, options)
        for spec, index in chosen
        if all(task in finished for task in _tasks(spec, index))
    ]
    return Run(list(specs), results, len(chosen) - len(results))


def run_claim(pool: Pool, spec: LoadedSpec, index: int) -> ClaimResult:
    return _result(spec, index, dict(pool.judge(_tasks(spec, index))), pool.options)


def _tasks(spec: LoadedSpec, index: int) -> Iterator[Task]:
    yield Task(spec.path, index)
    if spec.claims[index].correction:
        yield Task(spec.path, index, of_correction=True)


def _result(
    spec: LoadedSpec, index: int, finished: Mapping[Task, Judgement], options: Options
) -> ClaimResult:
    judgement, *correction = (finished[task] for task in _tasks(spec, index))
    claim = spec.claims[index]
    return ClaimResult(spec, claim, judgement, next(iter(correction), None), options.strict)
