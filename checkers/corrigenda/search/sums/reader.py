"""Terms as expressions, as they are away from the edges of a region."""

from __future__ import annotations

from collections.abc import Iterable
from math import factorial

from corrigenda import bounded
from corrigenda.kernel.indices.ratios import ONE, Ratio, constant_term, generators_of
from corrigenda.kernel.sums.forms import put, tidy
from corrigenda.language.printer import show
from corrigenda.language.terms import integer_value, node, variable
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.expressions import NOTHING, Atom, Expression, Power, gamma
from corrigenda.search.sums.families import Library, recursion_place
from corrigenda.search.sums.forms import FormReader, floored, steady
from corrigenda.search.sums.obstacles import (
    NeedsCut,
    NeedsDissection,
    NeedsRegrouping,
    NeedsResidues,
    NeedsSign,
    Obstacle,
    Unsupported,
)
from corrigenda.search.sums.polynomials import (
    NIL,
    Poly,
    denominator,
    irreducible_factors,
    slope,
)
from corrigenda.search.sums.region import SLACK, Need, Region

_MAX_FALLING = 32
_MAX_BASE_BITS = 64


class Reader(FormReader):
    """`atoms` collects the terms of sequences that were met."""

    def __init__(self, library: Library, region: Region, slack: int = SLACK) -> None:
        super().__init__(region, slack)
        self.library = library
        self.atoms: dict[Atom, None] = {}
        self._values: dict[Term, Expression] = {}

    def read(self, term: Term) -> Expression:
        if term not in self._values:
            self._values[term] = self._read(term)
        return self._values[term]

    def _read(self, term: Term) -> Expression:
        args = term.args
        match term.op:
            case Op.INTEGER:
                return _number(NIL + term.value)
            case Op.VARIABLE | Op.PARAMETER:
                return _number(self.names[term])
            case Op.ADD:
                return self.read(args[0]) + self.read(args[1])
            case Op.SUB:
                return self.read(args[0]) - self.read(args[1])
            case Op.NEG:
                return -self.read(args[0])
            case Op.MUL:
                return self.read(args[0]) * self.read(args[1])
            case Op.DIV:
                return self.read(args[0]) * self._divisor(args[1]) ** -1
            case Op.POW:
                return self._power(*args)
            case Op.IF:
                return self.read(args[1] if self._holds(args[0]) else args[2])
            case Op.FLOOR:
                return _number(self._rounded(args[0]))
            case Op.CEIL:
                return _number(-self._rounded(-args[0]))
            case Op.MOD:
                return self.read(args[0] - args[1] * node(Op.FLOOR, args[0] / args[1]))
            case Op.ABS:
                return self.read(args[0] if self._either(self.form(args[0])) else -args[0])
            case Op.MIN | Op.MAX:
                ascending = self._either(self.form(args[1] - args[0]))
                return self.read(args[0] if ascending == (term.op is Op.MIN) else args[1])
            case Op.FACTORIAL:
                argument = self.index(args[0])
                self.needs.append(Need(argument))
                return gamma(argument + 1).shaped(node(term.op, self.names.expanded(argument)))
            case Op.BINOMIAL:
                return self._binomial(args[0], self.index(args[1]))
            case Op.SUM | Op.PRODUCT | Op.CALL | Op.COEFF | Op.ENTRY | Op.DET if not term.free:
                return self._computed(term)
            case Op.SUM | Op.PRODUCT:
                return self._sum(term)
            case Op.CALL | Op.COEFF:
                return self._indexed(term)
        raise Unsupported(f"no recurrence is known for `{show(term)}`")

    def _divisor(self, term: Term) -> Expression:
        value = self.read(term)
        if term.op in (Op.MUL, Op.NEG, Op.DIV):
            for part in term.args:
                self._divisor(part)
        elif term.op is Op.POW and integer_value(term.args[1]):
            self._divisor(term.args[0])
        elif value.ratio is not None:
            self.need_nonzero(value.ratio.top)
        elif term.op is Op.BINOMIAL:
            top, bottom = self.polynomial(term.args[0]), self.index(term.args[1])
            self.needs.append(Need(bottom))
            if self._is_whole(top) and self._sign(top):
                self.needs.append(Need(top - bottom))
        return value

    def need_nonzero(self, polynomial: Poly) -> None:
        """Factors that are not linear, or have a parameter, are left to the kernel."""
        factors = (factor for factor, _ in irreducible_factors(polynomial))
        self.needs += [Need(each, nonzero=True) for each in factors if self.region.is_linear(each)]

    def _power(self, base: Term, exponent: Term) -> Expression:
        count = Ratio.of(self.polynomial(exponent)).integer
        if count is not None:
            return (self._divisor(base) if count < 0 else self.read(base)) ** count
        ratio = self.read(base).ratio
        if ratio is None:
            raise Unsupported(f"`{show(base**exponent)}` is not hypergeometric")
        form = self._parity(exponent) if ratio.integer == -1 else self.index(exponent)
        if denominator(form) > 1:
            raise Unsupported(f"the exponent `{show(exponent)}` is not an integer")
        if not ratio:
            return Expression.of(ONE) if self._is_zero(form) else NOTHING
        self.need_nonzero(ratio.top)
        value = Expression.of(ratio ** int(constant_term(form).p))
        for prime, power in _primes(ratio):
            for index in generators_of(form):
                factor = Expression.of(Power(f"({prime})^{index}", prime, index))
                value *= factor ** (power * int(slope(form, index).p))
        return value

    def _binomial(self, upper: Term, bottom: Poly) -> Expression:
        if denominator(bottom) > 1 or (
            self._sign(bottom) is False and not self._nonnegative(bottom)
        ):
            return NOTHING
        if (count := Ratio.of(bottom).integer) is not None and count <= _MAX_FALLING:
            value = Expression.of(ONE / Ratio.of(factorial(count)))
            for step in range(count):
                value *= self.read(upper - step)
            return value
        top, sign = self.polynomial(upper), Expression.of(ONE)
        if self.region.is_linear(top) and self._is_whole(steady(top)):
            collapses = top.is_constant() or (top - bottom).is_constant()
            if self._sign(top) is not None or collapses:
                if not self._nonnegative(top):
                    sign = self._power(-self.names.expanded(NIL + 1), self.names.expanded(bottom))
                    top = bottom - top - 1
                    self.needs.append(Need(top))
                if self._sign(top - bottom) is False and not self._nonnegative(top - bottom):
                    return NOTHING
        written = node(Op.BINOMIAL, self.names.expanded(top), self.names.expanded(bottom))
        return sign * self.shape(written).shaped(written)

    def shape(self, term: Term) -> Expression:
        """A factorial or a binomial as gamma functions, whatever the signs of its arguments."""
        top, *rest = map(self.polynomial, term.args)
        value = gamma(top + 1)
        for bottom in rest:
            value *= (gamma(bottom + 1) * gamma(top - bottom + 1)) ** -1
        return value

    def _computed(self, term: Term) -> Expression:
        try:
            return self.read(bounded.term_of(bounded.value_of(term, {})))
        except bounded.Undefined:
            raise Unsupported(f"`{show(term)}` cannot be computed") from None

    def _indexed(self, term: Term) -> Expression:
        place = 1 if term.op is Op.COEFF else recursion_place(term)
        index = self.index(term.args[place])
        if index.is_constant() and term.free == term.args[place].free:
            args = (*term.args[:place], self.names.expanded(index), *term.args[place + 1 :])
            if not (fixed := term.with_args(*args)).free:
                return self._computed(fixed)
        if term.op is Op.COEFF and (denominator(index) > 1 or not self._nonnegative(index)):
            return NOTHING
        return self._atom(self.library.call(tidy(term), place, index, self.region))

    def _sum(self, whole: Term) -> Expression:
        name, low, high, region = self.inside(whole)
        if self.region.maximum(high - low) < 0 or not self._nonnegative(high - low + 1):
            return NOTHING if whole.op is Op.SUM else Expression.of(ONE)
        k = self.names.index(name)
        try:
            Reader(self.library, region).read(put(whole.args[0], {whole.value[0]: variable(name)}))
        except NeedsResidues as obstacle:
            if (modulus := int(slope(obstacle.form, k).q)) > 1:
                raise NeedsDissection(whole, modulus) from None
            raise NeedsResidues(
                obstacle.form - slope(obstacle.form, k) * self.names[name]
            ) from None
        except NeedsSign as obstacle:
            if not (rate := slope(obstacle.form, k)):
                raise
            root = steady(self.names[name] - obstacle.form / rate)
            at = -floored(-root) - 1 if rate > 0 else floored(root)
            for gap in (at - low + 1, high - at):
                if self.region.minimum(gap) < 0:
                    raise NeedsSign(gap) from None
            raise NeedsCut(whole, self.names.expanded(at)) from None
        except Obstacle as inner:
            raise NeedsRegrouping(whole, name, inner) from None
        collected = tidy(whole)
        if not collected.free:
            return self._computed(collected)
        return self._atom(self.library.sum(collected, self.region))

    def _atom(self, atom: Atom) -> Expression:
        self.atoms[atom] = None
        return Expression.of(atom)


def _number(polynomial: Poly) -> Expression:
    return Expression.of(Ratio.of(polynomial))


def _primes(ratio: Ratio) -> Iterable[tuple[Poly, int]]:
    for polynomial, sign in ((ratio.top, 1), (ratio.bottom, -1)):
        number, factors = polynomial.factor()
        yield from ((factor, sign * int(power)) for factor, power in factors)
        if number < 0:
            yield NIL - 1, 1
        for whole, side in ((abs(number.p), sign), (number.q, -sign)):
            primes = whole.factor() if whole.bit_length() <= _MAX_BASE_BITS else [(whole, 1)]
            yield from ((NIL + prime, side * int(power)) for prime, power in primes)
