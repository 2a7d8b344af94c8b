"""The typed tree that every checker and prover works on, and what each node means.

A term either has a value or is undefined. Every node is undefined when an argument is, except
`IF` and `AND`, which skip arguments, and the binders, whose body may never be reached.

A number is a rational function of the parameters and arbitrary values. A series is a formal
Laurent series in x. A sequence is its generating function, so it is a series here too.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from corrigenda.language.errors import Position


class _Tag(Enum):
    # Enum's own hash runs Python code, and every node hashes two of these.
    __hash__ = object.__hash__


class Kind(_Tag):
    NUMBER = "number"
    SERIES = "series"
    MATRIX = "matrix"
    TABLE = "finite matrix"
    CONDITION = "condition"


class Op(_Tag):
    """The kinds of node. Each comment gives `args`, then `value` where there is one."""

    INTEGER = auto()  # (); int
    VARIABLE = auto()  # (); name. An integer, except for a function's own arguments
    PARAMETER = auto()  # (); name. An indeterminate: undefined in an index, floor or comparison
    ARBITRARY = auto()  # (i,) or (i, j); Arbitrary. 0 off the naturals (off the integers if even)
    CALL = auto()  # numbers, none for a plain name; Definition. The body at those values
    UNDEFINED = auto()  # (); the reason, as text. Of any kind
    IF = auto()  # (condition, then, otherwise). Of any kind. `[c]*E` is IF(c, E, 0)

    # Both arguments have the kind of the result. DIV is for numbers and series only.
    ADD = auto()
    SUB = auto()
    NEG = auto()
    MUL = auto()
    DIV = auto()
    POW = auto()  # (base, number). 0^0 = 1. A root is the branch with positive leading coefficient

    MOD = auto()  # (a, b): a - b*floor(a/b)
    FLOOR = auto()
    CEIL = auto()
    ABS = auto()
    MIN = auto()  # (a, b)
    MAX = auto()  # (a, b)
    FACTORIAL = auto()  # (n,). Undefined off the naturals
    BINOMIAL = auto()  # (n, k): n(n-1)...(n-k+1)/k! for natural k, else 0
    SUM = auto()  # (body, low, high); (name,). Numbers or series, over ceil(low)..floor(high)
    PRODUCT = auto()  # as SUM
    COEFF = auto()  # (series, n). 0 off the naturals, but undefined at n < 0 if there is a pole
    ENTRY = auto()  # (matrix or table, i, j). For a matrix, 0 off the naturals
    DET = auto()  # (matrix or table, n): the leading n-by-n block. Undefined unless n is natural

    X = auto()
    CONSTANT = auto()  # (number,), as a series
    TERMS = auto()  # (number,); (n,): the sum of number*x^n over the naturals
    LIST = auto()  # the first coefficients; the last one repeats
    COMPOSE = auto()  # (f, g). Needs g(0) = 0, or f a polynomial
    EXP = auto()  # (f,). Needs f(0) = 0
    LOG = auto()  # (f,). Needs f(0) = 1
    DERIVATIVE = auto()
    REVERSION = auto()  # (f,). Needs f(0) = 0 and f'(0) != 0
    # From here to DIAGONAL, a series argument with a pole makes the node undefined.
    JFRACTION = auto()  # (p, q)
    SFRACTION = auto()  # (p,)
    APPLY = auto()  # (matrix, series): the matrix times the column of coefficients

    RIORDAN = auto()  # (g, f): column k is g*f^k. Needs f(0) = 0
    EXP_RIORDAN = auto()  # (g, f): the same entries times n!/k!
    HANKEL = auto()  # (series,)
    DIAGONAL = auto()  # (series,)
    ENTRIES = auto()  # (number,); (row, column)
    SCALE = auto()  # (number, matrix or table)
    TRANSPOSE = auto()  # (matrix or table,)
    PRODUCTION = auto()  # (M,): M^-1 times M without its first row
    LDL_LOWER = auto()  # (M,). Needs M symmetric, with no zero leading minor
    LDL_DIAGONAL = auto()  # (M,): the diagonal matrix D of M = L*D*transpose(L)

    TABLE = auto()  # ROW nodes, which may be short; the printed matrix's number, or None
    ROW = auto()  # numbers. Also the flat list after `begins`
    CELL = auto()  # (number,); PrintedCell. A number that stands in the paper

    EQ = auto()  # (number, number), as are NE, LT and LE
    NE = auto()
    LT = auto()
    LE = auto()
    AND = auto()  # any number of conditions, read from the left until one is false
    NOT = auto()


BINDERS = frozenset({Op.SUM, Op.PRODUCT, Op.TERMS, Op.ENTRIES})
"""Nodes whose `value` is a tuple of names, bound in `args[0]` only."""

_NO_NAMES: frozenset[str] = frozenset()
_VARIABLE = Op.VARIABLE


class Term:
    """An immutable node. Equality is structural and ignores `position`.

    The arithmetic operators build nodes, with no simplification. `free` holds the names of the
    free variables.
    """

    __slots__ = ("_hash", "args", "depth", "free", "kind", "op", "position", "value")
    __match_args__ = ("op", "args", "value")

    def __init__(
        self,
        op: Op,
        kind: Kind,
        args: tuple[Term, ...] = (),
        value: Any = None,
        position: Position | None = None,
    ) -> None:
        self.op = op
        self.kind = kind
        self.args = args
        self.value = value
        self.position = position
        free = frozenset((value,)) if op is _VARIABLE else _NO_NAMES
        bound, below = value if op in BINDERS else (), 0
        for arg in args:
            if arg.depth > below:
                below = arg.depth
            if names := arg.free.difference(bound) if bound else arg.free:
                free = free | names if free else names
            bound = ()
        self.depth: int = below + 1
        self.free: frozenset[str] = free
        self._hash = hash((op, kind, args, value))

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Term)
            and self._hash == other._hash
            and (self.op, self.kind, self.value, self.args)
            == (other.op, other.kind, other.value, other.args)
        )

    def __repr__(self) -> str:
        from corrigenda.language.printer import show

        return f"<{self.kind.value} {show(self)}>"

    def with_args(self, *args: Term) -> Term:
        if len(args) == len(self.args) and all(
            a is b for a, b in zip(args, self.args, strict=True)
        ):
            return self
        return Term(self.op, self.kind, args, self.value, self.position)

    def __add__(self, other: Term | int) -> Term:
        return _arithmetic(Op.ADD, self, other)

    def __radd__(self, other: int) -> Term:
        return _arithmetic(Op.ADD, other, self)

    def __sub__(self, other: Term | int) -> Term:
        return _arithmetic(Op.SUB, self, other)

    def __rsub__(self, other: int) -> Term:
        return _arithmetic(Op.SUB, other, self)

    def __mul__(self, other: Term | int) -> Term:
        return _arithmetic(Op.MUL, self, other)

    def __rmul__(self, other: int) -> Term:
        return _arithmetic(Op.MUL, other, self)

    def __truediv__(self, other: Term | int) -> Term:
        return _arithmetic(Op.DIV, self, other)

    def __rtruediv__(self, other: int) -> Term:
        return _arithmetic(Op.DIV, other, self)

    def __neg__(self) -> Term:
        return Term(Op.NEG, self.kind, (self,))

    def __pow__(self, exponent: Term | int) -> Term:
        return Term(Op.POW, self.kind, (self, as_term(exponent)))


def as_term(value: Term | int) -> Term:
    return value if isinstance(value, Term) else Term(Op.INTEGER, Kind.NUMBER, (), int(value))


def as_series(value: Term | int) -> Term:
    term = as_term(value)
    if term.kind is Kind.NUMBER:
        return Term(Op.CONSTANT, Kind.SERIES, (term,), None, term.position)
    return term


def _arithmetic(op: Op, first: Term | int, second: Term | int) -> Term:
    left, right = as_term(first), as_term(second)
    if Kind.SERIES in (left.kind, right.kind):
        left, right = as_series(left), as_series(right)
    if left.kind is not right.kind:
        raise TypeError(f"{op.name} of a {left.kind.value} and a {right.kind.value}")
    return Term(op, left.kind, (left, right))


@dataclass(frozen=True, slots=True)
class Arbitrary:
    """A declared sequence (one index) or matrix (two) with arbitrary rational values."""

    name: str
    indices: int
    even: bool = False


@dataclass(eq=False, repr=False)
class Definition:
    """What `let` gives a name. Compared by identity, since a body may call its own definition.

    Cases are already joined into one body of `IF` nodes. `let T[n,k] = ...` has no `variables`:
    its body is an `ENTRIES` node. `recursive` is true when the body can lead back here.
    """

    name: str
    variables: tuple[str, ...]
    kind: Kind
    body: Term
    position: Position | None = None
    is_sequence: bool = False
    recursive: bool = False

    def __repr__(self) -> str:
        return f"<definition of {self.name}>"


@dataclass(frozen=True, slots=True)
class Variable:
    """An integer variable of a claim. Its limits are inclusive and use earlier variables only.

    The limits may be fractions. They follow from the statement's conditions, and are there to
    make enumeration quick.
    """

    name: str
    low: Term
    high: Term | None


@dataclass(frozen=True, slots=True)
class Statement:
    """For all integer `variables` that meet `conditions`, all `sides` are defined and equal.

    The conditions are read from the left until one is false. With `begins`, there are two sides:
    a series and a `ROW`, or a series, matrix or table and a table. (A series needs a table with
    one row or column.) Only the cells that the data has are compared. `of_sequences` says that
    the user wrote sequences, so that a place is an index, not a power of x.
    """

    variables: tuple[Variable, ...]
    conditions: tuple[Term, ...]
    sides: tuple[Term, ...]
    begins: bool = False
    of_sequences: bool = False
    text: str = field(default="", compare=False)


@dataclass(frozen=True, slots=True)
class Claim:
    """A `claim` or an `erratum`. `line` is the paper's line, and `position` the spec's."""

    name: str
    is_erratum: bool
    line: int | None
    position: Position
    statement: Statement
    correction: Statement | None = None


@dataclass(frozen=True, slots=True)
class Spec:
    """A whole claims file. `source` is the paper's path as written there."""

    file: str
    title: str | None
    source: str | None
    claims: tuple[Claim, ...]
