"""Finite parts of infinite objects, which grow as more is asked for."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Generic, TypeVar

from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.limits import MAX_ROWS, METER, limit_count
from corrigenda.algebra.symbols import Scalar
from corrigenda.algebra.vectors import all_rational

T = TypeVar("T")


def joined(combine: Callable[[int, int], int], first: int | None, second: int | None) -> int | None:
    """A bound made of two others, where None is no bound."""
    return None if first is None or second is None else combine(first, second)


class _Horizon:
    """The size that requests are expected to grow to. It only guides how far to look ahead."""

    size = 0

    @contextmanager
    def at(self, size: int) -> Iterator[None]:
        before, self.size = self.size, size
        try:
            yield
        finally:
            self.size = before


HORIZON = _Horizon()


def next_size(known: int, is_symbolic: bool) -> int:
    """Symbolic values get dearer so quickly that doubling would waste most of the work."""
    if is_symbolic:
        return known + known // 4
    return HORIZON.size if known < HORIZON.size <= 4 * known else 2 * known


class Lookahead:
    """Computes more than is asked for, so that a run of growing requests stays cheap.

    What lies beyond a request may be undefined. That is not the request's failure.
    """

    def __init__(self) -> None:
        self._failed = False

    def compute(self, compute: Callable[[int], T], needed: int, wanted: int) -> T:
        if wanted > needed and not self._failed:
            try:
                return compute(wanted)
            except Undefined:
                self._failed = True
        return compute(needed)


class Growing(Generic[T]):
    """What has been computed from a leading block of a matrix, redone when a larger is needed.

    `sample` picks some values from a result, which show whether it is symbolic.
    """

    def __init__(
        self, compute: Callable[[int], T], sample: Callable[[T], Sequence[Scalar]]
    ) -> None:
        self.size = 0
        self._compute = compute
        self._sample = sample
        self._result: T | None = None
        self._lookahead = Lookahead()

    def covering(self, size: int) -> T:
        if self._result is None:
            return self._grow(size)
        if size <= self.size:
            return self._result
        wanted = next_size(self.size, not all_rational(self._sample(self._result)))
        return self._lookahead.compute(self._grow, size, min(wanted, MAX_ROWS))

    def _grow(self, size: int) -> T:
        limit_count(size, MAX_ROWS, "rows of a matrix")
        result = self._compute(size)
        METER.keep(size * size // 2, size)
        self.size, self._result = size, result
        return result
