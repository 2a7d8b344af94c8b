"""A proof as a reader wants it: numbered steps, with the routine ones counted, not listed."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from corrigenda.language.errors import printable
from corrigenda.report import phrases
from corrigenda.report.spelling import spelled_out
from corrigenda.report.text import account, indented
from corrigenda.report.typeset import latex_of, statement_latex
from corrigenda.runner.results import ClaimResult, Judgement, ProofStep

_LATEX_TEXT = str.maketrans(
    {
        **{char: f"\\{char}" for char in "#$%&_{}"},
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
    }
)


@dataclass(frozen=True)
class Paragraph:
    """One step. Formulas in `goal` and `lines` are between backticks."""

    number: str
    goal: str
    lines: tuple[str, ...]

    @property
    def depth(self) -> int:
        return self.number.count(".")


def paragraphs(judgement: Judgement, full: bool = False) -> list[Paragraph]:
    if not judgement.outline:
        return []
    unexplained = dict(judgement.outline.notation)
    return [
        replace(each, lines=(*_notation(each.goal, *each.lines, left=unexplained), *each.lines))
        for each in _paragraphs(judgement.outline.steps, "", full, {})
    ]


def _notation(*texts: str, left: dict[str, str]) -> Iterator[str]:
    """The meaning of each abbreviation that is used here for the first time."""
    for word in re.findall(r"\w+", " ".join(texts)):
        if meaning := left.pop(word, None):
            yield from _notation(meaning, left=left)
            yield f"Write `{meaning}`."


def _paragraphs(
    steps: Sequence[ProofStep], prefix: str, full: bool, seen: dict[str, str]
) -> Iterator[Paragraph]:
    for index, step in enumerate(steps, 1):
        number = f"{prefix}{index}"
        ranges = ", ".join(f"`{condition}`" for condition in step.conditions)
        goal = f"`{step.left} = {step.right}`" + (f" for {ranges}" if ranges else "")
        first = seen.setdefault(goal, number)
        if first != number and not number.startswith(f"{first}."):
            yield Paragraph(number, goal, (f"This is step {first}.",))
            continue
        shown = _shown(step, full)
        while not full and len(shown) == 1 and _gist(shown[0]) == _gist(step):
            step, shown = shown[0], _shown(shown[0], full)
        lines = step.lines
        if hidden := len(step.premises) - len(shown):
            lines += (f"({phrases.counted(hidden, 'routine step')} proved, not shown.)",)
        yield Paragraph(number, goal, lines)
        yield from _paragraphs(shown, f"{number}.", full, seen)


def _shown(step: ProofStep, full: bool) -> list[ProofStep]:
    return [premise for premise in step.premises if full or not premise.routine]


def _gist(step: ProofStep) -> tuple[set[str], tuple[str, ...]]:
    return {step.left, step.right}, step.conditions


def with_formulas(line: str, prose: Callable[[str], str], formula: Callable[[str], str]) -> str:
    parts = line.split("`")
    return "".join((formula if index % 2 else prose)(part) for index, part in enumerate(parts))


def text_explanation(result: ClaimResult, full: bool) -> str:
    lines = account(result)
    for of_correction, judgement in result.judgements():
        if judgement.outline:
            lines += ["", "Proof of the correction." if of_correction else "Proof."]
        for step in paragraphs(judgement, full):
            body = [f"{step.number}. {step.goal}", *indented(list(step.lines), 3)]
            plain = [with_formulas(line, str, spelled_out) for line in body]
            lines += ["", *indented(plain, 2 * step.depth)]
        if judgement.theorems:
            lines += ["", f"Trusted: {'; '.join(judgement.theorems)}."]
    return printable("\n".join(lines)) + "\n"


def latex_explanation(result: ClaimResult, full: bool) -> str:
    """A fragment for a document that loads amsmath."""
    claim = result.claim
    blocks = []
    for of_correction, judgement in result.judgements():
        statement = claim.correction if of_correction and claim.correction else claim.statement
        name = f"{claim.name}{', corrected' if of_correction else ''}"
        formula = statement_latex(statement)
        blocks.append(
            rf"\paragraph{{{_prose(name)}}} ({_prose(phrases.verdict_phrase(judgement))})"
            + (f"\n\\[ {formula} \\]" if formula else f"\n{_prose(statement.text)}")
        )
        notes = [*map(str, phrases.differences(judgement, statement)), *phrases.remarks(judgement)]
        blocks += map(_latex_line, notes)
        for step in paragraphs(judgement, full):
            lines = [rf"\noindent\textbf{{{step.number}.}} {_latex_line(step.goal)}."]
            blocks.append("\\\\{}\n".join([*lines, *map(_latex_line, step.lines)]))
        if judgement.theorems:
            blocks.append(_prose(f"Trusted: {'; '.join(judgement.theorems)}."))
    return printable("\n\n".join(blocks)) + "\n"


def _prose(text: str) -> str:
    return text.translate(_LATEX_TEXT)


def _latex_line(line: str) -> str:
    def formula(text: str) -> str:
        latex = latex_of(text)
        return f"${latex}$" if latex else rf"\texttt{{{_prose(text)}}}"

    return with_formulas(line, _prose, formula)
