"""Wall time, processor time and peak memory of whole commands, with their worker processes."""

import os
import platform
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORKLOADS = ROOT / "benchmarks" / "workloads"
CORRIGENDA = (str(Path(sys.executable).with_name("corrigenda")),)
"""The command, as installed beside the Python that runs the benchmark."""

_SAMPLING_SECONDS = 0.02
_MEGABYTE = 1 << 20


@dataclass(frozen=True)
class Measurement:
    """`megabytes` is the peak resident memory of the process and its descendants together."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str


def measure(command: Sequence[str | Path], status: int = 0) -> Measurement:
    """Run a command once. Any exit status but `status` ends the benchmark."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        finished, samples = threading.Event(), [0]

        def sample() -> None:
            while not finished.wait(_SAMPLING_SECONDS):
                samples.append(_resident_bytes(process.pid))

        sampler = threading.Thread(target=sample, daemon=True)
        sampler.start()
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        finished.set()
        sampler.join()
        process.returncode = os.waitstatus_to_exitcode(ending)
        output.seek(0)
        errors.seek(0)
        if process.returncode != status:
            words = " ".join(map(str, command))
            sys.exit(f"{words} exited with {process.returncode}:\n{output.read()}{errors.read()}")
        # Sampling can miss a brief peak, which the kernel's figure for the largest process has.
        largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        megabytes = max(largest, *samples) / _MEGABYTE
        return Measurement(seconds, usage.ru_utime + usage.ru_stime, megabytes, output.read())


def summary(runs: Sequence[Measurement]) -> Measurement:
    """The median times, and the highest peak."""
    return Measurement(
        statistics.median(run.seconds for run in runs),
        statistics.median(run.cpu_seconds for run in runs),
        max(run.megabytes for run in runs),
        runs[-1].output,
    )


def repeated(command: Sequence[str | Path], runs: int, status: int = 0) -> Measurement:
    return summary([measure(command, status) for _ in range(runs)])


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """In Markdown, ready for the manual."""
    lines = [f"| {' | '.join(cells)} |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def machine() -> str:
    return f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"


def _resident_bytes(pid: int) -> int:
    """Pages that a worker shares with its parent count twice, so this errs on the high side."""
    folder = Path(f"/proc/{pid}")
    try:
        own = int((folder / "statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = " ".join(path.read_text() for path in folder.glob("task/*/children"))
    except OSError:
        return 0
    return own + sum(_resident_bytes(int(child)) for child in children.split())
