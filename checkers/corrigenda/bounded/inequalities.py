"""Upper bounds from linear inequalities, by Fourier-Motzkin elimination over the rationals."""

import math
from collections.abc import Hashable, Iterable
from fractions import Fraction
from itertools import chain, islice, product
from typing import TypeAlias

Affine: TypeAlias = dict[Hashable, Fraction]
"""Coefficients by unknown, with the constant under `CONSTANT`. As a constraint, it is >= 0."""

CONSTANT = None
_TARGET = ("target",)
_MAX_CONSTRAINTS = 400


def combine(*weighted: tuple[Fraction | int, Affine], plus: Fraction | int = 0) -> Affine:
    total: Affine = {CONSTANT: Fraction(plus)}
    for weight, form in weighted:
        for unknown, coefficient in form.items():
            total[unknown] = total.get(unknown, 0) + weight * coefficient
    return {unknown: coefficient for unknown, coefficient in total.items() if coefficient}


def constant_value(form: Affine) -> Fraction | None:
    return form.get(CONSTANT, Fraction(0)) if form.keys() <= {CONSTANT} else None


def supremum(objective: Affine, constraints: Iterable[Affine]) -> Fraction | float:
    """An upper bound on the objective: infinity if none is found, and its negative if the
    constraints cannot be met."""
    system = [*constraints, combine((1, objective), (-1, {_TARGET: Fraction(1)}))]
    unknowns = [u for u in dict.fromkeys(chain(*system)) if u not in (CONSTANT, _TARGET)]
    while unknowns:
        unknown = min(unknowns, key=lambda each: _growth(each, system))
        unknowns.remove(unknown)
        system = _without(unknown, system)
    if any(_TARGET not in form and form.get(CONSTANT, 0) < 0 for form in system):
        return -math.inf
    bounds = (form.get(CONSTANT, 0) / -form[_TARGET] for form in system if _TARGET in form)
    return min(bounds, default=math.inf)


def _growth(unknown: Hashable, system: list[Affine]) -> int:
    """How many constraints its elimination would add."""
    signs = [form[unknown] > 0 for form in system if unknown in form]
    return signs.count(True) * signs.count(False) - len(signs)


def _without(unknown: Hashable, system: list[Affine]) -> list[Affine]:
    lows = [form for form in system if form.get(unknown, 0) > 0]
    highs = [form for form in system if form.get(unknown, 0) < 0]
    kept = [form for form in system if unknown not in form]
    # Dropping constraints only weakens the bound.
    pairs = islice(product(lows, highs), max(0, _MAX_CONSTRAINTS - len(kept)))
    return kept + [combine((-high[unknown], low), (low[unknown], high)) for low, high in pairs]
