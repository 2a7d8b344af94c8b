"""Computing in another process, so that one costly formula cannot hang a scan."""

import multiprocessing
import sys
from collections.abc import Callable, Hashable
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar, TypeVarTuple, cast

from corrigenda.algebra.errors import Undefined
from corrigenda.confinement import confine, limit_memory, limit_time, start_worker
from corrigenda.language import InputError

SECONDS_PER_QUESTION = 3.0
MEGABYTES = 500
# A paper full of costly formulas gets less and less time for each.
_SHORTEST_SECONDS = 0.1
_PATIENCE = 0.7
_STALLED_SECONDS = 120
_FRAMES = 5_000

Answer = TypeVar("Answer")
Arguments = TypeVarTuple("Arguments")


class Unanswered(Exception):
    """A computation gave no result. The message says why."""


class Sandbox:
    """Runs pure functions of plain data, and remembers their answers."""

    def __init__(self, seconds: float = SECONDS_PER_QUESTION) -> None:
        self._seconds = seconds
        self._worker: tuple[BaseProcess, Connection] | None = None
        self._answers: dict[Hashable, Any] = {}

    def ask(self, question: Callable[[*Arguments], Answer], *arguments: *Arguments) -> Answer:
        """Raises Unanswered."""
        key = (question, arguments)
        if key not in self._answers:
            self._answers[key] = self._compute(key)
        answer = self._answers[key]
        if isinstance(answer, Unanswered):
            raise Unanswered(*answer.args)
        return cast(Answer, answer)

    def close(self) -> None:
        if self._worker:
            process, connection = self._worker
            self._worker = None
            connection.close()
            process.kill()
            process.join()

    def _compute(self, task: Hashable) -> Any:
        self._worker = self._worker or _start()
        connection = self._worker[1]
        with suppress(EOFError, OSError):
            connection.send((self._seconds, task))
            if connection.poll(_STALLED_SECONDS):
                return connection.recv()
        self.close()
        spent, self._seconds = self._seconds, max(_SHORTEST_SECONDS, self._seconds * _PATIENCE)
        return Unanswered(f"it needs more than {spent:.2g} s or {MEGABYTES} MB to compute")


def _start() -> tuple[BaseProcess, Connection]:
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs, ours), daemon=True)
    start_worker(process)
    theirs.close()
    return process, ours


def _serve(connection: Connection, foreign: Connection) -> None:
    foreign.close()
    confine()
    limit_memory(MEGABYTES)
    sys.setrecursionlimit(_FRAMES)
    with suppress(EOFError, OSError, MemoryError):
        while True:
            seconds, (question, arguments) = connection.recv()
            limit_time(seconds)
            answer = _attempt(question, arguments)
            limit_time(0)
            connection.send(answer)


def _attempt(question: Callable[..., object], arguments: tuple[object, ...]) -> object:
    try:
        return question(*arguments)
    except InputError as error:
        return Unanswered(error.message)
    except Undefined as error:
        return Unanswered(str(error))
    except RecursionError:
        return Unanswered("it is nested too deeply to compute")
    except MemoryError:
        raise
    except Exception as fault:
        return Unanswered(f"it met a fault in corrigenda ({type(fault).__name__}: {fault})"[:300])
