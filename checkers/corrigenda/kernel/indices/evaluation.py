"""The value of a number throughout one case. A series is read as a number with x a parameter.

Sums, recursive calls, coefficients, entries and determinants are taken to be defined. They are
noted in `assumed`, and the rule must leave goals that say so. All else is shown to be defined.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from flint import fmpq

from corrigenda import bounded
from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.entries import body_of, recursion
from corrigenda.kernel.indices.numbers import MAX_SHIFT, Numbers, Sort
from corrigenda.kernel.indices.ratios import ZERO, Ratio
from corrigenda.kernel.indices.region import Stuck
from corrigenda.language.printer import show
from corrigenda.language.terms import integer_value, is_total, substitute, subterms, variable
from corrigenda.language.tree import BINDERS, Kind, Op, Term, as_term

_MAX_WORK = 50_000
_MAX_UNFOLDINGS = 40
_MAX_COMPUTED_INDEX = 24


@dataclass
class Atoms:
    """What the evaluators of one case share."""

    numbers: Numbers
    assumed: set[Term]
    to_unfold: set[Hashable] = field(default_factory=set)
    unfolded: dict[Hashable, Ratio] = field(default_factory=dict)
    first_sums: dict[Hashable, _Range] = field(default_factory=dict)
    unfolding: int = 0
    work: int = 0


@dataclass(frozen=True)
class _Range:
    """A sum or a product, with its limits as integers."""

    evaluator: Evaluator
    term: Term
    low: Ratio
    high: Ratio

    def over(self, start: Ratio, count: int) -> Ratio:
        name, body = self.term.value[0], self.term.args[0]
        values = [self.evaluator.where({name: start + step}).value(body) for step in range(count)]
        return sum(values, ZERO) if self.term.op is Op.SUM else ratios.product(values)


class Evaluator:
    def __init__(self, atoms: Atoms, bindings: Mapping[str, Ratio]) -> None:
        self.atoms = atoms
        self.numbers = atoms.numbers
        self.bindings = bindings
        self._values: dict[Term, Ratio] = {}

    def where(self, bindings: Mapping[str, Ratio]) -> Evaluator:
        return Evaluator(self.atoms, {**self.bindings, **bindings})

    def truth(self, condition: Term) -> bool:
        if condition.op is Op.AND:
            return all(map(self.truth, condition.args))
        if condition.op is Op.NOT:
            return not self.truth(condition.args[0])
        left, right = self._rationals(condition.args)
        if condition.op in (Op.EQ, Op.NE):
            return self.numbers.is_zero(left - right) == (condition.op is Op.EQ)
        if condition.op is Op.LE:
            return self.numbers.nonnegative(right - left)
        if condition.op is Op.LT:
            return not self.numbers.nonnegative(left - right)
        raise Stuck(f"`{show(condition)}` is not understood")

    def value(self, term: Term) -> Ratio:
        if term not in self._values:
            self.atoms.work += 1
            if self.atoms.work > _MAX_WORK:
                raise Stuck("there are too many terms to write out")
            self._values[term] = self._value(term)
        return self._values[term]

    def call_key(self, call: Term) -> Hashable:
        found = recursion(call)
        return found and (found[0], *(self.value(index).key for index in found[1]))

    def _rationals(self, terms: Iterable[Term]) -> list[Ratio]:
        return [self.numbers.rational(self.value(term)) for term in terms]

    def _value(self, term: Term) -> Ratio:
        numbers, args = self.numbers, term.args
        match term.op:
            case Op.INTEGER:
                return Ratio.of(term.value)
            case Op.VARIABLE:
                return self.bindings[term.value]
            case Op.PARAMETER | Op.X:
                return numbers.symbol(term, Sort.PARAMETER, term.value or "x")
            case Op.CONSTANT:
                return self.value(args[0])
            case Op.IF:
                return self.value(args[1] if self.truth(args[0]) else args[2])
            case Op.ADD:
                return self.value(args[0]) + self.value(args[1])
            case Op.SUB:
                return self.value(args[0]) - self.value(args[1])
            case Op.NEG:
                return -self.value(args[0])
            case Op.MUL:
                return self.value(args[0]) * self.value(args[1])
            case Op.DIV:
                return numbers.quotient(*map(self.value, args))
            case Op.POW:
                return numbers.power(*map(self.value, args))
            case Op.FACTORIAL:
                return numbers.factorial(self.value(args[0]))
            case Op.BINOMIAL:
                return numbers.binomial(*map(self.value, args))
            case Op.FLOOR:
                return numbers.floor(self.value(args[0]))
            case Op.CEIL:
                return -numbers.floor(-self.value(args[0]))
            case Op.MOD:
                a, b = self._rationals(args)
                return a - b * numbers.floor(numbers.quotient(a, b))
            case Op.ABS:
                (a,) = self._rationals(args)
                return a if numbers.nonnegative(a) else -a
            case Op.MIN | Op.MAX:
                a, b = self._rationals(args)
                return a if numbers.nonnegative(b - a) == (term.op is Op.MIN) else b
            case Op.ARBITRARY:
                return self._arbitrary(term)
            case Op.SUM | Op.PRODUCT:
                return self._sum_or_product(term)
            case Op.CALL | Op.COEFF | Op.ENTRY | Op.DET:
                return self._indexed(term)
        raise Stuck(term.value if term.op is Op.UNDEFINED else f"`{show(term)}` is not understood")

    def _arbitrary(self, term: Term) -> Ratio:
        indices = self._rationals(term.args)
        if term.value.even:
            indices = [-i if i and i.top.leading_coefficient() < 0 else i for i in indices]
        counts = self.numbers.is_integer if term.value.even else self.numbers.is_natural
        return ZERO if self._is_off(counts, indices) else self._atom(term, term.value, indices)

    @staticmethod
    def _is_off(counts: Callable[[Ratio], bool], indices: list[Ratio]) -> bool:
        """Whether some index is known not to count. A symbol is free to stand for 0 too."""
        with suppress(Stuck):
            return not all(map(counts, indices))
        return False

    def _indexed(self, term: Term) -> Ratio:
        sources = () if term.op is Op.CALL else term.args[:1]
        indices = [self.value(index) for index in term.args[len(sources) :]]
        if (fixed := self._closed(term, sources, indices)) is not None:
            if recursion(term):
                self.atoms.to_unfold.add(self.call_key(term))
            elif number := _computed(fixed):
                return self.value(number)
            else:
                raise Stuck(f"`{show(fixed)}` is undefined, or too large to compute")
        self.atoms.assumed.add(term)
        is_infinite = term.op in (Op.COEFF, Op.ENTRY) and sources[0].kind is not Kind.TABLE
        if is_infinite and self._is_off(self.numbers.is_natural, indices):
            return ZERO
        if recursion(term) and (value := self._by_definition(term)) is not None:
            return value
        head = (term.op, term.value, *(self._shape(source) for source in sources))
        return self._atom(term, head, indices)

    def _closed(self, term: Term, sources: tuple[Term, ...], indices: list[Ratio]) -> Term | None:
        """The term with no variables, if it is the same small computation all through the case."""
        names = sorted(name for source in sources for name in source.free)
        constants = [value.constant for value in (*indices, *map(self.bindings.__getitem__, names))]
        small = [_literal(c) for c in constants if c is not None and abs(c) <= _MAX_COMPUTED_INDEX]
        if len(small) < len(constants) or not term.args:
            return None
        values = dict(zip(names, small[len(indices) :], strict=True))
        return term.with_args(*(substitute(s, values) for s in sources), *small[: len(indices)])

    def _by_definition(self, call: Term) -> Ratio | None:
        """The body's value, if the call is one to unfold or if the recursion stops here."""
        atoms, key, body = self.atoms, self.call_key(call), body_of(call)
        if key not in atoms.to_unfold:
            with suppress(Stuck):
                while body.op is Op.IF:
                    body = body.args[1 if self.truth(body.args[0]) else 2]
            return None if _has_call(body) else self.value(body)
        if key not in atoms.unfolded:
            if atoms.unfolding >= _MAX_UNFOLDINGS:
                raise Stuck(f"the recursion in `{show(call)}` does not stop soon")
            atoms.unfolding += 1
            try:
                atoms.unfolded[key] = self.value(body)
            finally:
                atoms.unfolding -= 1
        return atoms.unfolded[key]

    def _sum_or_product(self, term: Term) -> Ratio:
        numbers = self.numbers
        self.atoms.assumed.add(term)
        low, high = self._rationals(term.args[1:])
        this = _Range(self, term, -numbers.floor(-low), numbers.floor(high))
        if not numbers.nonnegative(this.high - this.low + 1):
            return this.over(low, 0)
        if (count := (this.high - this.low + 1).integer) is not None and count <= MAX_SHIFT:
            return this.over(this.low, count)
        head = (term.op, self._body_shape(term))
        slopes = (Ratio.of(ratios.constant_term(end.top)) - end for end in (this.low, this.high))
        first = self.atoms.first_sums.setdefault((head, *(each.key for each in slopes)), this)
        below, above = (first.low - this.low).integer, (this.high - first.high).integer
        if (
            below is None
            or above is None
            or abs(below) + abs(above) > MAX_SHIFT
            or not numbers.nonnegative(this.high - first.low + 1)
            or not numbers.nonnegative(first.high - this.low + 1)
        ):
            return self._atom(term, head, [this.low, this.high])
        # The ranges overlap or touch, so each term that is added or removed lies in one of them.
        common = first.evaluator._atom(first.term, head, [first.low, first.high])
        added = this.over(this.low, below), this.over(first.high + 1, above)
        removed = first.over(first.low, -below), first.over(this.high + 1, -above)
        if term.op is Op.SUM:
            return common + sum(added, ZERO) - sum(removed, ZERO)
        return numbers.quotient(common * ratios.product(added), ratios.product(removed))

    def _atom(self, term: Term, head: Hashable, indices: list[Ratio]) -> Ratio:
        pattern, names = _pattern(term, len(indices))
        parts = (*indices, *(self.bindings[name] for name in names))
        key = (head, *(index.key for index in indices))
        return self.numbers.symbol(key, Sort.OPAQUE, pattern, *parts)

    def _shape(self, term: Term, bound: tuple[str, ...] = ()) -> Hashable:
        """A key that ignores the names of bound variables and how index arithmetic is written."""
        if term.kind is Kind.NUMBER and (
            _is_polynomial(term) or (term.free.isdisjoint(bound) and is_total(term))
        ):
            return self.value(term).key
        if term.op not in BINDERS:
            return (term.op, term.kind, term.value, *(self._shape(a, bound) for a in term.args))
        limits = (self._shape(limit, bound) for limit in term.args[1:])
        return (term.op, term.kind, self._body_shape(term, bound), *limits)

    def _body_shape(self, binder: Term, bound: tuple[str, ...] = ()) -> Hashable:
        places = {
            name: self.numbers.symbol(("bound", depth), Sort.OPAQUE, name)
            for depth, name in enumerate(binder.value, len(bound))
        }
        return self.where(places)._shape(binder.args[0], (*bound, *binder.value))


@lru_cache(maxsize=20_000)
def _is_polynomial(term: Term) -> bool:
    if term.op is Op.DIV:
        return bool(integer_value(term.args[1])) and _is_polynomial(term.args[0])
    plain = (Op.INTEGER, Op.VARIABLE, Op.PARAMETER, Op.ADD, Op.SUB, Op.NEG, Op.MUL)
    return term.op in plain and all(map(_is_polynomial, term.args))


@lru_cache(maxsize=4096)
def _has_call(term: Term) -> bool:
    return any(part.op is Op.CALL for part in subterms(term))


@lru_cache(maxsize=4096)
def _pattern(term: Term, indices: int) -> tuple[str, list[str]]:
    """The term's text with gaps for its last arguments, then for the variables in the rest."""
    gaps = [variable(f"{{{place}}}") for place in range(indices)]
    frame = term.with_args(*term.args[: len(term.args) - indices], *gaps)
    names = sorted(frame.free - {gap.value for gap in gaps})
    values = {name: variable(f"({{{place}}})") for place, name in enumerate(names, indices)}
    return show(substitute(frame, values)), names


@lru_cache(maxsize=4096)
def _computed(term: Term) -> Term | None:
    try:
        return bounded.term_of(bounded.value_of(term, {}))
    except bounded.Undefined:
        return None


def _literal(number: fmpq) -> Term:
    return as_term(int(number.p)) if number.q == 1 else as_term(int(number.p)) / int(number.q)
