"""A first spec for a paper: what a scan could read, and a comment for what it could not."""

import os
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from corrigenda.language.errors import Position, printable
from corrigenda.latex.names import Definition, needed_by
from corrigenda.scan.record import Claim
from corrigenda.scan.results import ScanReport
from corrigenda.scan.sandbox import Sandbox
from corrigenda.scan.scanner import Examination, examine, order_of, report_of

_HEADER = """\
# A draft, read from the paper's LaTeX. Check that each claim says what the paper means.
# An erratum is a statement that is false as printed. A comment marks what was left out."""


def draft_spec(path: Path, folder: Path | None = None) -> str:
    """`folder` is where the spec will be kept, if that is known. Raises InputError."""
    examination = examine(path, Sandbox())
    report = report_of(examination)
    lines = [_HEADER, f'paper "{_quotable(report.title or path.name)}"']
    source = str(path.resolve() if folder is None else _relative(path, folder))
    if source == _quotable(source):
        lines.append(f'source "{source}"')
    else:
        lines.append("# The paper's path cannot be written here, so give it with --source.")
    return "\n".join([*lines, "", *_Draft(examination, report).lines()]) + "\n"


def _relative(path: Path, folder: Path) -> str:
    try:
        return os.path.relpath(path.resolve(), folder.resolve())
    except ValueError:  # They are on different drives.
        return str(path.resolve())


def _quotable(text: str) -> str:
    return printable(text).replace('"', "'").replace("\n", " ")


class _Draft:
    def __init__(self, examination: Examination, report: ScanReport) -> None:
        self.examination, self.report = examination, report
        self.written: set[Definition] = set()
        self.labels: Counter[str] = Counter()

    def lines(self) -> Iterator[str]:
        record, report = self.examination.record, self.report
        items: list[tuple[Position, Definition | Claim | str]] = [
            *((each.position, each) for each in record.definitions if each.position),
            *((claim.position, claim) for claim in record.claims),
            *((each.position, f"skipped: {each.reason}") for each in report.skipped),
            *record.unclaimed,
            *(
                (each.position, f"found {each.printed}, expected {each.expected}: {each.reason}")
                for each in report.findings
            ),
        ]
        comments: set[str] = set()
        for position, item in sorted(items, key=lambda pair: order_of(pair[0])):
            if isinstance(item, str):
                comment = f"# {self.place(position)}: {_one_line(item)}"
                if comment not in comments:
                    comments.add(comment)
                    yield comment
            else:
                yield from self.definitions(item.uses if isinstance(item, Claim) else (item,))
                yield from self.claim(item) if isinstance(item, Claim) else ()

    def place(self, position: Position) -> str:
        file = "" if position.file == self.report.file else f"{Path(position.file).name}, "
        return _one_line(f"{file}line {position.line}")

    def definitions(self, uses: tuple[Definition, ...]) -> Iterator[str]:
        for definition in needed_by(uses):
            if definition not in self.written:
                self.written.add(definition)
                place = f"  # {self.place(definition.position)}" if definition.position else ""
                yield definition.statements + place

    def claim(self, claim: Claim) -> Iterator[str]:
        position = claim.position
        is_main = position.file == self.report.file
        stem = "line" if is_main else re.sub(r"\W", "_", Path(position.file).stem, flags=re.ASCII)
        label = f"{stem}_{position.line}"
        self.labels[label] += 1
        label += f"_{self.labels[label]}" if self.labels[label] > 1 else ""
        at = f" at {position.line}" if is_main else ""
        yield f"{'erratum' if claim.error else 'claim'} {label}{at}{claim.body}"
        if claim.error and (correction := claim.correction or self.amended(claim)):
            yield f"    corrected: {correction}"

    def amended(self, claim: Claim) -> str | None:
        statement = claim.statement
        for number in claim.matrices:
            table = right = f"printed({number})"
            for (i, j), correction in self.examination.figures[number - 1].corrections.items():
                right = f"amend({right}, {i}, {j}, {correction.value})"
            statement = statement.replace(table, right)
        return statement if statement != claim.statement else None


def _one_line(text: str) -> str:
    return printable(text).replace("\n", " ")[:400]
