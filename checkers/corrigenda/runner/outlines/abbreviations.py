"""Short names for the long expressions that a proof keeps coming back to."""

from collections import Counter
from collections.abc import Collection, Iterable

from corrigenda.language.printer import show
from corrigenda.language.terms import subterms, variable
from corrigenda.language.tree import Definition, Kind, Op, Term
from corrigenda.runner.outlines.folding import as_call
from corrigenda.runner.outlines.tidying import tidy

_STEMS = {Kind.SERIES: "g", Kind.MATRIX: "M", Kind.NUMBER: "E"}
_SHORTEST = {Kind.SERIES: 32, Kind.MATRIX: 48, Kind.NUMBER: 100}


class Abbreviations:
    """`meanings` has, for each name given out, the equation that defines it."""

    def __init__(self, formulas: Iterable[Term], taken: Collection[str]) -> None:
        formulas = list(formulas)
        # A part that only ever stands inside one larger part counts once, however often that does.
        self._uses = Counter(formulas)
        self._uses.update(arg for part in subterms(*formulas) for arg in part.args)
        self._taken = set(taken)
        self._short: dict[Term, Term] = {}
        self._bodies: list[tuple[Definition, Term]] = []
        self.meanings: dict[str, str] = {}

    def __call__(self, term: Term) -> Term:
        if term not in self._short:
            call = as_call(term, self._bodies)
            short = (call or term).with_args(*map(self, (call or term).args))
            recurs = not call and self._uses[term] > 1 and term.kind in _STEMS
            if recurs and len(show(tidy(short))) >= _SHORTEST[term.kind]:
                short = self._named(term, tidy(short))
            self._short[term] = short
        return self._short[term]

    def _named(self, term: Term, meaning: Term) -> Term:
        number = 1
        while (name := f"{_STEMS[term.kind]}_{number}") in self._taken:
            number += 1
        self._taken.add(name)
        definition = Definition(name, tuple(sorted(term.free)), term.kind, term)
        self._bodies.append((definition, term))
        call = Term(Op.CALL, term.kind, tuple(map(variable, definition.variables)), definition)
        self.meanings[name] = f"{show(call)} = {show(meaning)}"
        return call
