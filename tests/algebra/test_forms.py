from fractions import Fraction
from random import Random

import pytest
from flint import fmpq

import naive
from corrigenda.algebra import blocks
from corrigenda.algebra.forms import form_of
from corrigenda.algebra.symbols import Symbol

# Near and far values of two sequences, and cells of a matrix, lie in different runs.
SYMBOLS = [Symbol(name, (n,)) for name in "ab" for n in (0, 1, 7, 255, 256, 900)]
SYMBOLS += [Symbol("G", (1, 0)), Symbol("G", (2, 5))]


def as_form(weights):
    constant, *rest = (fmpq(each.numerator, each.denominator) for each in weights)
    return sum((form_of(s) * weight for s, weight in zip(SYMBOLS, rest, strict=True)), constant)


@pytest.mark.parametrize("seed", range(20))
def test_a_matrix_of_numbers_times_one_of_linear_forms(seed):
    rng = Random(seed)
    height, inner, width = (rng.randint(1, 5) for _ in range(3))

    def sparse(rows, columns):
        pool = [0, 0, 0, 1, -1, 2, Fraction(1, 3)]
        return [[Fraction(rng.choice(pool)) for _ in range(columns)] for _ in range(rows)]

    def forms(layers):
        by_row = zip(*layers, strict=True)
        return [[as_form(cell) for cell in zip(*rows, strict=True)] for rows in by_row]

    numbers = sparse(height, inner)
    layers = [sparse(inner, width) for _ in range(len(SYMBOLS) + 1)]
    expected = forms([naive.multiply(numbers, layer) for layer in layers])
    left = [[fmpq(each.numerator, each.denominator) for each in row] for row in numbers]
    assert blocks.multiply(left, forms(layers)) == expected
    swapped = blocks.multiply(blocks.transposed(forms(layers)), blocks.transposed(left))
    assert blocks.transposed(swapped) == expected
