"""Handing statements to worker processes, and saying what became of one that never answered."""

from __future__ import annotations

import multiprocessing
import signal
import sys
import time
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from multiprocessing.connection import Connection, wait

from corrigenda.confinement import start_worker
from corrigenda.runner.loading import LoadedSpec
from corrigenda.runner.options import Options
from corrigenda.runner.results import Judgement, Verdict
from corrigenda.runner.worker import Message, Signal, Task, serve

_CAN_FORK = sys.platform != "win32"
# A worker counts its own processor time. The clock is for one that is stuck without using any.
_CLOCK_ALLOWANCE = 10 if _CAN_FORK else 1
_LONGEST_WAIT = 60


class _Worker:
    def __init__(self, pool: Pool, others: Iterable[Connection]) -> None:
        self.connection, far_end = multiprocessing.Pipe()
        inherited = (pool.specs, [self.connection, *others]) if _CAN_FORK else ((), ())
        make = multiprocessing.get_context("fork" if _CAN_FORK else "spawn").Process  # type: ignore[attr-defined]
        self.process = make(target=serve, args=(far_end, pool.options, *inherited), daemon=True)
        start_worker(self.process)
        far_end.close()
        self.tasks_begun = 0
        self.task: Task | None = None
        self.best: Judgement | None = None
        self.deadline = 0.0

    def begin(self, task: Task, seconds: int) -> None:
        self.task, self.best = task, None
        self.tasks_begun += 1
        self.allow(seconds)
        try:
            self.connection.send(task)
        except OSError:
            self.process.kill()

    def allow(self, seconds: int) -> None:
        self.deadline = time.monotonic() + _CLOCK_ALLOWANCE * seconds

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class Pool:
    """Workers start when they are needed, and keep their caches from one statement to the next."""

    def __init__(self, options: Options, specs: Sequence[LoadedSpec]) -> None:
        self.options = options
        self.specs = specs
        self._workers: dict[Connection, _Worker] = {}

    def close(self) -> None:
        while self._workers:
            self._workers.popitem()[1].stop()

    def judge(self, tasks: Iterable[Task]) -> Iterator[tuple[Task, Judgement]]:
        """The judgements, as they are finished."""
        waiting = deque(tasks)
        try:
            while busy := self._employ(waiting):
                patience = min(worker.deadline for worker in busy) - time.monotonic()
                ready = wait([each.connection for each in busy], min(patience, _LONGEST_WAIT))
                for worker in busy:
                    task = worker.task
                    if task and (judgement := self._attend(worker, worker.connection in ready)):
                        worker.task = None
                        yield task, judgement
        except BaseException:
            self.close()
            raise

    def _employ(self, waiting: deque[Task]) -> list[_Worker]:
        idle = [worker for worker in self._workers.values() if worker.task is None]
        while waiting and (idle or len(self._workers) < self.options.jobs):
            worker = idle.pop() if idle else self._start()
            worker.begin(waiting.popleft(), self.options.time_limit)
        return [worker for worker in self._workers.values() if worker.task]

    def _start(self) -> _Worker:
        worker = _Worker(self, self._workers)
        self._workers[worker.connection] = worker
        return worker

    def _attend(self, worker: _Worker, has_spoken: bool) -> Judgement | None:
        """The final judgement of the worker's task, if there is one by now."""
        if not has_spoken:
            overdue = time.monotonic() > worker.deadline
            return self._give_up(worker, self._out_of_time(worker)) if overdue else None
        try:
            message: Message = worker.connection.recv()
        except (EOFError, OSError):
            message = self._cause_of_death(worker)
        if isinstance(message, Judgement):
            worker.best = message
            worker.allow(max(self.options.time_limit, self.options.proof_time_limit))
            return None
        if message is Signal.DONE:
            return worker.best
        if isinstance(message, str):
            return self._give_up(worker, message)
        if worker.task and worker.tasks_begun > 1:
            # Earlier statements' caches must not count against this one.
            self._workers.pop(worker.connection).stop()
            self._start().begin(worker.task, self.options.time_limit)
            return None
        limit = self.options.memory_limit_mb
        return self._give_up(worker, f"passed the memory limit of {limit} MB (see --memory-limit)")

    def _cause_of_death(self, worker: _Worker) -> Message:
        worker.process.join()
        status = worker.process.exitcode or 0
        if status >= 0:
            return f"crashed its worker process, which exited with status {status}"
        if -status == signal.SIGPROF:
            return self._out_of_time(worker)
        if -status == signal.SIGABRT:
            # FLINT and GMP abort when they are refused memory.
            return Signal.OUT_OF_MEMORY
        return f"crashed its worker process ({signal.strsignal(-status)})"

    def _out_of_time(self, worker: _Worker) -> str:
        if worker.best:
            limit = self.options.proof_time_limit
            return f"passed the time limit of {limit} s (see --proof-time-limit)"
        return f"passed the time limit of {self.options.time_limit} s (see --time-limit)"

    def _give_up(self, worker: _Worker, reason: str) -> Judgement:
        self._workers.pop(worker.connection).stop()
        best = worker.best
        if best is None:
            return Judgement(Verdict.ERROR, "computation", detail=f"the check {reason}")
        if best.verdict is Verdict.CHECKED and not best.blocked:
            return replace(best, blocked=f"the proof search {reason}")
        return best
