"""Workflow commands, which GitHub Actions shows as annotations on the lines of a file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING

from corrigenda.language.errors import Position, printable
from corrigenda.report import phrases
from corrigenda.report.text import account
from corrigenda.runner.results import ClaimResult, Run

if TYPE_CHECKING:
    from corrigenda.scan.results import ScanReport

_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = {**_IN_MESSAGE, **str.maketrans({":": "%3A", ",": "%2C"})}


def check_annotations(run: Run) -> str:
    lines = [
        _command("error", Position(str(spec.path), 1, 1), "No claims", "Nothing is certified.")
        for spec in run.specs
        if not spec.claims
    ]
    lines += [line for result in run.results for line in _annotations(result)]
    return "\n".join([*lines, phrases.summary(run)]) + "\n"


def _annotations(result: ClaimResult) -> Iterator[str]:
    if result.passed and not result.claim.is_erratum:
        return
    level, claim, paper = "warning" if result.passed else "error", result.claim, result.spec.paper
    has_paper = paper is not None and os.path.exists(paper)
    cells = [each for each in phrases.differences_of(result) if each.blamed and has_paper]
    if cells and all(each.cell for each in cells) and result.passed:
        yield from (
            _command(level, each.cell, claim.name, str(each)) for each in cells if each.cell
        )
        return
    position = claim.position
    if paper and has_paper and claim.line and paper != str(result.spec.path):
        position = Position(paper, claim.line, 1)
    position = next((each.cell for each in cells if each.cell), position)
    yield _command(level, position, claim.name, "\n".join(account(result)))


def scan_annotations(report: ScanReport) -> str:
    from corrigenda.report.findings import both_values

    lines = [
        _command("error", finding.position, "Typo", f"{both_values(finding)}: {finding.reason}")
        for finding in report.findings
    ]
    total = phrases.counted(len(report.findings), "finding")
    return "\n".join([*lines, f"{total}, {len(report.skipped):,} skipped."]) + "\n"


def _command(level: str, position: Position, title: str, message: str) -> str:
    file = os.path.relpath(position.file) if os.path.isabs(position.file) else position.file
    properties = {"file": file, "line": position.line, "col": position.column, "title": title}
    head = ",".join(
        f"{k}={printable(str(v)).translate(_IN_PROPERTY)}" for k, v in properties.items()
    )
    return f"::{level} {head}::{printable(message).translate(_IN_MESSAGE)}"
