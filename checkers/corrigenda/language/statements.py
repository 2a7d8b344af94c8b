"""The statement of a claim: a chain of equations, or `begins`."""

from dataclasses import replace

from corrigenda.language import atoms, values
from corrigenda.language.expressions import MAX_DEPTH, Reader
from corrigenda.language.ranges import read_ranges
from corrigenda.language.syntax import Syntax
from corrigenda.language.terms import ZERO, entries, fresh_name, node, variable, zero
from corrigenda.language.tree import (
    Definition,
    Kind,
    Op,
    Statement,
    Term,
    Variable,
    as_series,
    as_term,
)
from corrigenda.language.values import Mismatch, Role, Value


def read_statement(reader: Reader, body: Syntax, text: str) -> Statement:
    ranges, assertion = body.children
    variables, conditions = read_ranges(reader, ranges)
    inside = reader.binding(*(each.name for each in variables))
    frame = Statement(tuple(variables), tuple(conditions), (), text=text)
    if assertion.data == "begins":
        return _begins(inside, frame, *assertion.children)
    return _chain(inside, frame, assertion.children)


def _chain(reader: Reader, frame: Statement, trees: list[Syntax]) -> Statement:
    families = [family for tree in trees if (family := _polynomial_family(reader, tree))]
    if len(families) == len(trees):
        frame, index = _with_index(frame, None)
        return replace(frame, sides=tuple(atoms.call_of(family, index) for family in families))
    found = [reader.value(tree) for tree in trees]
    kinds = {value.kind for value in found}
    of_sequences = any(value.is_sequence for value in found)
    sides = []
    for tree, value in zip(trees, found, strict=True):
        with reader.at(tree):
            sides.append(_side(value, kinds, of_sequences))
    return replace(frame, sides=tuple(sides), of_sequences=of_sequences)


def _side(value: Value, kinds: set[Kind], of_sequences: bool) -> Term:
    if value.body.op is Op.ROW:
        raise values.wrong(value, "a number, a sequence, a series or a matrix")
    if Kind.TABLE in kinds:
        if value.kind is not Kind.TABLE:
            message = f"{value.description} cannot equal a finite matrix"
            raise Mismatch(message, "write 'begins' in place of '='")
        return value.term
    if of_sequences and value.kind is Kind.NUMBER and value.term != ZERO:
        hint = "compare terms, as in: for n >= 0: s(n) = ..."
        raise Mismatch("this is a number, but another side is a whole sequence", hint)
    if Kind.SERIES in kinds:
        return values.sequence(value)
    if Kind.MATRIX in kinds:
        return zero(Kind.MATRIX) if value.term == ZERO else values.matrix(value)
    return values.number(value)


def _begins(reader: Reader, frame: Statement, subject: Syntax, data: Syntax) -> Statement:
    given = reader.value(data)
    if given.kind is not Kind.TABLE:
        hint = "leave out the final ..." if given.body.op is Op.LIST else None
        message = "'begins' takes a finite list, a list of rows, or printed(N)"
        raise reader.passage.error(data, message, hint)
    table, family = given.term, _polynomial_family(reader, subject)
    if family and table.op is Op.ROW:
        if len(table.args) > MAX_DEPTH:
            raise reader.passage.error(data, f"at most {MAX_DEPTH} polynomials can be listed")
        return _listed_polynomials(frame, family, table)
    if family:
        row = node(Op.COEFF, atoms.call_of(family, variable("n")), variable("k"))
        value = Value(entries(row, "n", "k"))
    else:
        value = reader.value(subject)
    with reader.at(subject):
        side = _beginning(value, table)
    if table.op is Op.ROW and any(item.kind is not Kind.NUMBER for item in table.args):
        raise reader.passage.error(data, "expected a list of numbers, but it has a series")
    of_sequences = side.kind is Kind.SERIES and (value.is_sequence or value.kind is Kind.MATRIX)
    return replace(frame, sides=(side, table), begins=True, of_sequences=of_sequences)


def _beginning(value: Value, table: Term) -> Term:
    if value.kind not in (Kind.MATRIX, Kind.TABLE):
        return values.sequence(value)
    if table.op is not Op.ROW:
        return values.matrix_or_table(value)
    if value.role is Role.SCALED_ON_RIGHT or values.is_pivots(value.body):
        return values.sequence(value)
    raise Mismatch("a matrix begins with a list of rows, such as [[1], [1, 1]]")


def _listed_polynomials(frame: Statement, family: Definition, listed: Term) -> Statement:
    frame, index = _with_index(frame, as_term(len(listed.args) - 1))
    choice = as_series(listed.args[-1])
    for place, item in reversed(list(enumerate(listed.args[:-1]))):
        choice = node(Op.IF, node(Op.EQ, index, place), as_series(item), choice)
    return replace(frame, sides=(atoms.call_of(family, index), choice))


def _with_index(frame: Statement, last: Term | None) -> tuple[Statement, Term]:
    index = variable(fresh_name("n", {each.name for each in frame.variables}))
    limits = [node(Op.LE, 0, index)] + ([node(Op.LE, index, last)] if last else [])
    return replace(
        frame,
        variables=(*frame.variables, Variable(index.value, ZERO, last)),
        conditions=(*frame.conditions, *limits),
    ), index


def _polynomial_family(reader: Reader, tree: Syntax) -> Definition | None:
    """The definition, if the expression is just the name of a sequence of series."""
    name = atoms.lone_token(tree)
    meaning = reader.scope.get(name) if name and name not in reader.variables else None
    if isinstance(meaning, Definition) and meaning.kind is Kind.SERIES:
        return meaning if len(meaning.variables) == 1 and not meaning.is_sequence else None
    return None
