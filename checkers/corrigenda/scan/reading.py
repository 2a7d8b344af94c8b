"""One pass over a paper's clauses, which keeps track of its names and checks what it states."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause, Side
from corrigenda.latex.names import INDEX_LETTERS, Expression, Names, Sort
from corrigenda.latex.shapes import Head
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.tokens import MATRIX_MARK
from corrigenda.latex.translation import translate
from corrigenda.scan import prose
from corrigenda.scan.chains import NEAR_SHARE, Chains, Reading
from corrigenda.scan.comparisons import Comparisons, Equation
from corrigenda.scan.definitions import define
from corrigenda.scan.figures import Figure
from corrigenda.scan.finite import Finite, FiniteReader, Step, of_formula
from corrigenda.scan.links import Judge
from corrigenda.scan.nearby import Listing, Nearby
from corrigenda.scan.record import Record
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.subjects import Subject, Subjects
from corrigenda.scan.survey import in_order_of_need, names_for
from corrigenda.scan.trust import Trust

_NEIGHBOURS = 6
_RENAMED = "a name in it may have a new meaning"
_FIRST_TERMS_THAT_IDENTIFY = 4


def read_clauses(clauses: Sequence[Clause], figures: Sequence[Figure], sandbox: Sandbox) -> Record:
    """Wrong cells are noted in `figures`, and all else in the record."""
    return _Reader(clauses, figures, sandbox).read()


class _Reader:
    def __init__(
        self, clauses: Sequence[Clause], figures: Sequence[Figure], sandbox: Sandbox
    ) -> None:
        self.clauses, self.record = clauses, Record()
        self.names: Names = names_for(clauses, figures)
        self.printed_names: dict[tuple[str, int], Finite] = {}
        self.trust, self.judge = Trust(), Judge(sandbox)
        self.subjects = Subjects(self.names)
        self.comparisons = Comparisons(figures, self.names, sandbox, self.record)
        self.chains = Chains(self.comparisons, self.trust, sandbox, self.record)
        self.nearby = Nearby(self.subjects, self.comparisons, sandbox, self.record)
        self.mentions: dict[int, Reading] = {}
        # What only words tie to a subject waits until the subjects after it are known too.
        self.unplaced: list[tuple[Callable[[], bool], Clause, str | None]] = []

    def read(self) -> Record:
        for place in in_order_of_need(self.clauses):
            clause = self.clauses[place]
            variable = shapes.series_variable(side.node for side in clause.sides if side.node)
            if len(clause.sides) == 1:
                self.mention(place, clause, variable)
            else:
                self.equation(place, clause, variable)
        for place, clause in enumerate(self.clauses):
            for figure in self.figures_in(clause):
                figure.passage = clause.passage
                self.nearby.matrix(figure, place, clause)
        self.chains.finish_equations()
        for attempt, clause, reason in self.unplaced:
            if not attempt() and reason:
                self.record.skip(clause.position, reason)
        self.chains.finish()
        return self.record

    def figures_in(self, clause: Clause) -> list[Figure]:
        marks = (t.text for side in clause.sides for t in side.tokens if t.text[0] == MATRIX_MARK)
        return [self.comparisons.figure(int(mark[1:])) for mark in marks]

    def value(self, side: Side, variable: str) -> Expression | Finite | Listing:
        """Raises Unreadable."""
        if side.node is None:
            raise Unreadable(side.problem)
        formula = partial(translate, names=self.names, variable=variable)
        if nodes := shapes.listed_terms(side.node):
            terms = [formula(node) for node in nodes]
            if any(term.sort is not Sort.NUMBER or term.indices for term in terms):
                raise Unreadable("it lists something other than numbers")
            return Listing(nodes, terms)
        finite = FiniteReader(self.printed_names, formula)
        return finite.read(side.node) if finite.applies_to(side.node) else formula(side.node)

    def mention(self, place: int, clause: Clause, variable: str) -> None:
        """A formula that is no equation."""
        side = clause.sides[0]
        if side.node and prose.introduces_a_name(clause):
            for part in side.node.parts if side.node.is_brackets("([", 2) else (side.node,):
                if head := shapes.head_of(part):
                    self.doubt(head, clause)
        try:
            value = self.value(side, variable)
        except Unreadable as problem:
            if clause.displayed:
                self.record.skip(clause.position, str(problem))
            return
        if isinstance(value, Listing):
            self.list_later(value, place, clause, [])
        elif isinstance(value, Expression):
            self.mentions[place] = Reading(side, value)
            self.subjects.add(Subject(place, clause, value))
            reason = "it is no equation, and fits no formula near it" if clause.displayed else None
            self.unplaced.append(
                (partial(self.nearby.description, value, place, clause), clause, reason)
            )
        elif value.step is Step.PRINTED:
            self.shown(place, Reading(side, value))
        elif side.node and side.node.has(Form.MATRIX):
            attempt = partial(self.nearby.combination, value, place, clause)
            self.unplaced.append(
                (attempt, clause, "it is no equation, and fits no formula near it")
            )

    def shown(self, place: int, figure: Reading) -> None:
        """Compare a matrix with the formula just before it, if the words say that it begins so."""
        subject = self.mentions.get(place - 1)
        if subject and prose.says_begins(self.clauses[place - 1], self.clauses[place]):
            with suppress(Unanswered):
                self.chains.printed(subject, figure, self.clauses[place])

    def list_later(
        self, listing: Listing, place: int, clause: Clause, values: Sequence[Expression]
    ) -> None:
        own = [
            Subject(place, clause, each) for each in map(self.subjects.as_sequence, values) if each
        ]
        attempt = partial(self.nearby.listing, listing, place, clause, own)
        self.unplaced.append((attempt, clause, "the sequence fits no formula near it"))

    def equation(self, place: int, clause: Clause, variable: str) -> None:
        readings: list[Reading] = []
        listings: list[Listing] = []
        heads: list[tuple[Head, Side]] = []
        caveat = None
        for side in clause.sides:
            head = shapes.head_of(side.node) if side.node else None
            if head and (side is clause.sides[0] or not self.is_known(head)):
                heads.append((head, side))
                continue
            try:
                value = self.value(side, variable)
            except Unreadable as problem:
                self.record.skip(side.position, str(problem))
                caveat = "a side between them was not read"
                continue
            if isinstance(value, Listing):
                listings.append(value)
                continue
            if (head and not head.indices) or self.has_stale_matrix(side, value, clause):
                caveat = _RENAMED
            readings.append(Reading(side, value, caveat))
            caveat = _RENAMED if caveat == _RENAMED else None
        self.chains.check(readings, clause)
        formulas = [each.value for each in readings if isinstance(each.value, Expression)]
        for head, side in heads:
            if (own := self.name(head, side, readings, place, variable)) is not None:
                formulas.insert(0, own)
        if formulas:
            self.subjects.add(Subject(place, clause, formulas[0]))
            self.mentions[place] = Reading(clause.sides[0], formulas[0])
            if heads and formulas[0].indices:
                self.unplaced.append(
                    (partial(self.nearby.description, formulas[0], place, clause), clause, None)
                )
        for listing in listings:
            self.list_later(listing, place, clause, formulas)
        if not (readings or listings) and len(heads) == len(clause.sides):
            self.record.skip(
                clause.position, "none of its names has a definition that could be read"
            )

    def is_known(self, head: Head) -> bool:
        keys = {head.key, (head.symbol, len(head.indices))}
        is_entry = len(head.indices) == 2 and (head.symbol, 0) in self.names.meanings
        is_letter = head.key in ((letter, 0) for letter in (*INDEX_LETTERS, "I"))
        is_delta = head.symbol == "delta" and len(head.indices) == 2
        known = any(key in self.names.meanings or key in self.printed_names for key in keys)
        return known or is_entry or is_letter or is_delta

    def has_stale_matrix(self, side: Side, value: Expression | Finite, clause: Clause) -> bool:
        """Whether a name in the side stands for a matrix that was printed in another passage."""
        numbers = value.numbers if isinstance(value, Finite) else ()
        passages = {self.comparisons.figure(number).passage for number in numbers}
        return bool(passages - {None, clause.passage})

    def doubt(self, head: Head, clause: Clause) -> None:
        self.printed_names.pop(head.key, None)
        if meaning := self.names.meanings.get(head.key):
            self.trust.doubt(meaning, clause)

    def name(
        self, head: Head, side: Side, readings: Sequence[Reading], place: int, variable: str
    ) -> Expression | None:
        """Handle `name = ...`, and give the name's formula if it has one from here on."""
        clause = self.clauses[place]
        if head.key[0] in INDEX_LETTERS and not (head.indices or head.variable):
            return None
        old = None
        if self.is_known(head):
            with suppress(Unreadable):
                old = self.value(side, variable)
        if isinstance(old, Expression | Finite):
            for reading in readings:
                if self.agrees(Reading(side, old), reading, head, place):
                    if meaning := self.names.meanings.get(head.key):
                        self.trust.restate(meaning, clause)
                    return old if isinstance(old, Expression) else None
        if not self.rebind(head, readings, place, variable):
            is_listing = any(s.node and shapes.listed_terms(s.node) for s in clause.sides)
            if not is_listing:
                self.doubt(head, clause)
            return old if is_listing and isinstance(old, Expression) else None
        if isinstance(old, Expression) and head.key not in self.printed_names:
            line = next(
                (use.position.line for use in old.uses if use.position), clause.position.line
            )
            reason = f"it differs from line {line}, so it is read as a new meaning of {head.symbol}"
            self.record.skip(side.position, reason)
        with suppress(Unreadable):
            new = self.value(side, variable)
            return new if isinstance(new, Expression) else None
        return None

    def agrees(self, name: Reading, reading: Reading, head: Head, place: int) -> bool:
        """Whether this states the old meaning again, perhaps with a typo."""
        clause, old, new = self.clauses[place], name.value, reading.value
        meaning = self.names.meanings.get(head.key)
        is_current = meaning is not None and self.trust.is_current(meaning, clause)
        try:
            if isinstance(old, Expression) and isinstance(new, Expression):
                link = self.judge.link(old, new, reading.side.position)
                first_wrong = link.difference.at.get("n", 0) if link.difference else 0
                is_a_slip = is_current and new.degree and first_wrong >= _FIRST_TERMS_THAT_IDENTIFY
                if link.difference and not is_a_slip:
                    return False
                is_repeated = meaning is not None and meaning.statements.endswith(f"= {new.text}")
                if not is_repeated:
                    self.chains.check([name, reading], clause)
                return True
            if isinstance(old, Expression) and old.sort is not Sort.MATRIX:
                return False
            if isinstance(old, Expression) and isinstance(new, Finite) and new.step is Step.PRINTED:
                match = self.comparisons.match(old, self.comparisons.figure(new.number))
                follows = is_current and self.follows_its_definition(old, place)
                is_near = match.speaks_for_itself or (is_current and match.is_near(2 * NEAR_SHARE))
                if match.wrong and not (is_near or follows):
                    return False
                caveat = None if is_current else _RENAMED
            else:
                if isinstance(new, Expression):
                    return False
                left = old if isinstance(old, Finite) else of_formula(old)
                equation = Equation(left, new, reading.side.position)
                if left.step is new.step is Step.PRINTED or not self.comparisons.speaks_for_itself(
                    equation, self.comparisons.diagnosis(equation)
                ):
                    return False
                caveat = _RENAMED
            self.chains.printed(name, replace(reading, caveat=caveat), clause)
        except Unanswered:
            return False
        return True

    def follows_its_definition(self, name: Expression, place: int) -> bool:
        """As in "Let L = (g, f). Then L = <matrix>", where L can have no other meaning."""
        last = self.mentions.get(place - 1)
        words = self.clauses[place].before.replace("begins", "")
        is_plain = prose.is_plain(words) and "example" not in words and "take" not in words.lower()
        return last is not None and last.value == name and is_plain and "let" not in words.lower()

    def rebind(self, head: Head, readings: Sequence[Reading], place: int, variable: str) -> bool:
        clause = self.clauses[place]
        neighbours = [
            self.clauses[other]
            for other in sorted(
                range(place - _NEIGHBOURS, place + _NEIGHBOURS + 1),
                key=lambda o: (abs(o - place), -o),
            )
            if 0 <= other < len(self.clauses) and self.clauses[other].passage == clause.passage
        ]
        problem = None
        for reading in readings:
            node: Node | None = reading.side.node
            if node is None or not isinstance(reading.value, Expression):
                continue
            try:
                definition, uses = define(
                    head, node, self.names, variable, clause.position, neighbours
                )
            except Unreadable as error:
                problem = problem or str(error)
                self.constrain(head, reading.value)
                continue
            self.trust.define(head.key, definition, uses, clause)
            if clause.uncertain:
                self.trust.doubt(definition, clause)
            self.names.meanings[head.key] = definition
            self.printed_names.pop(head.key, None)
            self.record.definitions.append(definition)
            return True
        finite = next((each.value for each in readings if isinstance(each.value, Finite)), None)
        if finite and head.key[1] == 0 and not head.variable:
            for number in finite.numbers:
                self.comparisons.figure(number).passage = clause.passage
            self.printed_names[head.key] = finite
            self.names.meanings.pop(head.key, None)
            return True
        if problem:
            self.record.skip(clause.position, problem)
        return False

    def constrain(self, head: Head, value: Expression) -> None:
        """A letter that is given in terms of others is no free parameter."""
        if not (head.indices or head.variable) and not value.text.lstrip("-").isdigit():
            self.chains.constrained.add(self.names.parameter(head.symbol).name)
