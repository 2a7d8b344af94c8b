"""Figures and formulas that only words tie to their subject.

Words are not understood, so each is tried against the subjects around it. An exact fit counts as
checked. A near fit is a typo only when so much agrees that no other subject can have been meant.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import INDEX_LETTERS, Expression, Origin, Sort, preamble
from corrigenda.latex.syntax import Node
from corrigenda.scan import prose
from corrigenda.scan.comparisons import Comparisons, Equation, Match
from corrigenda.scan.figures import Figure
from corrigenda.scan.finite import Finite, of_formula
from corrigenda.scan.links import Judge
from corrigenda.scan.record import Claim, Record
from corrigenda.scan.results import Finding
from corrigenda.scan.sandbox import Sandbox, Unanswered
from corrigenda.scan.subjects import Subject, Subjects
from corrigenda.scan.values import wrong_cells

_FEWEST_TERMS = 5
_TERMS_PER_TYPO = 6
_SERIES_WORDS = r"\bgf\b|generating function|continued fraction|expansion"
_OPENING_WORDS = r"\b(?:begin|start|expan)"
_TERMS_TO_DOUBT_THE_LAST = 9


@dataclass(frozen=True)
class Listing:
    """A printed sequence."""

    nodes: Sequence[Node]
    terms: Sequence[Expression]


class Nearby:
    def __init__(
        self, subjects: Subjects, comparisons: Comparisons, sandbox: Sandbox, record: Record
    ) -> None:
        self._subjects, self._comparisons = subjects, comparisons
        self._sandbox, self._record = sandbox, record
        self._judge = Judge(sandbox)

    def matrix(self, figure: Figure, place: int, clause: Clause) -> None:
        if figure.settled or figure.problem or figure.weight < _FEWEST_TERMS:
            return
        near: list[tuple[Match, Subject]] = []
        for subject in self._subjects.matrices(place, clause):
            with suppress(Unanswered):
                match = self._comparisons.match(subject.formula, figure)
                if not match.wrong:
                    self._comparisons.accept(match, subject.line)
                    return
                is_near = match.speaks_for_itself and not figure.may_differ_in(match.wrong)
                if is_near and not self._comparisons.blames_the_formula(match):
                    near.append((match, subject))
        if near:
            match, subject = min(near, key=lambda pair: len(pair[0].wrong))
            self._comparisons.accept(match, subject.line)

    def combination(self, finite: Finite, place: int, clause: Clause) -> bool:
        """A sum or product of printed matrices that stands in no equation."""
        for subject in self._subjects.arrays(place, clause, 0)[:2]:
            equation = Equation(of_formula(subject.formula), finite, clause.position)
            with suppress(Unanswered):
                if self._comparisons.speaks_for_itself(equation):
                    return self._comparisons.settle(equation, self._comparisons.diagnosis(equation))
        return False

    def listing(self, listing: Listing, place: int, clause: Clause, own: Sequence[Subject]) -> bool:
        """`own` are the subjects that the clause itself equates with the sequence."""
        if len(listing.terms) < _FEWEST_TERMS:
            return False
        texts = tuple(term.text for term in listing.terms)
        is_tied = bool(own) or prose.mentions(clause, _OPENING_WORDS)
        near = []
        for subject in self._from_each_start([*own, *self._subjects.sequences(place, clause)]):
            formula = subject.formula
            with suppress(Unanswered):
                found = self._sandbox.ask(
                    wrong_cells, preamble(formula.uses), formula.text, (texts,)
                )
                wrong = {index: value for (_, index), value in found}
                if not wrong:
                    self._accept(listing, subject, wrong, clause)
                    return True
                if _is_a_slip(texts, wrong, is_tied) and not prose.tells_of_a_departure(clause):
                    near.append((subject, wrong))
        if near:
            self._accept(listing, *min(near, key=lambda pair: len(pair[1])), clause)
        return bool(near)

    def _from_each_start(self, subjects: Sequence[Subject]) -> Iterator[Subject]:
        yield from subjects
        for subject in subjects[:3]:
            later = subject.formula.within("coeff({}, n + 1)", Sort.NUMBER)
            yield subject.becoming(self._subjects.sequence(later))

    def _accept(
        self, listing: Listing, subject: Subject, wrong: dict[int, str], clause: Clause
    ) -> None:
        def begins(terms: Iterable[str]) -> str:
            return f"{subject.formula.text} begins [{', '.join(terms)}]"

        texts = [term.text for term in listing.terms]
        uses = (*subject.formula.uses, *(use for term in listing.terms for use in term.uses))
        claim = Claim(listing.nodes[0].token.position, begins(texts), uses)
        reason = f"the formula on line {subject.line} gives this value, and the other terms"
        for index, value in wrong.items():
            token = listing.nodes[index].token
            self._record.findings.append(
                Finding(
                    token.position, texts[index], value, reason, latex=clause.latex, fixable=True
                )
            )
        if wrong:
            right = begins(wrong.get(index, text) for index, text in enumerate(texts))
            claim = replace(claim, error="a term is wrong", correction=right)
        self._record.add(claim)

    def description(self, formula: Expression, place: int, clause: Clause) -> bool:
        """A general term, a generating function or a transform, of an object named earlier."""
        if formula.rests_on(Origin.ARBITRARY) or not (formula.uses or len(formula.text) > 1):
            return False
        for other in self._described(formula, place, clause):
            is_news = other.text != formula.text
            if is_news and (link := self._judge.holds(other, formula, clause.position)):
                self._record.add(link.claim)
                return True
        return False

    def _described(self, formula: Expression, place: int, clause: Clause) -> Iterator[Expression]:
        letters = sorted(formula.indices, key=INDEX_LETTERS.index)
        if formula.sort is Sort.NUMBER and len(letters) == 2:
            if prose.mentions(clause, r"\b(?:term|element|entry)\b"):
                for subject in self._subjects.arrays(place, clause, 0)[:2]:
                    entry = subject.formula.within(f"{{}}[{','.join(letters)}]", Sort.NUMBER)
                    yield replace(entry, indices=formula.indices)
        elif formula.sort is Sort.NUMBER and len(letters) == 1:
            if prose.mentions(clause, "Hankel transform|sums"):
                for terms in self._earlier_sequences(place, clause):
                    yield self._subjects.general_term(terms, letters[0])
        elif formula.sort is Sort.SERIES and not letters and prose.mentions(clause, _SERIES_WORDS):
            yield from self._earlier_sequences(place, clause)

    def _earlier_sequences(self, place: int, clause: Clause) -> Iterator[Expression]:
        subjects = self._subjects.sequences(place, clause)
        return (subject.formula for subject in subjects if subject.place < place)


def _is_a_slip(texts: Sequence[str], wrong: dict[int, str], is_tied: bool) -> bool:
    """Sequences often differ in their first term by convention, or agree for a while by chance."""
    agreeing = {text for index, text in enumerate(texts) if index not in wrong} - {"0", "1", "-1"}
    last = len(texts) - 1
    is_long = len(texts) >= _TERMS_TO_DOUBT_THE_LAST
    is_inside = last not in wrong or (len(wrong) == 1 and is_long and is_tied)
    is_rare = len(wrong) <= len(texts) // _TERMS_PER_TYPO
    return is_rare and is_inside and 0 not in wrong and len(agreeing) >= 2 + len(wrong)
