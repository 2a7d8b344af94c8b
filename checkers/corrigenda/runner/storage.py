"""The files that corrigenda writes: versioned JSON, laid out for reading, and never half done."""

import json
import os
from pathlib import Path
from typing import Any

from corrigenda.language.errors import InputError, Position
from corrigenda.language.files import read_file

_WIDTH = 100


class LaterVersion(InputError):
    """The file was written by a later release."""


def write_atomically(path: Path, content: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe must be written to, not replaced.
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _replace(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".corrigenda-{os.getpid()}.tmp")
    try:
        draft.write_bytes(content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def read_document(path: Path, format_name: str, version: int) -> dict[str, Any]:
    try:
        document = json.loads(read_file(path).text)
    except json.JSONDecodeError as error:
        position = Position(str(path), error.lineno, error.colno)
        raise InputError(f"this is not valid JSON: {error.msg}", position) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is not a {format_name}") from None
    if not isinstance(document, dict) or document.get("format") != format_name:
        raise InputError(f"{path}: is not a {format_name}")
    found = document.get("version")
    if type(found) is not int or found < 1:
        raise InputError(f"{path}: has no valid version")
    if found > version:
        raise LaterVersion(
            f"{path}: has version {found}, and this release reads up to {version}",
            hint="upgrade corrigenda",
        )
    return document


def laid_out(value: Any, indent: int = 0, width: int = _WIDTH) -> str:
    """JSON, in ASCII, with each part on one line if it fits there."""
    flat = json.dumps(value)
    if len(flat) + indent <= width or not value or not isinstance(value, dict | list | tuple):
        return flat
    if isinstance(value, dict):
        parts = [f"{laid_out(k)}: {laid_out(v, indent + 1, width)}" for k, v in value.items()]
    else:
        parts = [laid_out(item, indent + 1, width) for item in value]
    inside = ",\n".join(" " * (indent + 1) + part for part in parts)
    return f"{flat[0]}\n{inside}\n{' ' * indent}{flat[-1]}"
