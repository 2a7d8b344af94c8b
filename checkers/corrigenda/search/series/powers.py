"""The general power of a Riordan array, guessed from the first few."""

from math import prod

from flint import fmpq

from corrigenda.kernel.goal import Goal, Rejected
from corrigenda.kernel.series.display import series_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.matrices import columns_of
from corrigenda.language import scope_of
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name, node, subterms, variable
from corrigenda.language.tree import Kind, Op, Term
from corrigenda.search.series.guessing import new_algebra
from corrigenda.search.series.moves import Move

_SAMPLES = range(1, 7)


def closed_power(goal: Goal) -> Move | None:
    for old in subterms(goal.left, goal.right):
        if old.op is Op.POW and old.kind is Kind.MATRIX and not old.args[0].free:
            base, exponent = old.args
            if exponent.free and exponent.free <= set(goal.variables):
                other = goal.right if old == goal.left else goal.left
                stated = old in (goal.left, goal.right) and other.op is Op.RIORDAN
                if stated and exponent.op is Op.VARIABLE and other.free <= exponent.free:
                    name, power = exponent.value, other
                else:
                    power = _interpolated(base, name := fresh_name("m", scope_of(base)))
                return Move("matrix_powers", {"old": old, "variable": name, "power": power})
    return None


def _interpolated(base: Term, name: str) -> Term:
    """The Riordan array whose two fractions have coefficients that are polynomials in the power."""
    algebra = new_algebra()
    field = algebra.field
    m, samples = field.scalar(variable(name)), []
    for power in _SAMPLES:
        form = columns_of(algebra.value(base**power))
        if form is None or len(form.parts) != 1 or field.places(form.parts[0] + form.ratio):
            raise Rejected(f"no formula was found for the powers of `{show(base)}`")
        samples.append([part for each in (*form.parts, form.ratio) for part in _halves(each)])
    weights = [
        prod(((m - j) * fmpq(1, k - j) for j in _SAMPLES if j != k), start=field.one)
        for k in _SAMPLES
    ]
    g_top, g_bottom, f_top, f_bottom = (
        sum((value * weight for value, weight in zip(values, weights, strict=True)), field.zero)
        for values in zip(*samples, strict=True)
    )
    return node(Op.RIORDAN, series_of(g_top / g_bottom), series_of(f_top / f_bottom))


def _halves(fraction: Element) -> tuple[Element, Element]:
    field = fraction.field
    scale = field.leading(field.of(fraction.bottom))[1]
    return field.of(fraction.top) / scale, field.of(fraction.bottom) / scale
