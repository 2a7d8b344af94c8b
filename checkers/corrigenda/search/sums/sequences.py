"""The recurrences of recursive definitions, of products and of a series' coefficients."""

from collections.abc import Iterator
from functools import lru_cache

from corrigenda import bounded
from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.entries import body_of
from corrigenda.kernel.indices.ratios import ONE, Ratio
from corrigenda.kernel.sums.forms import put
from corrigenda.language.printer import show
from corrigenda.language.terms import ZERO, definitions_used
from corrigenda.language.tree import Term
from corrigenda.search.sums.expressions import Atom, Expression
from corrigenda.search.sums.families import Family, Lemma, Library, Offsets
from corrigenda.search.sums.nullspace import are_independent, cleared, dependency, residue
from corrigenda.search.sums.obstacles import Unsettled, Unsupported
from corrigenda.search.sums.polynomials import NIL, primitive_scale, replaced
from corrigenda.search.sums.reader import Reader
from corrigenda.search.sums.region import Need
from corrigenda.search.sums.writer import write

_SAMPLES = (44, 150)
_SKIPPED = 12
_SPARE_EQUATIONS = 6
_MAX_ORDER = 30
_MAX_DEGREE = 8


def definition_lemma(family: Family, library: Library) -> Lemma:
    """The general case of a definition, if it is a linear recurrence."""
    reader = Reader(library, family.domain)
    refusal = Unsupported(f"`{family.term.value.name}` is not defined by a linear recurrence")
    try:
        body = reader.read(body_of(family.term))
    except Unsettled:
        raise refusal from None
    multipliers, rest = {0: ONE}, []
    for monomial, ratio in body.parts.items():
        factor = monomial.factors[0][0] if len(monomial.factors) == 1 else None
        if isinstance(factor, Atom) and factor.family is family and monomial.factors[0][1] == 1:
            lag = Ratio.of(library.names[family.variables[0]] - factor.arguments[0]).integer
            if lag is None or lag < 1:
                raise refusal
            multipliers[lag] = -ratio
        else:
            rest.append((monomial, ratio))
    scale = primitive_scale(list(multipliers.values()))
    right = write(Expression.sum(rest) * scale, reader)
    if family.term.value in definitions_used(right):
        raise refusal
    reader.read(right)
    still = (0,) * (len(family.variables) - 1)
    terms = [
        (library.names.factored(multipliers[lag] * scale), (lag, *still))
        for lag in sorted(multipliers)
    ]
    earliest = Need(library.names[family.variables[0]] - max(multipliers))
    return Lemma(family, terms, right, family.domain.imposing([*reader.needs, earliest])[0])


def product_lemma(family: Family, library: Library, step: Offsets) -> Lemma:
    """The quotient of neighbouring products, if it is rational and only their limits differ."""
    whole, earlier = family.term, put(family.term, family.back(step))
    reader = Reader(library, family.domain)
    gained, lost = (Ratio.of(reader.index(whole.args[i] - earlier.args[i])).integer for i in (2, 1))
    if whole.args[0] != earlier.args[0] or lost != 0 or not gained or gained < 0:
        raise Unsupported(f"no recurrence is known for `{show(whole)}`")
    quotient = Expression.of(ONE)
    for back in range(gained):
        quotient *= reader.read(put(whole.args[0], {whole.value[0]: whole.args[2] - back}))
    if not quotient.ratio:
        raise Unsupported(f"the factors of `{show(whole)}` are not rational")
    pair = [ONE, -quotient.ratio]
    lead, trail = (library.names.factored(each * primitive_scale(pair)) for each in pair)
    length = Need(reader.index(earlier.args[2] - earlier.args[1] + 1))
    region = family.domain.imposing([*reader.needs, length])[0]
    return Lemma(family, [(lead, (0,) * len(step)), (trail, step)], ZERO, region)


def coefficient_lemma(family: Family, library: Library) -> Lemma:
    """A recurrence guessed from the first coefficients. The kernel checks it on the series."""
    series = family.term.args[0]
    if series.free:
        raise Unsupported(f"the series in `{show(family.term)}` depends on a variable")
    reader, name = Reader(library, family.domain), family.variables[0]
    n, index = library.names[name], library.names.index(name)
    for count in _SAMPLES:
        values = [reader.read(each).ratio or ratios.ZERO for each in _first_terms(series, count)]
        for multipliers in _guesses(values, Ratio.of(n)):
            residuals = [
                sum(
                    (
                        Ratio.of(replaced(multiplier.top, index, NIL + place)) * values[place - lag]
                        for lag, multiplier in enumerate(multipliers[: place + 1])
                    ),
                    ratios.ZERO,
                )
                for place in range(count)
            ]
            start = max((place + 1 for place, each in enumerate(residuals) if each), default=0)
            if start <= _SKIPPED + len(multipliers):
                terms = [
                    (library.names.factored(c), (lag,)) for lag, c in enumerate(multipliers) if c
                ]
                initial = [library.names.factored(each) for each in residuals[:start]]
                region = family.domain.where(n - max(start, len(multipliers) - 1))
                return Lemma(
                    family, terms, ZERO, region, "coefficient_recurrence", {"initial": initial}
                )
        if any(value.constant is None for value in values):
            break
    raise Unsupported(f"the coefficients of `{show(series)}` have no recurrence of small order")


@lru_cache(maxsize=64)
def _first_terms(series: Term, count: int) -> list[Term]:
    try:
        return [bounded.term_of(each) for each in bounded.coefficients_of(series, count, {})]
    except bounded.Undefined:
        raise Unsupported(f"the coefficients of `{show(series)}` cannot be computed") from None


def _guesses(values: list[Ratio], n: Ratio) -> Iterator[list[Ratio]]:
    """Polynomial multipliers of u(n), u(n - 1), ... that annihilate the later values."""
    residues = [residue(value) for value in values]
    for order in range(_MAX_ORDER + 1):
        places = range(_SKIPPED + order, len(values))
        degree = min(_MAX_DEGREE, (len(places) - _SPARE_EQUATIONS) // (order + 1) - 1)
        if degree < 0:
            return
        unknowns = [(power, lag) for power in range(degree + 1) for lag in range(order + 1)]
        if are_independent([[residues[i - lag] * i**p for i in places] for p, lag in unknowns]):
            continue
        vectors = [
            {
                place: values[place - lag] * Ratio.of(place**power)
                for place in places
                if values[place - lag]
            }
            for power, lag in unknowns
        ]
        if (solution := dependency(cleared(vectors))) is not None:
            multipliers = [ratios.ZERO] * (order + 1)
            for column, value in solution.items():
                power, lag = unknowns[column]
                multipliers[lag] += value * n**power
            if multipliers[0]:
                scale = primitive_scale(multipliers)
                yield [each * scale for each in multipliers]
