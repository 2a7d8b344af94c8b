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
        node = clause.sides[0].node
        head = shapes.head_of(node) if node else None
        reach = min(prose.explained_clauses(clause), _FARTHEST_EXPLANATION) if head else 0
        users = (
            at
            for at in range(max(0, len(order) - reach), len(order))
            if head and any(head.symbol in each.symbols() for each in _nodes(clauses[order[at]]))
        )
        order.insert(
            len(order) if head and head.is_fixed and not head.variable else next(users, len(order)),
            place,
        )
    return order
