"""One self-contained page to send to an author. It has no script, and loads nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from corrigenda.language.errors import printable
from corrigenda.language.figures import PrintedMatrix
from corrigenda.language.printer import show_definition
from corrigenda.language.terms import contains, definitions_used
from corrigenda.language.tree import Claim, Op, Statement
from corrigenda.report import phrases
from corrigenda.report.explanation import paragraphs, with_formulas
from corrigenda.report.grids import shortened
from corrigenda.report.mathml import mathml_of
from corrigenda.report.text import marked_block
from corrigenda.report.typeset import latex_of, statement_latex
from corrigenda.runner.results import Run, Verdict

if TYPE_CHECKING:
    from corrigenda.scan.results import Finding, ScanReport

_STEPS_IN_AN_OUTLINE = 12
_LONGEST_TYPESET = 600


def check_page(run: Run) -> str:
    wrong = [each for each in run.results if each.judgement.verdict is Verdict.REFUTED]
    return _render(
        "check.html",
        run=run,
        title=_title(run),
        errata=sorted(wrong, key=lambda each: (run.specs.index(each.spec), each.claim.line or 0)),
        trouble=[e for e in run.results if not e.passed and e.judgement.verdict != Verdict.REFUTED],
        steps_shown=_STEPS_IN_AN_OUTLINE,
    )


def _title(run: Run) -> str:
    titles = [spec.title or spec.path.name for spec in run.specs]
    return titles[0] if len(titles) == 1 else phrases.counted(len(titles), "spec")


def scan_page(report: ScanReport) -> str:
    groups: dict[PrintedMatrix | Finding, list[Finding]] = defaultdict(list)
    for finding in report.findings:
        groups[report.matrix_of(finding) or finding].append(finding)
    errata = [
        (findings, _marked(subject, findings) if isinstance(subject, PrintedMatrix) else None)
        for subject, findings in groups.items()
    ]
    title = report.title or Path(report.file).name
    return _render("scan.html", report=report, title=title, errata=errata)


def _marked(
    matrix: PrintedMatrix, findings: Sequence[Finding]
) -> tuple[list[list[str]], dict[tuple[int | None, int | None], str]]:
    rows = [[cell.text for cell in row] for row in matrix.rows]
    return rows, {(finding.row, finding.column): finding.expected for finding in findings}


def _render(template: str, **values: object) -> str:
    environment = Environment(
        loader=PackageLoader("corrigenda.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        formula=_formula,
        sentence=lambda line: Markup(with_formulas(line, escape, _formula)),
        statement=_statement,
        typeset=lambda latex: mathml_of(latex, block=True),
        basename=lambda path: Path(path).name,
    )
    environment.globals.update(
        phrases=phrases, paragraphs=paragraphs, marked_block=marked_block, definitions=_definitions
    )
    return printable(environment.get_template(template).render(values)) + "\n"


def _definitions(*claims: Claim) -> list[str]:
    """The equation of each name that these claims use, in the spec's order."""
    statements = [each for c in claims for each in (c.statement, c.correction) if each]
    used = definitions_used(*(t for each in statements for t in (*each.conditions, *each.sides)))
    used.sort(key=lambda definition: definition.position.line if definition.position else 0)
    return [show_definition(each) for each in used if not contains(each.body, Op.CELL)]


@lru_cache(maxsize=4096)
def _formula(text: str) -> Markup:
    if text.removeprefix("-").isdigit():
        return escape(shortened(text).replace("-", "−"))
    typeset = mathml_of(latex_of(text)) if len(text) <= _LONGEST_TYPESET else None
    return typeset or Markup("<code>{}</code>").format(shortened(text, _LONGEST_TYPESET))


def _statement(statement: Statement) -> Markup | None:
    if any(contains(side, Op.CELL) for side in statement.sides):
        return None
    return mathml_of(statement_latex(statement), block=True)
