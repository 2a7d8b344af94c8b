"""Every law that the evaluator uses, against exact values.

A random term is split into cases. The cases must cover the grid, and at each point the case's
formula must give the term's true value.
"""

import math
import random
from fractions import Fraction
from itertools import product

import pytest

import index_oracle as oracle
from corrigenda.kernel.indices.evaluation import Atoms, Evaluator
from corrigenda.kernel.indices.numbers import Numbers
from corrigenda.kernel.indices.ratios import Ratio
from corrigenda.kernel.indices.region import Case, Replaced, Stuck
from corrigenda.language import parse_term, scope_of
from corrigenda.language.tree import Kind
from support import statement

SCOPE = scope_of(
    *statement("parameter t\nsequence a\nsequence e even\nclaim c: t + a(0) = e(0)").sides
)
GRID = set(product(range(-4, 6), repeat=2))

INDICES = """n; k; n + 1; k - 1; n - k; n + k - 2; 2*n - 3*k; -n; 2*k + 1; n/2; (n - k)/2; 3; 0; -1
    floor(n/2); floor((n - k)/-3); ceil(k/2); n mod 2; k mod -3; abs(n - k); min(n, 2); max(k, n)
    floor((3*n + 4)/13); (n + 14) mod 15; k + 1/2""".replace("\n", ";").split(";")
FORMS = (
    """binomial(I, J); binomial(I, J) + binomial(I + 1, J - 1); binomial(t + I, J)
    binomial(t*I, J)/binomial(t - 1, K); binomial(-1/2, J) - binomial(1/2, J + 1)
    factorial(I); factorial(I + 2) - factorial(I - 1); (-1)^(I); (-2/3)^(I)*12^(J); 0^(I); (I)^(J)
    (t*I + J)^(K); (1 - t)^(I)/(t - 1)^(J); a(I); a(I)^(J); e(I) - e(J); 1/(I); (I)/(t*J + K)
    1/((I)*(J) + 1); floor((I)*(J)/4); (I) mod (J); (-1)^(n*(n + 1)/2); 2^(n*k); abs((I)*(J))
    [I < J]; [I = J]*n; [I != J and K >= 0]*k; binomial(a(0), J); 1/binomial(I, J)
    floor((I)/(J)); 1/(2^(I) - 4); [n > 2]*abs(3^n - 26); [n > k > 0]*[2^n*3^k < 11]
    1/(1 - t^(I)); 1/(t^(I) - t^(J))
    sum(a(j)*j, j = I..J) - sum(a(i)*i, i = I - 1..J + 2); sum(a(j + n), j = I..I + 2)
    sum(e(j), j = I..J) + 2*sum(e(j), j = I + 2..J - 1) + sum(e(j + 1), j = I..J)
    product(t + j, j = I..J) + product(t + j, j = I + 1..J + 1)
    sum(sum(a(i - 2*j), i = 0..j), j = 0..I) - sum(sum(a(j - 2*i), i = 0..j), j = 0..I + 1)
    """.strip()
    .replace("\n", ";")
    .split(";")
)


def random_term(form, chooser):
    for letter in "IJK":
        form = form.replace(letter, f"({chooser.choice(INDICES).strip()})")
    return parse_term(form.strip(), SCOPE, "nk", Kind.NUMBER)


def cases_of(term):
    """Each case, with its formula, or with None where the evaluator makes no claim."""
    everything = Case.everything("nk")
    pending = everything.pending
    pending.append(everything)
    while pending:
        case = pending.pop()
        numbers = Numbers(case)
        bindings = {name: Ratio.of_form(form) for name, form in case.variables.items()}
        try:
            yield case, numbers.text(Evaluator(Atoms(numbers, set()), bindings).value(term))
        except Stuck:
            yield case, None
        except Replaced:
            continue


def points_of(case):
    """The grid's points in the case, with the values of the unknowns there."""

    def at(form, unknowns):
        return sum(map(math.prod, zip(form, unknowns, strict=False))) + form[-1]

    forms = [*case.variables.values(), *case.inequalities]
    remainders = len(case.names) - 2
    ranges = [range(-24, 25) if not remainders else range(-6, 7)] * 2 + [range(15)] * remainders
    used = [each if any(form[i] for form in forms) else [0] for i, each in enumerate(ranges)]
    for unknowns in product(*used):
        point = tuple(at(form, unknowns) for form in case.variables.values())
        if point in GRID and all(at(bound, unknowns) >= 0 for bound in case.inequalities):
            yield point, dict(zip(case.names, unknowns, strict=True))


def any_factorial(number):
    """Off the integers, one solution of (z + 1)! = (z + 1)*z!."""
    if number.denominator == 1:
        return oracle.factorial(number)
    start, steps = number % 1, math.floor(number)
    rising = math.prod((start + i for i in range(1, steps + 1)), start=Fraction(1))
    return rising / math.prod(start - i for i in range(-steps))


def check(term):
    """How many points were compared."""
    covered, compared = set(), 0
    for case, text in cases_of(term):
        formula = text and parse_term(text, SCOPE, {*case.names, *"nk"}, Kind.NUMBER)
        for point, unknowns in points_of(case):
            covered.add(point)
            if formula:
                place = dict(zip("nk", point, strict=True))
                found = oracle.value(formula, {**unknowns, **place}, any_factorial)
                assert found == oracle.value(term, place), (term, point)
                compared += 1
    assert covered == GRID, term
    return compared


@pytest.mark.parametrize("form", [form.strip() for form in FORMS])
def test_each_case_gives_the_exact_value(form):
    chooser = random.Random(form)
    assert sum(check(random_term(form, chooser)) for _ in range(3)) > 0
