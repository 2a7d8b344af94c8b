"""A printed matrix against a formula, and equations between printed matrices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from corrigenda.language.errors import Position
from corrigenda.latex.names import Definition, Expression, Names, Origin, preamble
from corrigenda.scan.blame import Diagnosis, Operand, diagnose
from corrigenda.scan.figures import Correction, Figure, rivalry
from corrigenda.scan.finite import Finite, Step
from corrigenda.scan.links import with_arrays_swapped
from corrigenda.scan.record import Claim, Record
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.structure import prints_a_riordan_array
from corrigenda.scan.values import Cell, letters_of, wrong_cells

_SURE_CELLS = 16
_SURE_SLIPS = 2
_MOST_SLIPS = 5


@dataclass(frozen=True)
class Match:
    """A formula beside a printed matrix. `wrong` has its values where the two differ."""

    figure: Figure
    formula: Expression
    wrong: dict[Cell, str]
    has_gaps: bool

    def is_near(self, share: int) -> bool:
        """Whether at most one in `share` of the non-zero cells is wrong."""
        return len(self.wrong) <= self.figure.weight // share

    @property
    def speaks_for_itself(self) -> bool:
        """Whether so much agrees that the formula must be the one that was meant."""
        figure, wrong = self.figure, self.wrong
        if (0, 0) in wrong or len(wrong) > max(2, figure.weight // 12):
            return False
        if not figure.letters and any(map(letters_of, wrong.values())):
            return False
        if figure.variety(wrong) >= 2 + len(wrong) and self.is_near(8):
            return True
        is_inside = len(wrong) == 1 and min(min(wrong)) > 0
        return is_inside and figure.layout.endless and len(figure.printed) >= 5


@dataclass(frozen=True)
class Equation:
    left: Finite
    right: Finite
    position: Position

    @property
    def numbers(self) -> list[int]:
        return list(dict.fromkeys(self.left.numbers + self.right.numbers))

    @property
    def formulas(self) -> list[Expression]:
        return self.left.formulas + self.right.formulas


class Comparisons:
    def __init__(
        self, figures: Sequence[Figure], names: Names, sandbox: Sandbox, record: Record
    ) -> None:
        self._figures, self._names, self._sandbox, self._record = figures, names, sandbox, record

    def figure(self, number: int) -> Figure:
        return self._figures[number - 1]

    def match(self, formula: Expression, figure: Figure) -> Match:
        """Under the convention for Riordan arrays that fits best. Raises Unanswered."""
        if figure.problem:
            raise Unanswered(f"the matrix on line {figure.line} is not read")
        if formula.rests_on(Origin.ARBITRARY) or formula.indices or formula.is_cut_off:
            raise Unanswered("a printed matrix is compared with a formula that is not concrete")
        best = self._match(formula, figure)
        if not best.is_near(8) and (swapped := with_arrays_swapped(formula.text)) != formula.text:
            other = self._match(replace(formula, text=swapped), figure)
            return other if other.is_near(8) else best
        return best

    def _match(self, formula: Expression, figure: Figure) -> Match:
        found = self._sandbox.ask(
            wrong_cells, preamble(formula.uses), formula.text, figure.printed, formula.column_letter
        )
        wrong = {cell: value for cell, value in found if not figure.is_left_blank(cell)}
        return Match(figure, formula, wrong, len(wrong) < len(found))

    def blames_the_formula(self, match: Match) -> bool:
        """Slips of the pen do not leave a Riordan array behind."""
        is_array = (
            len(match.wrong) > 1 and "riordan(" in preamble(match.formula.uses) + match.formula.text
        )
        return is_array and self._sandbox.ask(prints_a_riordan_array, match.figure.printed)

    def accept(self, match: Match, line: int) -> None:
        """Take the formula on this line to be right."""
        figure = match.figure
        reason = f"the formula on line {line} gives this value, and agrees with the other cells"
        for cell, value in () if figure.settled else match.wrong.items():
            figure.corrections[cell] = Correction(value, reason)
        figure.checked = figure.settled = True
        self.claim(match, _count_of(match.wrong) if match.wrong else None)

    def claim(self, match: Match, error: str | None) -> None:
        figure = match.figure
        self._record.equations += 1
        if match.formula.column_letter:
            reason = "it is checked, but a claim cannot take the coefficients of a parameter"
            self._record.unclaimed.append((figure.matrix.position, reason))
        elif figure.can_be_claimed and not match.has_gaps:
            number = figure.matrix.number
            statement = f"{match.formula.text} begins printed({number})"
            uses = (*self._parameters([figure]), *match.formula.uses)
            mended = (number,) if figure.corrections.keys() == match.wrong.keys() else ()
            self._record.claims.append(
                Claim(figure.matrix.position, statement, uses, error=error, matrices=mended)
            )

    def _parameters(self, figures: Iterable[Figure]) -> list[Definition]:
        letters = {letter for figure in figures for letter in figure.letters}
        return [self._names.parameter(letter) for letter in sorted(letters)]

    def diagnosis(
        self, equation: Equation, as_printed: bool = False, slips: int = _MOST_SLIPS
    ) -> Diagnosis:
        """Raises Unanswered."""
        figures = [self.figure(number) for number in equation.numbers]
        if unread := next((figure for figure in figures if figure.problem), None):
            raise Unanswered(f"the matrix on line {unread.line} is not read")
        if any(formula.rests_on(Origin.ARBITRARY) for formula in equation.formulas):
            raise Unanswered("a printed matrix is compared with a formula that is not concrete")
        operands = tuple(
            Operand(f.printed if as_printed else f.texts, f.layout.endless, f.settled or as_printed)
            for f in figures
        )
        places = {number: place for place, number in enumerate(equation.numbers, 1)}
        sides = equation.left.renumbered(places), equation.right.renumbered(places)
        return self._sandbox.ask(diagnose, *sides, operands, slips)

    def letters(self, side: Finite) -> set[str]:
        printed = {letter for number in side.numbers for letter in self.figure(number).letters}
        return printed.union(*(each.rests_on(Origin.PARAMETER) for each in side.formulas))

    def speaks_for_itself(self, equation: Equation) -> bool:
        """Whether so much agrees that it must have been meant as it is read. Raises Unanswered."""
        diagnosis = self.diagnosis(equation, slips=_SURE_SLIPS)
        if not diagnosis.difference:
            return True
        figures = [self.figure(number) for number in equation.numbers]
        is_rich = any(figure.variety() >= 2 + diagnosis.slips for figure in figures)
        is_inside = all(min(cell) > 0 for (_, cell), _ in diagnosis.corrections)
        is_large = diagnosis.cells_compared >= _SURE_CELLS
        is_plain = equation.left.step is equation.right.step is Step.PRINTED
        is_telling = is_rich or (is_inside and diagnosis.slips == 1 and not is_plain)
        return is_large and is_telling and diagnosis.slips > 0

    def has_one_slip(self, equation: Equation) -> bool:
        """Raises Unanswered."""
        diagnosis = self.diagnosis(equation, slips=_SURE_SLIPS)
        return diagnosis.slips == 1 and diagnosis.cells_compared >= _SURE_CELLS

    def settle(self, equation: Equation, diagnosis: Diagnosis) -> bool:
        """Make the diagnosis's corrections, unless it has none to offer."""
        figures = [self.figure(number) for number in equation.numbers]
        changes = [(figures[place - 1], c, value) for (place, c), value in diagnosis.corrections]
        if diagnosis.difference and not changes:
            return False
        if any(figure.is_left_blank(cell) for figure, cell, _ in changes):
            return False
        others = f", with {_count_of(changes[1:], 'other')} corrected" if changes[1:] else ""
        reason = f"the equation on line {equation.position.line} holds with this value{others}"
        reason += rivalry((figures[place - 1], cell) for place, cell in diagnosis.rivals)
        for figure, cell, value in changes:
            figure.corrections[cell] = Correction(value, reason, not diagnosis.rivals)
        computes = any(
            side.step not in (Step.PRINTED, Step.TRANSPOSE)
            for side in (equation.left, equation.right)
        )
        for figure in figures:
            figure.checked = True
            figure.settled |= computes and diagnosis.is_whole and not diagnosis.rivals
        has_typos = any(figure.corrections for figure in figures)
        is_false = has_typos and self.diagnosis(equation, as_printed=True).difference
        self.claim_equation(
            equation, diagnosis, "it fails for its wrong cells" if is_false else None
        )
        return True

    def claim_equation(self, equation: Equation, diagnosis: Diagnosis, error: str | None) -> None:
        self._record.equations += 1
        figures = [self.figure(number) for number in equation.numbers]
        left, right = sorted((equation.left, equation.right), key=lambda side: bool(side.numbers))
        mixes = any(side.mixes for side in (left, right))
        if mixes or not diagnosis.is_whole or not all(figure.can_be_claimed for figure in figures):
            reason = "it is checked, but a claim cannot say which of its cells truncation spares"
            self._record.unclaimed.append((equation.position, reason))
            return
        statement = f"{left.text} {'=' if left.numbers else 'begins'} {right.text}"
        uses = (*self._parameters(figures), *(u for each in equation.formulas for u in each.uses))
        is_mended = bool(diagnosis.corrections) or not diagnosis.difference
        numbers = tuple(equation.numbers) if is_mended else ()
        self._record.claims.append(
            Claim(equation.position, statement, uses, error=error, matrices=numbers)
        )


def _count_of(cells: Sequence[object] | dict[Cell, str], adjective: str = "wrong") -> str:
    return f"{len(cells)} {adjective} cell{'s' * (len(cells) != 1)}"
