"""From one statement to its verdict: compute, then prove, then follow a failed proof's leads."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from corrigenda import bounded, kernel
from corrigenda.confinement import limit_time
from corrigenda.language import InputError
from corrigenda.language.tree import Statement
from corrigenda.runner.certificates import certificate_text, read_certificate
from corrigenda.runner.leads import late_failures
from corrigenda.runner.options import Options
from corrigenda.runner.outlines.methods import method_of
from corrigenda.runner.outlines.steps import outline_of
from corrigenda.runner.results import Judgement, Verdict

_BOUND_BEFORE_A_REPLAY = 8
_VERDICTS = {
    bounded.Status.HOLDS: Verdict.CHECKED,
    bounded.Status.REFUTED: Verdict.REFUTED,
    bounded.Status.ERROR: Verdict.ERROR,
}


def judgements(statement: Statement, certificate: Path, options: Options) -> Iterator[Judgement]:
    """Ever better judgements, each stage under its time limit. The last one given stands."""
    stored, complaint = None, ""
    if options.prove and options.replay:
        try:
            stored = read_certificate(certificate, statement)
        except InputError as error:
            complaint = str(error)
    if stored is not None:
        # The statement had the whole check when its certificate was written.
        bound = _BOUND_BEFORE_A_REPLAY if options.bound is None else options.bound
        yield (checked := check(statement, replace(options, bound=bound)))
        if checked.verdict is not Verdict.CHECKED:
            return
        limit_time(options.proof_time_limit)
        try:
            yield replace(_proved(statement, stored, options), replayed=True)
            return
        except kernel.Rejected as failure:
            complaint = f"{certificate}: {failure}"
    yield (checked := check(statement, options))
    if checked.verdict is Verdict.CHECKED and complaint:
        blocked = f"its certificate is rejected ({complaint}); `corrigenda prove` writes a new one"
        yield replace(checked, blocked=blocked, certificate_rejected=True)
    elif checked.verdict is Verdict.CHECKED and options.prove:
        yield from _searched(statement, checked, options)


def check(statement: Statement, options: Options) -> Judgement:
    limit_time(options.time_limit)
    outcome, theorem = kernel.compute(statement, options.bound)
    if theorem:
        return Judgement(Verdict.PROVED, outcome.method, detail=outcome.detail)
    return _judgement(outcome)


def _searched(statement: Statement, checked: Judgement, options: Options) -> Iterator[Judgement]:
    from corrigenda.search import find_proof

    limit_time(options.proof_time_limit)
    try:
        yield _proved(statement, find_proof(statement), options)
    except kernel.Rejected as failure:
        yield replace(checked, blocked=failure.reason)
        yield from map(_judgement, late_failures(statement, failure.places))


def _proved(statement: Statement, proofs: list[kernel.Step], options: Options) -> Judgement:
    theorem = kernel.verify(statement, proofs)
    steps = list(theorem.steps())
    obligations = (each for step in steps for each in step.obligations if options.obligations)
    return Judgement(
        Verdict.PROVED,
        method_of(steps),
        theorems=tuple(sorted({name for step in steps for name in step.reduction.theorems})),
        outline=outline_of(statement, theorem.derivations) if options.outlines else None,
        obligations=tuple(dict.fromkeys(script() for script in obligations)),
        certificate=certificate_text(statement, proofs, theorem.derivations),
    )


def _judgement(outcome: bounded.Outcome) -> Judgement:
    verdict = _VERDICTS[outcome.status]
    return Judgement(
        verdict,
        outcome.method,
        outcome.bound if verdict is Verdict.CHECKED else None,
        outcome.detail,
        outcome.counterexamples,
        outcome.grid,
        outcome.position,
    )
