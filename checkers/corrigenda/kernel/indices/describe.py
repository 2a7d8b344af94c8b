"""Cases in words, and their smallest points. No proof rests on anything here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from corrigenda.kernel.indices import ratios
from corrigenda.kernel.indices.numbers import Numbers
from corrigenda.kernel.indices.ratios import Ratio
from corrigenda.kernel.indices.region import Case, negative, opposite, shifted
from corrigenda.kernel.indices.solver import Form, satisfiable
from corrigenda.language.printer import show
from corrigenda.language.tree import Term

_LISTED_CASES = 8
_LONGEST_FORMULA = 200
_MOST_TERMS = 60
_FAR = 1000


@dataclass
class Summary:
    """The finished cases, of which the widest are shown."""

    cases: list[tuple[Numbers, Ratio, bool]] = field(default_factory=list)

    def add(self, numbers: Numbers, value: Ratio, uses_facts: bool) -> None:
        self.cases.append((numbers, value, uses_facts))

    def lines(self) -> list[str]:
        widest = sorted(self.cases, key=lambda each: -_dimension(each[0].case))
        lines = [_line(*each) for each in widest[:_LISTED_CASES]]
        if (others := len(widest) - len(lines)) > 0:
            lines.append(f"Likewise in {others} more case{'s' * (others > 1)}.")
        return lines or ["The range is empty."]


def induction_heading(
    measure: Term, variables: Sequence[str], points: Sequence[Mapping[str, Term]]
) -> str:
    moved = [name for name in variables if any(name in point for point in points)]

    def listed(point: Mapping[str, Term]) -> str:
        text = ", ".join(f"`{show(point[name]) if name in point else name}`" for name in moved)
        return f"({text})" if len(moved) > 1 else text

    earlier = " and ".join(map(listed, points))
    return f"By induction on `{show(measure)}`, from {earlier} to {listed({})}."


def quoted(numbers: Numbers, value: Ratio, otherwise: str = "a long expression") -> str:
    if len(value.top) + len(value.bottom) > _MOST_TERMS:
        return otherwise
    text = numbers.text(value)
    return f"`{text}`" if len(text) <= _LONGEST_FORMULA else otherwise


def _line(numbers: Numbers, value: Ratio, uses_facts: bool) -> str:
    verb = "this makes both sides" if uses_facts else "both sides are"
    line = f"{where(numbers.case)}: {verb} {quoted(numbers, value, 'the same')}.".removeprefix(": ")
    return line[0].upper() + line[1:]


def _dimension(case: Case) -> int:
    return sum(map(any, zip(*(form[:-1] for form in case.variables.values()), strict=True)))


def where(case: Case) -> str:
    numbers, progressions = Numbers(case), case.progressions()
    parts = []
    for name, form in case.variables.items():
        if name not in progressions:
            parts.append(f"{name} = {numbers.text(Ratio.of_form(form))}")
        elif (step := abs(progressions[name][1])) > 1:
            parts.append(f"{name} mod {step} = {form[-1] % step}")
    bounds = case.inequalities
    for place, bound in enumerate(bounds):
        if negative(bound) not in bounds[:place]:
            parts.append(_comparison(numbers, bound, is_equation=negative(bound) in bounds))
    return "where " + ", ".join(f"`{part}`" for part in parts) if parts else ""


def _comparison(numbers: Numbers, bound: Form, is_equation: bool) -> str:
    """The bound in the goal's variables, with whole and positive coefficients."""
    form = ratios.linear_form(numbers.in_variables(Ratio.of_form(bound)).top) or bound
    above, below = ((*(max(n, 0) for n in each[:-1]), 0) for each in (form, negative(form)))
    if any(above):
        left, relation, right = above, ">=", shifted(below, -form[-1])
    else:
        left, relation, right = below, "<=", shifted(above, form[-1])
    sides = (numbers.spelled(Ratio.of_form(side)) for side in (left, right))
    return f" {'=' if is_equation else relation} ".join(sides)


def leads(case: Case, far: bool) -> list[dict[str, int]]:
    """The smallest point of the case, the next one, and perhaps one with large variables."""
    bounds, forms = case.inequalities, list(case.variables.values())
    if not forms or not _possible(bounds):
        return []
    first = _smallest(case, bounds)
    regions = [[*bounds, shifted(forms[0], -next(iter(first.values())) - 1)]]
    if far:
        for form in forms:
            bounds = further if _possible(further := [*bounds, shifted(form, -_FAR)]) else bounds
        regions.append(bounds)
    return [first, *(_smallest(case, region) for region in regions if _possible(region))]


def _smallest(case: Case, bounds: list[Form]) -> dict[str, int]:
    """Found by bisection, so that it does not depend on which model the solver would choose."""
    place = {}
    for name, form in case.variables.items():
        sign = 1 if _possible([*bounds, form]) else -1
        size = form if sign > 0 else negative(form)
        bounds = [*bounds, size]
        low, high = 0, 1
        while not _possible([*bounds, opposite(shifted(size, -high))]):
            low, high = high, high * 4
        while high - low > 1:
            middle = (low + high) // 2
            is_below = _possible([*bounds, opposite(shifted(size, -middle))])
            low, high = (low, middle) if is_below else (middle, high)
        bounds.append(opposite(shifted(size, -high)))
        place[name] = sign * low
    return place


def _possible(bounds: list[Form]) -> bool:
    return satisfiable(tuple(sorted(bounds)))
