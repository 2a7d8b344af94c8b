"""A derivation in the user's own notation."""

import re
from collections.abc import Iterator, Sequence

from corrigenda.kernel import Derivation, Goal
from corrigenda.language import InputError, parse_term, scope_of
from corrigenda.language.printer import show, split_outside_brackets
from corrigenda.language.terms import ONE, ZERO
from corrigenda.language.tree import Op, Statement, Term
from corrigenda.runner.outlines.abbreviations import Abbreviations
from corrigenda.runner.outlines.folding import Folder
from corrigenda.runner.outlines.tidying import tidy, tidy_range
from corrigenda.runner.results import Outline, ProofStep

# These rules say what their premises check, and the premises themselves are only long algebra.
_LEAVE_ALGEBRA = ("telescope", "substitution")
_FORMULA = re.compile(r"`([^`]*)`")


def outline_of(statement: Statement, derivations: Sequence[Derivation]) -> Outline:
    return _Writer(statement, derivations).outline


class _Writer:
    def __init__(self, statement: Statement, derivations: Sequence[Derivation]) -> None:
        self._scope = scope_of(*statement.conditions, *statement.sides)
        self._fold = Folder(statement)
        self._shorten = Abbreviations(self._formulas(derivations), self._scope)
        self.outline = Outline(tuple(map(self._step, derivations)), self._shorten.meanings)

    def _formulas(self, steps: Sequence[Derivation], parent: str = "") -> Iterator[Term]:
        for step in steps:
            if not _is_routine(step, parent):
                yield from map(self._fold, (step.goal.left, step.goal.right))
                for formula in _FORMULA.findall(" ".join(step.reduction.explanation)):
                    sides = (self._read(side, step) for side in _sides(formula))
                    yield from map(self._fold, filter(None, sides))
                yield from self._formulas(step.premises, step.rule)

    def _step(self, step: Derivation, parent: str = "") -> ProofStep:
        goal = step.goal
        conditions = tidy_range([self._fold(each) for each in goal.conditions])
        return ProofStep(
            self._written(goal.left, conditions),
            self._written(goal.right, conditions),
            tuple(map(show, conditions)),
            tuple(self._line(line, step) for line in step.reduction.explanation),
            tuple(self._step(premise, step.rule) for premise in step.premises),
            _is_routine(step, parent),
        )

    def _line(self, line: str, step: Derivation) -> str:
        def side(text: str) -> str:
            term = self._read(text, step)
            return min(text, self._written(term), key=len) if term else text

        return _FORMULA.sub(lambda found: f"`{' = '.join(map(side, _sides(found[1])))}`", line)

    def _read(self, text: str, step: Derivation) -> Term | None:
        """None for a formula that uses a name of the explanation's own."""
        goals = (step.goal, *step.reduction.goals)
        try:
            return parse_term(text, self._scope, {n for goal in goals for n in goal.variables})
        except InputError:
            return None

    def _written(self, term: Term, known: Sequence[Term] = ()) -> str:
        return show(tidy(self._shorten(self._fold(term)), known))


def _sides(formula: str) -> list[str]:
    return split_outside_brackets(formula, " = ")


def _is_routine(step: Derivation, parent: str) -> bool:
    return _is_side_condition(step.goal) or (parent in _LEAVE_ALGEBRA and step.rule == "cases")


def _is_side_condition(goal: Goal) -> bool:
    """Whether the goal only says that something is defined, or that an index is in range."""
    left, right = goal.left, goal.right
    asserts_condition = left.op is Op.IF and left.args[1] == ONE and left.args[2] in (ZERO, ONE)
    is_non_zero = left.op is Op.DIV and left.args[0] == left.args[1]
    return left == right or (right == ONE and (asserts_condition or is_non_zero))
