"""What the form of a term shows about how it must be checked."""

from collections.abc import Callable, Iterable
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from corrigenda.language.terms import definitions_used, integer_value
from corrigenda.language.tree import Definition, Kind, Op, Term


class Dependence(IntEnum):
    """How a value depends on arbitrary values, at worst."""

    NONE = 0
    LINEAR = 1
    POLYNOMIAL = 2
    GENERAL = 3
    """They may stand in a divisor, so that some of them leave the term undefined."""


class Facts(NamedTuple):
    dependence: Dependence = Dependence.NONE
    has_parameters: bool = False
    loops: int = 0
    """How deeply sums and products nest, short of the calls, whose values are remembered."""
    is_costly: bool = False
    has_determinants: bool = False
    may_have_pole: bool = False

    @property
    def is_symbolic(self) -> bool:
        return bool(self.dependence) or self.has_parameters


_PLAIN = Facts()
_NONE, _LINEAR, _POLYNOMIAL, _GENERAL = Dependence
_LINEAR_IN_ALL = frozenset(
    {Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.SCALE, Op.APPLY, Op.CONSTANT, Op.TERMS, Op.LIST}
    | {Op.DERIVATIVE, Op.HANKEL, Op.DIAGONAL, Op.ENTRIES, Op.TRANSPOSE, Op.TABLE, Op.ROW, Op.CELL}
)
# How a node depends on its first arguments. On any that is not listed, it is GENERAL.
_BY_ARGUMENT = {
    **dict.fromkeys((Op.DIV, Op.SUM, Op.COEFF, Op.ENTRY), (_LINEAR,)),
    **dict.fromkeys((Op.PRODUCT, Op.DET, Op.BINOMIAL, Op.EXP, Op.LOG), (_POLYNOMIAL,)),
    **dict.fromkeys((Op.JFRACTION, Op.SFRACTION), (_POLYNOMIAL, _POLYNOMIAL)),
    **dict.fromkeys((Op.COMPOSE, Op.RIORDAN, Op.EXP_RIORDAN), (_LINEAR, _POLYNOMIAL)),
    Op.IF: (_GENERAL, _LINEAR, _LINEAR),
}


@lru_cache(maxsize=50_000)
def facts_of(term: Term) -> Facts:
    return _derived(term, facts_of, _of_definition)


def joint_facts(terms: Iterable[Term]) -> Facts:
    return _worst(map(facts_of, terms))


def _worst(facts: Iterable[Facts]) -> Facts:
    return Facts._make(map(max, zip(Facts(), *facts, strict=True)))


@lru_cache(maxsize=20_000)
def _of_definition(definition: Definition) -> Facts:
    if not definition.recursive:
        return facts_of(definition.body)
    assumed = dict.fromkeys(reversed(definitions_used(definition.body)), Facts())
    while True:
        before = dict(assumed)
        for member in assumed:
            assumed[member] = _assuming(member.body, assumed)
        if assumed == before:
            return assumed[definition]


def _assuming(body: Term, assumed: dict[Definition, Facts]) -> Facts:
    @cache
    def visit(term: Term) -> Facts:
        return _derived(term, visit, assumed.__getitem__)

    return visit(body)


def _derived(
    term: Term, of_term: Callable[[Term], Facts], of_definition: Callable[[Definition], Facts]
) -> Facts:
    parts = [of_term(arg) for arg in term.args]
    below = _worst(parts)
    called = of_definition(term.value) if term.op is Op.CALL else _PLAIN
    dependence = max(called.dependence, _dependence(term, parts) if below.dependence else _NONE)
    is_loop = term.op in (Op.SUM, Op.PRODUCT)
    return Facts(
        max(dependence, _LINEAR) if term.op is Op.ARBITRARY else dependence,
        below.has_parameters or called.has_parameters or term.op is Op.PARAMETER,
        below.loops + is_loop,
        below.is_costly or is_loop or term.op is Op.DET or _is_built(term),
        below.has_determinants or called.has_determinants or term.op is Op.DET,
        term.kind is Kind.SERIES
        and (below.may_have_pole or called.may_have_pole or _divides(term)),
    )


def _divides(term: Term) -> bool:
    return term.op is Op.DIV or (term.op is Op.POW and (integer_value(term.args[1]) or 0) <= 0)


def _is_built(term: Term) -> bool:
    return term.kind not in (Kind.NUMBER, Kind.CONDITION) and bool(term.free)


def _dependence(term: Term, parts: list[Facts]) -> Dependence:
    arguments = [part.dependence for part in parts]
    if term.op is Op.COMPOSE and arguments[1] and parts[0].may_have_pole:
        return _GENERAL
    if term.op in (Op.MUL, Op.SCALE, Op.APPLY) and all(arguments):
        return max(_POLYNOMIAL, *arguments)
    if term.op in _LINEAR_IN_ALL:
        return max(arguments)
    roles = _BY_ARGUMENT.get(term.op, ())
    if term.op is Op.POW and not _divides(term):
        roles = (_POLYNOMIAL,)
    return max(
        max(argument, roles[place]) if place < len(roles) else _GENERAL
        for place, argument in enumerate(arguments)
        if argument
    )
