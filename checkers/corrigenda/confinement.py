"""Limits that the operating system enforces on a worker process.

Python cannot interrupt FLINT or Z3, so a limit ends the process and its owner starts another.
"""

import os
import signal
import sys
import warnings
from multiprocessing.process import BaseProcess
from pathlib import Path


def start_worker(process: BaseProcess) -> None:
    with warnings.catch_warnings():
        # pytest-xdist has threads. The worker shares no lock with them: it only computes.
        warnings.simplefilter("ignore", DeprecationWarning)
        process.start()


def confine() -> None:
    """Leave Ctrl-C to the owner, let limits end this process, and keep its last words unheard."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for ending in ("SIGTERM", "SIGPROF", "SIGSEGV"):
        if hasattr(signal, ending):
            signal.signal(getattr(signal, ending), signal.SIG_DFL)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    os.dup2(nowhere, 2)
    if sys.platform != "win32":
        import faulthandler
        import resource

        faulthandler.disable()
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def limit_time(seconds: float) -> None:
    """End this process after so much more processor time. 0 lifts the limit."""
    if sys.platform != "win32":
        signal.setitimer(signal.ITIMER_PROF, seconds)


def limit_memory(megabytes: int) -> None:
    """Allow this much on top of what the process has now."""
    if sys.platform == "linux":
        import resource

        data_pages = int(Path("/proc/self/statm").read_text().split()[5])
        wanted = data_pages * resource.getpagesize() + megabytes * 2**20
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY or wanted < soft:
            resource.setrlimit(resource.RLIMIT_DATA, (wanted, hard))
