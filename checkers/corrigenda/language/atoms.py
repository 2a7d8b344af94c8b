"""The smallest expressions: numerals, names, calls and bracketed things."""

from __future__ import annotations

from collections import deque
from functools import reduce
from typing import TYPE_CHECKING

from lark import Token, Tree

from corrigenda.language import values
from corrigenda.language.builtins import BUILTINS
from corrigenda.language.errors import InputError
from corrigenda.language.scope import FUNCTION_NAMES, RESERVED
from corrigenda.language.syntax import INNER_WORDS, Syntax, did_you_mean, first_token
from corrigenda.language.terms import ONE, X, entries, node, terms, variable
from corrigenda.language.tree import Arbitrary, Definition, Kind, Op, Term, as_term
from corrigenda.language.values import Mismatch, Role, Value

if TYPE_CHECKING:
    from corrigenda.language.expressions import Item, Reader

_BINDER_USAGE = {"sum": "sum(E, k = LO..HI)", "product": "product(E, k = LO..HI)"}
_CERTIFICATE_FORMS = frozenset({"@terms", "@entries", "@all", "@undefined"})
_OTHER_SYSTEMS = {
    "C": "binomial",
    "choose": "binomial",
    "comb": "binomial",
    "ceiling": "ceil",
    "diff": "derivative",
    "ln": "log",
    "prod": "product",
    "Rev": "reversion",
    "serreverse": "reversion",
}


class UnknownName(InputError):
    """In a range, this is how a new variable is found."""

    token: Token


def read_atom(reader: Reader, items: deque[Item]) -> Value:
    """Take one atom from the front of `items`, with its arguments if it is a function."""
    item = items.popleft()
    if not isinstance(item, Token):
        return _square(reader, item) if item.data == "square" else _round(reader, item, items)
    if item.type == "NUMBER":
        return Value(as_term(reader.integer(item)))
    name = str(item)
    bracket = items[0] if items and isinstance(items[0], Tree) else None
    call = bracket if bracket is not None and bracket.data == "round" else None
    if name in reader.variables:
        return Value(variable(name))
    if name == "x":
        return Value(X)
    meaning = reader.scope.get(name)
    if isinstance(meaning, Term):
        return Value(meaning)
    if isinstance(meaning, Definition) and meaning.variables and call is not None:
        items.popleft()
        return reader.combine(item, _call, reader, meaning, call)
    if meaning is not None:
        return reader.combine(item, _named, meaning)
    internal = reader.for_certificate and (name in BUILTINS or name in _CERTIFICATE_FORMS)
    if name not in FUNCTION_NAMES and not internal:
        raise _unknown(reader, item)
    if call is None:
        usage = BUILTINS[name].usage if name in BUILTINS else _BINDER_USAGE.get(name, f"{name}(N)")
        raise reader.passage.error(item, f"'{name}' is a function: write {usage}")
    items.popleft()
    return reader.combine(item, _builtin, reader, name, call)


def arguments(reader: Reader, bracket: Syntax, count: int, usage: str) -> list[Syntax]:
    found: list[Syntax] = bracket.children[1:]
    if len(found) != count:
        wanted = f"{count} argument{'s' * (count != 1)}"
        raise reader.passage.error(bracket, f"expected {wanted}, but found {len(found)}", usage)
    for argument in found:
        if isinstance(argument, Token):
            raise reader.passage.error(argument, "'...' may only end a list")
    return found


def numbers(reader: Reader, bracket: Syntax, count: int, usage: str) -> list[Term]:
    return [reader.read(part, values.number) for part in arguments(reader, bracket, count, usage)]


def is_iverson(square: Syntax) -> bool:
    if len(square.children) != 2 or isinstance(inside := square.children[1], Token):
        return False
    compares = len(inside.children) > 1 or len(inside.children[0].children) > 1
    return compares or first_token(inside) in ("@not", "@all")


def lone_token(tree: Item) -> Token | None:
    """The token, if the expression is nothing else."""
    while not isinstance(tree, Token):
        if len(tree.children) != 1 or tree.data in ("round", "square"):
            return None
        tree = tree.children[0]
    return tree


def new_name(reader: Reader, tree: Item) -> str:
    token = lone_token(tree)
    if token is None or token.type != "NAME" or token.startswith("@"):
        raise reader.passage.error(tree, "expected a name")
    if token in RESERVED:
        reason = "the variable of every series" if token == "x" else "a word of the language"
        raise reader.passage.error(token, f"'{token}' is {reason}; choose another name")
    return str(token)


def call_of(definition: Definition, *args: Term) -> Term:
    return Term(Op.CALL, definition.kind, args, definition)


def _named(meaning: Definition | Arbitrary) -> Value:
    indices = (variable("n"), variable("k"))
    if isinstance(meaning, Arbitrary):
        body = Term(Op.ARBITRARY, Kind.NUMBER, indices[: meaning.indices], meaning)
    elif not meaning.variables:
        plain = Role.COMPOSABLE if meaning.kind is Kind.SERIES else Role.PLAIN
        return Value(call_of(meaning), Role.SEQUENCE if meaning.is_sequence else plain)
    elif meaning.kind is Kind.NUMBER and len(meaning.variables) <= 2:
        body = call_of(meaning, *indices[: len(meaning.variables)])
    else:
        raise Mismatch(f"'{meaning.name}' needs its arguments: {_usage(meaning)}")
    if len(body.args) == 1:
        return Value(terms(body, "n"), Role.SEQUENCE)
    return Value(entries(body, "n", "k"))


def _usage(definition: Definition) -> str:
    return f"{definition.name}({', '.join(definition.variables)})"


def _call(reader: Reader, definition: Definition, bracket: Syntax) -> Value:
    args = numbers(reader, bracket, len(definition.variables), f"write {_usage(definition)}")
    role = Role.SEQUENCE if definition.is_sequence else Role.PLAIN
    return Value(call_of(definition, *args), role)


def _builtin(reader: Reader, name: str, bracket: Syntax) -> Value:
    if name in _BINDER_USAGE:
        return Value(_sum_or_product(reader, name, bracket))
    if name == "printed":
        return Value(_printed(reader, bracket))
    if name in _CERTIFICATE_FORMS:
        return Value(_certificate_form(reader, name, bracket))
    builtin = BUILTINS[name]
    if name in ("min", "max") and len(bracket.children) > 3:
        operands = numbers(reader, bracket, len(bracket.children) - 1, builtin.usage)
        return Value(reduce(builtin.build, operands))
    parts = arguments(reader, bracket, len(builtin.readers), f"write {builtin.usage}")
    args = [reader.read(part, coerce) for part, coerce in zip(parts, builtin.readers, strict=True)]
    return Value(builtin.build(*args), builtin.role)


def _sum_or_product(reader: Reader, name: str, bracket: Syntax) -> Term:
    usage = f"write {_BINDER_USAGE[name]}"
    body, limits = arguments(reader, bracket, 2, usage)
    start = limits.children[0].children if limits.data == "limits" else []
    if len(start) != 1 or len(start[0].children) != 3 or start[0].children[1].children:
        raise reader.passage.error(limits, "expected limits, such as k = 0..n", usage)
    index, _, low = start[0].children
    bound = new_name(reader, index)
    args = (
        reader.binding(bound).read(body, values.number_or_series),
        reader.read(low, values.number),
        reader.read(limits.children[1], values.number),
    )
    return Term(Op[name.upper()], args[0].kind, args, (bound,))


def _printed(reader: Reader, bracket: Syntax) -> Term:
    usage = "write printed(N) for the N-th matrix of the source, counted from 1"
    token = lone_token(arguments(reader, bracket, 1, usage)[0])
    if reader.printed is None:
        raise Mismatch("there is no paper to take a printed matrix from")
    if token == "next":
        number = reader.passage.lines[(token.line or 1) - 1].next_matrix
        if number is None:
            hint = "printed(next) is for a %! line in a paper, above a matrix"
            raise Mismatch("no matrix follows this line", hint)
        return reader.printed(number)
    if token is None or token.type != "NUMBER" or len(token) > 9:
        raise Mismatch("expected the number of a matrix", usage)
    return reader.printed(int(token))


def _certificate_form(reader: Reader, name: str, bracket: Syntax) -> Term:
    if name == "@all":
        return node(Op.AND, *(reader.read(part, values.condition) for part in bracket.children[1:]))
    if name == "@undefined":
        return Term(Op.UNDEFINED, Kind.NUMBER, (), "no case of the definition applies")
    body, *indices = arguments(reader, bracket, 2 if name == "@terms" else 3, name)
    names = [new_name(reader, index) for index in indices]
    if len(set(names)) < len(names):
        raise Mismatch("the row and the column need different names")
    entry = reader.binding(*names).read(body, values.number)
    return terms(entry, *names) if name == "@terms" else entries(entry, *names)


def _round(reader: Reader, bracket: Syntax, following: deque[Item]) -> Value:
    count = len(bracket.children) - 1
    if count != 1:
        hint = "a Riordan array is written riordan(g, f)" if count == 2 else None
        raise reader.passage.error(bracket, "expected one expression in these brackets", hint)
    value = reader.value(bracket.children[1])
    next_item = following[0] if following else None
    if value.role is Role.COMPOSABLE and isinstance(next_item, Tree) and next_item.data == "round":
        hint = "write f(g) for a composition, or f*(g) for a product"
        raise reader.passage.error(next_item, "brackets after a bracketed name are ambiguous", hint)
    return value


def _square(reader: Reader, bracket: Syntax) -> Value:
    if is_iverson(bracket):
        return Value(ONE, Role.BRACKET, (reader.read(bracket.children[1], values.condition),))
    elements = bracket.children[1:]
    repeats = bool(elements) and isinstance(elements[-1], Token)
    if repeats:
        elements = elements[:-1]
    if not elements:
        raise reader.passage.error(bracket, "a list needs at least one value")
    found = []
    for element in elements:
        if isinstance(element, Token):
            raise reader.passage.error(element, "'...' may only end a list")
        found.append(reader.value(element))
    if found[0].body.op is Op.ROW and not repeats:
        for element, row in zip(elements, found, strict=True):
            if row.body.op is not Op.ROW:
                raise reader.passage.error(element, "expected a row, such as [1, 2, 1]")
        return reader.combine(bracket, Value, node(Op.TABLE, *(row.body for row in found)))
    # A list after `begins` may hold polynomials; the statement sees to that.
    coerce = values.number if repeats else values.number_or_series
    listed = []
    for element, value in zip(elements, found, strict=True):
        with reader.at(element):
            listed.append(coerce(value))
    if repeats:
        return reader.combine(bracket, Value, node(Op.LIST, *listed), Role.SEQUENCE)
    return Value(node(Op.ROW, *listed))


def _unknown(reader: Reader, token: Token) -> UnknownName:
    name = str(token)
    simple = {*reader.scope, *reader.variables, "x"}
    known = simple | FUNCTION_NAMES
    halves = ((name[:cut], name[cut:]) for cut in range(1, min(len(name), 40)))
    product = next((f"{a}*{b}" for a, b in halves if a in simple and b in known), None)
    if name in INNER_WORDS:
        hint: str | None = f"an expression is missing before '{name}'"
    elif name in _OTHER_SYSTEMS and name.swapcase() not in known:
        hint = f"did you mean '{_OTHER_SYSTEMS[name]}'?"
    elif product and len(name) <= 3:
        hint = f"did you mean '{product}'?"
    else:
        hint = did_you_mean(name, known) or (product and f"did you mean '{product}'?")
    if not hint:
        hint = f"define it first with let or parameter, or give it a range: for {name} >= 0"
    located = reader.passage.error(token, f"unknown name '{name}'", hint)
    error = UnknownName(located.message, located.position, excerpt=located.excerpt, hint=hint)
    error.token = token
    return error
