"""The grammar's parser. Its tables take a fifth of a short run to build, so they are kept."""

import hashlib
import os
import sys
from contextlib import suppress
from pathlib import Path

import lark


def load_parser(grammar_file: Path, starts: list[str]) -> lark.Lark:
    grammar = grammar_file.read_text(encoding="utf-8")
    key = hashlib.sha256(f"{grammar} {starts} {lark.__version__} {sys.version}".encode())
    # The tables are a pickle, so they live only beside the bytecode, which is trusted as much.
    kept = grammar_file.with_name("__pycache__") / f"grammar.{key.hexdigest()[:16]}.tables"
    with suppress(Exception), kept.open("rb") as file:
        loaded: lark.Lark = lark.Lark.load(file)
        return loaded
    parser = lark.Lark(grammar, parser="lalr", start=starts)
    draft = kept.with_suffix(f".{os.getpid()}")
    with suppress(OSError):
        try:
            with draft.open("wb") as file:
                parser.save(file)
            draft.replace(kept)
        finally:
            draft.unlink(missing_ok=True)
    return parser
