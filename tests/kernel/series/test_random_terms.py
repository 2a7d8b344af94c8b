"""Where the kernel finds a generating function, its first terms are those of direct evaluation."""

import random

import pytest

from corrigenda import bounded
from corrigenda.kernel import Rejected, goals_of
from corrigenda.kernel.series.algebra import Algebra
from corrigenda.kernel.series.matrices import column
from corrigenda.language import InputError
from corrigenda.language.terms import X, node
from corrigenda.language.tree import Kind, Op
from series_proofs import claim

# A capital stands for a smaller series, matrix, number or index. Leaves come first.
GRAMMAR = {
    "S": (
        "x|1 + x|1/(1 - x)|2 - x|x - 1|1 + r*x|gf(a)|c|exp(x)|0*x",
        "S + S|S*S|S/S|S/x|sqrt(1 + x*S)|sqrt(S^2)|S^(-3/2)|gf(S)(x*S)|reversion(x*S)|exp(x*S)"
        "|log(1 + x*S)|derivative(S)|jfraction(1/(1 + x), [r, 1, ...])|gf(riordan(S, x*S)*S)",
    ),
    "M": (
        "riordan(S, x*S)|riordan(1 + x*S, x - x^2*S)^-1|production(riordan(1 + x*S, x + x^2))",
        "M + M|riordan(S, x*S)*M|riordan(S, x*S)*hankel(S)|diagonal(S)*transpose(M)",
    ),
    "N": (
        "a(I)|e(I)|I|coeff(S, I)|(-2)^I|0^I|1/factorial(I)|riordan(S, x*S)[I,I]|hankel(S)[I,I]"
        "|coeff(S^I, I)|binomial(I, k)/factorial(n)",
        "N + N|N*N|[I < I]*N|[I != I]*N|sum(N, k = 0..I)|sum(N, n = I..I)",
    ),
    "I": (
        "n|k|n - k|n + k|k - 1|n + 1|2 - n|n - 2k|1",
        "floor(I/2)|ceil(I/-2)|abs(I)|I mod 2|I/2|min(I, 2)",
    ),
}


def text_of(symbol, depth, rng):
    choices = GRAMMAR[symbol][depth > 0 and (symbol != "I" or rng.random() < 0.3)]

    def expanded(letter):
        smaller = depth - rng.randint(1, 2) if letter == symbol else int(letter == "I")
        return f"({text_of(letter, smaller, rng)})" if letter in GRAMMAR else letter

    return "".join(map(expanded, rng.choice(choices.split("|"))))


def is_compared(text):
    try:
        goal = goals_of(claim(text))[0]
        algebra = Algebra(goal)
        field, value = algebra.field, algebra.value(goal.left)
        if goal.left.kind is Kind.SERIES:
            found = [field.coefficient(value * field.x**3, n) for n in range(8)]
        else:
            found = [field.coefficient(column(value, k), n) for k in range(3) for n in range(4)]
    except (InputError, Rejected):
        return False
    if goal.left.kind is Kind.SERIES:
        expected = bounded.coefficients_of(goal.left * X**3, 8)
    else:
        cells = (node(Op.ENTRY, goal.left, n, k) for k in range(3) for n in range(4))
        expected = map(bounded.value_of, cells)
    assert found == [algebra.value(bounded.term_of(each)) for each in expected], text
    return True


@pytest.mark.parametrize(
    ("symbol", "head", "count"), [("S", "it", 120), ("M", "it", 30), ("N", "it[n,k]", 120)]
)
def test_first_terms(symbol, head, count):
    rng = random.Random(symbol)
    texts = (f"let {head} = {text_of(symbol, 2, rng)};: it = it" for _ in range(count))
    assert sum(map(is_compared, texts)) > count / 3
