"""`let`: collecting the cases of each name, and joining them into one body."""

from dataclasses import dataclass, field
from typing import Any

from lark import Token

from corrigenda.language import atoms, values
from corrigenda.language.expressions import MAX_DEPTH, Reader
from corrigenda.language.scope import Meaning
from corrigenda.language.syntax import Syntax
from corrigenda.language.terms import (
    all_of,
    definitions_used,
    entries,
    fresh_name,
    integer_value,
    node,
    substitute,
    subterms,
    variable,
    zero,
)
from corrigenda.language.tree import Definition, Kind, Op, Term, as_series
from corrigenda.language.values import Value

Pattern = str | int

_PENDING = Term(Op.UNDEFINED, Kind.NUMBER, (), "no case of the definition applies")


@dataclass(frozen=True)
class _Case:
    patterns: tuple[Pattern, ...]
    conditions: tuple[Term, ...]
    body: Term

    def covers(self, patterns: tuple[Pattern, ...]) -> bool:
        names = [pattern for pattern in self.patterns if isinstance(pattern, str)]
        pairs = zip(self.patterns, patterns, strict=True)
        matches = all(isinstance(own, str) or own == other for own, other in pairs)
        return matches and not self.conditions and len(set(names)) == len(names)


@dataclass
class _Family:
    definition: Definition
    is_matrix: bool
    cases: list[_Case] = field(default_factory=list)


class Definitions:
    """The names of one spec.

    `let P(0) = 1` looks like a number until a later case shows a series. Such names are added to
    `series_valued`, and the spec is then read again.
    """

    def __init__(self, series_valued: set[str]) -> None:
        self.scope: dict[str, Meaning] = {}
        self.series_valued = series_valued
        self._lines: dict[str, int] = {}
        self._families: dict[str, _Family] = {}

    def declare(self, reader: Reader, token: Token, meaning: Meaning) -> None:
        name = atoms.new_name(reader, token)
        if name in self.scope:
            message = f"'{name}' is already defined, on line {self._lines[name]}"
            raise reader.passage.error(token, message, "a name keeps one meaning; choose another")
        self.scope[name] = meaning
        self._lines[name] = reader.passage.position(token).line

    def let(self, reader: Reader, statement: Syntax) -> None:
        token, bracket, body, guard = statement.children
        indices = [] if bracket is None else bracket.children[1:]
        names_a_series = [atoms.lone_token(index) for index in indices] == ["x"]
        if bracket is not None and not (names_a_series and bracket.data == "round"):
            self._add_case(reader, token, bracket, body, guard)
        elif guard is not None:
            raise reader.passage.error(guard, "only a function or a matrix can have a condition")
        else:
            self._name_value(reader, token, body, names_a_series)

    def finish(self) -> None:
        for family in self._families.values():
            _join(family)
        _mark_recursive([each for each in self.scope.values() if isinstance(each, Definition)])

    def _name_value(self, reader: Reader, token: Token, body: Syntax, is_series: bool) -> None:
        try:
            value = Value(reader.read(body, values.series)) if is_series else reader.value(body)
        except atoms.UnknownName as error:
            if error.token == token:
                error.hint = "only a function or a matrix given by entries can refer to itself"
            raise
        if value.kind is Kind.CONDITION or value.body.op is Op.ROW:
            with reader.at(body):
                raise values.wrong(value, "a number, a sequence, a series or a matrix")
        term, position = value.term, reader.passage.position(token)
        if value.is_sequence and term.op is Op.TERMS:
            definition = Definition(str(token), term.value, Kind.NUMBER, term.args[0], position)
        else:
            definition = Definition(str(token), (), term.kind, term, position, value.is_sequence)
        self.declare(reader, token, definition)

    def _add_case(
        self, reader: Reader, token: Token, bracket: Syntax, body: Syntax, guard: Syntax | None
    ) -> None:
        is_matrix = bracket.data == "square"
        count = 2 if is_matrix else max(1, len(bracket.children) - 1)
        parts = atoms.arguments(reader, bracket, count, "write let F(n) = ... or let T[n,k] = ...")
        patterns = tuple(_pattern(reader, part) for part in parts)
        family = self._family(reader, token, is_matrix, patterns)
        if any(case.covers(patterns) for case in family.cases):
            hint = "the first case that matches applies, so put special cases first"
            raise reader.passage.error(token, f"an earlier case of '{token}' covers this one", hint)
        if len(family.cases) >= MAX_DEPTH:
            raise reader.passage.error(token, f"a name may have at most {MAX_DEPTH} cases")
        inside = reader.binding(*(pattern for pattern in patterns if isinstance(pattern, str)))
        value = inside.value(body)
        with reader.at(body):
            term = values.number(value) if is_matrix else self._result(family, value)
        tests = [inside.read(test, values.condition) for test in guard.children] if guard else []
        family.cases.append(_Case(patterns, tuple(tests), term))

    def _family(
        self, reader: Reader, token: Token, is_matrix: bool, patterns: tuple[Pattern, ...]
    ) -> _Family:
        family = self._families.get(token)
        if family is None:
            kind = Kind.SERIES if token in self.series_valued else Kind.NUMBER
            names = () if is_matrix else _index_names([patterns])
            position = reader.passage.position(token)
            definition = Definition(
                str(token), names, Kind.MATRIX if is_matrix else kind, _PENDING, position
            )
            self.declare(reader, token, definition)
            family = self._families[definition.name] = _Family(definition, is_matrix)
        elif family.is_matrix != is_matrix or len(family.cases[0].patterns) != len(patterns):
            message = f"'{token}' has other indices on line {self._lines[token]}"
            raise reader.passage.error(token, message)
        return family

    def _result(self, family: _Family, value: Value) -> Term:
        definition, term = family.definition, value.term
        scalar = value.kind in (Kind.NUMBER, Kind.SERIES) and not value.is_sequence
        if scalar and definition.kind is not Kind.MATRIX and not definition.is_sequence:
            if value.kind is Kind.SERIES:
                self.series_valued.add(definition.name)
            return as_series(term) if definition.kind is Kind.SERIES else term
        calls_itself = any(part.value is definition for part in subterms(term))
        if not family.cases and not calls_itself and value.kind in (Kind.MATRIX, Kind.SERIES):
            definition.kind, definition.is_sequence = value.kind, value.is_sequence
        if (value.kind, value.is_sequence) != (definition.kind, definition.is_sequence):
            wanted = "sequence" if definition.is_sequence else definition.kind.value
            raise values.wrong(value, f"a {wanted}")
        return term


def _pattern(reader: Reader, tree: Syntax) -> Pattern:
    token = atoms.lone_token(tree)
    if token is not None and token.type == "NAME":
        return atoms.new_name(reader, token)
    try:
        literal = integer_value(reader.value(tree).term)
    except atoms.UnknownName:
        literal = None
    if literal is None:
        hint = "shift a recurrence so that it defines F(n): let F(n) = F(n - 1) + F(n - 2)"
        raise reader.passage.error(tree, "expected a name or an integer here", hint)
    return literal


def _index_names(cases: list[tuple[Pattern, ...]]) -> tuple[str, ...]:
    names: list[str] = []
    for column in zip(*cases, strict=True):
        written = [each for each in reversed(column) if isinstance(each, str) and each not in names]
        names.append(written[0] if written else fresh_name("k" if names else "n", names))
    return tuple(names)


def _join(family: _Family) -> None:
    """The first case that matches applies. Where only a condition stood in the way, it is 0."""
    definition = family.definition
    names = _index_names([case.patterns for case in family.cases])
    kind = Kind.NUMBER if family.is_matrix else definition.kind
    branches: list[tuple[list[Term], Term]] = []
    zeros: list[tuple[list[Term], Term]] = []
    for case in family.cases:
        renaming: dict[str, Term] = {}
        fixed, tests = [], []
        for name, pattern in zip(names, case.patterns, strict=True):
            if isinstance(pattern, int):
                fixed.append(node(Op.EQ, variable(name), pattern))
            elif renaming.setdefault(pattern, variable(name)) != variable(name):
                tests.append(node(Op.EQ, variable(name), renaming[pattern]))
        tests += [substitute(test, renaming) for test in case.conditions]
        branches.append((fixed + tests, substitute(case.body, renaming)))
        if tests:
            zeros.append((fixed, zero(kind)))
    reason = f"no case of '{definition.name}' applies"
    body = Term(Op.UNDEFINED, kind, (), reason, definition.position)
    for tests, result in reversed(branches + sorted(zeros, key=lambda pair: len(pair[0]))):
        body = node(Op.IF, all_of(tests), result, body) if tests else result
    definition.body = entries(body, *names) if family.is_matrix else body
    definition.variables = () if family.is_matrix else names


def _mark_recursive(definitions: list[Definition]) -> None:
    order: dict[Any, int] = {definition: index for index, definition in enumerate(definitions)}
    for definition in definitions:
        called = [order[part.value] for part in subterms(definition.body) if part.op is Op.CALL]
        if order[definition] in called:
            definition.recursive = True
        # Every longer cycle passes through a call of a name that was introduced later.
        if any(index > order[definition] for index in called):
            for member in definitions_used(definition.body):
                if definition in definitions_used(member.body):
                    member.recursive = True
