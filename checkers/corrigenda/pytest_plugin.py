"""The pytest entry point. Every test suite loads it, so it imports the rest only for a spec."""

from pathlib import Path

import pytest

from corrigenda.runner.options import PAPER_SUFFIXES, declare_options


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("corrigenda", "checking the claims of a paper")
    declare_options(group.addoption, "claims-")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix != ".claims" and not _is_paper_to_run(file_path, parent.session):
        return None
    from corrigenda.pytest_items import SpecFile

    return SpecFile.from_parent(parent, path=file_path)


def _is_paper_to_run(path: Path, session: pytest.Session) -> bool:
    if path.suffix.lower() not in PAPER_SUFFIXES:
        return False
    from corrigenda.runner.loading import has_own_claims

    return session.isinitpath(path) or has_own_claims(path)


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    # The digests ride on the reports, so they come back from other processes and hosts too.
    reports = [report for group in terminalreporter.stats.values() for report in group]
    digests = [report.claim_digest for report in reports if hasattr(report, "claim_digest")]
    if digests:
        from corrigenda.pytest_items import closing_summary

        terminalreporter.section("corrigenda")
        for line in closing_summary(digests):
            terminalreporter.line(line)
