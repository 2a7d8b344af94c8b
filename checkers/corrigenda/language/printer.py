"""Terms as text in the claims language. `parse_term` reads the text back as the same term."""

from enum import IntEnum

from flint import fmpz

from corrigenda.language.terms import ONE, variable, zero
from corrigenda.language.tree import Definition, Kind, Op, Term, as_term


class _Level(IntEnum):
    SUM = 0
    SIGNED = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


_Text = tuple[str, _Level]

_SIGNS = {Op.ADD: " + ", Op.SUB: " - ", Op.MUL: "*", Op.DIV: "/"}
_RELATIONS = {Op.EQ: ("=", None), Op.NE: ("!=", None), Op.LT: ("<", ">"), Op.LE: ("<=", ">=")}
_TAKE_SEQUENCES = (Op.COEFF, Op.JFRACTION, Op.SFRACTION, Op.HANKEL, Op.DIAGONAL)
_HALF = as_term(1) / 2
_INDICES = (variable("n"), variable("k"))


def show(term: Term) -> str:
    return _bare(term, _Level.SUM)


def show_definition(definition: Definition) -> str:
    variables = f"({', '.join(definition.variables)})" if definition.variables else ""
    return f"{definition.name}{variables} = {show(definition.body)}"


def split_outside_brackets(text: str, separator: str, limit: int | None = None) -> list[str]:
    """Cut printed text at a separator, at most `limit` times."""
    parts: list[str] = []
    depth = start = 0
    for place, char in enumerate(text):
        if depth == 0 and text.startswith(separator, place) and len(parts) != limit:
            parts.append(text[start:place])
            start = place + len(separator)
        depth += (char in "([") - (char in ")]")
    return [*parts, text[start:]]


def _at(term: Term, level: _Level) -> str:
    text, own = _text(term)
    return text if own >= level else f"({text})"


def _bare(term: Term, level: _Level) -> str:
    """For a place where the reader turns a number into a constant series by itself."""
    return _at(term.args[0] if term.op is Op.CONSTANT else term, level)


def _factor(term: Term, level: _Level) -> str:
    """Here a `[...]` would be read as a guard of the whole product, so it is spelled out."""
    if term.op is Op.IF:
        return _choice(term)
    return _at(term, _Level.POWER if term.op is Op.MOD else level)


def _call(name: str, *arguments: str) -> _Text:
    return f"{name}({', '.join(arguments)})", _Level.ATOM


def _choice(term: Term) -> str:
    test, then, otherwise = term.args
    return _call("@if", show(test), _at(then, _Level.SUM), show(otherwise))[0]


def _sequence_name(term: Term) -> str | None:
    """How the user writes this series as a sequence, if it is one."""
    if term.op is Op.LIST:
        return f"[{', '.join(map(show, term.args))}, ...]"
    if term.op is Op.CALL and term.value.is_sequence:
        return _named(term)
    return _function_name(term) if term.op is Op.TERMS else None


def _function_name(term: Term) -> str | None:
    body = term.args[0]
    plain = body.args == _INDICES[: len(term.value)] == tuple(map(variable, term.value))
    return str(body.value.name) if plain and body.op in (Op.CALL, Op.ARBITRARY) else None


def _named(term: Term) -> str:
    name = str(term.value.name)
    if term.op is Op.ARBITRARY and len(term.args) == 2:
        return f"{name}[{', '.join(map(show, term.args))}]"
    return _call(name, *map(show, term.args))[0] if term.args else name


def _text(term: Term) -> _Text:
    if name := _sequence_name(term):
        return _call("gf", name)
    if term.kind is Kind.CONDITION:
        return _condition(term), _Level.SUM
    args = term.args
    match term.op:
        case Op.INTEGER:
            return str(fmpz(term.value)), _Level.SIGNED if term.value < 0 else _Level.ATOM
        case Op.VARIABLE | Op.PARAMETER:
            return term.value, _Level.ATOM
        case Op.X:
            return "x", _Level.ATOM
        case Op.CALL | Op.ARBITRARY:
            return _named(term), _Level.ATOM
        case Op.CELL:
            return _text(args[0])
        case Op.UNDEFINED:
            return _call("@undefined")
        case Op.CONSTANT:
            return _call("@series", show(args[0]))
        case Op.IF:
            return _guarded(term)
        case Op.ADD | Op.SUB | Op.MUL | Op.DIV:
            return _arithmetic(term)
        case Op.NEG:
            numeral = args[0].op is Op.INTEGER
            operand = f"({show(args[0])})" if numeral else _factor(args[0], _Level.PRODUCT)
            return f"-{operand}", _Level.SIGNED
        case Op.SCALE | Op.APPLY:
            left, right = _factor(args[0], _Level.PRODUCT), _factor(args[1], _Level.POWER)
            return f"{left}*{right}", _Level.PRODUCT
        case Op.MOD:
            return f"{_at(args[0], _Level.POWER)} mod {_at(args[1], _Level.POWER)}", _Level.PRODUCT
        case Op.POW:
            return _power(*args)
        case Op.SUM | Op.PRODUCT:
            limits = f"{term.value[0]} = {show(args[1])}..{show(args[2])}"
            return _call(term.op.name.lower(), _at(args[0], _Level.SUM), limits)
        case Op.TERMS:
            return _call("@terms", show(args[0]), *term.value)
        case Op.ENTRIES if name := _function_name(term):
            return name, _Level.ATOM
        case Op.ENTRIES:
            return _call("@entries", show(args[0]), *term.value)
        case Op.ENTRY:
            return f"{_at(args[0], _Level.ATOM)}[{show(args[1])}, {show(args[2])}]", _Level.ATOM
        case Op.COMPOSE:
            outer = args[0]
            if not _sequence_name(outer) and (outer.op is not Op.CALL or outer.args):
                return _call(f"gf({show(outer)})", _at(args[1], _Level.SUM))
            return _call(show(outer), _at(args[1], _Level.SUM))
        case Op.DET if args[0].op is Op.HANKEL and args[1].op is Op.ADD and args[1].args[1] == ONE:
            return _call("hankel_det", _sequence(args[0].args[0]), show(args[1].args[0]))
        case Op.TABLE | Op.ROW:
            return f"[{', '.join(map(show, args))}]", _Level.ATOM
    argument = _sequence if term.op in _TAKE_SEQUENCES else show
    return _call(term.op.name.lower(), *map(argument, args))


def _sequence(term: Term) -> str:
    return _sequence_name(term) or show(term)


def _arithmetic(term: Term) -> _Text:
    left, right = term.args
    if right.op is Op.CONSTANT:
        right = right.args[0]
    elif left.op is Op.CONSTANT:
        left = left.args[0]
    sign = _SIGNS[term.op]
    if term.op in (Op.ADD, Op.SUB):
        return f"{_at(left, _Level.SUM)}{sign}{_at(right, _Level.PRODUCT)}", _Level.SUM
    return f"{_factor(left, _Level.PRODUCT)}{sign}{_factor(right, _Level.POWER)}", _Level.PRODUCT


def _power(base: Term, exponent: Term) -> _Text:
    if exponent == _HALF and base.kind in (Kind.NUMBER, Kind.SERIES):
        return _call("sqrt", _at(base, _Level.SUM))
    level = _Level.SIGNED if exponent.op is Op.INTEGER else _Level.ATOM
    return f"{_at(base, _Level.ATOM)}^{_at(exponent, level)}", _Level.POWER


def _guarded(term: Term) -> _Text:
    test, then, otherwise = term.args
    if otherwise != zero(term.kind) or then.op is Op.CONSTANT:
        return _choice(term), _Level.ATOM
    if then == ONE:
        return f"[{show(test)}]", _Level.ATOM
    # A matrix's own factors would regroup after a leading scalar.
    level = _Level.PRODUCT if term.kind is Kind.NUMBER else _Level.POWER
    return f"[{show(test)}]*{_factor(then, level)}", _Level.PRODUCT


def _condition(term: Term) -> str:
    if term.op is Op.NOT:
        return f"@not({show(term.args[0])})"
    if term.op is Op.AND:
        if len(term.args) < 2 or any(part.op is Op.AND for part in term.args):
            return _call("@all", *map(show, term.args))[0]
        return " and ".join(map(show, term.args))
    sign, reverse = _RELATIONS[term.op]
    left, right = term.args
    if reverse and left.op is Op.INTEGER:
        return f"{show(right)} {reverse} {show(left)}"
    return f"{show(left)} {sign} {show(right)}"
