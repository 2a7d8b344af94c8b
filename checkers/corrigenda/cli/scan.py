"""Find typos in a LaTeX paper, with no spec."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from corrigenda.cli.output import FAILED, add_output_option, emit, guard_sources, warn

if TYPE_CHECKING:
    from corrigenda.scan.results import ScanReport


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paper", type=Path, metavar="PAPER.tex", help="the paper's main file")
    parser.add_argument(
        "--format", choices=("text", "json", "patch", "html", "github"), default="text"
    )
    add_output_option(parser)


def run(arguments: argparse.Namespace) -> int:
    from corrigenda.scan import scan_paper

    guard_sources(arguments.output)
    report = scan_paper(arguments.paper)
    emit(_rendered(report, arguments.format), arguments.output, coloured=arguments.format == "text")
    return FAILED if report.findings else 0


def _rendered(report: ScanReport, form: str) -> str | bytes:
    if form == "html":
        from corrigenda.report.html import scan_page

        return scan_page(report).encode()
    if form == "github":
        from corrigenda.report.github import scan_annotations

        return scan_annotations(report)
    if form == "patch":
        return _patch(report)
    from corrigenda.report.findings import findings_json, findings_text

    return findings_json(report) if form == "json" else findings_text(report)


def _patch(report: ScanReport) -> bytes:
    from corrigenda.report.patch import NOTE, make_patch

    patch = make_patch((each.position, each.expected) for each in report.findings if each.fixable)
    for finding in report.findings:
        if not finding.fixable:
            warn(f"Not corrected: {finding.position}: {finding.reason}")
    for line in patch.split(b"\n"):
        if line.startswith(NOTE):
            warn(line.decode().removeprefix("# "))
    return patch
