"""The type rules: what may be combined with what, and the term that results."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto

from corrigenda.language.terms import (
    ONE,
    all_of,
    fresh_name,
    guarded,
    is_total,
    node,
    substitute,
    terms,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term, as_series, as_term


class Mismatch(Exception):
    """A type error. The caller knows where it is."""

    def __init__(self, message: str, hint: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint


class Role(Enum):
    """What the user's text says about a term, beyond its kind."""

    PLAIN = auto()
    SEQUENCE = auto()  # a series that the user knows as a sequence
    COMPOSABLE = auto()  # a named series or gf(s): brackets after it compose
    SCALED_ON_RIGHT = auto()  # M*2, which is M times a constant series where one is wanted
    BRACKET = auto()  # nothing but [...] factors so far


@dataclass(frozen=True, slots=True)
class Value:
    """`body` times the `[...]` factors in `guards`, kept apart until the product ends."""

    body: Term
    role: Role = Role.PLAIN
    guards: tuple[Term, ...] = ()

    @property
    def kind(self) -> Kind:
        return self.body.kind

    @property
    def term(self) -> Term:
        if not self.guards:
            return self.body
        if self.kind is Kind.TABLE:
            return node(Op.SCALE, replace(self, body=ONE).term, self.body)
        # Guards that cannot fail come first, so that they shield the others too.
        ordered = sorted(self.guards, key=lambda guard: not is_total(guard))
        return guarded(ordered[0] if len(ordered) == 1 else all_of(ordered), self.body)

    @property
    def is_sequence(self) -> bool:
        return self.role is Role.SEQUENCE

    @property
    def description(self) -> str:
        if self.body.op is Op.ROW:
            return "a finite list"
        return "a sequence" if self.is_sequence else f"a {self.kind.value}"


def wrong(value: Value, wanted: str) -> Mismatch:
    hint = None
    if value.body.op is Op.ROW:
        hint = "a finite list only follows 'begins'; end it with ... to repeat its last value"
    elif value.kind is Kind.CONDITION:
        hint = "put it in square brackets, which give 1 or 0"
    elif value.is_sequence:
        hint = "s(n) is a term of the sequence s, and gf(s) is its series"
    elif value.kind is Kind.SERIES and wanted == "a number":
        hint = "coeff(f, n) is a coefficient of the series f"
    elif value.kind is Kind.MATRIX and wanted == "a number":
        hint = "M[n,k] is an entry of the matrix M"
    return Mismatch(f"expected {wanted}, but this is {value.description}", hint)


def number(value: Value) -> Term:
    if value.kind is not Kind.NUMBER:
        raise wrong(value, "a number")
    return value.term


def number_or_series(value: Value) -> Term:
    if value.role is Role.SCALED_ON_RIGHT:
        factor, array = value.body.args
        return Value(node(Op.APPLY, array, as_series(factor)), guards=value.guards).term
    if value.kind not in (Kind.NUMBER, Kind.SERIES) or value.is_sequence:
        raise wrong(value, "a number or a series")
    return value.term


def series(value: Value) -> Term:
    return as_series(number_or_series(value))


def sequence(value: Value) -> Term:
    if value.is_sequence:
        return value.term
    if is_pivots(value.body):
        index = variable(fresh_name("n", value.term.free))
        return terms(node(Op.ENTRY, value.term, index, index), index.value)
    try:
        return series(value)
    except Mismatch:
        raise wrong(value, "a sequence") from None


def is_pivots(term: Term) -> bool:
    """Whether this is an `ldl_diagonal`, which also serves as the sequence on its diagonal."""
    while term.op is Op.CALL and not term.args:
        term = term.value.body
    return term.op is Op.LDL_DIAGONAL


def matrix(value: Value) -> Term:
    if value.kind is not Kind.MATRIX:
        raise wrong(value, "an infinite matrix")
    return value.term


def matrix_or_table(value: Value) -> Term:
    if value.kind not in (Kind.MATRIX, Kind.TABLE) or value.body.op is Op.ROW:
        raise wrong(value, "a matrix")
    return value.term


def condition(value: Value) -> Term:
    if value.kind is not Kind.CONDITION:
        raise Mismatch(f"expected a comparison, but this is {value.description}")
    return value.term


def term_of_sequence(value: Value, index: Term) -> Term:
    """A sequence given by a formula follows it at every index; any other is 0 off the naturals."""
    whole = sequence(value)
    if value.is_sequence and whole.op is Op.TERMS:
        return substitute(whole.args[0], {whole.value[0]: index})
    return node(Op.COEFF, whole, index)


def negate(value: Value) -> Value:
    if value.is_sequence:
        return _termwise(Op.NEG, value)
    if value.role is Role.SCALED_ON_RIGHT:
        return replace(value, body=node(Op.SCALE, -value.body.args[0], value.body.args[1]))
    _operand(value)
    return Value(-value.body, guards=value.guards)


def add(op: Op, left: Value, right: Value) -> Value:
    kinds = {left.kind, right.kind}
    if left.is_sequence or right.is_sequence:
        if Kind.NUMBER in kinds:
            raise wrong(left if left.is_sequence else right, "a number")
        return _termwise(op, left, right)
    if kinds in ({Kind.MATRIX}, {Kind.TABLE}):
        return Value(node(op, matrix_or_table(left), matrix_or_table(right)))
    try:
        return Value(_scalar_arithmetic(op, number_or_series(left), number_or_series(right)))
    except Mismatch:
        raise _cannot("add" if op is Op.ADD else "subtract", left, right) from None


def multiply(left: Value, right: Value) -> Value:
    guards = left.guards + right.guards
    left, right = replace(left, guards=()), replace(right, guards=())
    if left.role is Role.BRACKET or right.role is Role.BRACKET:
        product = _operand(right if left.role is Role.BRACKET else left)
        if product.role is Role.COMPOSABLE:
            product = Value(product.body)
    else:
        product = _product(_operand(left), _operand(right))
    return replace(product, guards=guards)


def _product(left: Value, right: Value) -> Value:
    first, second = left.body, right.body
    if right.kind is Kind.NUMBER and (left.is_sequence or left.kind in (Kind.MATRIX, Kind.TABLE)):
        scaled = _product(right, left)
        return Value(scaled.body, Role.SCALED_ON_RIGHT) if left.kind is Kind.MATRIX else scaled
    if left.kind is Kind.NUMBER and right.is_sequence:
        index = variable(fresh_name("n", first.free | second.free))
        return Value(terms(first * term_of_sequence(right, index), index.value), Role.SEQUENCE)
    if left.kind is Kind.NUMBER and right.kind in (Kind.MATRIX, Kind.TABLE):
        return Value(node(Op.SCALE, first, second))
    if left.kind is Kind.MATRIX and right.kind is Kind.SERIES:
        role = Role.SEQUENCE if right.is_sequence else Role.PLAIN
        return Value(node(Op.APPLY, first, second), role)
    if left.kind is right.kind and left.kind in (Kind.MATRIX, Kind.TABLE):
        return Value(first * second)
    try:
        return Value(number_or_series(left) * number_or_series(right))
    except Mismatch:
        raise _cannot("multiply", left, right) from None


def divide(left: Value, right: Value) -> Value:
    if right.kind is Kind.NUMBER and (left.is_sequence or left.kind in (Kind.MATRIX, Kind.TABLE)):
        return multiply(Value(1 / right.term), left)
    try:
        quotient = number_or_series(replace(left, guards=())) / number_or_series(right)
    except Mismatch:
        raise _cannot("divide", left, right) from None
    return Value(quotient, guards=left.guards)


def power(base: Value, exponent: Value) -> Value:
    if exponent.kind is not Kind.NUMBER:
        message = f"an exponent is a number, but this is {exponent.description}"
        raise Mismatch(message, "write exp(f) or transpose(M)")
    if base.kind in (Kind.MATRIX, Kind.TABLE):
        return Value(matrix_or_table(base) ** exponent.term)
    return Value(number_or_series(base) ** exponent.term)


def square_root(radicand: Term) -> Term:
    return radicand ** (as_term(1) / 2)


def _scalar_arithmetic(op: Op, left: Term, right: Term) -> Term:
    return left + right if op is Op.ADD else left - right


def _operand(value: Value) -> Value:
    if value.kind is Kind.CONDITION or value.body.op is Op.ROW:
        raise wrong(value, "a number, a series or a matrix")
    return value


def _termwise(op: Op, *operands: Value) -> Value:
    index = variable(fresh_name("n", {name for each in operands for name in each.term.free}))
    body = node(op, *(term_of_sequence(each, index) for each in operands))
    return Value(terms(body, index.value), Role.SEQUENCE)


def _cannot(verb: str, left: Value, right: Value) -> Mismatch:
    kinds = {left.kind, right.kind}
    hint = None
    if left.is_sequence or right.is_sequence:
        hint = "s(n) is a term of the sequence s, and gf(s) is its series"
    elif kinds == {Kind.MATRIX, Kind.TABLE}:
        hint = "compare an infinite matrix with a finite one by 'begins'"
    elif Kind.MATRIX in kinds:
        hint = "riordan(1, x) is the identity, M^-1 the inverse, and M*f acts on the series f"
    return Mismatch(f"cannot {verb} {left.description} and {right.description}", hint)
