"""What must be known about the whole paper before its clauses are read one by one."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import INDEX_LETTERS, Names
from corrigenda.latex.syntax import Form, Node
from corrigenda.scan import prose
from corrigenda.scan.figures import Figure

_FARTHEST_EXPLANATION = 6


def names_for(clauses: Sequence[Clause], figures: Sequence[Figure]) -> Names:
    letters = {letter for figure in figures for letter in figure.letters if letter.isidentifier()}
    functions = {
        symbol for clause in clauses for node in _nodes(clause) for symbol in _functions(node)
    }
    even = {symbol for clause in clauses for symbol in _even_sequences(clause)}
    return Names(letters - set(INDEX_LETTERS), functions - set(shapes.SERIES_VARIABLES), even)


def _nodes(clause: Clause) -> list[Node]:
    return [side.node for side in clause.sides if side.node]


def _functions(node: Node) -> Iterator[str]:
    """The symbols before brackets that are too plain to be a factor, as in f(x)."""
    for part in node.walk():
        for symbol, bracket in pairwise(part.parts) if part.form is Form.ADJACENT else ():
            bracket = bracket.parts[0] if bracket.form is Form.POWER else bracket
            is_call = symbol.form is Form.SYMBOL and shapes.is_round(bracket)
            if is_call and bracket.parts[0].form in (Form.SYMBOL, Form.NUMBER, Form.POWER):
                yield symbol.text


def _even_sequences(clause: Clause) -> Iterator[str]:
    terms = [shapes.subscripted(node) for node in _nodes(clause)]
    if len(terms) == 2 and terms[0][0] == terms[1][0] and all(len(t[1]) == 1 for t in terms):
        plain, negated = sorted((term[1][0] for term in terms), key=lambda node: len(node.parts))
        if terms[0][0] and negated.text == "-" and negated.parts == (plain,):
            yield terms[0][0]


def in_order_of_need(clauses: Sequence[Clause]) -> list[int]:
    """The clauses' numbers, with "where g(x) = ..." moved before the clause that it explains."""
    order: list[int] = []
    for place, clause in enumerate(clauses):
        at = len(order)
        if symbol := _explained_symbol(clause):
            reach = min(prose.explained_clauses(clause), _FARTHEST_EXPLANATION, at)
            earlier = range(at - reach, at)
            at = next((i for i in earlier if _uses(_nodes(clauses[order[i]]), symbol)), at)
        order.insert(at, place)
    return order


def _explained_symbol(clause: Clause) -> str | None:
    """The name that the clause starts with, unless it is a first value or needs itself."""
    first = clause.sides[0].node
    head = shapes.head_of(first) if first and prose.explained_clauses(clause) else None
    if head is None or (head.is_fixed and not head.variable):
        return None
    return None if _uses(_nodes(clause)[1:], head.symbol) else head.symbol


def _uses(nodes: Sequence[Node], symbol: str) -> bool:
    return any(symbol in node.symbols() for node in nodes)
