"""How large a computation may grow. Every limit counts sizes, never seconds."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from corrigenda.algebra.errors import LimitReached

MAX_DIGITS = 10_000_000
MAX_BITS = math.ceil(MAX_DIGITS * math.log2(10))
MAX_TOTAL_DIGITS = 3_000_000_000
"""For all the coefficients of one series, or all the terms of one sum."""
MAX_COEFFICIENTS = 50_000
MAX_ROWS = 5_000
MAX_MONOMIALS = 5_000_000
ZERO_SEARCH = 256
"""How many coefficients of a series are read in the search for one that is not zero."""


class OverBudget(Exception):
    """The work allowed by `Meter.budget` has been spent."""


class Meter:
    """Counts arithmetic on polynomials in indeterminates, and values kept in caches."""

    def __init__(self) -> None:
        self.remaining: int | None = None
        self.kept = 0

    def spend(self, work: int) -> None:
        if self.remaining is not None:
            self.remaining -= work
            if self.remaining < 0:
                raise OverBudget

    def keep(self, count: int, index: int = 0) -> None:
        """Note `count` cached values. Those at a far `index` tend to be longer."""
        self.kept += count * (1 + index // 500)

    @contextmanager
    def budget(self, work: int | None) -> Iterator[None]:
        before, self.remaining = self.remaining, work
        try:
            yield
        finally:
            self.remaining = before


METER = Meter()


def limit_bits(bits: int) -> None:
    if bits > MAX_BITS:
        raise LimitReached(f"a number would have more than {MAX_DIGITS:,} digits")


def limit_total_bits(bits: int, things: str) -> None:
    if bits * 3 // 10 > MAX_TOTAL_DIGITS:
        raise LimitReached(f"the {things} would have more than {MAX_TOTAL_DIGITS:,} digits in all")


def limit_count(count: int, most: int, things: str) -> None:
    if count > most:
        raise LimitReached(f"more than {most:,} {things} would be needed")
