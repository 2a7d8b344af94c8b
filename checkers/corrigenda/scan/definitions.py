"""Turning `name = formula` into a definition of the claims language."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from corrigenda.language.errors import Position
from corrigenda.latex import shapes
from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import Definition, Expression, Names, Origin, Sort, limited_needs
from corrigenda.latex.shapes import Head
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.translation import bound_name, translate


def refers_to_itself(head: Head, node: Node) -> bool:
    if not head.indices:
        indexed = {id(part.parts[0]) for part in node.walk() if part.form is Form.INDEXED}
        return any(shapes.is_symbol(p, head.symbol) and id(p) not in indexed for p in node.walk())
    for part in node.walk():
        symbol, subscripts = shapes.subscripted(part)
        if symbol == head.symbol and len(subscripts) == len(head.indices):
            return True
        calls = zip(part.parts, part.parts[1:], strict=False) if part.form is Form.ADJACENT else ()
        if any(shapes.is_symbol(a, head.symbol) and shapes.is_round(b) for a, b in calls):
            return not head.variable or len(head.indices) > 0
    return False


def define(
    head: Head,
    node: Node,
    names: Names,
    variable: str,
    position: Position,
    neighbours: Sequence[Clause],
) -> tuple[Definition, tuple[Definition, ...]]:
    """The definition, and those that it uses. A recurrence starts from values in `neighbours`.

    Raises Unreadable.
    """
    letters = [] if head.is_fixed else [letter for letter, _ in head.indices if letter]
    if not head.is_fixed and len(letters) < len(head.indices):
        raise Unreadable(f"it gives only some of the values of {head.symbol}")
    bound = {
        letter: f"({bound_name(letter)} - {shift})" if shift else bound_name(letter)
        for letter, shift in head.indices
        if letter
    }
    arguments = f"({', '.join(map(bound_name, letters))})" if letters else ""
    starts: list[tuple[str, Expression]] = []
    if refers_to_itself(head, node):
        if len(letters) != 1 or not (starts := list(_initial_values(head, names, neighbours))):
            raise Unreadable(f"{head.symbol} is given by an equation in itself")
        name, body = _recurrence(head, node, names, variable, bound)
    else:
        if any(shift for letter, shift in head.indices if letter):
            raise Unreadable(f"it gives only some of the values of {head.symbol}")
        body = translate(node, names, variable, bound)
        _check(head, body)
        name = names.fresh(head.key[0])
    sort = Sort.SERIES if head.variable and body.sort is Sort.NUMBER else body.sort
    cases = [*starts, (arguments, body)]
    # A function of x that happens to be constant must still be a series.
    statements = "\n".join(
        f"let {name}{brackets} = " + (each.text if each.sort is sort else f"gf({each.text})")
        for brackets, each in cases
    )
    uses = tuple(use for _, each in cases for use in each.uses if use.name != name)
    definition = Definition(
        name, statements, Origin.PAPER, sort, limited_needs(uses), head.slot, position
    )
    return replace(definition, is_sequence=len(letters) == 1, is_recursive=bool(starts)), uses


def _check(head: Head, body: Expression) -> None:
    if body.is_cut_off:
        raise Unreadable(f"only the first terms of {head.symbol} are given")
    if body.indices:
        raise Unreadable(f"{head.symbol} would depend on a free index")
    is_lone_number = body.sort is Sort.NUMBER and not head.variable and head.key[1] == 0
    if is_lone_number:
        raise Unreadable(f"it gives {head.key[0]} a value, which may hold only in one case")


def _recurrence(
    head: Head, node: Node, names: Names, variable: str, bound: dict[str, str]
) -> tuple[str, Expression]:
    name = names.fresh(head.symbol)
    sort = Sort.SERIES if head.variable else Sort.NUMBER
    with names.supposing(head.key, Definition(name, "", Origin.HELPER, sort, slot=head.slot)):
        body = translate(node, names, variable, bound)
    _check(head, body)
    if body.sort is not sort:
        raise Unreadable(f"{head.symbol} is given by an equation in itself")
    return name, body


def _initial_values(
    head: Head, names: Names, neighbours: Sequence[Clause]
) -> Iterable[tuple[str, Expression]]:
    found: dict[int, Expression] = {}
    for clause in neighbours:
        *others, last = (side.node for side in clause.sides)
        for start in (shapes.head_of(node) for node in others if node):
            is_start = start and start.is_fixed and len(start.indices) == 1
            if start and last and is_start and start.symbol == head.symbol:
                value = translate(last, names, head.variable or "x")
                if value.indices or value.is_cut_off or value.sort is Sort.MATRIX:
                    raise Unreadable(f"a first value of {head.symbol} cannot be read")
                found.setdefault(start.indices[0][1], value)
    return [(f"({index})", found[index]) for index in sorted(found)] if 0 in found else []
