"""The paper's names as a reading goes along.

`name = ...` states the old meaning again if it agrees with it, and otherwise gives a new one. So
a name that is used afresh in each example raises no alarm.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause, Side
from corrigenda.latex.names import (
    INDEX_LETTERS,
    Definition,
    Expression,
    Names,
    Origin,
    Sort,
    spelling,
)
from corrigenda.latex.shapes import Head
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.translation import translate
from corrigenda.scan import prose
from corrigenda.scan.chains import NEAR_SHARE, Chains, Reading, Value
from corrigenda.scan.comparisons import Comparisons, Equation
from corrigenda.scan.definitions import define
from corrigenda.scan.finite import Finite, FiniteReader, Step, of_formula
from corrigenda.scan.record import Record
from corrigenda.scan.sandbox import Unanswered
from corrigenda.scan.trust import Trust

RENAMED = "a name in it may have a new meaning"

_TERMS_THAT_IDENTIFY = 4


@dataclass(frozen=True)
class Setting:
    """A clause with its `neighbours`, nearest first, and the formula of the clause before it."""

    clause: Clause
    variable: str
    neighbours: Sequence[Clause]
    previous: Value | None


class Naming:
    def __init__(
        self, names: Names, trust: Trust, chains: Chains, comparisons: Comparisons, record: Record
    ) -> None:
        self._names, self._trust, self._chains = names, trust, chains
        self._comparisons, self._record = comparisons, record
        self._printed: dict[tuple[str, int], Finite] = {}

    def value(self, node: Node, variable: str) -> Value:
        """Raises Unreadable."""
        formula = partial(translate, names=self._names, variable=variable)
        finite = FiniteReader(self._printed, formula)
        if not finite.applies_to(node):
            return formula(node)
        if (inner := shapes.determinant_of(node)) and (matrix := finite.read(inner)).number:
            return self._comparisons.figure(matrix.number).determinant()
        return finite.read(node)

    def is_known(self, head: Head) -> bool:
        symbol, count = head.symbol, len(head.indices)
        keys = {head.key, (symbol, count), *([(symbol, 0)] if count == 2 else [])}
        if any(key in self._names.meanings or key in self._printed for key in keys):
            return True
        if self._reverted(head):
            return True
        if count == 1 and not head.variable:
            return self._names.is_arbitrary(symbol)
        return head.key == ("delta", 2) or head.key in [(s, 0) for s in (*INDEX_LETTERS, "I")]

    def _reverted(self, head: Head) -> Definition | None:
        """The f of `\\bar f`, unless the paper has given that name a formula of its own."""
        meanings = self._names.meanings
        if head.key[1] or head.key in meanings or not head.symbol.endswith("_bar"):
            return None
        meaning = meanings.get((head.symbol.removesuffix("_bar"), 0))
        return meaning if meaning and meaning.sort is Sort.SERIES else None

    def is_stale(self, value: Value, clause: Clause) -> bool:
        """Whether a name in it stands for a matrix that was printed in another passage."""
        numbers = value.numbers if isinstance(value, Finite) else ()
        return any(self._comparisons.figure(n).passage != clause.passage for n in numbers)

    def doubt(self, head: Head, clause: Clause) -> None:
        """Note that the clause may give the name a meaning that could not be read."""
        self._printed.pop(head.key, None)
        if meaning := self._names.meanings.get(head.key):
            self._trust.doubt(meaning, clause)

    def current(self, side: Side, variable: str) -> Value | None:
        with suppress(Unreadable):
            return self.value(side.node, variable) if side.node else None
        return None

    def restates(
        self, head: Head, side: Side, readings: Sequence[Reading], setting: Setting
    ) -> bool:
        """Whether one of the readings is the name's old meaning, perhaps with a typo."""
        old = self.current(side, setting.variable) if self.is_known(head) else None
        for reading in readings if old else ():
            with suppress(Unanswered):
                if old and self._agrees(Reading(side, old), reading, head, setting):
                    if meaning := self._names.meanings.get(head.key):
                        self._trust.restate(meaning, setting.clause)
                    return True
        return False

    def _agrees(self, name: Reading, reading: Reading, head: Head, setting: Setting) -> bool:
        clause, old, new = setting.clause, name.value, reading.value
        meaning = self._names.meanings.get(head.key)
        is_current = meaning is not None and self._trust.is_current(meaning, clause)
        if isinstance(new, Finite):
            return self._is_printed_again(name, reading, new, setting, is_current)
        if isinstance(old, Finite):
            return False
        family = meaning or self._names.meanings.get((head.symbol, len(head.indices)))
        lines = family.statements.splitlines() if family else []
        is_verbatim = any(x.endswith((f" = {new.text}", f" = gf({new.text})")) for x in lines)
        if is_verbatim and not head.indices:
            return True
        if meaning and not is_verbatim and self._trust.has_lapsed(meaning, clause):
            return False
        link = self._chains.judge.link(old, new, reading.side.position)
        if self._reverted(head):
            is_a_slip = bool(link.degree) and prose.keeps_its_subject(clause)
        else:
            is_a_slip = (
                is_current and bool(new.degree) and (link.degree or 0) >= _TERMS_THAT_IDENTIFY
            )
        agrees = link.difference is None or is_a_slip
        if agrees and not is_verbatim:
            self._chains.check([name, reading], clause)
        return agrees

    def _is_printed_again(
        self, name: Reading, reading: Reading, new: Finite, setting: Setting, is_current: bool
    ) -> bool:
        clause, old = setting.clause, name.value
        if isinstance(old, Expression) and old.sort is not Sort.MATRIX:
            return False
        if isinstance(old, Expression) and new.step is Step.PRINTED:
            match = self._comparisons.match(old, self._comparisons.figure(new.number))
            follows = setting.previous == old and prose.keeps_its_subject(clause)
            is_meant = is_current and (follows or match.is_near(2 * NEAR_SHARE))
            agrees = is_meant or not match.wrong or match.speaks_for_itself
        else:
            left = old if isinstance(old, Finite) else of_formula(old)
            equation = Equation(left, new, reading.side.position)
            is_reprint = left.step is new.step is Step.PRINTED
            is_meant = is_current and not is_reprint and self._comparisons.has_one_slip(equation)
            agrees = is_meant or (not is_reprint and self._comparisons.speaks_for_itself(equation))
        if agrees:
            self._chains.printed(
                name, replace(reading, caveat=None if is_meant else RENAMED), clause
            )
        return agrees

    def rebind(
        self, head: Head, side: Side, others: Sequence[Side], setting: Setting
    ) -> Side | None:
        """Give the name the meaning of the first side that can define it, and say which it was."""
        clause, variable = setting.clause, setting.variable
        old = self.current(side, variable) if self.is_known(head) else None
        values = [self.current(other, variable) for other in others]
        problems = []
        for other, value in zip(others, values, strict=True):
            if other.node and not isinstance(value, Finite):
                try:
                    self._define(head, other.node, setting)
                except Unreadable as problem:
                    problems += [str(problem)] if value else []
                    continue
                self._note_change(head, side, old)
                return other
        for other, value in zip(others, values, strict=True):
            if isinstance(value, Finite) and head.key[1] == 0 and not head.variable:
                self._printed[head.key] = value
                self._names.meanings.pop(head.key, None)
                self._note_change(head, side, old)
                return other
        if not any(other.node and shapes.listed_terms(other.node) for other in others):
            self.doubt(head, clause)
        if problems and not head.is_fixed:
            self._record.skip(side.position, problems[0])
        is_case = all(other.node and other.node.form is Form.NUMBER for other in others)
        if not (head.indices or head.variable or is_case):
            self._chains.constrained.add(self._names.parameter(head.symbol).name)
        return None

    def _define(self, head: Head, node: Node, setting: Setting) -> None:
        clause = setting.clause
        definition, uses = define(
            head, node, self._names, setting.variable, clause.position, setting.neighbours
        )
        self._trust.define(head.key, definition, uses, clause)
        if clause.uncertain:
            self._trust.doubt(definition, replace(clause, lead="", rest=""))
        self._names.meanings[head.key] = definition
        self._printed.pop(head.key, None)
        self._record.definitions.append(definition)

    def _note_change(self, head: Head, side: Side, old: Value | None) -> None:
        uses = old.uses if isinstance(old, Expression) else ()
        if earlier := next((use.position for use in uses if use.origin is Origin.PAPER), None):
            symbol = spelling(head.symbol)
            reason = f"it is read as a new meaning of {symbol}, in place of line {earlier.line}"
            self._record.skip(side.position, reason)
