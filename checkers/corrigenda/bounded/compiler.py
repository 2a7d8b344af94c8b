"""Terms compiled to closures, once each, with the caches that make them quick."""

from __future__ import annotations

import gc
from collections.abc import Callable
from functools import cache
from operator import itemgetter
from typing import Any

from corrigenda.algebra import Matrix, Series, parameter
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.forms import form_of
from corrigenda.algebra.limits import METER
from corrigenda.algebra.scalars import as_integer, as_natural
from corrigenda.algebra.symbols import Scalar, Symbol
from corrigenda.bounded import sums, sweeps
from corrigenda.bounded.bands import infer_bands
from corrigenda.bounded.calls import Function, RecursiveFunction
from corrigenda.bounded.facts import facts_of
from corrigenda.bounded.failures import blame
from corrigenda.bounded.formulas import FormulaMatrix
from corrigenda.bounded.operations import Operation, operation_of
from corrigenda.bounded.tables import Table
from corrigenda.bounded.values import ENCLOSING, Code, Environment, Sweep
from corrigenda.language.tree import BINDERS, Arbitrary, Definition, Kind, Op, Term

_REMEMBERED = {Kind.NUMBER: 8192, Kind.CONDITION: 8192, Kind.SERIES: 2048}
_REMEMBERED_ARRAYS = 64
_SHARED_VALUES = 400_000
_VALUES_PER_TERM = 10


class Compiler:
    """Compiles terms, and holds all that they remember.

    Closed terms with no indeterminates are left to `parent`, if there is one. `example` gives the
    arbitrary values, which otherwise stay indeterminate.
    """

    def __init__(
        self, parent: Compiler | None = None, example: Callable[[Symbol], Scalar] | None = None
    ) -> None:
        self.example = example
        self._parent = parent
        self._codes: dict[Term, Code] = {}
        self._remembering: dict[Term, Code] = {}
        self._sweeps: dict[tuple[Term, str], Sweep] = {}
        self._functions: dict[Definition, Function] = {}

    def code(self, term: Term) -> Code:
        found = self._codes.get(term)
        if found is None:
            METER.keep(_VALUES_PER_TERM)
            if term.free or not term.args:
                found = self._compile(term)
            elif self._parent and not facts_of(term).is_symbolic:
                found = self._parent.code(term)
            else:
                found = _once(self._compile(term))
            self._codes[term] = found
        return found

    def remembering(self, term: Term) -> Code:
        """For a term that is met again and again with the same values of its own variables."""
        if not term.free or term.op is Op.CALL or not facts_of(term).is_costly:
            return self.code(term)
        if term not in self._remembering:
            most = _REMEMBERED.get(term.kind, _REMEMBERED_ARRAYS)
            self._remembering[term] = _remembered(self.code(term), sorted(term.free), most)
        return self._remembering[term]

    def operand(self, term: Term, place: int) -> Code:
        argument = term.args[place]
        in_scope = term.free.union(term.value) if term.op in BINDERS else term.free
        is_indexed = term.kind is Kind.NUMBER and argument.kind is not Kind.NUMBER
        if argument.free < in_scope or (is_indexed and argument.kind is not Kind.CONDITION):
            return self.remembering(argument)
        return self.code(argument)

    def sweep(self, term: Term, name: str) -> Sweep:
        if (term, name) not in self._sweeps:
            self._sweeps[term, name] = sweeps.compile_sweep(self, term, name)
        return self._sweeps[term, name]

    def function(self, definition: Definition) -> Function:
        if definition not in self._functions:
            body = cache(lambda: self._body(definition))
            kind = RecursiveFunction if definition.recursive else Function
            self._functions[definition] = kind(
                definition.name, definition.variables, lambda values: body()(values)
            )
        return self._functions[definition]

    def arbitrary(self, family: Arbitrary) -> Callable[..., Scalar]:
        value_of = self.example or form_of

        def value(*arguments: Scalar) -> Scalar:
            indices = []
            for index in [as_integer(argument) for argument in arguments]:
                if index is None or (index < 0 and not family.even):
                    return 0
                indices.append(abs(index))
            return value_of(Symbol(family.name, tuple(indices), family.even))

        return value

    def _body(self, definition: Definition) -> Code:
        if definition.recursive and definition.body.op is Op.ENTRIES:
            return self._entries(definition.body, definition)
        return self.code(definition.body)

    def _compile(self, term: Term) -> Code:
        match term.op:
            case Op.INTEGER:
                number = term.value
                return lambda _: number
            case Op.VARIABLE:
                return itemgetter(term.value)
            case Op.PARAMETER:
                return _once(lambda _: parameter(term.value))
            case Op.UNDEFINED:
                return _undefined(term)
            case Op.CALL:
                return self._call(term)
            case Op.IF:
                test, then, otherwise = (self.operand(term, place) for place in range(3))
                return lambda values: then(values) if test(values) else otherwise(values)
            case Op.AND:
                tests = [self.code(each) for each in term.args]
                return lambda values: all(test(values) for test in tests)
            case Op.SUM | Op.PRODUCT:
                return sums.compile_loop(self, term)
            case Op.TERMS:
                return self._terms(term)
            case Op.ENTRIES:
                return self._entries(term, None)
            case Op.TABLE | Op.ROW:
                return self._table(term)
            case Op.COEFF if term.args[0].op is Op.TERMS:
                return self._one_term(term)
            case Op.ARBITRARY:
                return self._applied(term, self.arbitrary(term.value))
        operation = operation_of(term)
        assert operation is not None, term.op
        return self._applied(term, operation)

    def _applied(self, term: Term, operation: Operation) -> Code:
        operands = [self.operand(term, place) for place in range(len(term.args))]

        def general(values: Environment) -> Any:
            try:
                return operation(*[operand(values) for operand in operands])
            except Undefined as error:
                raise blame(error, term, values) from None

        if len(operands) != 2:
            return general
        first, second = operands

        def binary(values: Environment) -> Any:
            try:
                return operation(first(values), second(values))
            except Undefined as error:
                raise blame(error, term, values) from None

        return binary

    def _call(self, term: Term) -> Code:
        if self._parent and not term.args and not facts_of(term).is_symbolic:
            return self._parent.code(term)
        function = self.function(term.value)
        if len(term.args) == 1:
            return self._applied(term, function.__getitem__)
        return self._applied(term, lambda *arguments: function[arguments])

    def _terms(self, term: Term) -> Code:
        body, (name,) = self.operand(term, 0), term.value

        def series(values: Environment) -> Series:
            captured = dict(values)
            return Series.from_terms(lambda n: body({**captured, name: n}))

        return series

    def _one_term(self, term: Term) -> Code:
        """A far term of a sequence that has a formula needs none of the earlier ones."""
        sequence = term.args[0]
        body, (name,) = self.operand(sequence, 0), sequence.value
        index = self.code(term.args[1])

        def value(values: Environment) -> Any:
            try:
                n = as_natural(index(values))
            except Undefined as error:
                raise blame(error, term, values) from None
            return 0 if n is None else body({**values, name: n})

        return value

    def _entries(self, term: Term, recursive: Definition | None) -> Code:
        body, (row, column) = self.operand(term, 0), term.value
        sweep = self.sweep(term.args[0], column)

        def matrix(values: Environment) -> Matrix:
            captured = dict(values)
            bands = infer_bands(term, self._closed_matrix, recursive)
            if recursive:
                return FormulaMatrix(
                    RecursiveFunction(recursive.name, term.value, body), None, *bands
                )
            entry = Function("", term.value, lambda place: body({**captured, **place}))
            return FormulaMatrix(entry, lambda i, js: sweep({**captured, row: i}, js), *bands)

        return matrix

    def _closed_matrix(self, term: Term) -> Matrix:
        matrix: Matrix = self.code(term)({})
        return matrix

    def _table(self, term: Term) -> Code:
        rows = [row.args for row in term.args] if term.op is Op.TABLE else [term.args]
        sources = {
            (i, j): cell.value.position
            for i, row in enumerate(rows)
            for j, cell in enumerate(row)
            if cell.op is Op.CELL
        }
        cells = [[self.code(cell) for cell in row] for row in rows]
        return lambda values: Table([[cell(values) for cell in row] for row in cells], sources)


def _undefined(term: Term) -> Code:
    def fail(values: Environment) -> Any:
        raise blame(Undefined(term.value), term, values)

    return fail


def _once(code: Code) -> Code:
    known: list[Any] = []

    def value(_: Environment) -> Any:
        if not known:
            known.append(code({}))
        return known[0]

    return value


def _remembered(code: Code, names: list[str], most: int) -> Code:
    known: dict[Any, Any] = {}
    key_of, passed = itemgetter(*names), [*names, ENCLOSING]

    def value(values: Environment) -> Any:
        key = key_of(values)
        found = known.get(key)
        if found is None:
            if len(known) >= most:
                known.clear()
            METER.kept += 1
            found = known[key] = code({name: values[name] for name in passed if name in values})
        return found

    return value


class _SharedCompiler:
    """One compiler serves claim after claim, and is replaced when it has grown large."""

    def __init__(self) -> None:
        self._compiler = Compiler()

    def __call__(self) -> Compiler:
        if METER.kept > _SHARED_VALUES:
            self._compiler, METER.kept = Compiler(), 0
            # Compiled code is full of cycles, and Python cannot see how much FLINT holds for it.
            gc.collect()
        return self._compiler


shared_compiler = _SharedCompiler()
