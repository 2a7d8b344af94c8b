"""Exact values throughout one case: signs, floors, powers, factorials and binomials.

Each function gives a value that is right at every point of the case, splitting the case first if
it must, or raises `Stuck`. What has no simpler form becomes a symbol.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from math import factorial, lcm

from flint import fmpq, fmpq_mpoly, fmpz

from corrigenda.kernel.indices import ratios, solver
from corrigenda.kernel.indices.ratios import GENERATORS, ONE, RING, ZERO, Ratio, product
from corrigenda.kernel.indices.region import Case, Stuck, opposite, shifted, unknown
from corrigenda.kernel.indices.solver import UNKNOWNS

MAX_RESIDUES = 12
MAX_SHIFT = 64
_MAX_FACTORIAL = 5000
_MAX_DEGREE = 16
_MAX_LEAST = 8
_BRACKETED_NAME = re.compile(r"(?<![\w)\]])\((\w+)\)(?!\()")
_BRACKETED_POWER = re.compile(r"(?<![\w)\]^])\((\w+\^\w+)\)(?![(^])")


class Sort(Enum):
    """What is known of a symbol's value."""

    POSITIVE = auto()  # a positive rational
    RATIONAL = auto()
    PARAMETER = auto()
    NONZERO = auto()
    OPAQUE = auto()


@dataclass(frozen=True)
class Symbol:
    sort: Sort
    text: Callable[[], str]


class Numbers:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.symbols: dict[int, Symbol] = {}
        self._generators: dict[Hashable, int] = {}
        self._powers: dict[int, tuple[Ratio, Ratio]] = {}
        self._first_factorials: dict[Hashable, Ratio] = {}

    def symbol(self, key: Hashable, sort: Sort, pattern: str, *parts: Ratio) -> Ratio:
        """Equal keys must mean equal values. The pattern, with the parts put in, is for readers."""
        if key not in self._generators:
            index = UNKNOWNS + len(self.symbols)
            if index == len(GENERATORS):
                raise Stuck("there are too many different quantities")
            self._generators[key] = index
            self.symbols[index] = Symbol(sort, lambda: pattern.format(*map(self.text, parts)))
        return Ratio.of(GENERATORS[self._generators[key]])

    def text(self, value: Ratio) -> str:
        return self.spelled(self.in_variables(value))

    def in_variables(self, value: Ratio) -> Ratio:
        """For readers: with the goal's own variables in the places of unknowns, where they can."""
        values = list(GENERATORS)
        for index, step, start in self.case.progressions().values():
            values[index] = (values[index] - start) / step
        if values == list(GENERATORS):
            return value
        top, bottom = (
            p if p.is_constant() else p.compose(*values) for p in (value.top, value.bottom)
        )
        return Ratio.of(top) / Ratio.of(bottom)

    def spelled(self, value: Ratio) -> str:
        names = {index: name for name, (index, _, _) in self.case.progressions().items()}

        def name(match: re.Match[str]) -> str:
            if (index := int(match[1])) >= UNKNOWNS:
                return self.symbols[index].text()
            return names.get(index, self.case.names[index])

        text = re.sub(r"g(\d+)", name, str(value))
        return _BRACKETED_POWER.sub(r"\1", _BRACKETED_NAME.sub(r"\1", text))

    def sorts(self, value: Ratio) -> set[Sort]:
        return {self.symbols[index].sort for index in value.generators if index >= UNKNOWNS}

    def rational(self, value: Ratio) -> Ratio:
        """Indices, floors and comparisons are defined for rational numbers only."""
        if not value.is_index and not self.sorts(value) <= {Sort.POSITIVE, Sort.RATIONAL}:
            raise Stuck(f"`{self.text(value)}` is not known to be a rational number")
        return value

    def is_zero(self, value: Ratio) -> bool:
        """Whether the value is 0 throughout the case. If not, it is 0 nowhere."""
        if value.top.is_constant():
            return not value
        if form := ratios.linear_form(value.top):
            return not self.case.sign(form)
        for factor, _ in value.top.factor()[1]:
            sorts = self.sorts(Ratio.of(factor))
            if sorts == {Sort.PARAMETER}:
                for index in ratios.generators_of(factor):
                    factor = ratios.leading(factor, index)[1] if index >= UNKNOWNS else factor
                self.is_zero(Ratio.of(factor))
            elif len(factor) == 1 and sorts == {Sort.NONZERO}:
                continue
            elif not self._has_two_degrees(factor) and not self._sign(factor):
                self._require_never(factor, "=", "could be 0")
        return False

    def _has_two_degrees(self, polynomial: fmpq_mpoly) -> bool:
        """Whether this is like 1 - t*q^n: two terms whose degrees in some parameter differ."""
        if len(polynomial) != 2:
            return False
        gaps: dict[Hashable, Ratio] = {}
        for index in ratios.generators_of(polynomial):
            base, exponent = self._powers.get(index, (Ratio.of(GENERATORS[index]), ONE))
            if len(base.top) > 1 or self.sorts(base) != {Sort.PARAMETER}:
                return False
            gap = int(polynomial.monomial(0)[index]) - int(polynomial.monomial(1)[index])
            gaps[base.key] = gaps.get(base.key, ZERO) + exponent * Ratio.of(gap)
        return not all(map(self.is_zero, sorted(gaps.values(), key=lambda g: g.constant is None)))

    def nonnegative(self, value: Ratio) -> bool:
        if (number := value.constant) is not None:
            return bool(number >= 0)
        if value.bottom.is_one() and (form := ratios.linear_form(value.top)):
            return self.case.holds(form)
        both = ratios.times(value.top, value.bottom)
        content, factors = both.factor()
        signs = [self._sign(factor) ** power for factor, power in factors]
        if all(signs):
            return (signs.count(-1) % 2 == 0) == (content > 0)
        self._require_never(both, "<", "has no known sign")
        return True

    def _sign(self, factor: fmpq_mpoly) -> int:
        """The sign of an irreducible polynomial, or 0 if it is not known."""
        if form := ratios.linear_form(factor):
            return self.case.sign(form)
        generators = ratios.generators_of(factor)
        if all(i >= UNKNOWNS and self.symbols[i].sort is Sort.POSITIVE for i in generators):
            if min(factor.coeffs()) < 0 and factor.total_degree() <= _MAX_DEGREE:
                # Write each symbol as a number that it exceeds, plus a positive excess.
                factor = factor.compose(*(g + self._exceeded(i) for i, g in enumerate(GENERATORS)))
            return 1 if min(factor.coeffs()) > 0 else -1 if max(factor.coeffs()) < 0 else 0
        return 1 if self._never(factor, "<=") else -1 if self._never(factor, ">=") else 0

    def _exceeded(self, index: int) -> int:
        """A number that the symbol exceeds, if the symbol is positive."""
        base, exponent = self._powers.get(index, (ZERO, ZERO))
        return int(base.integer ** self._least(exponent)) - 1 if base.integer else 0

    def _least(self, exponent: Ratio) -> int:
        """A natural number that is 0, or at most the exponent, which has integer coefficients."""
        form, least = ratios.linear_form(exponent.top), 0
        while form and least < _MAX_LEAST and self.case.implies(shifted(form, -least - 1)):
            least += 1
        return least

    def _never(self, polynomial: fmpq_mpoly, relation: str) -> bool:
        if not ratios.is_index(polynomial) or polynomial.total_degree() > _MAX_DEGREE:
            return False
        return solver.never(self.case.inequalities, ratios.monomials(polynomial), relation)

    def _require_never(self, polynomial: fmpq_mpoly, relation: str, trouble: str) -> None:
        if not self._never(polynomial, relation):
            raise Stuck(f"`{self.text(Ratio.of(polynomial))}` {trouble}")

    def quotient(self, top: Ratio, bottom: Ratio) -> Ratio:
        if self.is_zero(bottom):
            raise Stuck("there is a division by 0")
        return top / bottom

    def floor(self, value: Ratio) -> Ratio:
        if all(number.q == 1 for number in value.top.coeffs()) and value.is_index:
            return value
        if not self.rational(value).is_index:
            with suppress(Stuck):
                if self.nonnegative(value) and not self.nonnegative(value - 1):
                    return ZERO
            return self.symbol(("floor", value.key), Sort.RATIONAL, "floor({})", value)
        whole = Ratio.of(RING.from_dict({m: number.floor() for m, number in value.top.terms()}))
        rest = value - whole
        for index in rest.generators:
            modulus = lcm(*(int(number.q) for m, number in rest.top.terms() if m[index]))
            if modulus <= MAX_RESIDUES * min(rest.top.total_degree(), 5):
                self.case.split_residues(index, int(fmpz(modulus).factor()[0][0]))
            limits = (unknown(index), opposite(unknown(index, 1, -modulus)))
            if not all(map(self.case.implies, limits)):
                self.case.divide(index, modulus)
        # What is left has no negative coefficient, and its unknowns are bounded naturals.
        for step in range(MAX_SHIFT):
            if self.nonnegative(rest - step - 1):
                continue
            return whole + step
        raise Stuck(f"`floor({self.text(value)})` takes too many cases")

    def is_integer(self, value: Ratio) -> bool:
        return self.is_zero(value - self.floor(value))

    def is_natural(self, value: Ratio) -> bool:
        return self.is_integer(value) and self.nonnegative(value)

    def power(self, base: Ratio, exponent: Ratio) -> Ratio:
        if not self.is_integer(exponent):
            raise Stuck(f"the exponent `{self.text(exponent)}` is not an integer")
        if (fixed := exponent.integer) is not None and base not in (ONE, -ONE):
            return base**fixed if fixed >= 0 else self.quotient(ONE, base) ** -fixed
        if Sort.OPAQUE in self.sorts(base) and self.nonnegative(exponent):
            # The base may be 0, so neighbouring powers are multiples of the lowest natural one.
            rest = exponent - (least := self._least(exponent))
            key = ("power", base.key, rest.key)
            return base**least * self.symbol(key, Sort.OPAQUE, "(({})^({}))", base, rest)
        if self.is_zero(base):
            if not self.nonnegative(exponent):
                raise Stuck("0 has a negative exponent")
            return ONE if self.is_zero(exponent) else ZERO
        (content, above), (divisor, below) = base.top.factor(), base.bottom.factor()
        content /= divisor
        factors = [*above, *((factor, -power) for factor, power in below)]
        for part, direction in ((abs(content.p), 1), (content.q, -1)):
            factors += [(RING.constant(p), direction * power) for p, power in part.factor_smooth()]
        odd = content < 0 and not self.is_integer(exponent * Ratio.of(fmpq(1, 2)))
        size = product(self._power(Ratio.of(f), exponent) ** int(power) for f, power in factors)
        return -size if odd else size

    def _power(self, base: Ratio, exponent: Ratio) -> Ratio:
        """The base is not 0, and the exponent is a polynomial with integer coefficients."""
        result = ONE
        sort = Sort.NONZERO if base.constant is None else Sort.POSITIVE
        pattern = "(({})^({}))" if base.constant is None else "({}^({}))"
        for powers, number in exponent.top.terms():
            monomial = Ratio.of(RING.from_dict({powers: 1}))
            key = ("unit power", base.key, monomial.key)
            factor = self.symbol(key, sort, pattern, base, monomial) if any(powers) else base
            if any(powers):
                self._powers[self._generators[key]] = base, monomial
            result *= factor ** int(number.p)
        return result

    def factorial(self, value: Ratio) -> Ratio:
        if not self.is_natural(value):
            raise Stuck(f"`factorial({self.text(value)})` is undefined")
        if (fixed := value.integer) is not None and fixed <= _MAX_FACTORIAL:
            return Ratio.of(factorial(fixed))
        return self._factorial(value, Sort.POSITIVE)

    def _factorial(self, value: Ratio, sort: Sort) -> Ratio:
        """z! by way of (z + 1)! = (z + 1)*z!, from the first z met that differs by an integer.

        Either both are natural or neither is ever an integer, so no factor between them is 0. Off
        the integers only quotients of such values are used, so any non-zero first value will do.
        """
        offset = ratios.constant_term(value.top).floor()
        first = self._first_factorials.setdefault((value - int(offset)).key, value)
        shift = (value - first).integer
        if shift is None or abs(shift) > MAX_SHIFT:
            if sort is not Sort.POSITIVE:
                raise Stuck("two binomial coefficients are too far apart to compare")
            first, shift = value, 0
        symbol = self.symbol(("factorial", first.key), sort, "factorial({})", first)
        rising = product(first + step for step in range(1, shift + 1))
        return symbol * rising / product(first - step for step in range(-shift))

    def binomial(self, upper: Ratio, lower: Ratio) -> Ratio:
        if not self.is_natural(lower):
            return ZERO
        if (fixed := lower.integer) is not None and fixed <= MAX_SHIFT:
            return product(upper - step for step in range(fixed)) / self.factorial(lower)
        if upper.is_index and self.is_integer(upper):
            if not self.nonnegative(upper):
                return self.power(-ONE, lower) * self.binomial(lower - upper - 1, lower)
            if not self.nonnegative(upper - lower):
                return ZERO
            return self.factorial(upper) / (self.factorial(lower) * self.factorial(upper - lower))
        if upper.is_index or self._depends_on_parameter(upper):
            above, below = (self._factorial(z, Sort.NONZERO) for z in (upper, upper - lower))
            return above / (below * self.factorial(lower))
        key = ("binomial", upper.key, lower.key)
        return self.symbol(key, Sort.OPAQUE, "binomial({}, {})", upper, lower)

    def _depends_on_parameter(self, value: Ratio) -> bool:
        if not value.bottom.is_one() or self.sorts(value) != {Sort.PARAMETER}:
            return False
        return not self.is_zero(Ratio.of(value.top.derivative(max(value.generators))))
