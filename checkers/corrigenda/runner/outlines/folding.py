"""Putting the user's names back where the kernel has written their definitions out."""

from collections.abc import Iterable, Mapping

from corrigenda.kernel.goal import inline
from corrigenda.language.printer import show
from corrigenda.language.terms import definitions_used, subterms
from corrigenda.language.tree import BINDERS, Definition, Op, Statement, Term

# A shorter body, as in `let f(n) = n + 1`, would be found where the user did not mean it.
_SHORTEST_BODY = 14


class Folder:
    def __init__(self, statement: Statement) -> None:
        roots = (*statement.conditions, *statement.sides)
        calls = [part for part in subterms(*roots) if part.op is Op.CALL]
        self._folded = {inline(call): call for call in reversed(calls) if _is_long(inline(call))}
        self._bodies = [
            (definition, inline(definition.body))
            for definition in definitions_used(*roots)
            if not definition.recursive and _is_long(inline(definition.body))
        ]

    def __call__(self, term: Term) -> Term:
        if term not in self._folded:
            shorter = as_call(term, self._bodies) or term
            self._folded[term] = shorter.with_args(*map(self, shorter.args))
        return self._folded[term]


def as_call(term: Term, bodies: Iterable[tuple[Definition, Term]]) -> Term | None:
    """The term as a call of the first definition of whose body it is an instance."""
    for definition, body in bodies:
        values: dict[str, Term] = {}
        if _matches(body, term, {}, values) and len(values) == len(definition.variables):
            arguments = tuple(values[name] for name in definition.variables)
            return Term(Op.CALL, term.kind, arguments, definition)
    return None


def _is_long(body: Term) -> bool:
    return len(show(body)) >= _SHORTEST_BODY


def _matches(pattern: Term, term: Term, bound: Mapping[str, str], values: dict[str, Term]) -> bool:
    """`bound` pairs the two sides' bound variables. `values` collects those of the free ones."""
    if pattern.op is Op.VARIABLE:
        if pattern.value in bound:
            return term.op is Op.VARIABLE and term.value == bound[pattern.value]
        escapes = not term.free.isdisjoint(bound.values())
        return not escapes and values.setdefault(pattern.value, term) == term
    if (pattern.op, pattern.kind, len(pattern.args)) != (term.op, term.kind, len(term.args)):
        return False
    scopes = [bound] * len(term.args)
    if pattern.op in BINDERS:
        if not set(term.value).isdisjoint(bound.values()):
            return False
        scopes[0] = {**bound, **dict(zip(pattern.value, term.value, strict=True))}
    elif pattern.value != term.value:
        return False
    return all(
        _matches(*each, values) for each in zip(pattern.args, term.args, scopes, strict=True)
    )
