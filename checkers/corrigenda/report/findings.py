"""The report of a scan, for a terminal and as JSON."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from corrigenda.language.errors import Position, printable
from corrigenda.language.figures import PrintedMatrix
from corrigenda.report.grids import marked_matrix, shortened
from corrigenda.report.phrases import counted
from corrigenda.scan.results import Finding, ScanReport

_MOST_PLACES = 12


def findings_json(report: ScanReport) -> str:
    document = {
        "version": 1,
        "file": report.file,
        "matrices": [_matrix(matrix) for matrix in report.matrices],
        "tables": [_matrix(table) for table in report.tables],
        "findings": [_finding(finding) for finding in report.findings],
        "skipped": [
            {**_place(each.position), "kind": each.kind, "reason": each.reason}
            for each in report.skipped
        ],
        "summary": {**asdict(report.counts), "skipped": len(report.skipped)},
    }
    return json.dumps(document) + "\n"


def _place(position: Position) -> dict[str, object]:
    return {"file": position.file, "line": position.line, "column": position.column}


def _matrix(matrix: PrintedMatrix) -> dict[str, object]:
    rows = [[cell.text for cell in row] for row in matrix.rows]
    return {
        "number": matrix.number,
        **_place(matrix.position),
        "rows": rows,
        "problem": matrix.problem,
    }


def _finding(finding: Finding) -> dict[str, object]:
    cell = {"matrix": finding.matrix, "row": finding.row, "column": finding.column}
    return {
        **_place(finding.position),
        "printed": finding.printed,
        "expected": finding.expected,
        "reason": finding.reason,
        "cell": None if finding.matrix is None else cell,
        "fixable": finding.fixable,
    }


def findings_text(report: ScanReport) -> str:
    blocks = [*_skipped(report), *_findings(report), _summary(report)]
    return printable("\n\n".join(blocks)) + "\n"


def _skipped(report: ScanReport) -> Iterator[str]:
    places: dict[str, list[Position]] = defaultdict(list)
    for each in report.skipped:
        places[each.reason].append(each.position)
    lines = [
        f"  {_lines(found, report.file)}: {shortened(reason, 300)}"
        for reason, found in places.items()
    ]
    if lines:
        yield "\n".join(["Skipped", *lines])


def _lines(positions: Sequence[Position], main_file: str) -> str:
    names = [
        str(each.line) if each.file == main_file else f"{Path(each.file).name}:{each.line}"
        for each in positions
    ]
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _MOST_PLACES:,} more" if len(names) > _MOST_PLACES else ""
    return f"line{'s' * (len(names) > 1)} {', '.join(names[:_MOST_PLACES])}{more}"


def both_values(finding: Finding) -> str:
    printed, expected = shortened(finding.printed), shortened(finding.expected)
    if finding.is_printed_value:
        return f"printed {printed}, expected {expected}"
    return f"this side gives {printed}, the other {expected}"


def _findings(report: ScanReport) -> Iterator[str]:
    groups: dict[Position, list[Finding]] = defaultdict(list)
    for finding in report.findings:
        groups[(report.matrix_of(finding) or finding).position].append(finding)
    for findings in groups.values():
        lines = []
        for each in findings:
            lines += [f"{each.position}: {both_values(each)}", f"    {each.reason}"]
            lines += [f"      {shortened(each.latex, 300)}"] if each.latex else []
        if matrix := report.matrix_of(findings[0]):
            rows = [[cell.text for cell in row] for row in matrix.rows]
            corrections = {(each.row or 0, each.column or 0): each.expected for each in findings}
            lines += [f"      {line}" for line in marked_matrix(rows, corrections)]
        yield "\n".join(lines)


def _summary(report: ScanReport) -> str:
    counts = report.counts
    matrices = counted(counts.matrices_read, "matrix", "matrices")
    fixable = sum(finding.fixable for finding in report.findings)
    verdict = f"{counted(len(report.findings), 'finding')}." if report.findings else "No findings."
    if not (report.findings or counts.matrices_checked or counts.equations_checked):
        verdict = "No findings, but nothing could be checked."
    return (
        f"Read {matrices} ({counted(counts.cells_read, 'cell')})"
        f" and {counted(counts.definitions_read, 'definition')}.\n"
        f"Checked {counted(counts.matrices_checked, 'matrix', 'matrices')}"
        f" and {counted(counts.equations_checked, 'equation')}; skipped {len(report.skipped):,}.\n"
        + verdict
        + (f" --format patch corrects {fixable:,}." if fixable else "")
    )
