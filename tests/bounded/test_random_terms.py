"""Random terms, evaluated by the compiler and by a naive interpreter."""

import os
from fractions import Fraction
from itertools import product
from random import Random

import pytest

import naive
from corrigenda.bounded import Status, Undefined, check, value_of
from corrigenda.bounded.compiler import Compiler
from support import statement

ROUNDS = int(os.environ.get("CORRIGENDA_ROUNDS", "1"))
PREAMBLE = """
parameter t
sequence u
sequence e even
matrix G
let f(n) = [n >= 0]*(n^2 - 3)/(n + 1)
let g(0, n) = 1
let g(k, n) = binomial(n, k) + [k < 3]*f(k)/(n + 2)
let T[n,k] = n - 2*k + 1 if k <= n + 1
"""


class Writer:
    def __init__(self, seed, symbolic=False):
        self.random = Random(seed)
        self.symbolic = symbolic

    def pick(self, *choices):
        return self.random.choice(choices)

    def linear(self, names):
        terms = [f"{self.pick(1, 1, -1, 2, -2)}*{n}" for n in names if self.random.random() < 0.6]
        return f"({' + '.join([*terms, str(self.pick(0, 0, 1, -1, 2, -3))])})"

    def index(self, names):
        form = self.pick("{}", "{}", "{}", "({}/2)", "floor({}/2)", "ceil({}/(-3))", "abs({})")
        return form.format(self.linear(names))

    def condition(self, names):
        return f"{self.index(names)} {self.pick('<', '<=', '=', '!=', '>=')} {self.index(names)}"

    def atom(self, names):
        i, j, whole = self.index(names), self.index(names), self.linear(names)
        if self.symbolic and self.random.random() < 0.6:
            return self.pick(f"u({i})", f"e({i})", f"u({i})", f"e({i})", f"G[{i},{j}]", "t")
        return self.pick(
            *(i, j, "1", "3", "0", f"f({i})", f"T[{i},{j}]", f"factorial(abs({whole}))"),
            *(f"binomial({i}, {j})", f"binomial({whole}, {j})", f"min({i}, {j})", f"({i} mod 3)"),
            *(f"(-1)^{whole}", f"2^{whole}", f"0^abs({whole})", f"max({i}, {j})"),
            *(f"g({i}, {j})", f"g({whole}, {self.linear(names)})"),
        )

    def number(self, names, depth):
        if not depth:
            return self.atom(names)
        form = self.pick("+", "-", "*", "*", "*", "/", "guard", "sum", "sum", "product")
        if form in ("sum", "product"):
            name = self.pick("i", "j", "k")
            outer = [each for each in names if each != name or self.random.random() < 0.5]
            inner = [*dict.fromkeys([*self.random.sample(names, self.pick(0, len(names))), name])]
            body = self.number(inner, depth - 1 if form == "sum" else 0)
            high = f"min({self.index(outer)}, 3)" if form == "product" else self.index(outer)
            return (
                f"{form}({body}, {name} = {self.pick('0', '0', '-2', self.index(outer))}..{high})"
            )
        first = self.number(names, depth - 1)
        if form == "guard":
            return f"([{self.condition(names)}]*{first})"
        if form == "/":
            return f"({first}/{self.pick('2', self.index(names))})"
        return f"({first} {form} {self.number(names, self.pick(0, depth - 1))})"


def symbol_value(name, indices):
    return Fraction(Random(f"{name}{indices}").randrange(1, 10**6), 7)


def expected(term, place):
    try:
        return naive.evaluate(term, place, symbol_value)
    except naive.NoValue:
        return None


@pytest.mark.parametrize("symbolic", [False, True])
def test_values_and_sweeps_agree_with_the_naive_interpreter(symbolic):
    defined = 0
    for seed in range(110 * ROUNDS):
        text = Writer(seed, symbolic).number(["n", "k"], 3)
        term = statement(f"{PREAMBLE}claim c for n >= 0, k >= 0: {text} = 0").sides[0]
        n, run = seed % 4, range(-2, 4)
        wanted = [expected(term, {"n": n, "k": k}) for k in run]
        for k, value in zip(run, wanted, strict=True):
            if value is None:
                with pytest.raises(Undefined):
                    value_of(term, {"n": n, "k": k})
            else:
                defined += 1
                assert naive.at_values(value_of(term, {"n": n, "k": k}), symbol_value) == value, (
                    text
                )
        sweep = Compiler().sweep(term, "k")
        if None in wanted:
            with pytest.raises(Undefined):
                sweep({"n": n}, run)
        else:
            assert [naive.at_values(v, symbol_value) for v in sweep({"n": n}, run)] == wanted, text
    assert defined > 400


def test_the_smallest_failure_is_the_one_that_a_plain_search_finds():
    statuses = set()
    for seed in range(80 * ROUNDS):
        writer = Writer(seed)
        names = ["n", "k"]
        late = f"[{writer.linear(names)} > {seed % 14}]*{writer.number(names, 1)}"
        late += f" + 0/({writer.linear(names)} - 9)" * (seed % 3 == 0)
        ranges = f"n >= {writer.pick(0, -2)}, {writer.pick('k >= 0', '0 <= k <= n', '-n <= k < 5')}"
        side = writer.pick("", f", {writer.index(names)} != {writer.index(names)}", ", k mod 2 = 0")
        claim = statement(f"{PREAMBLE}claim c for {ranges}{side}: {late} = 0")
        places = [
            {"n": n, "k": k}
            for n, k in sorted(product(range(-10, 11), repeat=2), key=lambda at: (max(at), at))
            if all(naive.evaluate(each, {"n": n, "k": k}) for each in claim.conditions)
        ]
        first = next((place for place in places if expected(claim.sides[0], place) != 0), None)
        outcome = check(claim, 10)
        statuses.add(outcome.status)
        if not places:
            continue
        if first is None:
            assert (outcome.status, outcome.bound) == (Status.HOLDS, 10), claim.text
        elif (value := expected(claim.sides[0], first)) is None:
            assert outcome.detail.endswith(f"at n = {first['n']}, k = {first['k']}"), claim.text
        else:
            (found,) = outcome.counterexamples
            assert (found.at, found.left, found.right) == (first, str(value), "0"), claim.text
    assert statuses == set(Status)


def test_no_entry_outside_an_inferred_band_is_other_than_zero():
    banded = 0
    for seed in range(150 * ROUNDS):
        writer = Writer(seed, symbolic=seed % 4 == 0)
        formula = writer.number(["n", "k"], seed % 3)
        if seed % 5 == 0:
            step = f"M[n - 1,k + {writer.pick(-2, -1, 0, 1)}] + M[n - 2,k - {writer.pick(0, 1, 3)}]"
            formula = f"[{writer.condition(['n', 'k'])}]*[n < 2] + {step}"
        claim = statement(
            f"{PREAMBLE}let M[n,k] = {formula}\nclaim c for n >= 0, k >= 0: M[n,k] = 0"
        )
        matrix = value_of(claim.sides[0].args[0])
        outside = [(n, k) for n, k in product(range(7), repeat=2) if matrix.is_off_band(n, k)]
        banded += bool(outside)
        for n, k in outside:
            assert not expected(claim.sides[0], {"n": n, "k": k}), (formula, n, k)
    assert banded > 20
