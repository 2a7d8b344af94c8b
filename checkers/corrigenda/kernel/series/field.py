"""Exact arithmetic on series in x and y, as fractions of polynomials in finitely many of them.

Every generator stands for one definite thing: x, y, a scalar, or an `Atom`, which is a power
series. Only true equations are used to reduce, so what reduces to 0 is 0. Nothing assumes that the
atoms are independent: a divisor is shown not to be 0, by its norm or by a coefficient.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from flint import fmpq

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.series.polynomials import (
    GENERATORS,
    MAX_DEGREE,
    ONE,
    SCRATCH,
    UNKNOWN,
    ZERO,
    Poly,
    X,
    Y,
    at_fractions,
    coefficients,
    degrees,
    lowest_degree,
    permuted,
    product,
)
from corrigenda.language.tree import Term

MAX_WORK = 400_000
"""A limit on the terms of all the fractions that are formed, so that a failure comes soon."""
ORDERS = (2, 4, 8, 16, 32)
"""How many terms are expanded, in turn, to find one that is not 0."""


@dataclass(frozen=True, eq=False)
class Element:
    """A fraction in lowest terms. Its denominator has no algebraic atom, and is not 0."""

    field: Field
    top: Poly
    bottom: Poly

    def __add__(self, other: Any) -> Element:
        other = self.field.of(other)
        if self.bottom == other.bottom:
            return self.field.fraction(self.top + other.top, self.bottom)
        top = product(self.top, other.bottom) + product(other.top, self.bottom)
        if self.bottom.is_one() or other.bottom.is_one():  # Nothing can cancel.
            return self.field.counted(top, product(self.bottom, other.bottom))
        return self.field.fraction(top, product(self.bottom, other.bottom))

    def __mul__(self, other: Any) -> Element:
        other = self.field.of(other)
        if other.rational or self.rational:
            return self.field.counted(self.top * other.top, product(self.bottom, other.bottom))
        top = self.field.reduce(product(self.top, other.top))
        return self.field.fraction(top, product(self.bottom, other.bottom))

    def __neg__(self) -> Element:
        return Element(self.field, -self.top, self.bottom)

    def __sub__(self, other: Any) -> Element:
        return self + -self.field.of(other)

    def __truediv__(self, other: Any) -> Element:
        other = self.field.of(other)
        return self * self.field.quotient(other.bottom, other.top)

    def __pow__(self, exponent: int) -> Element:
        if abs(exponent) > MAX_DEGREE:
            raise Rejected("an exponent is too large")
        if exponent < 0:
            return (self.field.one / self) ** -exponent
        if exponent < 2:
            return self if exponent else self.field.one
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __bool__(self) -> bool:
        """False shows that the element is 0. True shows nothing."""
        return bool(self.top != 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element) and (self.top, self.bottom) == (other.top, other.bottom)

    def __hash__(self) -> int:
        return hash((str(self.top), str(self.bottom)))

    @cached_property
    def generators(self) -> list[int]:
        return list(degrees(self.top, self.bottom))

    @property
    def rational(self) -> fmpq | None:
        if not (self.top.is_constant() and self.bottom.is_one()):
            return None
        return fmpq(self.top.leading_coefficient() if self else 0)


@dataclass(frozen=True, eq=False)
class Atom:
    """A power series in x. `expansion(n)` has its terms below x^n, and `image(h)` is it at h."""

    expansion: Callable[[int], Element]
    image: Callable[[Element], Element]
    derivative: Callable[[], Element]
    term: Callable[[], Term]


class Field:
    """The generators that one goal needs. An atom may be placed at x, at y and at x*y.

    `theorems` collects the names of the trusted theorems that the arithmetic has used.
    """

    def __init__(self) -> None:
        self.zero, self.one = self.of(ZERO), self.of(ONE)
        self.x, self.y = self.generator(X), self.generator(Y)
        self.xy = self.of(self.x.top * self.y.top)
        self.scalars: dict[int, Term] = {}
        self.atoms: dict[int, tuple[Atom, Element]] = {}
        self.equations: dict[int, Poly] = {}
        self.theorems: dict[str, None] = {}
        self.work = 0
        self._next = Y - 1

    def generator(self, index: int) -> Element:
        return self.of(GENERATORS[index])

    def of(self, value: Any) -> Element:
        """An element, a rational number or a reduced polynomial, as an element."""
        return value if isinstance(value, Element) else Element(self, ONE * value, ONE)

    def scalar(self, term: Term) -> Element:
        """An indeterminate that stands for a number."""
        index = next((i for i, known in self.scalars.items() if known == term), None)
        self.scalars[index := index or self._allocate()] = term
        return self.generator(index)

    def adjoin(self, atom: Atom, equation: Poly | None = None) -> Element:
        """A new generator. Its `equation`, if it has one, is monic in UNKNOWN."""
        atom = Atom(
            cache(atom.expansion), cache(atom.image), cache(atom.derivative), cache(atom.term)
        )
        return self._place(atom, self.x, equation)

    def _place(self, atom: Atom, place: Element, equation: Poly | None) -> Element:
        self.atoms[index := self._allocate()] = (atom, place)
        if equation is not None:
            self.equations[index] = self.renamed(equation, UNKNOWN, GENERATORS[index])
        return self.generator(index)

    def _allocate(self) -> int:
        if self._next == UNKNOWN:
            raise Rejected("the generating functions involve too many different series")
        self._next -= 1
        return self._next + 1

    @staticmethod
    def renamed(poly: Poly, index: int, new: Poly) -> Poly:
        return at_fractions([poly], {index: (new, ONE)}, lambda same: same)[0]

    def places(self, value: Element) -> list[Element]:
        """Where the atoms of an element are placed."""
        return [self.atoms[index][1] for index in value.generators if index in self.atoms]

    def is_free_of(self, value: Element, index: int) -> bool:
        """Whether neither X (or Y) nor any series in it occurs."""
        return all(index not in part.generators for part in (value, *self.places(value)))

    def reduce(self, poly: Poly) -> Poly:
        for index in sorted(self.equations):
            poly %= self.equations[index]
        return poly

    def counted(self, top: Poly, bottom: Poly) -> Element:
        """A fraction that is in lowest terms already, with a monic denominator."""
        self.work += 20 + len(top) + len(bottom)
        if self.work > MAX_WORK:
            raise Rejected("the generating functions take too long to work out")
        return Element(self, top, bottom)

    def fraction(self, top: Poly, bottom: Poly) -> Element:
        whole = self.counted(top, bottom)
        if bottom.is_one():
            return whole
        common = ONE if bottom.is_constant() else top.gcd(bottom)
        top, bottom = top / common, bottom / common
        return Element(self, top / (lead := bottom.leading_coefficient()), bottom / lead)

    def quotient(self, top: Poly, bottom: Poly) -> Element:
        """Divide, after multiplying above and below until no algebraic atom is left below."""
        while index := next((i for i in degrees(bottom) if i in self.equations), None):
            if not (common := top.gcd(bottom)).is_one() and self._is_plain(common):
                top, bottom = top / common, bottom / common
            # An element is a root of its characteristic polynomial, whose constant is its norm.
            shifted = GENERATORS[SCRATCH] - bottom
            norm, *rest = coefficients(shifted.resultant(self.equations[index], index), SCRATCH)
            cofactor = ZERO
            for coefficient in reversed(rest):
                cofactor = self.reduce(product(cofactor, bottom) - coefficient)
            top, bottom = self.reduce(product(top, cofactor)), self.reduce(norm)
        if bottom == 0:
            raise Rejected("a divisor is 0, or cannot be told from 0")
        if not self._is_plain(bottom):
            lead = self._lowest_term(bottom)[1]
            self._lowest_term(self.swap(lead).top)
        return self.fraction(top, bottom)

    def _is_plain(self, poly: Poly) -> bool:
        return not self.atoms or self.atoms.keys().isdisjoint(degrees(poly))

    def evaluate(self, value: Element, images: Mapping[int, Element]) -> Element:
        fractions = {index: (image.top, image.bottom) for index, image in images.items()}
        return self.quotient(*at_fractions([value.top, value.bottom], fractions, self.reduce))

    def substitute(self, value: Element, x: Element, y: Element | None = None) -> Element:
        """The element at other series. The caller sees to it that a rational one converges."""
        images = {X: x, Y: self.y if y is None else y}
        for index in value.generators:
            if index in self.atoms:
                atom, place = self.atoms[index]
                images[index] = self._atom_at(atom, self.evaluate(place, images))
        return self.evaluate(value, {i: v for i, v in images.items() if v != self.generator(i)})

    def swap(self, value: Element) -> Element:
        """Exchange x and y. That only renames generators, so nothing needs reducing again."""
        images = {X: Y, Y: X}
        for index in sorted(self.atoms.keys() & value.generators):
            atom, place = self.atoms[index]
            if place != self.xy:
                (images[index],) = self._copy(
                    atom, self.y if place == self.x else self.x
                ).generators
        top, bottom = (permuted(part, images) for part in (value.top, value.bottom))
        return Element(self, top / (lead := bottom.leading_coefficient()), bottom / lead)

    def _atom_at(self, atom: Atom, argument: Element) -> Element:
        if argument in (self.x, self.y, self.xy):
            return self._copy(atom, argument)
        if not argument:
            raise Rejected("a series is substituted at 0")
        back = {self.x: (self.x, self.one), self.y: (self.one, self.x), self.xy: (self.x, self.one)}
        for place, inverse in back.items():
            unused = {X, Y}.difference(place.generators)
            if set(self.places(argument)) <= {place} and unused.isdisjoint(argument.generators):
                inner = self.substitute(argument, *inverse)
                if self.substitute(inner, place) == argument and not self.taylor(inner, 1):
                    return self.substitute(atom.image(inner), place)
        raise Rejected("a series that is not rational is needed at a mixture of x and y")

    def _copy(self, atom: Atom, place: Element) -> Element:
        copies = {at: index for index, (other, at) in self.atoms.items() if other is atom}
        if place in copies:
            return self.generator(copies[place])
        equation = self.equations.get(copies[self.x])
        if equation is not None:
            equation = self.renamed(equation, copies[self.x], GENERATORS[UNKNOWN])
            equation = self.substitute(self.of(equation), place).top
        return self._place(atom, place, equation)

    def truncate(self, value: Element, order: int) -> Element:
        """Drop the terms from x^order on, of a polynomial in x."""
        return self.fraction(value.top % GENERATORS[X] ** order, value.bottom)

    def _expand(self, poly: Poly, order: int) -> Element:
        fractions = {}
        for index in degrees(poly) if self.atoms else ():
            if index in self.atoms and (place := self.atoms[index][1]) != self.y:
                terms = self.atoms[index][0].expansion(order)
                fractions[index] = (self.renamed(terms.top, X, place.top), terms.bottom)
        modulus = GENERATORS[X] ** order
        if not fractions:
            return self.fraction(poly % modulus, ONE)
        top, bottom = at_fractions([poly % modulus, ONE], fractions, lambda p: p % modulus)
        return self.fraction(top, bottom)

    def _lowest_term(self, poly: Poly) -> tuple[int, Element]:
        shift = lowest_degree(poly, X)
        for order in ORDERS if poly != 0 else ():
            if terms := self._expand(poly / GENERATORS[X] ** shift, order):
                degree = lowest_degree(terms.top, X)
                lead = self.fraction(coefficients(terms.top, X)[degree], terms.bottom)
                return shift + degree, lead
        raise Rejected("a series is 0, or cannot be told from 0")

    def leading(self, value: Element) -> tuple[int, Element]:
        """The valuation and the first coefficient of a series in x alone, which is not 0."""
        (up, above), (down, below) = self._lowest_term(value.top), self._lowest_term(value.bottom)
        return up - down, above / below

    def taylor(self, value: Element, order: int) -> Element:
        """The terms below x^order. Their coefficients may be series in y. A pole is rejected."""
        if order > MAX_DEGREE:
            raise Rejected("a coefficient is too far out")
        if value.bottom.is_one():
            return self._expand(value.top, order)
        shift, lead = self._lowest_term(value.bottom)
        top, bottom = (self._expand(part, order + shift) for part in (value.top, value.bottom))
        if self.truncate(top, shift):
            raise Rejected("a series has a pole where a power series is needed")
        top, bottom = (self._lowered(part, shift) for part in (top, bottom))
        inverse, known = self.one / lead, 1
        while known < order:
            known = min(2 * known, order)
            error = self.truncate(self.truncate(bottom, known) * inverse, known) - 1
            inverse = self.truncate(inverse - inverse * error, known)
        return self.truncate(top * inverse, order)

    def coefficient(self, value: Element, degree: int) -> Element:
        return self._lowered(self.taylor(value, degree + 1), degree)

    def _lowered(self, polynomial: Element, count: int) -> Element:
        return self.fraction(polynomial.top // GENERATORS[X] ** count, polynomial.bottom)

    def shift(self, value: Element, count: int) -> Element:
        """The series whose coefficient of x^n is that of x^(n + count), for natural n."""
        return (value - (self.taylor(value, count) if count > 0 else 0)) / self.x**count

    def derivative(self, value: Element) -> Element:
        """Of a series in x alone."""
        slopes = {i: self.atoms[i][0].derivative() for i in value.generators if i in self.atoms}

        def of(poly: Poly) -> Element:
            parts = (slope * poly.derivative(index) for index, slope in slopes.items())
            return sum(parts, self.of(poly.derivative(X)))

        return (of(value.top) - value * of(value.bottom)) / self.of(value.bottom)
