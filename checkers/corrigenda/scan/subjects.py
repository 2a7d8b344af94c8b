"""The objects that a paper has just spoken of, which a printed figure may be showing."""

import re
from bisect import bisect_right, insort
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import INDEX_LETTERS, Expression, Names, Origin, Sort
from corrigenda.scan import prose

_CLAUSES_BEFORE = 14
_CLAUSES_AFTER = 3
_MOST_CANDIDATES = 4
_PASCAL = "riordan(1/(1 - x), x/(1 - x))"
# What the words before a figure may say has been done to a matrix.
_OF_MATRICES = {
    r"production|Stieltjes": "production({})",
    r"inverse": "{}^-1",
    r"\bsquare of": "{}^2",
    r"transpose": "transpose({})",
    r"binomial transform": _PASCAL + "*{}",
}
_SEQUENCES_OF_MATRICES = {
    r"row sums": "sum({}[n,k], k = 0..n)",
    r"diagonal sums": "sum({}[n - k,k], k = 0..n/2)",
    r"first column|moment": "{}[n,0]",
    r"central": "{}[2*n,n]",
}
_OF_SEQUENCES = {
    r"Hankel": "hankel_det({}, n)",
    r"binomial transform": "sum(binomial(n, k)*coeff({}, k), k = 0..n)",
    r"inverse binomial": "sum((-1)^(n - k)*binomial(n, k)*coeff({}, k), k = 0..n)",
    r"partial sums": "sum(coeff({}, k), k = 0..n)",
}


@dataclass(frozen=True)
class Subject:
    """`place` is the number of its clause in the paper."""

    place: int
    clause: Clause
    formula: Expression

    @property
    def line(self) -> int:
        return self.clause.position.line

    def becoming(self, formula: Expression) -> "Subject":
        return replace(self, formula=formula)


class Subjects:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._all: list[Subject] = []
        self._families: list[Subject] = []
        self._values: dict[tuple[int, int], tuple[str, str | None]] = {}
        self._general_terms: dict[tuple[str, str], Expression] = {}

    def add(self, subject: Subject) -> None:
        formula = subject.formula
        is_value = formula.sort is Sort.NUMBER and not formula.indices
        is_letter = len(formula.text) == 1 and not formula.uses
        if not (is_value or is_letter or formula.is_cut_off or formula.rests_on(Origin.ARBITRARY)):
            at = bisect_right(self._all, subject.place, key=lambda each: each.place)
            self._all.insert(at, subject)
            if formula.rests_on(Origin.PARAMETER):
                insort(self._families, subject, key=lambda each: each.place)

    def add_value(self, place: int, passage: int, symbol: str, value: str) -> None:
        """Note a clause such as the one in "For r = 2 we get"."""
        name = self._names.parameter(symbol).name
        # After "r = 1 and r = 2", either may be meant.
        is_second = self._values.get((passage, place - 1), ("", ""))[0] == name
        self._values[passage, place] = name, None if is_second else value

    def _special_cases(self, place: int, passage: int) -> Iterator[Subject]:
        """The last formulas with parameters, at the values that the text has just given them."""
        recent = [(passage, each) for each in range(place - _CLAUSES_BEFORE, place)]
        latest = dict(self._values[each] for each in recent if each in self._values)
        values = {name: value for name, value in latest.items() if value}
        end = bisect_right(self._families, place, key=lambda each: each.place) if values else 0
        for each in reversed(self._families[max(0, end - _MOST_CANDIDATES) : end]):
            if given := each.formula.rests_on(Origin.PARAMETER) & values.keys():
                chosen = {name: values[name] for name in given}
                yield each.becoming(self._names.specialised(each.formula, chosen))

    def _around(self, place: int, clause: Clause, after: int = _CLAUSES_AFTER) -> Iterator[Subject]:
        """The subjects of the same passage: the earlier ones, nearest first, then the later."""
        start, middle, end = (
            bisect_right(self._all, limit, key=lambda each: each.place)
            for limit in (place - _CLAUSES_BEFORE, place - 1, place + after)
        )
        yield from islice(self._special_cases(place, clause.passage), 2)
        seen = set()
        for subject in (*reversed(self._all[start:middle]), *self._all[middle:end]):
            is_new = subject.formula.text not in seen and subject.place != place
            if is_new and subject.clause.passage == clause.passage:
                seen.add(subject.formula.text)
                yield subject

    def arrays(self, place: int, clause: Clause, after: int = _CLAUSES_AFTER) -> list[Subject]:
        found = [s for s in self._around(place, clause, after) if s.formula.sort is Sort.MATRIX]
        earlier = [subject for subject in found if subject.place < place][:_MOST_CANDIDATES]
        return earlier + [subject for subject in found if subject.place > place]

    def matrices(self, place: int, clause: Clause) -> Iterator[Subject]:
        """What a matrix printed in this clause may be."""
        arrays = self.arrays(place, clause)
        for pattern, template in _OF_MATRICES.items():
            for each in arrays[:2] if prose.mentions(clause, pattern) else ():
                yield each.becoming(each.formula.within(template, Sort.MATRIX))
        yield from arrays
        for each in arrays[:2] if prose.mentions(clause, "revers") else ():
            entry = each.formula.within("{}[n,n - k] if k <= n", Sort.NUMBER)
            yield each.becoming(self._by_entries("n", "k", entry.text, entry))
        around = list(self._around(place, clause))
        for each in [s for s in around if len(s.formula.indices) == 2][:2]:
            yield from map(each.becoming, self.triangles(each.formula))
        for each in around[:_MOST_CANDIDATES]:
            yield from map(each.becoming, self._coefficient_arrays(each.formula, clause))
        if prose.mentions(clause, "Hankel"):
            for each in self._own_sequences(place, clause):
                yield each.becoming(each.formula.within("hankel({})", Sort.MATRIX))
        series = [s for s in around if s.formula.sort is Sort.SERIES and not s.formula.indices]
        if len(series) > 1 and not arrays:
            f, g = (each.formula for each in series[:2])
            yield series[0].becoming(
                Expression(f"riordan({g.text}, {f.text})", Sort.MATRIX, g.uses + f.uses)
            )

    def triangles(self, term: Expression) -> Iterator[Expression]:
        """The matrices with this general term, counted from 0 or from 1."""
        if term.sort is not Sort.NUMBER:
            return
        row, column = sorted(term.indices, key=INDEX_LETTERS.index)
        shifted = re.sub(rf"\b({row}|{column})\b(?! = .*\.\.)", r"(\1 + 1)", term.text)
        lower = f" if {column} <= {row}"
        for body in (term.text + lower, term.text, shifted + lower):
            yield self._by_entries(row, column, body, term)

    def _by_entries(self, row: str, column: str, body: str, source: Expression) -> Expression:
        return self._names.helper("entries", f"[{row},{column}] = {body}", Sort.MATRIX, source.uses)

    def _coefficient_arrays(self, formula: Expression, clause: Clause) -> Iterator[Expression]:
        """The matrix of a family of polynomials, or of a generating function in two variables."""
        letters = formula.rests_on(Origin.PARAMETER)
        if formula.sort is Sort.SERIES and formula.indices == {"n"}:
            yield self._by_entries("n", "k", f"coeff({formula.text}, k)", formula)
        elif len(letters) == 1 and (terms := self.as_sequence(formula)):
            for each in (terms, *self._as_exponential(terms, clause)):
                yield replace(each, column_letter=min(letters))

    def _as_exponential(self, series: Expression, clause: Clause) -> Iterator[Expression]:
        if prose.mentions(clause, "exponential|egf") or "exp(" in series.text:
            yield self.sequence(series.within("factorial(n)*coeff({}, n)", Sort.NUMBER))

    def sequence(self, term: Expression, letter: str = "n") -> Expression:
        """The sequence with this general term."""
        name = term.text.removesuffix(f"({letter})")
        if [name] == [use.name for use in term.uses]:
            found = Expression(name, Sort.SERIES, term.uses)
        else:
            found = self._names.helper("terms", f"({letter}) = {term.text}", Sort.SERIES, term.uses)
        self._general_terms[found.text, letter] = term
        return found

    def general_term(self, sequence: Expression, letter: str) -> Expression:
        term = self._general_terms.get((sequence.text, letter))
        term = term or sequence.within(f"coeff({{}}, {letter})", Sort.NUMBER)
        return replace(term, indices=frozenset({letter}))

    def as_sequence(self, formula: Expression) -> Expression | None:
        """A series as it is, and a general term as the sequence of its values."""
        if formula.sort is Sort.NUMBER and len(formula.indices) == 1:
            return self.sequence(formula, *formula.indices)
        is_series = formula.sort is Sort.SERIES and not (formula.indices or formula.is_cut_off)
        return formula if is_series else None

    def _own_sequences(self, place: int, clause: Clause) -> Iterator[Subject]:
        found = ((each, self.as_sequence(each.formula)) for each in self._around(place, clause))
        return islice((each.becoming(terms) for each, terms in found if terms), _MOST_CANDIDATES)

    def sequences(self, place: int, clause: Clause) -> Iterator[Subject]:
        """What a sequence or a generating function in this clause may be."""
        own = list(self._own_sequences(place, clause))
        derived = [
            (each, template)
            for pattern, template in _SEQUENCES_OF_MATRICES.items()
            if prose.mentions(clause, pattern)
            for each in self.arrays(place, clause, 0)[:2]
        ]
        for pattern, template in _OF_SEQUENCES.items():
            derived += [(each, template) for each in own if prose.mentions(clause, pattern)]
        for each, template in derived:
            yield each.becoming(self.sequence(each.formula.within(template, Sort.NUMBER)))
        yield from own
        for each in own:
            yield from map(each.becoming, self._as_exponential(each.formula, clause))
