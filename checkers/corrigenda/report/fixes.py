"""Which printed cells a run shows to be wrong, and what should stand there."""

from collections import defaultdict

from corrigenda.language.errors import InputError, Position
from corrigenda.language.terms import contains
from corrigenda.language.tree import Op
from corrigenda.report.phrases import differences_of
from corrigenda.runner.results import Run


def fixes_of(run: Run) -> tuple[list[tuple[Position, str]], list[Position]]:
    """The cells to rewrite, and those that are left because claims disagree about them.

    An equation between printed matrices does not say which of them is wrong, so it gives no fix.
    """
    wanted: dict[Position, set[str]] = defaultdict(set)
    for result in run.results:
        found = differences_of(result)
        if not found or all(contains(side, Op.CELL) for side in result.claim.statement.sides):
            continue
        for each in found:
            if each.cell and each.blamed:
                if result.spec.figures.from_snapshot:
                    message = f"{result.spec.path}: a patch needs the paper, not its snapshot"
                    raise InputError(message, hint="give the LaTeX file with --source")
                wanted[each.cell].add(each.other)
    fixes = [(cell, min(values)) for cell, values in wanted.items() if len(values) == 1]
    return fixes, [cell for cell, values in wanted.items() if len(values) > 1]
