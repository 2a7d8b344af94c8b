"""Random expressions in infinite matrices, against naive arithmetic on much larger blocks."""

import os
from fractions import Fraction
from operator import add
from random import Random

import naive
from corrigenda.bounded import Undefined, value_of
from support import statement

ROUNDS = int(os.environ.get("CORRIGENDA_ROUNDS", "1"))
SHOWN, SIZE = 5, 14
"""No expression has more than four factors, each of which spoils two rows of a truncation."""

FORMULAS = {
    "[abs(i - j) <= 2]*(i + 2j + 1)": lambda i, j: (abs(i - j) <= 2) * (i + 2 * j + 1),
    "binomial(i + 1, j)": lambda i, j: naive.binomial(i + 1, j),
    "[j = i + 2] - [j = 0]*i": lambda i, j: (j == i + 2) - (j == 0) * i,
    "[j <= i]*(i - 2j + 1/2)": lambda i, j: (j <= i) * (i - 2 * j + Fraction(1, 2)),
    "i*j - 3": lambda i, j: i * j - 3,
}
PREAMBLE = "".join(f"let M{n}[i,j] = {formula}\n" for n, formula in enumerate(FORMULAS))


def tabulated(entry):
    return [[entry(i, j) for j in range(SIZE)] for i in range(SIZE)]


def polynomial(random, *start):
    terms = [*start, *(random.randint(-2, 2) for _ in range(random.randint(0, 2)))]
    return " + ".join(f"({c})*x^{n}" for n, c in enumerate(terms)), naive.filled(terms, 2 * SIZE)


def leaf(random):
    g, plain_g = polynomial(random, random.choice([1, -2]))
    f, plain_f = polynomial(random, 0, random.choice([1, 3]))
    number = random.randrange(len(FORMULAS))
    return random.choice(
        [
            *[(f"riordan({g}, {f})", naive.riordan(plain_g[:SIZE], plain_f[:SIZE]))] * 2,
            *[(f"M{number}", tabulated([*FORMULAS.values()][number]))] * 3,
            (f"hankel({g})", tabulated(lambda i, j: plain_g[i + j])),
            (f"diagonal({g})", tabulated(lambda i, j: plain_g[i] * (i == j))),
        ]
    )


def expression(random, depth):
    text, rows = expression(random, depth - 1) if depth > 1 else leaf(random)
    if random.random() < 0.3:
        text, rows = f"transpose({text})", naive.transpose(rows)
    if not depth:
        return text, rows
    other, more = expression(random, depth - 1)
    if random.random() < 0.7:
        return f"({text}*{other})", naive.multiply(rows, more)
    return f"({text} + {other})", [list(map(add, a, b)) for a, b in zip(rows, more, strict=True)]


def matrix_of(text):
    return value_of(statement(f"{PREAMBLE}claim c: {text} = M0").sides[0])


def test_entries_blocks_and_determinants_agree_with_naive_arithmetic():
    defined = 0
    for seed in range(50 * ROUNDS):
        random = Random(seed)
        text, rows = expression(random, 1 + seed % 2)
        try:
            matrix = matrix_of(text)
        except Undefined as error:
            assert "infinite inner sum" in str(error), text
            continue
        defined += 1
        shown = [row[:SHOWN] for row in rows[:SHOWN]]
        for _ in range(random.choice([0, 9])):
            i, j = random.randrange(SHOWN), random.randrange(SHOWN)
            assert naive.plain(matrix[i, j]) == shown[i][j], text
        assert naive.plain(matrix.block(SHOWN)) == shown, text
        assert naive.plain(matrix.det(4)) == naive.determinant([r[:4] for r in shown[:4]]), text
    assert defined > 25
