"""One pass over a paper's clauses, which checks what each states."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause, Side
from corrigenda.latex.names import INDEX_LETTERS, Expression, Sort
from corrigenda.latex.shapes import Head
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.tokens import MATRIX_MARK
from corrigenda.latex.translation import translate
from corrigenda.scan import prose
from corrigenda.scan.chains import Chains, Reading, Value
from corrigenda.scan.comparisons import Comparisons
from corrigenda.scan.figures import Figure
from corrigenda.scan.finite import Step
from corrigenda.scan.naming import RENAMED, Naming, Setting
from corrigenda.scan.nearby import Listing, Nearby
from corrigenda.scan.record import Record
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.subjects import Subject, Subjects
from corrigenda.scan.survey import in_order_of_need, names_for
from corrigenda.scan.trust import Trust

_NEIGHBOURS = 6
_UNTIED = "it is no equation, and fits no formula near it"


def read_clauses(clauses: Sequence[Clause], figures: Sequence[Figure], sandbox: Sandbox) -> Record:
    """Wrong cells are noted in `figures`, and all else in the record."""
    return _Reader(clauses, figures, sandbox).read()


@dataclass
class _Sides:
    """The sides of an equation, by what they are. `heads` are the names that it may define."""

    heads: list[tuple[Head, Side]] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    unread: list[tuple[Side, str]] = field(default_factory=list)


class _Reader:
    def __init__(
        self, clauses: Sequence[Clause], figures: Sequence[Figure], sandbox: Sandbox
    ) -> None:
        self.clauses, self.record, trust = clauses, Record(), Trust()
        self.names = names_for(clauses, figures)
        self.subjects = Subjects(self.names)
        self.comparisons = Comparisons(figures, self.names, sandbox, self.record)
        self.chains = Chains(self.comparisons, trust, sandbox, self.record)
        self.naming = Naming(self.names, trust, self.chains, self.comparisons, self.record)
        self.nearby = Nearby(self.subjects, self.comparisons, sandbox, self.record)
        self.formulas: dict[int, Reading] = {}
        # What only words tie to a subject waits until the subjects after it are known too.
        self.untied: list[tuple[Callable[[], bool], Clause, str | None]] = []

    def read(self) -> Record:
        shown = [
            (self.comparisons.figure(int(token.text[1:])), place)
            for place, clause in enumerate(self.clauses)
            for side in clause.sides
            for token in side.tokens
            if token.text[0] == MATRIX_MARK
        ]
        for figure, place in shown:
            figure.passage = self.clauses[place].passage
            figure.departs = prose.tells_of_a_departure(self.clauses[place])
            figure.free_column = prose.frees_a_column(self.clauses[place])
        for place in in_order_of_need(self.clauses):
            clause = self.clauses[place]
            variable = shapes.series_variable(side.node for side in clause.sides if side.node)
            (self.equation if len(clause.sides) > 1 else self.mention)(place, clause, variable)
        for figure, place in shown:
            self.nearby.matrix(figure, place, self.clauses[place])
        self.chains.finish_equations()
        for attempt, clause, reason in self.untied:
            if not attempt() and reason:
                self.record.skip(clause.position, reason)
        self.chains.finish()
        return self.record

    def value(self, side: Side, variable: str) -> Value | Listing:
        """Raises Unreadable."""
        if side.node is None:
            raise Unreadable(side.problem)
        if nodes := shapes.listed_terms(side.node):
            terms = [translate(node, self.names, variable) for node in nodes]
            if any(term.sort is not Sort.NUMBER or term.indices for term in terms):
                raise Unreadable("it lists something other than numbers")
            return Listing(nodes, terms)
        return self.naming.value(side.node, variable)

    def mention(self, place: int, clause: Clause, variable: str) -> None:
        """A formula that is no equation."""
        side = clause.sides[0]
        if side.node and prose.introduces_a_name(clause):
            for head in filter(None, map(shapes.head_of, _members(side.node))):
                self.naming.doubt(head, clause)
        try:
            value = self.value(side, variable)
        except Unreadable as problem:
            if clause.displayed:
                self.record.skip(clause.position, str(problem))
            return
        if isinstance(value, Listing):
            self.add_listing(value, place, [])
        elif isinstance(value, Expression):
            is_telling = clause.displayed and side.node is not None and bool(side.node.parts)
            if not self.is_general_term(Reading(side, value), place):
                self.add_formula(side, value, place, _UNTIED if is_telling else None)
        elif value.step is Step.PRINTED:
            subject = self.formulas.get(place - 1)
            if subject and prose.says_begins(self.clauses[place - 1], clause):
                with suppress(Unanswered):
                    self.chains.printed(subject, Reading(side, value), clause)
        elif side.node and side.node.has(Form.MATRIX):
            self.untied.append(
                (partial(self.nearby.combination, value, place, clause), clause, _UNTIED)
            )

    def is_general_term(self, term: Reading, place: int) -> bool:
        """Check a formula that its sentence calls the general term of the array before it."""
        clause, subject, formula = self.clauses[place], self.formulas.get(place - 1), term.value
        if not (subject and prose.says_general_term(self.clauses[place - 1], clause)):
            return False
        array = subject.value
        if not (isinstance(array, Expression) and isinstance(formula, Expression)):
            return False
        if array.sort is not Sort.MATRIX or formula.indices != {"n", "k"}:
            return False
        entry = replace(array.within("{}[n,k]", Sort.NUMBER), indices=formula.indices)
        self.chains.check([term, Reading(term.side, entry)], clause)
        self.subjects.add(Subject(place, clause, formula))
        return True

    def add_formula(
        self, side: Side, formula: Expression, place: int, if_untied: str | None
    ) -> None:
        clause = self.clauses[place]
        self.formulas[place] = Reading(side, formula)
        self.subjects.add(Subject(place, clause, formula))
        attempt = partial(self.nearby.description, formula, place, clause)
        self.untied.append((attempt, clause, if_untied))

    def add_listing(self, listing: Listing, place: int, equals: Sequence[Expression]) -> None:
        clause = self.clauses[place]
        own = [Subject(place, clause, s) for s in map(self.subjects.as_sequence, equals) if s]
        attempt = partial(self.nearby.listing, listing, place, clause, own)
        self.untied.append((attempt, clause, "the sequence fits no formula near it"))

    def equation(self, place: int, clause: Clause, variable: str) -> None:
        sides = self.sorted_sides(clause, variable)
        judged = self.record.equations
        self.chains.check(sides.readings, clause)
        for reading in sides.readings if self.record.equations > judged else ():
            inner = reading.side.node and shapes.determinant_of(reading.side.node)
            if inner and inner.form is Form.MATRIX:
                self.comparisons.figure(int(inner.text)).checked = True
        if self.record.equations == judged and not clause.sides[-1].shows_a_matrix:
            for head in shapes.pair_of_heads(clause.sides[0].node):
                self.naming.doubt(head, clause)
        named, defining = self.apply_names(sides, place, variable)
        for side, problem in sides.unread:
            if side not in defining:
                self.record.skip(side.position, problem)
        values = [*named, *(reading.value for reading in sides.readings)]
        formulas = [value for value in values if isinstance(value, Expression)]
        if formulas:
            self.add_formula(clause.sides[0], formulas[0], place, None)
        if len(sides.heads) == len(values) == 1 and formulas and _is_rational(formulas[0]):
            self.subjects.add_value(
                place, clause.passage, sides.heads[0][0].key[0], formulas[0].text
            )
        for listing in sides.listings:
            self.add_listing(listing, place, formulas)
        if len(sides.heads) == len(clause.sides):
            self.record.skip(clause.position, "none of its names has a definition that was read")

    def sorted_sides(self, clause: Clause, variable: str) -> _Sides:
        sides, caveat = _Sides(), None
        for side in clause.sides:
            head = shapes.head_of(side.node) if side.node else None
            if head and (side is clause.sides[0] or not self.naming.is_known(head)):
                sides.heads.append((head, side))
                continue
            try:
                value = self.value(side, variable)
            except Unreadable as problem:
                sides.unread.append((side, str(problem)))
                caveat = "a side between them was not read"
                continue
            if isinstance(value, Listing):
                sides.listings.append(value)
                continue
            is_name = (head and not head.indices) or self.naming.is_stale(value, clause)
            if side is clause.sides[0] and not clause.sides[-1].shows_a_matrix:
                is_name = is_name or bool(shapes.pair_of_heads(side.node))
            sides.readings.append(Reading(side, value, RENAMED if is_name else caveat))
            caveat = RENAMED if is_name else None
        return sides

    def apply_names(
        self, sides: _Sides, place: int, variable: str
    ) -> tuple[list[Value], list[Side]]:
        """The values of the heads from here on, and the sides that have defined them."""
        clause, previous = self.clauses[place], self.formulas.get(place - 1)
        setting = Setting(
            clause, variable, self.neighbours(place), previous.value if previous else None
        )
        others = [side for side in clause.sides if all(side is not s for _, s in sides.heads)]
        values, defining = [], []
        for head, side in sides.heads:
            if head.key in [(letter, 0) for letter in INDEX_LETTERS] and not head.variable:
                continue
            is_sure = self.naming.restates(head, side, sides.readings, setting)
            if not is_sure and (source := self.naming.rebind(head, side, others, setting)):
                defining.append(source)
                is_sure = True
            if (is_sure or sides.listings) and (value := self.naming.current(side, variable)):
                values.append(value)
        return values, defining

    def neighbours(self, place: int) -> list[Clause]:
        steps = (sign * step for step in range(1, _NEIGHBOURS + 1) for sign in (1, -1))
        near = (self.clauses[place + s] for s in steps if 0 <= place + s < len(self.clauses))
        return [clause for clause in near if clause.passage == self.clauses[place].passage]


def _is_rational(formula: Expression) -> bool:
    return bool(re.fullmatch(r"-?[0-9]+(?:/[0-9]+)?", formula.text))


def _members(node: Node) -> Sequence[Node]:
    return node.parts if node.is_brackets("([", 2) else (node,)
