"""The links of a chain `A = B = C`, and which side is to blame when one fails."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from corrigenda.language.errors import Position
from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause, Side
from corrigenda.latex.names import Expression, Origin, Sort
from corrigenda.latex.syntax import Form
from corrigenda.scan import objections
from corrigenda.scan.blame import Diagnosis
from corrigenda.scan.comparisons import Comparisons, Equation, Match
from corrigenda.scan.finite import Finite, Step, of_formula
from corrigenda.scan.links import Judge, Link
from corrigenda.scan.record import Record
from corrigenda.scan.results import Finding
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.trust import Reliance, Trust

Value = Expression | Finite
NEAR_SHARE = 4
_TELLING_CELLS = 9


@dataclass(frozen=True)
class Reading:
    """A side and its value. `caveat` says why its equality with the last one may not be meant."""

    side: Side
    value: Value
    caveat: str | None = None


@dataclass(frozen=True)
class _Context:
    """`shown` is the part of the clause that a finding quotes."""

    clause: Clause
    shown: Clause
    objection: str | None
    reliances: frozenset[Reliance]


@dataclass(frozen=True)
class _Failure:
    """`blamed` is None if the link fails only because of a side that another link blames."""

    link: Link
    sides: tuple[Expression, Expression]
    context: _Context
    blamed: tuple[Side, bool] | None


class Chains:
    """Failures are raised only by `finish`, when the whole paper has shown what its names mean."""

    def __init__(
        self, comparisons: Comparisons, trust: Trust, sandbox: Sandbox, record: Record
    ) -> None:
        self._comparisons, self._trust, self._record = comparisons, trust, record
        self.judge = Judge(sandbox)
        self._failures: list[_Failure] = []
        self._mismatches: list[tuple[Match, Position, _Context]] = []
        self._equations: list[tuple[Equation, _Context]] = []
        self.constrained = {"i"}  # It may be the imaginary unit.

    def check(self, readings: Sequence[Reading], clause: Clause) -> None:
        excused = None
        for place, (left, right) in enumerate(pairwise(readings)):
            try:
                if isinstance(left.value, Expression) and isinstance(right.value, Expression):
                    following = readings[place + 2].value if readings[place + 2 :] else None
                    if self._formulas(left, right, following, clause, left is excused):
                        excused = right
                else:
                    self.printed(left, right, clause)
            except Unanswered as reason:
                self._record.skip(right.side.position, str(reason))

    def _context(self, left: Reading, right: Reading, clause: Clause) -> _Context:
        formulas = [f for each in (left, right) for f in _finite(each.value).formulas]
        reliances = self._trust.reliances((use for f in formulas for use in f.uses), clause)
        sides = tuple(side for side in clause.sides if side is left.side or side is right.side)
        shown = replace(clause, sides=sides) if len(sides) == 2 else clause
        return _Context(clause, shown, right.caveat or objections.to_clause(clause), reliances)

    def _formulas(
        self,
        left: Reading,
        right: Reading,
        following: Value | None,
        clause: Clause,
        is_excused: bool,
    ) -> bool:
        """Say whether the right side alone is wrong, since its neighbours agree."""
        first, second = _finite(left.value).formulas[0], _finite(right.value).formulas[0]
        position = right.side.position
        if first == second:
            return False
        link = self.judge.link(first, second, position)
        context = self._context(left, right, clause)
        if not link.difference:
            if not objections.is_abstract(first, second):
                self._trust.confirm(context.reliances)
            self._record.add(link.claim)
            return False
        if first.sort is second.sort is Sort.NUMBER and not first.indices | second.indices:
            self.constrained |= first.rests_on(Origin.PARAMETER) | second.rests_on(Origin.PARAMETER)
        is_alone = isinstance(following, Expression) and self.judge.holds(
            first, following, position
        )
        same_line = left.side.position.line == position.line
        blames_left = same_line and not (is_alone or second.is_cut_off)
        blamed = (left.side if blames_left else right.side, blames_left)
        self._failures.append(
            _Failure(link, (first, second), context, None if is_excused else blamed)
        )
        return bool(is_alone)

    def printed(self, left: Reading, right: Reading, clause: Clause) -> None:
        """A link with a printed matrix in it. Raises Unanswered."""
        sides = _finite(left.value), _finite(right.value)
        if any(side.formula and side.formula.sort is not Sort.MATRIX for side in sides):
            raise Unanswered("it compares a printed matrix with a number or a series")
        context = self._context(left, right, clause)
        formula, figure = sorted(sides, key=lambda side: side.formula is None)
        if not formula.formula or figure.step is not Step.PRINTED:
            self._equations.append((Equation(*sides, _start(left, right)), context))
            return
        match = self._comparisons.match(formula.formula, self._comparisons.figure(figure.number))
        position = (left if formula is sides[0] else right).side.position
        is_near = match.speaks_for_itself or (match.is_near(NEAR_SHARE) and not context.objection)
        if not match.wrong or (is_near and not self._comparisons.blames_the_formula(match)):
            self._trust.confirm(context.reliances)
            self._comparisons.accept(match, position.line)
        else:
            self._mismatches.append((match, position, context))

    def finish_equations(self) -> None:
        """Those that hold come first, since they clear their matrices of blame."""
        for wanted in (False, True):
            pending, self._equations = self._equations, []
            for equation, context in pending:
                try:
                    self._equation(equation, context, wanted)
                except Unanswered as reason:
                    self._record.skip(equation.position, str(reason))

    def _equation(self, equation: Equation, context: _Context, may_fail: bool) -> None:
        comparisons = self._comparisons
        if not may_fail and comparisons.diagnosis(equation, as_printed=True).difference:
            self._equations.append((equation, context))
            return
        diagnosis = comparisons.diagnosis(equation)
        objection = self._objection(context)
        if diagnosis.difference and not objection:
            objection = self._objection_to(equation, diagnosis, context.clause)
        is_meant = not objection or comparisons.speaks_for_itself(equation)
        if (is_meant and comparisons.settle(equation, diagnosis)) or not diagnosis.difference:
            self._trust.confirm(context.reliances)
            return
        (row, column), left, right = diagnosis.difference
        where = f"in row {row}, column {column}"
        if diagnosis.corrections:
            objection = objection or "a blank cell may not be a zero"
        if self._raise(equation.position, (left, right), where, context.shown, objection):
            comparisons.claim_equation(equation, diagnosis, f"the sides differ {where}")
            for number in equation.numbers:
                comparisons.figure(number).checked = True

    def _objection_to(self, equation: Equation, diagnosis: Diagnosis, clause: Clause) -> str | None:
        """Letters may be unknowns that the equation is there to fix."""
        left, right = map(self._comparisons.letters, (equation.left, equation.right))
        if (left or right) and (diagnosis.slips != 1 or diagnosis.cells_compared < _TELLING_CELLS):
            return objections.PARTICULAR
        figures = [self._comparisons.figure(number) for number in equation.numbers]
        values = diagnosis.difference[1:] if diagnosis.difference else ()
        objection = objections.to_parameters(left, right, clause, self.constrained)
        return objection or objections.to_figures(figures, values)

    def finish(self) -> None:
        for match, position, context in self._mismatches:
            self._mismatch(match, position, context)
        for failure in self._failures:
            self._failure(failure)

    def _objection(self, context: _Context) -> str | None:
        return context.objection or self._trust.objection(context.reliances)

    def _mismatch(self, match: Match, position: Position, context: _Context) -> None:
        figure, objection = match.figure, self._objection(context)
        parameters = match.formula.rests_on(Origin.PARAMETER)
        objection = objection or objections.to_parameters(
            parameters, figure.letters, context.clause, self.constrained
        )
        if figure.layout.has_headers or len(figure.printed) < 3 or match.wrong.get((0, 0)) == "0":
            objection = objection or "the matrix may not start at row and column 0"
        (row, column), value = min(match.wrong.items())
        where = f"in row {row}, column {column} of the matrix on line {figure.line}"
        values = (value, str(figure.printed[row][column]))
        objection = objection or objections.to_figures([figure], values)
        if self._raise(position, values, where, context.shown, objection):
            figure.checked = True
            self._comparisons.claim(match, f"the sides differ {where}")

    def _failure(self, failure: _Failure) -> None:
        link, context = failure.link, failure.context
        objection = self._objection(context)
        objection = objection or objections.to_formulas(
            *failure.sides, link.degree, context.clause, self.constrained
        )
        if not objection and not self.judge.fails_by_any_convention(link.claim):
            objection = "it holds under another convention, or from a later index"
        if link.difference and failure.blamed:
            side, is_left = failure.blamed
            values = (link.difference.left, link.difference.right)[:: 1 if is_left else -1]
            position = _term_position(side, link) if failure.sides[1].degree else side.position
            self._raise(position, values, link.place, context.shown, objection)
        if not objection:
            self._record.add(replace(link.claim, error=f"the sides differ {link.place}"))

    def _raise(
        self,
        position: Position,
        values: Sequence[str],
        where: str,
        clause: Clause,
        objection: str | None,
    ) -> bool:
        if objection:
            self._record.skip(position, f"the sides differ {where}, but {objection}")
        else:
            reason = f"the sides of the equation differ {where}"
            self._record.findings.append(
                Finding(position, values[0], values[1], reason, latex=clause.latex)
            )
        return not objection


def _finite(value: Value) -> Finite:
    return value if isinstance(value, Finite) else of_formula(value)


def _start(left: Reading, right: Reading) -> Position:
    is_name = left.side.node is not None and not left.side.node.has(Form.MATRIX)
    return (right if is_name else left).side.position


def _term_position(side: Side, link: Link) -> Position:
    """Where an expansion prints the coefficient that is wrong."""
    node, power = side.node, link.degree
    degrees = shapes.expansion_degrees(node, shapes.series_variable([node])) if node else None
    if node and degrees and power in degrees:
        return node.parts[degrees.index(power)].token.position
    return side.position
