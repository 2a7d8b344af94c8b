"""From terms to generating functions. Whatever is undefined, or not understood, is rejected.

The goal's variables and arbitrary values are treated as indeterminates. An identity in them holds
for each of their values, since every coefficient is a polynomial in them, apart from divisions by
leading coefficients. That those are never 0 is left as a goal, in `obligations`.
"""

from __future__ import annotations

from functools import cache, reduce
from operator import add, mul

from flint import fmpq

from corrigenda import bounded
from corrigenda.kernel.goal import Goal, Rejected
from corrigenda.kernel.series import algebraic, matrices
from corrigenda.kernel.series.display import term_of
from corrigenda.kernel.series.field import Element, Field
from corrigenda.kernel.series.formulas import generating_function
from corrigenda.kernel.series.transcendental import Functions
from corrigenda.language.printer import show
from corrigenda.language.terms import ONE, contains, guarded, substitute, terms, variable
from corrigenda.language.tree import Arbitrary, Kind, Op, Term, as_term

MAX_SUMMANDS = 1000
MAX_MATRIX_POWER = 64


class Algebra:
    """Evaluates the terms of one goal. `obligations` collects what that rests on."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.field = Field()
        self.functions = Functions(self.field)
        self.obligations: dict[Goal, None] = {}
        self.columns_of = cache(matrices.columns_of)
        self._values: dict[Term, Element] = {}

    def value(self, term: Term) -> Element:
        if term not in self._values:
            evaluate = self._matrix if term.kind is Kind.MATRIX else self._number_or_series
            self._values[term] = evaluate(term)
        return self._values[term]

    def power_series(self, term: Term) -> Element:
        self.field.taylor(series := self.value(term), 0)
        return series

    def sequence(self, source: Arbitrary) -> Element:
        def at(index: Term) -> Term:
            return Term(Op.ARBITRARY, Kind.NUMBER, (index,), source)

        field, whole = self.field, terms(at(variable("n")), "n")
        return self.functions.opaque(whole, lambda k: field.scalar(at(as_term(k))), field.x)

    def invertible(self, series: Element) -> Element:
        """Make sure that the leading coefficient is not 0, whatever values the scalars take."""
        lead = self.field.of(self.field.leading(series)[1].top)
        if any(self.field.scalars[index].op is not Op.PARAMETER for index in lead.generators):
            number = term_of(lead)
            if contains(number, Op.ARBITRARY):
                raise Rejected(f"the divisor `{show(number)}` is 0 for some arbitrary values")
            self.obligations[self.goal.equating(number / number, ONE)] = None
        return series

    def _number_or_series(self, term: Term) -> Element:
        field, args = self.field, term.args
        match term.op:
            case Op.INTEGER:
                return field.of(term.value)
            case Op.PARAMETER | Op.VARIABLE:
                return field.scalar(term)
            case Op.CONSTANT | Op.CELL:
                return self.value(args[0])
            case Op.ADD | Op.SUB | Op.NEG:
                return self._linear(term)
            case Op.MUL:
                return self.value(args[0]) * self.value(args[1])
            case Op.DIV:
                return self.value(args[0]) / self.invertible(self.value(args[1]))
            case Op.POW if term.kind is Kind.SERIES or self._integer(args[1]) is not None:
                return self._power(self.value(args[0]), self.value(args[1]))
            case Op.SUM | Op.PRODUCT:
                low, high = map(self._integer, args[1:])
                if low is not None and high is not None and high - low < MAX_SUMMANDS:
                    parts = (substitute(args[0], {term.value[0]: k}) for k in range(low, high + 1))
                    join, start = (add, field.zero) if term.op is Op.SUM else (mul, field.one)
                    return reduce(join, map(self.value, parts), start)
            case Op.IF if (test := self._integer(guarded(args[0]), quietly=True)) is not None:
                return self.value(args[1] if test else args[2])
        return self._number(term) if term.kind is Kind.NUMBER else self._series(term)

    def _linear(self, term: Term) -> Element:
        first, last = self.value(term.args[0]), self.value(term.args[-1])
        return -first if term.op is Op.NEG else first + (last if term.op is Op.ADD else -last)

    def _integer(self, term: Term, quietly: bool = False) -> int | None:
        if term.free or contains(term, Op.ARBITRARY):
            return None
        number = (self._number(term) if quietly else self.value(term)).rational
        return int(number) if number is not None and number.q == 1 else None

    def _number(self, term: Term) -> Element:
        if not term.free and not contains(term, Op.ARBITRARY):
            try:
                return self.value(bounded.term_of(bounded.value_of(term, {})))
            except bounded.Undefined as error:
                raise Rejected(f"`{show(term)}` cannot be computed: {error}") from None
        if term.op is Op.ARBITRARY and term.value.indices == 1:
            if (index := self._integer(term.args[0])) is not None:
                if index < 0 and not term.value.even:
                    return self.field.zero
                return self.field.scalar(term.with_args(as_term(abs(index))))
        elif term.op in (Op.COEFF, Op.ENTRY) and term.args[0].kind is not Kind.TABLE:
            row, column = (self._integer(index) for index in (*term.args[1:], as_term(0))[:2])
            if row is not None and column is not None:
                whole = self.power_series(term.args[0])
                if min(row, column) < 0:
                    return self.field.zero
                return self.field.coefficient(matrices.column(whole, column), row)
        self.obligations[self.goal.equating(term, term)] = None
        return self.field.scalar(term)

    def _power(self, base: Element, exponent: Element) -> Element:
        field, ratio = self.field, exponent.rational
        if ratio is not None and ratio.q == 1:
            return (base if ratio >= 0 else self.invertible(base)) ** int(ratio)
        valuation, lead = field.leading(base)
        if ratio is None:
            if (valuation, lead) != (0, field.one):
                raise Rejected("a power with a varying exponent is of a series that begins with 1")
            return self.functions.exp(exponent * self.functions.log(base))
        unit = algebraic.unit_power(base / (lead * field.x**valuation), ratio)
        size, degree = lead.rational, int(ratio.q)
        if size is not None and size > 0 and valuation % degree == 0:
            root = fmpq(size.p.root(degree), size.q.root(degree))
            if root**degree == size:
                return unit * (field.x ** (valuation // degree) * root) ** int(ratio.p)
        raise Rejected("a root is taken of a series whose leading term is not a perfect power")

    def _series(self, term: Term) -> Element:
        field, args = self.field, term.args
        match term.op:
            case Op.X:
                return field.x
            case Op.TERMS:
                return generating_function(self, args[0], {term.value[0]: field.x})
            case Op.LIST:
                *first, last = (self.value(item) * field.x**k for k, item in enumerate(args))
                return sum(first, last / (field.one - field.x))
            case Op.COMPOSE:
                return self._compose(self.value(args[0]), self.value(args[1]))
            case Op.EXP:
                return self.functions.exp(self._vanishing(self.value(args[0]), term))
            case Op.LOG:
                return self.functions.log(self._vanishing(self.value(args[0]) - 1, term) + 1)
            case Op.DERIVATIVE:
                return field.derivative(self.value(args[0]))
            case Op.REVERSION:
                return self._reversion(self._vanishing(self.value(args[0]), term))
            case Op.JFRACTION:
                linear, numerators = map(self.power_series, args)
                return algebraic.continued_fraction(linear, numerators, 2)
            case Op.SFRACTION:
                return algebraic.continued_fraction(field.zero, self.power_series(args[0]), 1)
            case Op.APPLY:
                return self.multiply(self.value(args[0]), self.power_series(args[1]))
        raise Rejected(f"no generating function is known for `{show(term)}`")

    def _vanishing(self, series: Element, user: Term) -> Element:
        if self.field.taylor(series, 1):
            raise Rejected(f"in `{show(user)}`, a series has the wrong constant term")
        return series

    def _compose(self, outer: Element, inner: Element) -> Element:
        field = self.field
        if algebraic.is_polynomial(outer):
            return field.substitute(outer, inner)
        if field.taylor(inner, 1):
            raise Rejected("a series is composed with one that has a constant term")
        if field.leading(outer)[0] < 0:
            self.invertible(inner)
        return matrices.compose(outer, inner)

    def _reversion(self, series: Element) -> Element:
        self.invertible(self.field.coefficient(series, 1))
        return self.functions.reversion(series)

    def _matrix(self, term: Term) -> Element:
        field, args = self.field, term.args
        x, y = field.x, field.y
        match term.op:
            case Op.ADD | Op.SUB | Op.NEG:
                return self._linear(term)
            case Op.SCALE:
                return self.value(args[0]) * self.value(args[1])
            case Op.TRANSPOSE:
                return field.swap(self.value(args[0]))
            case Op.RIORDAN:
                ratio = self._vanishing(self.value(args[1]), term)
                return self.power_series(args[0]) / (field.one - y * ratio)
            case Op.HANKEL:
                shifted = self.power_series(args[0]) * x
                return (shifted - field.swap(shifted)) / (x - y)
            case Op.DIAGONAL:
                return field.substitute(self.power_series(args[0]), field.xy)
            case Op.ENTRIES:
                return generating_function(
                    self, args[0], dict(zip(term.value, (x, y), strict=True))
                )
            case Op.MUL:
                return self.multiply(self.value(args[0]), self.value(args[1]))
            case Op.PRODUCTION:
                matrix = self.value(args[0])
                return self.multiply(self.inverse(matrix), field.shift(matrix, 1))
            case Op.POW if (power := self._integer(args[1])) is not None:
                if abs(power) <= MAX_MATRIX_POWER:
                    base = self.value(args[0]) if power >= 0 else self.inverse(self.value(args[0]))
                    factors = [base] * abs(power) or [field.one / (field.one - field.xy)]
                    return reduce(self.multiply, factors)
            case Op.IF if (test := self._integer(guarded(args[0]), quietly=True)) is not None:
                return self.value(args[1] if test else args[2])
        raise Rejected(f"no generating function is known for `{show(term)}`")

    def multiply(self, left: Element, right: Element) -> Element:
        """Every inner sum is finite: the rows of `left` end, or the columns of `right` do."""
        field = self.field
        field.theorems["the fundamental theorem of Riordan arrays"] = None
        if form := self.columns_of(left):
            return form.times(right)
        if form := self.columns_of(field.swap(right)):
            return field.swap(form.times(field.swap(left)))
        raise Rejected("neither of two multiplied matrices is a Riordan array, or close to one")

    def inverse(self, matrix: Element) -> Element:
        field = self.field
        upper = (diagonal := matrices.triangular_diagonal(matrix)) is None
        if diagonal is None:
            diagonal = matrices.triangular_diagonal(matrix := field.swap(matrix))
        if diagonal is None:
            raise Rejected("an inverted matrix is not a triangular Riordan array, or close to one")
        for entry in diagonal:
            self.invertible(entry)
        inverse = self._lower_inverse(matrix)
        return field.swap(inverse) if upper else inverse

    def _lower_inverse(self, matrix: Element) -> Element:
        field, form = self.field, self.columns_of(matrix)
        if form is not None and len(form.parts) == 1:
            field.theorems["the formula for the inverse of a Riordan array"] = None
            back = self._reversion(form.ratio)
            return field.one / field.substitute(form.parts[0], back) / (field.one - field.y * back)
        # The inverse of [[m, 0], [c, R]] is [[1/m, 0], [-R^-1*c/m, R^-1]].
        first, rest = (
            matrices.column(matrix, 0),
            self._lower_inverse(matrices.without_first(matrix)),
        )
        below = self.multiply(rest, field.shift(first, 1))
        return (field.one - field.x * below) / field.coefficient(first, 0) + field.xy * rest
