"""Algebraic series: each is a polynomial equation, and leading terms that choose its root."""

from collections.abc import Callable
from functools import cache
from itertools import count
from math import prod

from flint import fmpq

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.memory import factored
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import ORDERS, Atom, Element, Field
from corrigenda.kernel.series.polynomials import (
    GENERATORS,
    ONE,
    SCRATCH,
    UNKNOWN,
    Poly,
    X,
    coefficients,
    degrees,
    product,
    within_limits,
)
from corrigenda.language.terms import node
from corrigenda.language.tree import Op, Term, as_term

Expansion = Callable[[int], Element]

MAX_ALGEBRAIC_DEGREE = 24
MAX_PERIOD = 12
MAX_PREPERIOD = 60

_Z = GENERATORS[UNKNOWN]


def horner(terms: list[Element], argument: Element, order: int) -> Element:
    """The polynomial with these coefficients at a power series, below x^order."""
    field = argument.field
    total, inner = field.zero, field.taylor(argument, order)
    for term in reversed(terms):
        total = field.truncate(total * inner + term, order)
    return total


def listed(polynomial: Element) -> list[Element]:
    """The coefficients of a polynomial in x."""
    parts = coefficients(polynomial.top, X)
    return [polynomial.field.fraction(part, polynomial.bottom) for part in parts]


def root_of(
    field: Field, equation: Poly, expansion: Expansion, term: Callable[[], Term]
) -> Element:
    """The power series with this expansion, which is known to be a root of the equation."""
    expansion = cache(expansion)
    equation = _least_equation(field, equation, expansion)
    parts = [field.of(part) for part in coefficients(equation, UNKNOWN)]
    if len(parts) == 2:
        return -parts[0] / parts[1]
    if len(parts) > 3 or field.places(field.of(equation)):
        return _adjoined(field, equation, expansion, term)
    # By the quadratic formula, 2*a*root + b is a constant times square*sqrt(radicand).
    c, b, a = parts
    radicand, square = square_free(b * b - a * c * 4)
    order, lead = field.leading(square)
    size = field.coefficient(a * expansion(order + 1) * 2 + b, order) / lead
    root = field.one if radicand == field.one else _adjoined(field, *_radical(radicand, 2))
    return (size * square * root - b) / (a * 2)


def square_free(polynomial: Element) -> tuple[Element, Element]:
    """A square-free d that begins with 1, and an r with r^2*d a multiple of the polynomial."""
    field = polynomial.field
    radicand = square = field.one
    for factor, multiplicity in polynomial.top.factor_squarefree()[1]:
        radicand *= factor ** (multiplicity % 2)
        square *= factor ** (multiplicity // 2)
    return radicand / field.leading(radicand)[1], square


def _adjoined(
    field: Field, equation: Poly, expansion: Expansion, term: Callable[[], Term]
) -> Element:
    *lower, lead = coefficients(equation, UNKNOWN)
    if len(lower) > MAX_ALGEBRAIC_DEGREE:
        raise Rejected("an algebraic series has too high a degree")
    # The new generator is the root times `lead`, so that its equation is monic.
    scale, degree = field.of(lead), len(lower)
    parts = (part * lead ** (degree - 1 - k) * _Z**k for k, part in enumerate(lower))
    monic = field.reduce(sum(parts, _Z**degree))

    def scaled(order: int) -> Element:
        return field.truncate(expansion(order) * field.taylor(scale, order), order)

    def own_term() -> Term:
        return term() if scale == field.one else series_of(scale) * term()

    def image(inner: Element) -> Element:
        return root_of(
            field,
            field.substitute(field.of(monic), inner).top,
            lambda order: horner(listed(scaled(order)), inner, order),
            lambda: node(Op.COMPOSE, own_term(), series_of(inner)),
        )

    def derivative() -> Element:
        implicit = -field.derivative(field.of(monic)), field.of(monic.derivative(UNKNOWN))
        above, below = (field.evaluate(part, {UNKNOWN: generator}) for part in implicit)
        return above / below

    generator = field.adjoin(Atom(scaled, image, derivative, own_term), monic)
    return generator / scale


def _least_equation(field: Field, equation: Poly, expansion: Expansion) -> Poly:
    """A factor that still has the root, found over the atoms at hand by Trager's method.

    Each step keeps the root. If the factor is not the least, some true claims go unproved.
    """
    equation = _vanishing_factor(field, equation, expansion)
    tower = [index for index in sorted(field.equations) if field.atoms[index][1] == field.x]
    size = prod(degrees(field.equations[index])[index] for index in tower)
    degree = degrees(equation)[UNKNOWN]
    if degree == 1 or not tower or degree * size > MAX_ALGEBRAIC_DEGREE:
        return equation
    offset = sum(k * GENERATORS[index] for k, index in zip(count(3, 4), tower, strict=False))

    def moved(order: int) -> Element:
        return expansion(order) + field.taylor(field.of(offset), order)

    whole = norm(field, field.renamed(equation, UNKNOWN, _Z - offset))
    factor = _vanishing_factor(field, whole, moved)
    if degrees(factor)[UNKNOWN] == degree * size:
        return equation
    other = field.reduce(field.renamed(factor, UNKNOWN, _Z + offset))
    while UNKNOWN in degrees(other):
        equation, other = other, _remainder(field, equation, other)
    return equation


def _remainder(field: Field, dividend: Poly, divisor: Poly) -> Poly:
    """A combination of the two, of lower degree in UNKNOWN than the divisor."""
    below = coefficients(divisor, UNKNOWN)
    while len(above := coefficients(dividend, UNKNOWN)) >= len(below):
        multiple = product(above[-1], divisor) * _Z ** (len(above) - len(below))
        dividend = field.reduce(product(below[-1], dividend) - multiple)
    if len(above) < 2:
        return dividend
    return field.quotient(dividend, above[-1]).top


def norm(field: Field, poly: Poly) -> Poly:
    """A multiple of the polynomial that has no algebraic atom."""
    while index := next((i for i in degrees(poly) if i in field.equations), None):
        poly = field.reduce(within_limits(poly.resultant(field.equations[index], index)))
    return poly


def _vanishing_factor(field: Field, equation: Poly, expansion: Expansion) -> Poly:
    """The one factor that no coefficient shows to be non-zero at the root."""
    factors = [factor for factor, _ in factored(equation)[1]]
    for order in ORDERS:
        if len(factors) > 1:
            at_root = {UNKNOWN: expansion(order)}
            values = (field.evaluate(field.of(factor), at_root) for factor in factors)
            factors = [
                f for f, v in zip(factors, values, strict=True) if not field.taylor(v, order)
            ]
    equation = prod(factors, start=ONE)
    if UNKNOWN not in degrees(equation):
        raise Rejected("no equation was found for an algebraic series")
    return equation


def unit_power(unit: Element, exponent: fmpq) -> Element:
    """A rational power of a series that begins with 1."""
    field, degree = unit.field, int(exponent.q)
    if degree == 1:
        return unit ** int(exponent)
    if degree > MAX_ALGEBRAIC_DEGREE:
        raise Rejected("an algebraic series has too high a degree")
    return root_of(field, *_radical(unit, degree)) ** int(exponent.p)


def _radical(unit: Element, degree: int) -> tuple[Poly, Expansion, Callable[[], Term]]:
    """The equation, the binomial series and the term of the root that begins with 1."""

    def expansion(order: int) -> Element:
        terms = [unit.field.one]
        for k in range(order - 1):
            terms.append(terms[-1] * ((fmpq(1, degree) - k) / (k + 1)))
        return horner(terms, unit - 1, order)

    equation = unit.bottom * _Z**degree - unit.top
    return equation, expansion, lambda: series_of(unit) ** (as_term(1) / degree)


def reversion_terms(series: Element, order: int) -> Element:
    """The terms below x^order of the reversion, by Lagrange's formula."""
    field = series.field
    ratio, power, total = field.taylor(field.x / series, order), field.one, field.zero
    for n in range(1, order):
        power = field.truncate(power * ratio, order)
        total += field.coefficient(power, n - 1) * field.x**n / n
    return total


def reversion(series: Element) -> Element:
    """Of an algebraic series: exchange x and the unknown in its equation."""
    field = series.field
    if not is_algebraic(series):
        raise Rejected("a series that is not algebraic would have to be reverted")
    equation = norm(field, series.bottom * GENERATORS[SCRATCH] - series.top)
    equation = field.renamed(field.renamed(equation, X, _Z), SCRATCH, GENERATORS[X])
    return root_of(
        field,
        equation,
        lambda order: reversion_terms(series, order),
        lambda: node(Op.REVERSION, series_of(series)),
    )


def continued_fraction(linear: Element, numerators: Element, power: int) -> Element:
    """1/(1 - linear(0)*x - numerators(0)*x^power/(1 - ...)), for eventually periodic sequences."""
    field = linear.field
    start, period = _periodicity(linear, numerators)
    levels = [
        (
            field.one - field.coefficient(linear, k) * field.x,
            field.coefficient(numerators, k) * field.x**power,
        )
        for k in range(start + period)
    ]

    def through(part: list[tuple[Element, Element]], tail: Element) -> Element:
        for denominator, numerator in reversed(part):
            tail = field.one / (denominator - numerator * tail)
        return tail

    def expansion(order: int) -> Element:
        tail = field.one
        for _ in range(0, order, period):
            tail = field.taylor(through(levels[start:], tail), order)
        return tail

    def term() -> Term:
        first, second = (series_of(field.shift(part, start)) for part in (linear, numerators))
        return node(Op.JFRACTION, first, second) if power == 2 else node(Op.SFRACTION, second)

    above, below = field.of(_Z), field.one
    for denominator, numerator in reversed(levels[start:]):
        above, below = below, denominator * below - numerator * above
    return through(levels[:start], root_of(field, (above - below * _Z).top, expansion, term))


def _periodicity(*sequences: Element) -> tuple[int, int]:
    field = sequences[0].field
    for period in range(1, MAX_PERIOD + 1):
        changes = [sequence * (field.one - field.x**period) for sequence in sequences]
        if all(map(is_polynomial, changes)):
            start = max(0, *(len(listed(change)) - period for change in changes))
            if start <= MAX_PREPERIOD:
                return start, period
    raise Rejected("the terms of a continued fraction do not soon become periodic")


def is_algebraic(series: Element) -> bool:
    field = series.field
    used = degrees(norm(field, GENERATORS[SCRATCH] * series.bottom - series.top))
    return field.atoms.keys().isdisjoint(used)


def is_polynomial(series: Element) -> bool:
    return not series.field.places(series) and X not in degrees(series.bottom)
