"""A spec as a pytest file, and a claim as a pytest item."""

import os
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path
from typing import Any, TypedDict

import pytest

from corrigenda.language.errors import InputError, printable
from corrigenda.report import phrases
from corrigenda.report.text import account, erratum_lines, indented
from corrigenda.runner.loading import LoadedSpec, load_spec
from corrigenda.runner.options import options_from
from corrigenda.runner.pool import Pool
from corrigenda.runner.results import ClaimResult, Verdict
from corrigenda.runner.running import run_claim

_RUNNER = "corrigenda-runner"


class Digest(TypedDict):
    """What the closing summary needs of one result. pytest-xdist sends only plain data."""

    order: tuple[str, int]
    verdict: str
    passed: bool
    errata: list[str]
    warnings: list[str]


class _Runner:
    """A plugin that is there once a spec is collected, and has the session's worker."""

    def __init__(self, config: pytest.Config) -> None:
        self.options = options_from(config.option, "claims_")
        self.specs: list[LoadedSpec] = []
        self.pool = Pool(self.options, self.specs)
        config.add_cleanup(self.pool.close)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if isinstance(item, ClaimItem) and report.when == "call" and item.result:
            vars(report)["claim_digest"] = _digest(item.result)
        return report


def _runner(config: pytest.Config) -> _Runner:
    if not config.pluginmanager.has_plugin(_RUNNER):
        config.pluginmanager.register(_Runner(config), _RUNNER)
    runner: Any = config.pluginmanager.get_plugin(_RUNNER)
    return runner  # type: ignore[no-any-return]


class SpecFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        runner = _runner(self.config)
        here = Path.cwd()
        path = self.path.relative_to(here) if self.path.is_relative_to(here) else self.path
        try:
            spec = load_spec(path, runner.options.source)
        except InputError as error:
            raise self.CollectError(str(error)) from None
        if not spec.claims:
            raise self.CollectError(printable(f"{path}: has no claims, so nothing is certified"))
        runner.specs.append(spec)
        for index, claim in enumerate(spec.claims):
            yield ClaimItem.from_parent(self, name=claim.name, spec=spec, index=index)


class ClaimItem(pytest.Item):
    def __init__(self, *, spec: LoadedSpec, index: int, **settings: Any) -> None:
        super().__init__(**settings)
        self.spec, self.index = spec, index
        self.result: ClaimResult | None = None
        if spec.claims[index].is_erratum:
            self.extra_keyword_matches.add("erratum")

    def runtest(self) -> None:
        self.result = result = run_claim(_runner(self.config).pool, self.spec, self.index)
        judgement = result.judgement
        facts = {"verdict": judgement.verdict.value, "method": judgement.method}
        facts |= {"bound": str(judgement.bound or ""), "line": str(result.claim.line or "")}
        self.user_properties += [(name, value) for name, value in facts.items() if value]
        if not result.passed:
            pytest.fail(printable("\n".join(account(result))), pytrace=False)
        if result.claim.is_erratum:
            pytest.xfail(printable("; ".join(erratum_lines(result))))

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, pytest.fail.Exception):
            return excinfo.value.msg
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[os.PathLike[str] | str, int, str]:
        position = self.spec.claims[self.index].position
        return os.path.abspath(position.file), position.line - 1, self.name


def _digest(result: ClaimResult) -> Digest:
    rejected = [each.blocked for _, each in result.judgements() if each.certificate_rejected]
    return Digest(
        order=(str(result.spec.path), result.claim.position.line),
        verdict=result.judgement.verdict.value,
        passed=result.passed,
        errata=list(erratum_lines(result)) if result.is_confirmed_erratum else [],
        warnings=[f"{result.claim.name} is only {Verdict.CHECKED}: {why}" for why in rejected],
    )


def closing_summary(digests: Sequence[Digest]) -> list[str]:
    ordered = sorted(digests, key=lambda digest: tuple(digest["order"]))
    files = list(dict.fromkeys(digest["order"][0] for digest in ordered if digest["errata"]))
    lines = [line for digest in ordered for line in digest["warnings"]]
    for file in files:
        errata = [line for each in ordered if each["order"][0] == file for line in each["errata"]]
        lines += [f"Errata in {file}:", *indented(errata)]
    verdicts = [digest["verdict"] for digest in ordered]
    confirmed = sum(bool(digest["errata"]) for digest in ordered)
    failures = sum(not digest["passed"] for digest in ordered)
    return [printable(line) for line in (*lines, phrases.tally(verdicts, confirmed, failures))]
