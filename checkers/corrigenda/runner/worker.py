"""The process in which statements are judged, each under its limits."""

import re
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from multiprocessing.connection import Connection
from pathlib import Path

from corrigenda.confinement import confine, limit_memory, limit_time
from corrigenda.runner import judge
from corrigenda.runner.certificates import Shelf
from corrigenda.runner.loading import LoadedSpec, load_spec
from corrigenda.runner.options import Options
from corrigenda.runner.results import Judgement

_STACK_BYTES = 256 * 2**20
_FRAMES = 100_000
_MEMORY_COMPLAINT = re.compile(r"memory|alloc", re.IGNORECASE)


@dataclass(frozen=True)
class Task:
    """One statement: that of the `claim`-th claim of a spec, or its correction."""

    spec: Path
    claim: int
    of_correction: bool = False


class Signal(Enum):
    DONE = auto()
    OUT_OF_MEMORY = auto()


Message = Judgement | Signal | str
"""What a worker sends. Text describes a fault that ended the task."""


def serve(
    connection: Connection,
    options: Options,
    loaded: Sequence[LoadedSpec],
    foreign: Sequence[Connection],
) -> None:
    """Judge tasks until the connection closes. `foreign` are inherited ends to let go of."""
    for end in foreign:
        end.close()
    confine()
    sys.setrecursionlimit(_FRAMES)
    threading.stack_size(_STACK_BYTES)
    thread = threading.Thread(target=_Server(connection, options, loaded).run)
    thread.start()
    thread.join()


class _Server:
    def __init__(self, connection: Connection, options: Options, loaded: Sequence[LoadedSpec]):
        self._connection = connection
        self._options = options
        self._specs = {spec.path: spec for spec in loaded}
        self._shelves: dict[Path, Shelf] = {}

    def run(self) -> None:
        limit_memory(self._options.memory_limit_mb)
        with suppress(EOFError, OSError):
            while True:
                self._connection.send(self._attempt(self._connection.recv()))

    def _attempt(self, task: Task) -> Message:
        try:
            for judgement in self._judgements(task):
                self._connection.send(judgement)
        except MemoryError:
            return Signal.OUT_OF_MEMORY
        except RecursionError:
            return f"passed the limit of {_FRAMES:,} nested calls"
        except Exception as fault:
            # Z3 and the dynamic loader report a refused allocation in their own words.
            if _MEMORY_COMPLAINT.search(str(fault)) or "failed to map" in str(fault):
                return Signal.OUT_OF_MEMORY
            return f"met a fault in corrigenda ({type(fault).__name__}: {str(fault)[:200]})"
        finally:
            limit_time(0)
        return Signal.DONE

    def _judgements(self, task: Task) -> Iterator[Judgement]:
        options = self._options
        if task.spec not in self._specs:
            self._specs[task.spec] = load_spec(task.spec, options.source)
        spec = self._specs[task.spec]
        claim = spec.claims[task.claim]
        statement = claim.correction if task.of_correction and claim.correction else claim.statement
        if task.spec not in self._shelves:
            self._shelves[task.spec] = Shelf(spec, options.proofs)
        certificate = self._shelves[task.spec].path(claim.name, task.of_correction)
        return judge.judgements(statement, certificate, options)
