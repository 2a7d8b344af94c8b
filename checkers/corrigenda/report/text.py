"""A run's results for a terminal."""

from collections.abc import Iterator

from corrigenda.language.errors import printable
from corrigenda.language.tree import Statement
from corrigenda.report import phrases
from corrigenda.report.grids import marked_matrix, shortened
from corrigenda.runner.loading import LoadedSpec
from corrigenda.runner.results import ClaimResult, Judgement, Run, Verdict

_WIDEST_NAME = 40
_LISTED_DIFFERENCES = 200
_LONGEST_STATEMENT = 400


def text_report(run: Run) -> str:
    blocks = [_verdicts(spec, run.results_of(spec)) for spec in run.specs]
    errata = [result for result in run.results if result.is_confirmed_erratum and result.passed]
    for title, results in (
        ("Errata", errata),
        ("Failures", [result for result in run.results if not result.passed]),
    ):
        blocks += [[title, "-" * len(title)]] if results else []
        blocks += [account(result) for result in results]
    blocks.append([phrases.summary(run)])
    return printable("\n\n".join("\n".join(block) for block in blocks)) + "\n"


def _verdicts(spec: LoadedSpec, results: list[ClaimResult]) -> list[str]:
    lines = [f"{spec.path}: {spec.title}" if spec.title else str(spec.path)]
    if spec.figures.file:
        origin = "the snapshot of " if spec.figures.from_snapshot else ""
        lines.append(f"Printed matrices are read from {origin}{spec.figures.file}.")
    lines.append("" if spec.claims else "There are no claims here, so nothing is certified.")
    width = min(_WIDEST_NAME, max((len(result.claim.name) for result in results), default=0))
    has_lines = any(result.claim.line for result in results)
    for result in results:
        claim = result.claim
        place = f"{f'line {claim.line}' if claim.line else '':<11}" if has_lines else ""
        outcome = phrases.verdict_phrase(result.judgement)
        if claim.is_erratum:
            outcome += ", erratum"
        if result.correction:
            outcome += f"; correction {phrases.verdict_phrase(result.correction)}"
        lines.append(f"  {place}{claim.name:<{width}}  {outcome}")
        for _, judgement in result.judgements():
            if judgement.verdict is Verdict.CHECKED:
                lines += indented(phrases.remarks(judgement), 6 + len(place))
    return lines


def account(result: ClaimResult) -> list[str]:
    """Everything about one result: the statement, its counterexamples and its correction."""
    claim = result.claim
    line = f", line {claim.line} of the paper" if claim.line else ""
    complaint = phrases.complaint(result)
    heading = f"{claim.name}{line} ({claim.position.file}:{claim.position.line})"
    body = _evidence(result.judgement, claim.statement, claim.correction)
    if claim.correction and result.correction:
        first, *rest = _evidence(result.correction, claim.correction)
        body += [f"Corrected: {first}", *rest]
    return [f"{heading}: {complaint}" if complaint else heading, *indented(body, 4)]


def _evidence(
    judgement: Judgement, statement: Statement, correction: Statement | None = None
) -> list[str]:
    found = phrases.differences(judgement, statement, correction)
    lines = [phrases.verdict_phrase(judgement)] if not found else []
    lines += phrases.broken_links(judgement, statement)
    lines += [f"{each.cell}: {each}" if each.cell else str(each) for each in found]
    if len(lines) > _LISTED_DIFFERENCES:
        rest = len(lines) - _LISTED_DIFFERENCES
        lines[_LISTED_DIFFERENCES:] = [f"and {rest:,} more, which --format json lists"]
    lines += phrases.remarks(judgement)
    if marked := marked_block(judgement, statement, correction):
        lines += indented(marked_matrix(*marked))
    return [shortened(statement.text, _LONGEST_STATEMENT), *indented(lines)]


def marked_block(
    judgement: Judgement, statement: Statement, correction: Statement | None = None
) -> tuple[tuple[tuple[str, ...], ...], dict[tuple[int, int], str]] | None:
    """The doubtful side of a refuted matrix statement, and the other's values where they differ."""
    if not judgement.grid or not judgement.counterexamples:
        return None
    rows, others = judgement.grid.left, judgement.grid.right
    if phrases.doubtful_side(judgement.counterexamples[0], statement, correction) == "right":
        rows, others = others, rows
    wrong = {
        (i, j): other
        for i, pair in enumerate(zip(rows, others, strict=False))
        for j, (value, other) in enumerate(zip(*pair, strict=False))
        if value != other
    }
    return (rows, wrong) if wrong else None


def erratum_lines(result: ClaimResult) -> Iterator[str]:
    """For a closing summary: each wrong cell, or else the first place where the sides differ."""
    found = phrases.differences_of(result)
    compares_tables = not result.claim.statement.begins and len(found) > 1
    for each in found[: 1 if compares_tables else _LISTED_DIFFERENCES]:
        line = each.cell.line if each.cell and not compares_tables else result.claim.line
        more = f", and {phrases.counted(len(found) - 1, 'more cell')}" if compares_tables else ""
        yield f"{f'line {line}: ' if line else ''}{result.claim.name}: {each}{more}"


def indented(lines: list[str], spaces: int = 2) -> list[str]:
    return [" " * spaces + line for line in lines]
