"""Infinite matrices, as the sums of M[n,k]*x^n*y^k."""

from dataclasses import dataclass

from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.polynomials import Y, coefficients, degrees

MAX_COLUMNS = 40


@dataclass(frozen=True)
class Columns:
    """A matrix whose column k is the sum over j <= k of parts[j]*ratio^(k - j).

    The ratio has no constant term, so every row ends. These are the Riordan arrays (one part), and
    those with extra columns in front, diagonals above, or finitely many entries changed.
    """

    parts: list[Element]
    ratio: Element

    def times(self, right: Element) -> Element:
        """The product with a series or a matrix, by the fundamental theorem of Riordan arrays."""
        field = right.field
        total = field.zero
        for j, part in enumerate(self.parts):
            if part:
                total += part * compose(field.shift(right, j), self.ratio)
        return total


def compose(outer: Element, inner: Element) -> Element:
    """Needs inner(0) = 0."""
    field = outer.field
    return field.substitute(outer, inner) if inner else field.coefficient(outer, 0)


def column(matrix: Element, k: int) -> Element:
    field = matrix.field
    if field.is_free_of(matrix, Y):
        return field.zero if k else matrix
    return field.swap(field.coefficient(field.swap(matrix), k))


def columns_of(matrix: Element) -> Columns | None:
    field = matrix.field
    if any(place != field.x for place in field.places(matrix)):
        return None
    below = coefficients(matrix.bottom, Y)
    ratio = field.zero
    if len(below) == 2:
        ratio = field.of(-below[1]) / below[0]
    elif len(below) > 2:
        # A denominator cleared of its radicals hides the ratio, but two late columns show it.
        late = degrees(matrix.top).get(Y, 0)
        if not field.places(matrix) or late > MAX_COLUMNS or not (early := column(matrix, late)):
            return None
        ratio = column(matrix, late + 1) / early
    head = matrix * (field.one - field.y * ratio)
    if Y in degrees(head.bottom) or (ratio and field.leading(ratio)[0] < 1):
        return None
    return Columns([field.fraction(part, head.bottom) for part in coefficients(head.top, Y)], ratio)


def triangular_diagonal(matrix: Element) -> list[Element] | None:
    """For a lower triangular matrix, numbers whose products give each entry of the diagonal."""
    field, form = matrix.field, columns_of(matrix)
    if form is None or not form.ratio or len(form.parts) > MAX_COLUMNS:
        return None
    if any(field.taylor(part, j) for j, part in enumerate(form.parts) if j):
        return None
    # From the last of these columns on, each is the one before it times the ratio.
    first = [field.coefficient(column(matrix, k), k) for k in range(len(form.parts))]
    return [*first, field.coefficient(form.ratio, 1)]


def without_first(matrix: Element) -> Element:
    """The matrix without its first row and column."""
    field = matrix.field
    return field.swap(field.shift(field.swap(field.shift(matrix, 1)), 1))
