"""Building, walking and substituting in terms."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from itertools import count

from corrigenda.language.tree import BINDERS, Definition, Kind, Op, Term, as_series, as_term

ZERO = as_term(0)
ONE = as_term(1)
X = Term(Op.X, Kind.SERIES)
TRUE = Term(Op.AND, Kind.CONDITION)

_RESULT_KINDS = {
    Kind.NUMBER: "MOD FLOOR CEIL ABS MIN MAX FACTORIAL BINOMIAL COEFF ENTRY DET",
    Kind.SERIES: "CONSTANT LIST COMPOSE EXP LOG DERIVATIVE REVERSION JFRACTION SFRACTION APPLY",
    Kind.MATRIX: "RIORDAN EXP_RIORDAN HANKEL DIAGONAL PRODUCTION LDL_LOWER LDL_DIAGONAL",
    Kind.TABLE: "TABLE ROW",
    Kind.CONDITION: "EQ NE LT LE AND NOT",
}
_KIND_OF = {Op[name]: kind for kind, names in _RESULT_KINDS.items() for name in names.split()}


def node(op: Op, *arguments: Term | int) -> Term:
    """A node with no `value`. The caller passes arguments of the right kinds."""
    args = tuple(map(as_term, arguments))
    kind = _KIND_OF.get(op) or args[0 if op is Op.POW else -1].kind
    return Term(op, kind, args)


def variable(name: str) -> Term:
    return Term(Op.VARIABLE, Kind.NUMBER, (), name)


def summation(body: Term, name: str, low: Term | int, high: Term | int) -> Term:
    return Term(Op.SUM, body.kind, (body, as_term(low), as_term(high)), (name,))


def terms(body: Term, name: str) -> Term:
    return Term(Op.TERMS, Kind.SERIES, (body,), (name,))


def entries(body: Term, row: str, column: str) -> Term:
    return Term(Op.ENTRIES, Kind.MATRIX, (body,), (row, column))


def zero(kind: Kind) -> Term:
    if kind is Kind.MATRIX:
        return entries(ZERO, "n", "k")
    return as_series(ZERO) if kind is Kind.SERIES else ZERO


def guarded(condition: Term, value: Term | int = 1) -> Term:
    """`[condition]*value`."""
    return node(Op.IF, condition, value, zero(as_term(value).kind))


def all_of(conditions: Iterable[Term]) -> Term:
    parts = [part for c in conditions for part in (c.args if c.op is Op.AND else (c,))]
    return parts[0] if len(parts) == 1 else node(Op.AND, *parts)


def integer_value(term: Term) -> int | None:
    """The value of an integer literal, with or without a sign."""
    if term.op is Op.NEG and term.args[0].op is Op.INTEGER:
        return -int(term.args[0].value)
    return int(term.value) if term.op is Op.INTEGER else None


def fresh_name(base: str, taken: Collection[str]) -> str:
    stem = base.rstrip("0123456789")
    numbered = (f"{stem}{number}" for number in count(1))
    return base if base not in taken else next(name for name in numbered if name not in taken)


def subterms(*roots: Term, through_definitions: bool = False) -> Iterator[Term]:
    """Each distinct subterm once, parents first, from left to right."""
    seen: set[Term] = set()
    pending = list(reversed(roots))
    while pending:
        term = pending.pop()
        if term in seen:
            continue
        seen.add(term)
        yield term
        if through_definitions and term.op is Op.CALL:
            pending.append(term.value.body)
        pending.extend(reversed(term.args))


def contains(term: Term, *ops: Op) -> bool:
    """Whether the term, or a definition that it uses, has one of these nodes."""
    return any(part.op in ops for part in subterms(term, through_definitions=True))


def definitions_used(*roots: Term) -> list[Definition]:
    parts = subterms(*roots, through_definitions=True)
    return list(dict.fromkeys(part.value for part in parts if part.op is Op.CALL))


def transform(term: Term, change: Callable[[Term], Term]) -> Term:
    """Apply `change` to every node, leaves first. It must bring in no new free variable."""
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if part not in done:
            done[part] = change(part.with_args(*map(visit, part.args)))
        return done[part]

    return visit(term)


def substitute(term: Term, values: Mapping[str, Term | int]) -> Term:
    """Replace free variables, all at once, renaming bound ones that would capture."""
    live = {name: as_term(value) for name, value in values.items() if name in term.free}
    if not live:
        return term
    if term.op is Op.VARIABLE:
        return live[term.value]
    if term.op not in BINDERS:
        return term.with_args(*(substitute(arg, live) for arg in term.args))
    body, *limits = term.args
    inner = {name: value for name, value in live.items() if name not in term.value}
    incoming = {name for value in inner.values() for name in value.free}
    names: list[str] = []
    for name in term.value:
        if name in incoming:
            renamed = fresh_name(name, {*incoming, *body.free, *term.value, *names})
            inner[name] = variable(renamed)
            name = renamed
        names.append(name)
    args = (substitute(body, inner), *(substitute(limit, live) for limit in limits))
    return Term(term.op, term.kind, args, tuple(names), term.position)


def replace(term: Term, old: Term, new: Term) -> Term:
    """Replace `old` by `new`, except under a binder that would capture a variable of either."""
    if term == old:
        return new
    captures = term.op in BINDERS and not (old.free | new.free).isdisjoint(term.value)
    return term.with_args(
        *(
            arg if index == 0 and captures else replace(arg, old, new)
            for index, arg in enumerate(term.args)
        )
    )


def is_integer(term: Term) -> bool:
    """Whether the form alone shows that the value, if any, is an integer when the variables are."""
    if term.op in (Op.INTEGER, Op.VARIABLE, Op.FLOOR, Op.CEIL, Op.FACTORIAL):
        return True
    closed = (Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.MOD, Op.ABS, Op.MIN, Op.MAX, Op.BINOMIAL)
    return term.op in closed and all(map(is_integer, term.args))


def is_total(term: Term) -> bool:
    """Whether the form alone shows a rational number or a condition that is always defined."""
    if term.op in (Op.DIV, Op.MOD):
        return bool(integer_value(term.args[1])) and is_total(term.args[0])
    if term.op is Op.POW:
        exponent = integer_value(term.args[1])
        return exponent is not None and exponent >= 0 and is_total(term.args[0])
    return term.op in _TOTAL and all(map(is_total, term.args))


_TOTAL = frozenset(
    {Op.INTEGER, Op.VARIABLE, Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.FLOOR, Op.CEIL, Op.ABS, Op.MIN}
    | {Op.MAX, Op.BINOMIAL, Op.IF, Op.EQ, Op.NE, Op.LT, Op.LE, Op.AND, Op.NOT}
)
