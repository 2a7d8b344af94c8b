"""Expressions as terms, with poles absorbed into binomials where that is possible."""

from collections.abc import Callable, Iterator
from math import gcd

from corrigenda.kernel.indices.ratios import GENERATORS, ONE, Ratio
from corrigenda.kernel.sums.forms import combine, put, tidy
from corrigenda.language import terms
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.expressions import Atom, Expression, Monomial, Power, Shape, collected
from corrigenda.search.sums.polynomials import NIL, Poly
from corrigenda.search.sums.reader import Reader

Cost = Callable[[Ratio], int]

_MOVES = {
    Op.BINOMIAL: ((1, 1), (1, 0), (0, 1), (0, -1), (-1, 0), (-1, -1)),
    Op.FACTORIAL: ((1,), (-1,)),
}


def write(expression: Expression, reader: Reader, cost: Cost = lambda _: 0) -> Term:
    parts = (_parts(monomial, r, reader, cost) for monomial, r in expression.parts.items())
    written = (reader.names.factored(*part) for part in parts)
    return combine((term, terms.ONE) for term in written)


def certificate_and_term(expression: Expression, reader: Reader, cost: Cost) -> tuple[Term, Term]:
    """A rational function, and what it multiplies."""
    if len(expression.parts) != 1:
        return terms.ONE, write(expression, reader, cost)
    ((monomial, coefficient),) = expression.parts.items()
    ratio, above, below = _parts(monomial, coefficient, reader, cost)
    return reader.names.factored(ratio), reader.names.factored(ONE, above, below)


def _parts(
    monomial: Monomial, coefficient: Ratio, reader: Reader, cost: Cost
) -> tuple[Ratio, list[Term], list[Term]]:
    def rest(shape: Shape) -> Ratio:
        value = Expression.of(coefficient)
        for term, power in shape:
            value *= reader.shape(term) ** -power
        return next(iter(value.parts.values()))

    shape = monomial.shape
    while price := cost(rest(shape)):
        priced = [(cost(rest(other)), other) for other in _neighbours(shape)]
        if not priced or (best := min(priced, key=lambda pair: pair[0]))[0] >= price:
            break
        shape = best[1]
    atoms = [
        (put(atom.family.term, atom.family.values(atom.arguments)), power)
        for atom, power in monomial.only(Atom)
    ]
    powers = [(term, 1) for term in _powers(monomial, reader)]
    above, below = (
        [
            term if abs(e) == 1 else term ** abs(e)
            for term, e in (*powers, *shape, *atoms)
            if e * side > 0
        ]
        for side in (1, -1)
    )
    return rest(shape), above, below


def _neighbours(shape: Shape) -> Iterator[Shape]:
    for term, power in shape:
        for move in _MOVES[term.op]:
            moved = term.with_args(
                *(tidy(a + b) if b else a for a, b in zip(term.args, move, strict=True))
            )
            top, *bottom = moved.args
            factorials = (top, *bottom, *(tidy(top - each) for each in bottom))
            if any((terms.integer_value(each) or 0) < 0 for each in factorials):
                continue
            one = 1 if power > 0 else -1
            yield collected([*shape, (term, -one), (moved, one)])


def _powers(monomial: Monomial, reader: Reader) -> Iterator[Term]:
    exponents: dict[str, tuple[Poly, Poly]] = {}
    for factor, power in monomial.only(Power):
        so_far = exponents.get(str(factor.base), (NIL, NIL))[1]
        exponents[str(factor.base)] = factor.base, so_far + power * GENERATORS[factor.exponent]
    for base, exponent in exponents.values():
        common = gcd(*(int(n.p) for n in exponent.coeffs())) if base.is_constant() else 1
        yield reader.names.expanded(base**common) ** reader.names.expanded(exponent / common)
