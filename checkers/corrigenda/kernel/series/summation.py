"""Adding up a piece, one variable at a time: the sum of s(m)*w^m is the series s at w."""

from dataclasses import replace

from flint import fmpq

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.series.algebraic import horner, reversion
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import column
from corrigenda.kernel.series.pieces import Piece, Source, constant, slopes
from corrigenda.kernel.series.polynomials import GENERATORS, ZERO, Poly, coefficients, degrees


def total(cell: Piece) -> Element:
    """The value of a piece that has no conditions and no factorials."""
    result, pending = cell.factor.field.zero, [cell]
    while pending:
        piece = pending.pop()
        if piece.factor and (piece.sources or piece.variables):
            pending += _simpler(piece)
        elif piece.factor:
            value = piece.factor
            for base, exponent in piece.powers:
                value *= base ** _whole(constant(exponent))
            result += value
    return result


def _whole(number: Poly) -> int:
    if number.q != 1:
        raise Rejected("an index or an exponent is not an integer")
    return int(number)


def _simpler(piece: Piece) -> list[Piece]:
    """Pieces with the same total, and fewer variables or sources."""
    field = piece.factor.field
    if not piece.sources:
        ones = Source((GENERATORS[piece.variables[0]],), field.one / (field.one - field.x))
        return _sum_along(piece, ones)
    forms = [form for each in piece.sources for form in each.positions]
    forms += [exponent for each in piece.sources for _, exponent in each.powers]
    inside = {index for each in piece.sources for index in each.series.generators}
    profile = {
        v: [form.derivative(v) for form in forms] for v in piece.variables if v not in inside
    }
    alone = {v for v, row in profile.items() if sum(slope != 0 for slope in row) == 1}
    for place, source in enumerate(piece.sources):
        used = [degrees(position) for position in source.positions]
        if all(len(each) <= 1 and alone.issuperset(each) for each in used):
            rest = replace(piece, sources=piece.sources[:place] + piece.sources[place + 1 :])
            return _sum_along(rest, source) if len(used) == 1 else [_sum_over(rest, source)]
        if len(used) == 1 and len(used[0]) == 1 and (v := next(iter(used[0]))) in profile:
            own = [exponent.derivative(v) for _, exponent in source.powers]
            if sum(slope != 0 for slope in profile[v]) == 1 + sum(slope != 0 for slope in own):
                return _by_lagrange(piece, place, v)
    polynomial = piece.factor.top
    for u, row in profile.items():
        for v, other in profile.items():
            if u < v and any(slope != 0 for slope in row):
                if row == other and polynomial.derivative(u) == polynomial.derivative(v):
                    return _merge(piece, u, v)
                for single, double in ((u, v), (v, u)):
                    if [2 * slope for slope in profile[single]] == profile[double]:
                        return piece.by_residues(single, 2)
    raise Rejected("a sum or product of coefficients is not one that generating functions describe")


def _weight(piece: Piece, index: int) -> Element:
    """What a step of the variable multiplies the powers by. Its powers must tend to 0."""
    field = piece.factor.field
    weight = field.one
    for base, exponent in piece.powers:
        weight *= base ** _whole(constant(exponent.derivative(index)))
    if field.taylor(column(weight, 0), 1):
        raise Rejected("a sum has infinitely many terms")
    return weight


def _merge(piece: Piece, u: int, v: int) -> list[Piece]:
    """Only u + v matters, and the sum of a^u*b^v over u + v = s is (a^(s+1) - b^(s+1))/(a - b)."""
    a, b = _weight(piece, u), _weight(piece, v)
    if a == b:
        return [piece.at(v, ZERO).times(GENERATORS[u] + 1)]
    return [piece.at(v, ZERO).times(a / (a - b)), piece.at(u, ZERO).times(b / (b - a))]


def _by_lagrange(piece: Piece, place: int, index: int) -> list[Piece]:
    """[x^m] g*p^m is [x^m] g(u)*x*u'/u, where u is the reversion of x/p."""
    field, source, m = piece.factor.field, piece.sources[place], GENERATORS[index]
    if (start := source.positions[0] - m) != 0:
        if not start.is_constant():
            raise Rejected("a power's coefficients are not read in turn")
        return [piece.at(index, m - 1), piece.at(index, ZERO - 1).times(-1)]
    ratio = field.x
    for base, exponent in source.powers:
        ratio /= base ** _whole(constant(exponent.derivative(index)))
    u = reversion(ratio)
    field.theorems["Lagrange's inversion formula"] = None
    series = field.substitute(source.series, u) * field.x * field.derivative(u) / u
    powers = tuple((field.substitute(b, u), e - e.derivative(index) * m) for b, e in source.powers)
    sources = (*piece.sources[:place], Source((m,), series, powers), *piece.sources[place + 1 :])
    return [replace(piece, sources=sources)]


def _head(source: Source, order: int) -> Element:
    """The source's terms below x^order. They are polynomials in the exponents."""
    field = source.series.field
    head = field.taylor(source.series, order)
    for base, exponent in source.powers:
        binomials = [field.one]
        for k in range(order - 1):
            binomials.append(binomials[-1] * ((exponent - k) / (k + 1)))
        head = field.truncate(head * horner(binomials, base - 1, order), order)
    return head


def _sum_along(piece: Piece, source: Source) -> list[Piece]:
    """Sum over the one variable in the position of a source, which no other source involves."""
    field, (position,) = piece.factor.field, source.positions
    start = _whole(constant(position))
    if position.is_constant():
        return [piece.times(field.coefficient(_head(source, start + 1), start))]
    ((index, slope),) = slopes(position).items()
    step, weight = _whole(slope), _weight(piece, index)
    back, offset = divmod(start, step)
    piece = piece.at(index, GENERATORS[index] - back)
    # The sum now starts `back` steps early, so the terms before `start` are taken off again.
    parts = [source, *([Source((), -_head(source, start))] if back else [])]
    polynomial = coefficients(piece.factor.top, index)
    rest = piece.at(index, ZERO)
    results = []
    for part in parts:
        growth = field.zero
        for base, exponent in part.powers if len(polynomial) > 1 else ():
            growth += field.derivative(base) / base * exponent
        for point in _roots(weight, step):
            series, value = part.series, field.zero
            for degree, coefficient in enumerate(polynomial):
                if degree:  # Multiply the terms by the variable, which is (position - offset)/step.
                    slope = field.derivative(series) + series * growth
                    series = (field.x * slope - series * offset) / step
                value += field.substitute(series, point) * coefficient
            powers = tuple((field.substitute(base, point), power) for base, power in part.powers)
            value = value / piece.factor.bottom / point**offset / step
            results.append(replace(rest, factor=value, powers=rest.powers + powers))
    return results


def _roots(weight: Element, degree: int) -> list[Element]:
    if degree == 1:
        return [weight]
    if degree == 2 and not weight.field.places(weight):
        parts = [part.factor_squarefree()[1] for part in (weight.top, weight.bottom)]
        root = weight.field.one
        for sign, factors in zip((1, -1), parts, strict=True):
            for factor, multiplicity in factors:
                root *= weight.field.of(factor) ** (sign * (int(multiplicity) // 2))
        if (size := (weight / root**2).rational) is not None and size > 0:
            root *= fmpq(size.p.isqrt(), size.q.isqrt())
        if root * root == weight:
            return [root, -root]
    raise Rejected(f"a series is read in steps of {degree}")


def _sum_over(piece: Piece, source: Source) -> Piece:
    """Sum over the row and the column of a matrix, which nothing else involves."""
    field, matrix, points = piece.factor.field, source.series, []
    for position in source.positions:
        matrix = field.shift(matrix, _whole(constant(position)))
        if position.is_constant():
            matrix = field.coefficient(matrix, 0)
            points.append(field.one)
        for index, slope in slopes(position).items():
            if slope != 1 or index in piece.factor.generators:
                raise Rejected("the entries of a matrix are not read in turn")
            points.append(_weight(piece, index))
            piece = piece.at(index, ZERO)
        matrix = field.swap(matrix)
    return piece.times(field.substitute(matrix, *points))
