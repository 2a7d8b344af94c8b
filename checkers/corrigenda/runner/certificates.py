"""Stored proofs. Nothing in one is believed: the kernel checks its steps against the claim."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from corrigenda.kernel import Derivation, Step
from corrigenda.language import InputError, scope_of
from corrigenda.language.printer import show, show_definition
from corrigenda.language.scope import Meaning
from corrigenda.language.tree import Arbitrary, Definition, Statement
from corrigenda.runner.loading import LoadedSpec
from corrigenda.runner.storage import LaterVersion, laid_out, read_document

FORMAT = "corrigenda certificate"
VERSION = 1
_LONGEST_NAME = 80


class Shelf:
    """The place of each certificate of one spec: proofs/SPEC/CLAIM.json.

    `proofs` is beside the spec, or beside its folder if that is called `spec`.
    """

    def __init__(self, spec: LoadedSpec, proofs: Path | None) -> None:
        home = spec.path.parent
        if home.resolve().name == "spec":
            home = home.parent if home.name == "spec" else home / ".."
        self.folder = (proofs or home / "proofs") / spec.path.stem
        self._spellings = Counter(claim.name.casefold() for claim in spec.claims)

    def path(self, name: str, of_correction: bool) -> Path:
        # Some file systems ignore case, and all limit a name's length.
        if self._spellings[name.casefold()] > 1 or len(name.encode()) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME // 4]}-{_digest(name)[:12]}"
        return self.folder / f"{name}{'.corrected' if of_correction else ''}.json"


def certificate_text(
    statement: Statement, proofs: Sequence[Step], derivations: Sequence[Derivation]
) -> str:
    document = {
        "format": FORMAT,
        "version": VERSION,
        **_subject(statement),
        "proofs": list(map(_stored, proofs, derivations)),
    }
    return laid_out({**document, "digest": _digest(document)}) + "\n"


def read_certificate(path: Path, statement: Statement) -> list[Step] | None:
    """None if there is no certificate for this statement. Raises `InputError` if it was altered."""
    if not os.path.isfile(path):
        return None
    try:
        document = read_document(path, FORMAT, VERSION)
    except LaterVersion:
        return None
    if document.pop("digest", None) != _digest(document):
        raise InputError(f"{path}: was changed after it was written")
    if any(document.get(key) != value for key, value in _subject(statement).items()):
        return None
    return _steps(document.get("proofs"), path)


def is_certificate(path: Path) -> bool:
    try:
        read_document(path, FORMAT, VERSION)
    except InputError:
        return False
    return True


def _subject(statement: Statement) -> dict[str, Any]:
    scope = scope_of(*statement.conditions, *statement.sides)
    return {
        "definitions": [_declaration(name, scope[name]) for name in sorted(scope)],
        "for": [show(condition) for condition in statement.conditions],
        "equal": [show(side) for side in statement.sides],
    }


def _declaration(name: str, meaning: Meaning) -> str:
    if isinstance(meaning, Definition):
        return f"let {show_definition(meaning)}"
    if not isinstance(meaning, Arbitrary):
        return f"parameter {name}"
    return f"matrix {name}" if meaning.indices == 2 else f"sequence {name}" + " even" * meaning.even


def _stored(step: Step, derivation: Derivation) -> dict[str, Any]:
    parts = {
        "rule": step.rule,
        "says": derivation.reduction.explanation[0] if step.premises or step.arguments else None,
        "with": step.arguments,
        "then": list(map(_stored, step.premises, derivation.premises)),
    }
    return {key: value for key, value in parts.items() if value}


def _steps(stored: object, path: Path) -> list[Step]:
    if not isinstance(stored, list):
        raise InputError(f"{path}: has a malformed list of steps")
    steps = []
    for each in stored:
        match {"with": {}, "then": [], **each} if isinstance(each, dict) else None:
            case {"rule": str(rule), "with": dict(arguments), "then": premises}:
                steps.append(Step(rule, arguments, tuple(_steps(premises, path))))
            case _:
                raise InputError(f"{path}: has a malformed step")
    return steps


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
