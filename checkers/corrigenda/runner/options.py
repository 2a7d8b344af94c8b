"""What a user can choose for a run. The pytest plugin imports this at start-up: keep it light."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

MAX_OPTION_VALUE = 10**9
PAPER_SUFFIXES = (".tex", ".ltx", ".latex")


@dataclass(frozen=True)
class Options:
    """Time limits are seconds of processor time, so that a busy machine gives the same verdicts.

    `replay` uses stored certificates. `outlines` keeps each proof's explanation, and
    `obligations` its solver scripts.
    """

    bound: int | None = None
    source: Path | None = None
    prove: bool = True
    strict: bool = False
    jobs: int = 1
    time_limit: int = 60
    proof_time_limit: int = 30
    memory_limit_mb: int = 2048
    proofs: Path | None = None
    replay: bool = True
    outlines: bool = False
    obligations: bool = False


def whole_number(least: int) -> Callable[[str], int]:
    """A reader for an option's value."""

    def read(text: str) -> int:
        digits = text.isascii() and text.isdigit() and len(text) <= len(str(MAX_OPTION_VALUE))
        if not digits or not least <= int(text) <= MAX_OPTION_VALUE:
            raise ArgumentTypeError(
                f"expected a whole number from {least} to {MAX_OPTION_VALUE:,}, not {text!r}"
            )
        return int(text)

    return read


def declare_options(add: Callable[..., object], prefix: str = "") -> None:
    """Declare the options that the command line and pytest have in common."""

    def option(name: str, description: str, **settings: object) -> None:
        add(f"--{prefix}{name}", help=description, **settings)

    def limit(name: str, unit: str, default: int, description: str) -> None:
        text = f"{description} (default: {default})"
        option(name, text, type=whole_number(1), default=default, metavar=unit)

    option(
        "bound",
        "check every index, row, column and coefficient up to N",
        type=whole_number(0),
        metavar="N",
    )
    option("source", "read printed data from this LaTeX file", type=Path, metavar="PATH")
    option("no-prove", "bounded checks only", action="store_true")
    option("strict", "count errata as failures", action="store_true")
    option("proofs", "the folder of certificates", type=Path, metavar="FOLDER")
    option("no-certificates", "search for every proof afresh", action="store_true")
    limit("time-limit", "SECONDS", Options.time_limit, "processor time to check one statement")
    limit("proof-time-limit", "SECONDS", Options.proof_time_limit, "processor time to prove one")
    limit("memory-limit", "MB", Options.memory_limit_mb, "memory for one statement")


def options_from(values: object, prefix: str = "") -> Options:
    """Read back what `declare_options` declared."""
    given = {
        name.removeprefix(prefix): v for name, v in vars(values).items() if name.startswith(prefix)
    }
    return Options(
        bound=given["bound"],
        source=given["source"],
        prove=not given["no_prove"],
        strict=given["strict"],
        jobs=given.get("jobs", 1),
        time_limit=given["time_limit"],
        proof_time_limit=given["proof_time_limit"],
        memory_limit_mb=given["memory_limit"],
        proofs=given["proofs"],
        replay=not given["no_certificates"],
    )
