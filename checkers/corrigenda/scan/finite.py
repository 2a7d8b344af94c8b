"""Expressions in printed matrices: their tree, and reading one from a formula."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import reduce

from corrigenda.latex import shapes
from corrigenda.latex.names import Expression, Sort
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.translation import is_transposition

MAX_FACTORS = 60


class Step(Enum):
    PRINTED = auto()
    FORMULA = auto()
    SUM = auto()
    PRODUCT = auto()
    MULTIPLE = auto()  # (a FORMULA that is a number, a matrix)
    TRANSPOSE = auto()
    INVERSE = auto()


@dataclass(frozen=True)
class Finite:
    """`number` is that of a printed matrix, and `formula` is an infinite matrix or a number."""

    step: Step
    parts: tuple["Finite", ...] = ()
    number: int = 0
    formula: Expression | None = None

    def leaves(self) -> Iterator["Finite"]:
        if not self.parts:
            yield self
        for part in self.parts:
            yield from part.leaves()

    @property
    def numbers(self) -> list[int]:
        return [leaf.number for leaf in self.leaves() if leaf.step is Step.PRINTED]

    @property
    def formulas(self) -> list[Expression]:
        return [leaf.formula for leaf in self.leaves() if leaf.formula]

    @property
    def mixes(self) -> bool:
        """Whether it has both infinite and printed matrices."""
        return bool(self.numbers) and any(each.sort is Sort.MATRIX for each in self.formulas)

    def renumbered(self, numbers: Mapping[int, int]) -> "Finite":
        parts = tuple(part.renumbered(numbers) for part in self.parts)
        return replace(self, parts=parts, number=numbers.get(self.number, 0))

    @property
    def text(self) -> str:
        """In the claims language, which does not mix infinite and printed matrices."""
        if self.formula:
            return self.formula.text
        texts = [part.text for part in self.parts]
        match self.step:
            case Step.PRINTED:
                return f"printed({self.number})"
            case Step.SUM:
                return " + ".join(texts)
            case Step.TRANSPOSE:
                return f"transpose({texts[0]})"
            case Step.INVERSE:
                return f"({texts[0]})^-1"
        pairs = zip(self.parts, texts, strict=True)
        return "*".join(f"({t})" if p.formula or p.step is Step.SUM else t for p, t in pairs)


def printed(number: int) -> Finite:
    return Finite(Step.PRINTED, number=number)


def of_formula(expression: Expression) -> Finite:
    return Finite(Step.FORMULA, formula=expression)


@dataclass(frozen=True)
class FiniteReader:
    """`named` has the names that stand for printed matrices, and `formula` reads all else."""

    named: Mapping[tuple[str, int], Finite]
    formula: Callable[[Node], Expression]

    def applies_to(self, node: Node) -> bool:
        if node.form is Form.MATRIX or self._named(node):
            return True
        return node.form is not Form.INDEXED and any(map(self.applies_to, node.parts))

    def _named(self, node: Node) -> Finite | None:
        is_name = self.named and node.form in (Form.SYMBOL, Form.INDEXED)
        head = shapes.head_of(node) if is_name else None
        return self.named.get(head.key) if head else None

    def read(self, node: Node) -> Finite:
        """Raises Unreadable."""
        found = self._read(node)
        if sum(1 for _ in found.leaves()) > MAX_FACTORS:
            raise Unreadable(f"it has more than {MAX_FACTORS} matrices in one expression")
        return found

    def _read(self, node: Node) -> Finite:
        if node.form is Form.MATRIX:
            return printed(int(node.text))
        if named := self._named(node):
            return named
        if not self.applies_to(node):
            return self._leaf(node)
        if node.is_brackets("(["):
            return self.read(node.parts[0])
        if node.form is Form.TERMS:
            terms = (
                self._signed(s, self._matrix(p)) for s, p in zip(node.text, node.parts, strict=True)
            )
            return reduce(lambda left, right: Finite(Step.SUM, (left, right)), terms)
        if len(factors := shapes.factors_of(node)) > 1:
            return self._product([each for each in factors if not shapes.is_dot(each)])
        if is_transposition(node):
            return Finite(Step.TRANSPOSE, (self._matrix(node.parts[0]),))
        if node.form is Form.POWER:
            return self._power(self._matrix(node.parts[0]), node.parts[1])
        raise Unreadable("a printed matrix is used in a way that is not read")

    def _leaf(self, node: Node) -> Finite:
        formula = self.formula(node)
        if formula.sort is Sort.SERIES or formula.indices:
            raise Unreadable("a printed matrix is combined with a series or a free index")
        return of_formula(formula)

    def _matrix(self, node: Node) -> Finite:
        found = self.read(node)
        if _is_number(found):
            raise Unreadable("it adds a matrix and a number")
        return found

    def _signed(self, sign: str, term: Finite) -> Finite:
        minus = of_formula(Expression("-1", Sort.NUMBER))
        return term if sign == "+" else Finite(Step.MULTIPLE, (minus, term))

    def _product(self, nodes: list[Node]) -> Finite:
        if len(nodes) > MAX_FACTORS:
            raise Unreadable(f"it has more than {MAX_FACTORS} factors")
        factors = [self.read(node) for node in nodes]
        result = _multiplied([factor for factor in factors if not _is_number(factor)])
        for number in filter(_is_number, factors):
            result = Finite(Step.MULTIPLE, (number, result))
        return result

    def _power(self, base: Finite, exponent: Node) -> Finite:
        if exponent.form is Form.TERMS and exponent.text == "-":
            return self._power(Finite(Step.INVERSE, (base,)), exponent.parts[0])
        if shapes.is_symbol(exponent, "t", "T"):
            return Finite(Step.TRANSPOSE, (base,))
        count = shapes.small_integer(exponent)
        if not count or count > MAX_FACTORS:
            raise Unreadable(f"only whole powers of a printed matrix up to {MAX_FACTORS} are read")
        return _multiplied([base] * count)


def _is_number(finite: Finite) -> bool:
    return finite.formula is not None and finite.formula.sort is Sort.NUMBER


def _multiplied(factors: list[Finite]) -> Finite:
    return reduce(lambda left, right: Finite(Step.PRODUCT, (left, right)), factors)
