"""Operators: from a syntax tree to a typed term, with every error located."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise

from flint import fmpz
from lark import Token, Tree

from corrigenda.language import atoms, values
from corrigenda.language.scope import Scope
from corrigenda.language.syntax import MAX_NESTING, Passage, Syntax
from corrigenda.language.terms import all_of, node
from corrigenda.language.tree import Kind, Op, Term, as_series, as_term
from corrigenda.language.values import Mismatch, Role, Value

MAX_DIGITS = 100_000
MAX_DEPTH = 1000
_RUN_OF_SUMMANDS = 200

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ⁿᵏ", "0123456789-+nk")
_RELATIONS = {"LE": Op.LE, "LT": Op.LT, "GE": Op.LE, "GT": Op.LT, "NE": Op.NE}

Item = Syntax | Token


@dataclass(frozen=True)
class Reader:
    """Reads expressions of one passage. `printed` gives the table for a matrix's number."""

    passage: Passage
    scope: Scope
    variables: frozenset[str] = frozenset()
    printed: Callable[[int], Term] | None = None
    for_certificate: bool = False

    def binding(self, *names: str) -> Reader:
        return replace(self, variables=self.variables.union(names))

    @contextmanager
    def at(self, where: Item) -> Iterator[None]:
        try:
            yield
        except Mismatch as error:
            raise self.passage.error(where, error.message, error.hint) from None

    def read(self, tree: Syntax, coerce: Callable[[Value], Term]) -> Term:
        value = self.value(tree)
        with self.at(tree):
            return coerce(value)

    def value(self, tree: Syntax) -> Value:
        while len(tree.children) == 1 and tree.data in ("expression", "comparison", "sum"):
            tree = tree.children[0]
        if tree.data == "signed":
            return self._signed(tree)
        if tree.data == "sum":
            return self._sum(tree)
        if tree.data == "comparison":
            return Value(self._comparison(tree))
        if tree.data == "limits":
            raise self.passage.error(tree, "limits belong in sum(E, k = LO..HI) or product(...)")
        return Value(all_of(self.read(part, values.condition) for part in tree.children))

    def combine(self, where: Item, rule: Callable[..., Value], *operands: object) -> Value:
        """Apply a type rule, and note where the new node stands."""
        with self.at(where):
            value = rule(*operands)
        body = value.body
        if body.depth > MAX_DEPTH:
            raise self.passage.error(where, f"more than {MAX_DEPTH} operations are nested here")
        if body.position is not None:
            return value
        placed = Term(body.op, body.kind, body.args, body.value, self.passage.position(where))
        return Value(placed, value.role, value.guards)

    def integer(self, token: Token, digits: str | None = None) -> int:
        if len(token) > MAX_DIGITS:
            raise self.passage.error(token, f"a number may have at most {MAX_DIGITS:,} digits")
        return int(fmpz((digits or str(token)).lstrip("+")))

    def _comparison(self, tree: Syntax) -> Term:
        operands = [self.read(operand, values.number) for operand in tree.children[::2]]
        links = []
        for relation, (left, right) in zip(tree.children[1::2], pairwise(operands), strict=True):
            name = relation.children[0].type if relation.children else "EQ"
            pair = (right, left) if name in ("GE", "GT") else (left, right)
            links.append(Term(_RELATIONS.get(name, Op.EQ), Kind.CONDITION, pair))
        return self.combine(tree, lambda: Value(all_of(links))).body

    def _sum(self, tree: Syntax) -> Value:
        signs = [None, *tree.children[1::2]]
        summands = list(zip(signs, map(self.value, tree.children[::2]), strict=True))
        # A very long sum is added up in runs, which keeps its tree shallow.
        while len(summands) > 1:
            runs = range(0, len(summands), _RUN_OF_SUMMANDS)
            summands = [self._run(summands[start : start + _RUN_OF_SUMMANDS]) for start in runs]
        return summands[0][1]

    def _run(self, summands: Sequence[tuple[Token | None, Value]]) -> tuple[Token | None, Value]:
        """The sum of a run, with the sign of its first summand taken outside."""
        (outer, total), *rest = summands
        for sign, summand in rest:
            if sign is not None:
                same = sign.type == (outer.type if outer else "PLUS")
                total = self.combine(sign, values.add, Op.ADD if same else Op.SUB, total, summand)
        return outer, total

    def _signed(self, tree: Syntax) -> Value:
        items = deque(tree.children)
        signs = _take_signs(items)
        alone = len(items) == 1 and _is_numeral(items[0].children)
        product = self._factor(items.popleft())
        while items:
            operator = items.popleft()
            inner_signs = _take_signs(items)
            factor = self._factor(items.popleft(), operator)
            factor = self._with_signs(inner_signs, factor)
            rule = {"TIMES": values.multiply, "OVER": values.divide, "MOD": _modulo}[operator.type]
            product = self.combine(operator, rule, product, factor)
        return self._with_signs(signs, product, alone)

    def _with_signs(self, signs: Sequence[Token], value: Value, numeral: bool = False) -> Value:
        if sum(sign.type == "MINUS" for sign in signs) % 2 == 0:
            return value
        if numeral:
            return Value(as_term(-value.body.value))
        return self.combine(signs[0], values.negate, value)

    def _factor(self, tree: Syntax, after: Token | None = None) -> Value:
        """Values side by side, which multiply."""
        items = deque(tree.children)
        product = self._power(items, 0)
        while items:
            item = items[0]
            if isinstance(item, Token) and item.type == "NUMBER":
                hint = "write * for a product, or a comma between values"
                raise self.passage.error(item, "an operator is missing before this number", hint)
            if product.kind is Kind.MATRIX and _is_bracket(item, "round", more_than=1):
                raise self.passage.error(item, "a matrix takes square brackets: M[n,k]")
            factor = self._power(items, 0)
            if after is not None and after.type != "TIMES":
                sign = "/" if after.type == "OVER" else " mod "
                message = f"a product without * after '{sign.strip()}' is ambiguous"
                hint = f"write a{sign}(b*c) or (a{sign}b)*c, whichever is meant"
                raise self.passage.error(item, message, hint)
            product = self.combine(item, values.multiply, product, factor)
        return product

    def _power(self, items: deque[Item], height: int) -> Value:
        value = self._with_brackets(atoms.read_atom(self, items), items)
        while items and isinstance(mark := items[0], Token):
            if mark.type == "SUPERSCRIPT":
                items.popleft()
                value = self._superscript(mark, value)
            elif mark.type == "CARET":
                if height >= MAX_NESTING:
                    raise self.passage.error(mark, f"more than {MAX_NESTING} powers are stacked")
                items.popleft()
                signs = _take_signs(items)
                before = list(items) if signs else []
                exponent = self._power(items, height + 1)
                numeral = _is_numeral(before[: len(before) - len(items)])
                exponent = self._with_signs(signs, exponent, numeral)
                value = self.combine(mark, values.power, value, exponent)
            else:
                break
            value = self._with_brackets(value, items)
        return value

    def _superscript(self, mark: Token, base: Value) -> Value:
        text = mark.translate(_SUPERSCRIPTS)
        if text in "ᵗᵀ":
            return self.combine(
                mark, lambda: Value(node(Op.TRANSPOSE, values.matrix_or_table(base)))
            )
        if text.isalpha():
            exponent = atoms.read_atom(self, deque([mark.update("NAME", text)]))
        else:
            exponent = Value(as_term(self.integer(mark, text)))
        return self.combine(mark, values.power, base, exponent)

    def _with_brackets(self, value: Value, items: deque[Item]) -> Value:
        """Take the brackets that mean a term, a composition or an entry. Others are factors."""
        while items and isinstance(bracket := items[0], Tree):
            is_array = value.kind in (Kind.MATRIX, Kind.TABLE)
            if bracket.data == "square" and is_array and not atoms.is_iverson(bracket):
                array = self.combine(bracket, lambda v: Value(values.matrix_or_table(v)), value)
                row, column = atoms.numbers(self, bracket, 2, "an entry is M[n,k]")
                result = node(Op.ENTRY, array.body, row, column)
                if array.body.op is Op.ENTRIES and array.body.args[0].op is Op.ARBITRARY:
                    result = array.body.args[0].with_args(row, column)
            elif bracket.data == "round" and (value.is_sequence or _is_pivot(value, bracket, self)):
                (index,) = atoms.numbers(self, bracket, 1, "a term of a sequence is s(n)")
                result = values.term_of_sequence(value, index)
            elif bracket.data == "round" and value.role is Role.COMPOSABLE:
                (inner,) = atoms.arguments(self, bracket, 1, "a series takes one argument: f(g)")
                result = _composition(value.term, self.read(inner, values.number_or_series))
            elif bracket.data == "square" and value.is_sequence and not atoms.is_iverson(bracket):
                raise self.passage.error(bracket, "a sequence takes round brackets: s(n)")
            else:
                break
            value = self.combine(items.popleft(), Value, result)
        return value


def _composition(outer: Term, inner: Term) -> Term:
    composed = node(Op.COMPOSE, outer, as_series(inner))
    return node(Op.COEFF, composed, 0) if inner.kind is Kind.NUMBER else composed


def _is_pivot(value: Value, bracket: Syntax, reader: Reader) -> bool:
    return (
        values.is_pivots(value.body)
        and len(bracket.children) == 2
        and reader.value(bracket.children[1]).kind is Kind.NUMBER
    )


def _modulo(left: Value, right: Value) -> Value:
    return Value(node(Op.MOD, values.number(left), values.number(right)))


def _take_signs(items: deque[Item]) -> list[Token]:
    signs = []
    while isinstance(sign := items[0], Token) and sign.type in ("PLUS", "MINUS"):
        signs.append(sign)
        items.popleft()
    return signs


def _is_numeral(items: Sequence[Item]) -> bool:
    return len(items) == 1 and isinstance(items[0], Token) and items[0].type == "NUMBER"


def _is_bracket(item: Item, shape: str, more_than: int) -> bool:
    return isinstance(item, Tree) and item.data == shape and len(item.children) > 1 + more_than
