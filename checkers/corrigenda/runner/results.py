"""Verdicts, as plain data that can cross between processes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from corrigenda.bounded.outcome import Counterexample, Grid
from corrigenda.language.errors import Position
from corrigenda.language.tree import Claim
from corrigenda.runner.loading import LoadedSpec


class Verdict(StrEnum):
    PROVED = "proved"
    CHECKED = "checked"
    REFUTED = "refuted"
    ERROR = "error"


@dataclass(frozen=True)
class ProofStep:
    """A step that the kernel accepted, for a reader. Formulas in `lines` are between backticks."""

    left: str
    right: str
    conditions: tuple[str, ...]
    lines: tuple[str, ...]
    premises: tuple[ProofStep, ...]
    routine: bool


@dataclass(frozen=True)
class Outline:
    """`notation` has the equation that defines each abbreviation, by its name."""

    steps: tuple[ProofStep, ...]
    notation: Mapping[str, str]


@dataclass(frozen=True)
class Judgement:
    """The verdict on one statement.

    `detail` says how arbitrary values were treated, or what the error is, and `position` where.
    `blocked` says why a checked statement is not proved. `certificate` is the text to store for
    a proof, and `replayed` says that it was stored already.
    """

    verdict: Verdict
    method: str
    bound: int | None = None
    detail: str = ""
    counterexamples: tuple[Counterexample, ...] = ()
    grid: Grid | None = None
    position: Position | None = None
    blocked: str = ""
    theorems: tuple[str, ...] = ()
    outline: Outline | None = None
    obligations: tuple[str, ...] = ()
    certificate: str | None = None
    replayed: bool = False
    certificate_rejected: bool = False

    @property
    def holds(self) -> bool:
        return self.verdict in (Verdict.PROVED, Verdict.CHECKED)


@dataclass(frozen=True)
class ClaimResult:
    spec: LoadedSpec
    claim: Claim
    judgement: Judgement
    correction: Judgement | None
    strict: bool

    @property
    def is_confirmed_erratum(self) -> bool:
        refuted = self.claim.is_erratum and self.judgement.verdict is Verdict.REFUTED
        return refuted and (self.correction is None or self.correction.holds)

    @property
    def passed(self) -> bool:
        if self.claim.is_erratum:
            return self.is_confirmed_erratum and not self.strict
        return self.judgement.holds

    def judgements(self) -> Iterator[tuple[bool, Judgement]]:
        """Each judgement, with whether it is of the correction."""
        yield False, self.judgement
        if self.correction:
            yield True, self.correction


@dataclass
class Run:
    """Results are in the order of the specs. `unfinished` counts those that Ctrl-C cut off."""

    specs: list[LoadedSpec]
    results: list[ClaimResult] = field(default_factory=list)
    unfinished: int = 0

    @property
    def passed(self) -> bool:
        has_claims = all(spec.claims for spec in self.specs)
        return has_claims and not self.unfinished and all(each.passed for each in self.results)

    def counts(self) -> Counter[Verdict]:
        return Counter(result.judgement.verdict for result in self.results)

    def results_of(self, spec: LoadedSpec) -> list[ClaimResult]:
        return [result for result in self.results if result.spec is spec]
