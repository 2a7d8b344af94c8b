"""What every format says about a result, in plain words."""

from dataclasses import dataclass

from corrigenda.bounded.outcome import Counterexample
from corrigenda.language.errors import Position
from corrigenda.language.printer import show
from corrigenda.language.terms import contains
from corrigenda.language.tree import Op, Statement
from corrigenda.report.grids import shortened
from corrigenda.report.spelling import spelled_out
from corrigenda.runner.results import ClaimResult, Judgement, Run, Verdict

_PLACES = {
    "row": "row {}",
    "column": "column {}",
    "index": "index {}",
    "coefficient": "coefficient of x^{}",
}


@dataclass(frozen=True)
class Difference:
    """A counterexample, with the doubtful side first where the spec shows which one that is.

    `cell` is the printed cell that holds `found`, if `found` is one.
    """

    place: str
    found: str
    other: str
    blamed: bool
    cell: Position | None

    def __str__(self) -> str:
        found, other = shortened(self.found), shortened(self.other)
        values = f"{found} against {other}"
        if self.blamed:
            values = f"{self.origin} {found}, should be {other}"
        return f"{self.place}: {values}" if self.place else values

    @property
    def origin(self) -> str:
        """A value that only follows from what is printed cannot be looked up in the paper."""
        return "printed" if self.cell else "as printed"


def differences(
    judgement: Judgement, statement: Statement, correction: Statement | None = None
) -> list[Difference]:
    found = []
    for example in judgement.counterexamples:
        doubtful = doubtful_side(example, statement, correction)
        value, other = example.left, example.right
        if doubtful == "right":
            value, other = other, value
        cell = example.source if doubtful in (None, example.printed_side) else None
        found.append(
            Difference(_place(example, statement), value, other, doubtful is not None, cell)
        )
    return found


def differences_of(result: ClaimResult) -> list[Difference]:
    return differences(result.judgement, result.claim.statement, result.claim.correction)


def doubtful_side(
    example: Counterexample, statement: Statement, correction: Statement | None = None
) -> str | None:
    """The side that is printed while the other is computed, or that the correction replaces."""
    link = statement.sides[example.link - 1 : example.link + 1]
    sides = dict(zip(("left", "right"), link, strict=True))
    printed = [name for name, side in sides.items() if contains(side, Op.CELL)]
    if len(printed) == 1:
        return printed[0]
    replaced = [name for name, side in sides.items() if correction and side not in correction.sides]
    return replaced[0] if len(replaced) == 1 else None


def _place(example: Counterexample, statement: Statement) -> str:
    variables = {variable.name for variable in statement.variables}
    parts = [
        f"{name} = {value}"
        if name in variables or name not in _PLACES
        else _PLACES[name].format(value)
        for name, value in example.at.items()
    ]
    if example.given:
        values = ", ".join(f"{name} = {shortened(value)}" for name, value in example.given)
        parts.append(f"with {values} and all other values 0")
    return ", ".join(parts)


def broken_links(judgement: Judgement, statement: Statement) -> list[str]:
    sides = statement.sides
    links = sorted({example.link for example in judgement.counterexamples if len(sides) > 2})
    return [
        f"link {link} of {len(sides) - 1} fails: "
        + " = ".join(shortened(show(side)) for side in sides[link - 1 : link + 1])
        for link in links
    ]


def verdict_phrase(judgement: Judgement) -> str:
    if judgement.verdict is Verdict.PROVED:
        return f"proved by {judgement.method}"
    if judgement.verdict is Verdict.CHECKED:
        reach = "" if judgement.bound is None else f" up to {judgement.bound}"
        how = "" if judgement.method == "computation" else f" on {judgement.method}"
        return f"checked{reach}{how}"
    return judgement.verdict.value


def remarks(judgement: Judgement) -> list[str]:
    """How arbitrary values were treated, what is undefined, and what blocked a proof."""
    where = f"{judgement.position}: " if judgement.position else ""
    lines = [where + judgement.detail] if judgement.detail else []
    if judgement.blocked:
        lines.append(f"Not proved: {shortened(spelled_out(judgement.blocked), 600)}")
    return lines


def complaint(result: ClaimResult) -> str | None:
    """Why this result fails a run, if it does."""
    if result.passed:
        return None
    if result.judgement.verdict is Verdict.ERROR:
        return "it could not be checked"
    if not result.claim.is_erratum:
        return "the claim is false"
    if result.judgement.holds:
        return f"it is listed as an erratum, but is {verdict_phrase(result.judgement)}"
    if result.correction and result.correction.verdict is Verdict.ERROR:
        return "its correction could not be checked"
    if result.correction and not result.correction.holds:
        return "its correction is false"
    return "errata count as failures in a strict run"


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def tally(verdicts: list[str], errata: int, failures: int) -> str:
    parts = [f"{verdicts.count(each):,} {each}" for each in Verdict if each in verdicts]
    confirmed = f" {counted(errata, 'erratum', 'errata')} confirmed." if errata else ""
    failed = f" {counted(failures, 'failure')}." if failures else ""
    return (
        f"{counted(len(verdicts), 'claim')}: {', '.join(parts) or 'no verdict'}.{confirmed}{failed}"
    )


def summary(run: Run) -> str:
    cut_off = f" Interrupted, with {run.unfinished:,} not finished." if run.unfinished else ""
    verdicts = [result.judgement.verdict.value for result in run.results]
    errata = sum(result.is_confirmed_erratum for result in run.results)
    return tally(verdicts, errata, sum(not result.passed for result in run.results)) + cut_off
