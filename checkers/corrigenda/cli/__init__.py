"""The `corrigenda` command. Each subcommand is a module with `configure` and `run`."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

_COMMANDS = {
    "check": "give each claim of a spec its verdict",
    "scan": "find typos in a LaTeX paper, with no spec",
    "draft": "write a first spec from a LaTeX paper",
    "explain": "print the proof of a claim, or what blocked it",
    "prove": "store a certificate for each claim that is proved for all n",
    "snapshot": "store a paper's printed figures beside its spec",
    "obligations": "export what the solver was trusted for, as SMT-LIB",
}
_YOUNG_OBJECTS = 100_000


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    # Imports and runs build many small objects that all stay alive: collections find nothing.
    gc.set_threshold(_YOUNG_OBJECTS)
    from corrigenda.cli.output import INTERRUPTED, UNREADABLE, warn
    from corrigenda.language.errors import InputError

    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        return _dispatch(words)
    except InputError as error:
        warn(str(error))
        return UNREADABLE
    except MemoryError:
        warn("corrigenda ran out of memory while reading its input")
        return UNREADABLE
    except KeyboardInterrupt:
        warn("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python must not try to flush to it again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    finally:
        signal.signal(signal.SIGTERM, before)


def program() -> int:
    """`main`, for a process that ends with it and need not collect its garbage first."""
    try:
        return main()
    finally:
        gc.freeze()


def _dispatch(words: list[str]) -> int:
    if not words or words[0] not in _COMMANDS:
        _overview().parse_args(words or ["--help"])
    command = import_module(f"corrigenda.cli.{words[0]}")
    parser = argparse.ArgumentParser(f"corrigenda {words[0]}", description=command.__doc__)
    command.configure(parser)
    status: int = command.run(parser.parse_intermixed_args(words[1:]))
    return status


def _overview() -> argparse.ArgumentParser:
    """Only the chosen command is imported, so the list of them has a parser of its own."""
    from importlib.metadata import metadata

    about = metadata("corrigenda")
    parser = argparse.ArgumentParser("corrigenda", description=about["Summary"])
    parser.add_argument("--version", action="version", version=f"corrigenda {about['Version']}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in _COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser
