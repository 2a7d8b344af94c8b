"""A record of what the solver was trusted for, so that another solver can be asked too."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

Obligation = Callable[[], str]
"""Gives an SMT-LIB script that must be unsatisfiable. Writing it is slow, so it waits."""

_open_records: list[list[Obligation]] = []


def record(*obligations: Obligation) -> None:
    """Call this for every solver answer that a rule relies on, cached or not."""
    for open_record in _open_records:
        open_record.extend(obligations)


@contextmanager
def recording() -> Iterator[list[Obligation]]:
    _open_records.append([])
    try:
        yield _open_records[-1]
    finally:
        _open_records.pop()
