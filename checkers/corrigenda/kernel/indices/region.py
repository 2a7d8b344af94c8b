"""Cases: sets of integer points, which split in two whenever a question has both answers.

The goal's variables are affine forms in some integer unknowns, and the unknowns have linear bounds.
At every moment the finished, current and pending cases together cover all integer points.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import gcd
from typing import NoReturn

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.indices.solver import UNKNOWNS, Form, impossible
from corrigenda.language.terms import fresh_name

NARROW = 16
"""A case with fewer layers than this, in some direction, may be taken layer by layer."""


class Replaced(Exception):
    """The current case has made way for pending ones that have other unknowns."""


class Stuck(Exception):
    """In the current case a term is undefined or not understood, or the sides differ."""


def unknown(index: int, times: int = 1, plus: int = 0) -> Form:
    return (*(times * (place == index) for place in range(UNKNOWNS)), plus)


def shifted(form: Form, amount: int) -> Form:
    return (*form[:-1], form[-1] + amount)


def negative(form: Form) -> Form:
    return tuple(-entry for entry in form)


def opposite(bound: Form) -> Form:
    """The bound that holds exactly where this one does not."""
    return shifted(negative(bound), -1)


def combined(first: Form, times: int, second: Form) -> Form:
    return tuple(a + times * b for a, b in zip(first, second, strict=True))


@dataclass
class Case:
    """`facts` holds the `bounds` and what is known to follow from them, as direction: constant."""

    names: tuple[str, ...]
    variables: dict[str, Form]
    bounds: dict[Form, int]
    facts: dict[Form, int]
    pending: list[Case]

    @staticmethod
    def everything(variables: Sequence[str]) -> Case:
        if len(variables) > UNKNOWNS:
            raise Rejected(f"there are more than {UNKNOWNS} variables")
        forms = {name: unknown(index) for index, name in enumerate(variables)}
        return Case(tuple(variables), forms, {}, {}, [])

    @property
    def inequalities(self) -> list[Form]:
        return _forms(self.bounds)

    def progressions(self) -> dict[str, tuple[int, int, int]]:
        """For readers: (u, m, r) for a variable that is m*u + r, with an unknown u of its own."""
        found: dict[int, tuple[str, int, int]] = {}
        for name, form in self.variables.items():
            if len(used := [index for index, n in enumerate(form[:-1]) if n]) == 1:
                found.setdefault(used[0], (name, form[used[0]], form[-1]))
        return {name: (index, m, r) for index, (name, m, r) in found.items()}

    def is_empty(self) -> bool:
        return bool(self.bounds) and impossible(self.inequalities)

    def implies(self, bound: Form) -> bool:
        bound = _reduced(bound)
        if not any(bound[:-1]):
            return bound[-1] >= 0
        if self._knows(bound):
            return True
        if self._knows(opposite(bound)) or not impossible([*self.inequalities, opposite(bound)]):
            return False
        _add(self.facts, bound)
        return True

    def holds(self, bound: Form) -> bool:
        """Whether the bound holds. If it does only in part of the case, the rest is put off."""
        if self.implies(bound):
            return True
        if self.implies(opposite(bound)):
            return False
        self.pending.append(self._copy()._bounded(opposite(bound)))
        self._bounded(bound)
        return True

    def sign(self, form: Form) -> int:
        """The sign of a form that is not constant. Where it is 0, an unknown is eliminated."""
        if self.holds(shifted(form, -1)):
            return 1
        if not self.holds(form):
            return -1
        case = self
        while True:
            form = _reduced(form)
            size, index = min((abs(n), i) for i, n in enumerate(form[:-1]) if n)
            # Euclid's algorithm, by changes of unknown that are one-to-one on integer points.
            quotients = tuple(n // form[index] for n in form)
            if size == 1:
                self._become([case._with(index, combined(unknown(index), -1, quotients))])
            change = combined(unknown(index, 2), -1, quotients)
            case, form = case._with(index, change), _substituted(form, index, change)

    def split_residues(self, index: int, modulus: int) -> NoReturn:
        self._become(self._with(index, unknown(index, modulus, r)) for r in range(modulus))

    def divide(self, index: int, modulus: int) -> NoReturn:
        """Write an unknown as modulus*q + r, where the remainder r is a new unknown."""
        if len(self.names) == UNKNOWNS:
            raise Stuck("there are too many floors with large denominators")
        rest = unknown(len(self.names))
        case = replace(self, names=(*self.names, fresh_name("r", {*self.names, *self.variables})))
        case = case._with(index, combined(rest, modulus, unknown(index)))
        self._become([case._bounded(rest)._bounded(opposite(shifted(rest, -modulus)))])

    def peel_layer(self) -> None:
        """If the case is narrow, replace it by its outer layer and the rest."""
        for width in (1, NARROW):
            for bound in self.inequalities:
                if self.implies(opposite(shifted(bound, -width))):
                    self.holds(negative(bound))
                    self.sign(bound)

    def _knows(self, bound: Form) -> bool:
        return self.facts.get(bound[:-1], bound[-1] + 1) <= bound[-1]

    def _copy(self) -> Case:
        return replace(self, bounds=dict(self.bounds), facts=dict(self.facts))

    def _bounded(self, bound: Form) -> Case:
        _add(self.bounds, bound)
        _add(self.facts, bound)
        return self

    def _with(self, index: int, value: Form) -> Case:
        """The case with this form in the place of an unknown."""
        names = list(self.names)
        if value[index]:
            names[index] = fresh_name(names[index], {*names, *self.variables})
        variables = {name: _substituted(f, index, value) for name, f in self.variables.items()}
        case = Case(tuple(names), variables, {}, {}, self.pending)
        for old, new in ((self.bounds, case.bounds), (self.facts, case.facts)):
            for bound in _forms(old):
                _add(new, _substituted(bound, index, value))
        return case

    def _become(self, cases: Iterable[Case]) -> NoReturn:
        self.pending.extend(reversed([case for case in cases if not case.is_empty()]))
        raise Replaced


def _forms(table: dict[Form, int]) -> list[Form]:
    return [(*direction, constant) for direction, constant in table.items()]


def _add(table: dict[Form, int], bound: Form) -> None:
    *direction, constant = _reduced(bound)
    if any(direction) or constant < 0:
        table[tuple(direction)] = min(constant, table.get(tuple(direction), constant))


def _reduced(bound: Form) -> Form:
    """The same bound on integer points, with no common factor."""
    divisor = gcd(*bound[:-1])
    return bound if divisor <= 1 else tuple(entry // divisor for entry in bound)


def _substituted(form: Form, index: int, value: Form) -> Form:
    return combined(form, form[index], combined(value, -1, unknown(index)))
