"""Saying which expression is undefined, where it stands, and at which values."""

from collections.abc import Mapping
from typing import NamedTuple

from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.scalars import quoted
from corrigenda.algebra.symbols import Scalar
from corrigenda.bounded.values import Environment
from corrigenda.language.errors import Position
from corrigenda.language.printer import show
from corrigenda.language.terms import subterms, transform
from corrigenda.language.tree import Op, Statement, Term

_QUOTED_LENGTH = 100
_QUOTED_DEPTH = 100


class Origin(NamedTuple):
    term: Term
    values: dict[str, Scalar]


def blame(error: Undefined, term: Term, environment: Environment) -> Undefined:
    """Note the innermost term that failed."""
    if error.origin is None:
        is_plain = term.op is not Op.UNDEFINED
        names = [name for name in environment if name in term.free or not is_plain]
        error.origin = Origin(term, {n: environment[n] for n in names if n.isidentifier()})
    return error


def assignments(values: Mapping[str, Scalar]) -> str:
    return ", ".join(f"{name} = {quoted(value)}" for name, value in values.items())


def describe(error: Undefined, place: Mapping[str, int]) -> str:
    sentence = str(error)
    if isinstance(error.origin, Origin):
        term, values = error.origin
        if term.op is not Op.UNDEFINED and term.depth <= _QUOTED_DEPTH:
            written = show(transform(term, _as_written))
            cut = written[:_QUOTED_LENGTH] + "..." * (len(written) > _QUOTED_LENGTH)
            sentence += f", in `{cut}`"
        if inner := {name: value for name, value in values.items() if place.get(name) != value}:
            sentence += f" with {assignments(inner)}"
    return f"{sentence}, at {assignments(place)}" if place else sentence


def _as_written(term: Term) -> Term:
    """A user writes a constant series as a number."""
    return term.args[0] if term.op is Op.CONSTANT else term


def position_of(error: Undefined, statement: Statement) -> Position | None:
    """Equal terms share their code, so the one that failed may stand in another claim."""
    if not isinstance(error.origin, Origin):
        return None
    failed = error.origin.term
    own = subterms(*statement.conditions, *statement.sides, through_definitions=True)
    return next((term.position for term in own if term == failed), None)
