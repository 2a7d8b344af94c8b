"""A limit on the algebra done for one statement. It counts terms of polynomials, not seconds."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from weakref import WeakKeyDictionary

from corrigenda.kernel.goal import Rejected
from corrigenda.search.prover import Prover

MAX_EFFORT = 500_000

_spent: WeakKeyDictionary[Prover, int] = WeakKeyDictionary()
_payer: ContextVar[Prover | None] = ContextVar("payer", default=None)


@contextmanager
def charged_to(prover: Prover) -> Iterator[None]:
    token = _payer.set(prover)
    try:
        yield
    finally:
        _payer.reset(token)


def spend(terms: int) -> None:
    if (prover := _payer.get()) is not None:
        _spent[prover] = spent = _spent.get(prover, 0) + terms
        if spent > MAX_EFFORT:
            raise Rejected("the recurrences of the two sides take too much work to find")
