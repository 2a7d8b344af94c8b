"""The bands of a matrix that is given by a formula.

The places where a term may be other than zero are covered by a union of regions, each a list of
linear inequalities. A band is then a bound on row - column, or column - row, over all regions.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import count

from corrigenda.algebra import Matrix
from corrigenda.algebra.errors import Undefined
from corrigenda.bounded.inequalities import CONSTANT, Affine, combine, constant_value, supremum
from corrigenda.language.terms import definitions_used, integer_value, substitute, variable
from corrigenda.language.tree import Definition, Op, Term

Regions = list[list[Affine]]
Bands = tuple[int | None, int | None]

_EVERYWHERE: Regions = [[]]
_MAX_REGIONS = 256
_MAX_VISITS = 5000
_MAX_RECURSIVE_BAND = 8


def infer_bands(
    entries: Term, matrix_of: Callable[[Term], Matrix], recursive: Definition | None
) -> Bands:
    """The lower and the upper band. `recursive` is the definition, if the formula calls it."""
    row, column = (variable(name) for name in entries.value)

    def band(direction: int, assumed: int | None) -> int | None:
        hypothesis = (assumed, None) if direction > 0 else (None, assumed)
        support = _Support(matrix_of, recursive, hypothesis, set(entries.value))
        i, j = support.form(row), support.form(column)
        offset = combine((direction, i), (-direction, j))
        regions = support.regions(entries.args[0], [i, j])
        reach = max((support.supremum(offset, [i, j, *each]) for each in regions), default=0)
        return None if reach == math.inf else math.floor(max(reach, 0))

    def inductive(direction: int) -> int | None:
        """A band holds for a recursive formula if it follows from itself."""
        assumed = 0
        while (found := band(direction, assumed)) is not None and found > assumed:
            if found > _MAX_RECURSIVE_BAND:
                return band(direction, None)
            assumed = found
        return found

    return (inductive(1), inductive(-1)) if recursive else (band(1, None), band(-1, None))


class _Support:
    """Any part of an index that is not linear is an unknown of its own, named by its term."""

    def __init__(
        self,
        matrix_of: Callable[[Term], Matrix],
        recursive: Definition | None,
        hypothesis: Bands,
        integers: set[str],
    ) -> None:
        self._matrix_of = matrix_of
        self._recursive = recursive
        self._hypothesis = hypothesis
        self._integers = integers
        self._axioms: dict[Term, list[Affine]] = {}
        self._fresh = count()
        self._visits = 0
        self._open: set[Definition] = set()

    def supremum(self, objective: Affine, constraints: list[Affine]) -> Fraction | float:
        axioms = [axiom for each in self._axioms.values() for axiom in each]
        return supremum(objective, [*constraints, *axioms])

    def form(self, term: Term) -> Affine:
        if term.op is Op.INTEGER:
            return combine(plus=term.value)
        if term.op in (Op.ADD, Op.SUB, Op.NEG):
            signs = {Op.ADD: (1, 1), Op.SUB: (1, -1), Op.NEG: (-1,)}[term.op]
            return combine(*zip(signs, map(self.form, term.args), strict=True))
        if term.op in (Op.MUL, Op.DIV):
            first, second = map(self.form, term.args)
            if factor := constant_value(second):
                return combine((factor if term.op is Op.MUL else 1 / factor, first))
            if term.op is Op.MUL and (factor := constant_value(first)):
                return combine((factor, second))
        own: Affine = {term: Fraction(1)}
        if term not in self._axioms:
            self._axioms[term] = self._axioms_of(term, own)
        return own

    def _axioms_of(self, term: Term, own: Affine) -> list[Affine]:
        if term.op not in (Op.FLOOR, Op.CEIL, Op.ABS, Op.MIN, Op.MAX):
            return []
        parts = [self.form(argument) for argument in term.args]
        if term.op is Op.ABS:
            return [combine((1, own), (sign, parts[0])) for sign in (1, -1)]
        sign = 1 if term.op in (Op.CEIL, Op.MAX) else -1
        axioms = [combine((sign, own), (-sign, part)) for part in parts]
        if term.op in (Op.FLOOR, Op.CEIL):
            axioms.append(combine((-1, axioms[0]), plus=1 - self._step(parts[0])))
        return axioms

    def _step(self, form: Affine) -> Fraction:
        """A number of which every value of the form is an integer multiple, or 0."""
        for unknown in form.keys() - {CONSTANT}:
            assert isinstance(unknown, Term)
            is_index = unknown.op is Op.VARIABLE and unknown.value in self._integers
            if not is_index and unknown.op not in (Op.FLOOR, Op.CEIL):
                return Fraction(0)
        return Fraction(1, math.lcm(*(each.denominator for each in form.values())))

    def _gap(self, low: Term, high: Term, strict: bool = False) -> Affine:
        """low <= high, or low < high"""
        gap = self.form(high - low)
        return combine((1, gap), plus=-self._step(gap)) if strict else gap

    def _where(self, condition: Term, truth: bool) -> Regions:
        if condition.op is Op.NOT:
            return self._where(condition.args[0], not truth)
        if condition.op is Op.AND:
            parts = [self._where(part, truth) for part in condition.args]
            return _intersection(*parts) if truth else [each for part in parts for each in part]
        left, right = condition.args
        if condition.op in (Op.LT, Op.LE):
            strict = (condition.op is Op.LT) == truth
            return [[self._gap(left, right, strict) if truth else self._gap(right, left, strict)]]
        if (condition.op is Op.EQ) == truth:
            return [[self._gap(left, right), self._gap(right, left)]]
        return [[self._gap(left, right, strict=True)], [self._gap(right, left, strict=True)]]

    def regions(self, term: Term, known: list[Affine]) -> Regions:
        """Where the term may be other than zero. `known` holds throughout."""
        self._visits += 1
        if self._visits > _MAX_VISITS:
            return _EVERYWHERE
        found = self._regions(term, known)
        return _EVERYWHERE if len(found) > _MAX_REGIONS or [] in found else found

    def _regions(self, term: Term, known: list[Affine]) -> Regions:
        args = term.args
        match term.op:
            case Op.INTEGER:
                return _EVERYWHERE if term.value else []
            case Op.ADD | Op.SUB:
                return self.regions(args[0], known) + self.regions(args[1], known)
            case Op.NEG | Op.DIV | Op.ABS:
                return self.regions(args[0], known)
            case Op.MUL:
                return _intersection(*(self.regions(factor, known) for factor in args))
            case Op.POW if integer_value(args[0]) == 0:
                return [[self.form(args[1]), self.form(-args[1])]]
            case Op.POW if (integer_value(args[1]) or 0) > 0:
                return self.regions(args[0], known)
            case Op.IF:
                return self._branches(term, known)
            case Op.BINOMIAL:
                return self._binomial(*args)
            case Op.COEFF:
                return [[self.form(args[1])]]
            case Op.ARBITRARY if not term.value.even:
                return [[self.form(index) for index in args]]
            case Op.SUM:
                return self._sum(term, known)
            case Op.ENTRY:
                return self._entry(*args)
            case Op.CALL if term.value not in self._open:
                return self._call(term, known)
        return _EVERYWHERE

    def _branches(self, term: Term, known: list[Affine]) -> Regions:
        test, then, otherwise = term.args
        rest = self.regions(otherwise, known)
        narrowed = _intersection(self._where(test, False), rest)
        possible = [each for each in narrowed if self.supremum({}, known + each) > -math.inf]
        taken = _intersection(self._where(test, True), self.regions(then, known))
        return taken + (possible if len(possible) <= _MAX_REGIONS // 4 else rest)

    def _binomial(self, upper: Term, lower: Term) -> Regions:
        top, bottom = self.form(upper), self.form(lower)
        if self._step(top) != 1:
            return [[bottom]]
        return [[bottom, self._gap(lower, upper)], [bottom, combine((-1, top), plus=-1)]]

    def _sum(self, term: Term, known: list[Affine]) -> Regions:
        body, low, high = term.args
        index = variable(f"#{next(self._fresh)}")
        self._integers.add(index.value)
        limits = [self._gap(low, index), self._gap(index, high)]
        inside = self.regions(substitute(body, {term.value[0]: index}), known + limits)
        return _intersection([limits], inside)

    def _entry(self, matrix: Term, row: Term, column: Term) -> Regions:
        i, j = self.form(row), self.form(column)
        lower, upper = self._bands(matrix)
        below = [] if lower is None else [combine((1, j), (-1, i), plus=lower)]
        above = [] if upper is None else [combine((1, i), (-1, j), plus=upper)]
        return [[i, j, *below, *above]]

    def _bands(self, matrix: Term) -> Bands:
        if matrix.op is Op.CALL and matrix.value is self._recursive:
            return self._hypothesis
        if matrix.free or (self._recursive and self._recursive in definitions_used(matrix)):
            return None, None
        try:
            value = self._matrix_of(matrix)
        except Undefined:
            return None, None
        return (value.lower, value.upper) if isinstance(value, Matrix) else (None, None)

    def _call(self, term: Term, known: list[Affine]) -> Regions:
        definition = term.value
        body = substitute(definition.body, dict(zip(definition.variables, term.args, strict=True)))
        self._open.add(definition)
        found = self.regions(body, known)
        self._open.remove(definition)
        return found


def _intersection(*unions: Regions) -> Regions:
    result = _EVERYWHERE
    for union in unions:
        # Leaving a factor out only covers more.
        if len(result) * len(union) <= _MAX_REGIONS:
            result = [first + second for first in result for second in union]
    return result
