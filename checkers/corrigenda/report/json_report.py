"""A run's results as JSON. Fields may be added, but none changes its meaning."""

from collections.abc import Sequence
from typing import Any

from corrigenda.bounded.outcome import Counterexample
from corrigenda.language.errors import InputError, Position
from corrigenda.language.tree import Statement
from corrigenda.runner.results import ClaimResult, Judgement, Run, Verdict
from corrigenda.runner.storage import laid_out

VERSION = 1


def json_report(run: Run, unread: Sequence[InputError] = ()) -> str:
    counts = run.counts()
    document = {
        "version": VERSION,
        "passed": run.passed and not unread,
        "summary": {**{each.value: counts[each] for each in Verdict}, "unfinished": run.unfinished},
        "unread": [str(error) for error in unread],
        "claims": [_claim(result) for result in run.results],
    }
    return laid_out(document) + "\n"


def _claim(result: ClaimResult) -> dict[str, Any]:
    claim, paper = result.claim, result.spec.figures.file
    corrected = None
    if claim.correction and result.correction:
        corrected = _judgement(result.correction, claim.correction, paper)
    return {
        "id": claim.name,
        "kind": "erratum" if claim.is_erratum else "claim",
        "line": claim.line,
        "spec": _position(claim.position, None),
        "passed": result.passed,
        **_judgement(result.judgement, claim.statement, paper),
        "corrected": corrected,
    }


def _judgement(judgement: Judgement, statement: Statement, paper: str | None) -> dict[str, Any]:
    return {
        "statement": statement.text,
        "verdict": judgement.verdict.value,
        "method": judgement.method,
        "bound": judgement.bound,
        "detail": judgement.detail or None,
        "error_at": judgement.position and _position(judgement.position, None),
        "not_proved": judgement.blocked or None,
        "theorems": judgement.theorems,
        "counterexamples": [_counterexample(each, paper) for each in judgement.counterexamples],
    }


def _counterexample(example: Counterexample, paper: str | None) -> dict[str, Any]:
    return {
        "at": example.at,
        "left": example.left,
        "right": example.right,
        "link": example.link,
        "source": example.source and _position(example.source, paper),
        **({"given": dict(example.given)} if example.given else {}),
    }


def _position(position: Position, implied_file: str | None) -> dict[str, Any]:
    file = {} if position.file == implied_file else {"file": position.file}
    return {**file, "line": position.line, "column": position.column}
