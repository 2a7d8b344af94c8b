"""A paper's printed figures and their positions, stored so that a spec runs without its text."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from corrigenda.language.errors import InputError, Position
from corrigenda.language.figures import PrintedCell, PrintedMatrix
from corrigenda.runner.storage import laid_out, read_document

FORMAT = "corrigenda snapshot"
VERSION = 1
_ROW_WIDTH = 200


def snapshot_path(spec: Path) -> Path:
    return spec.with_suffix(".snapshot.json")


def snapshot_text(matrices: Sequence[PrintedMatrix], source: Path) -> str:
    def entry(text: str, position: Position, problem: str | None) -> list[Any]:
        file = Path(os.path.relpath(position.file, source.parent)).as_posix()
        extras = {"file": file if file != source.name else None, "problem": problem}
        present = {key: value for key, value in extras.items() if value}
        return [text, position.line, position.column, *([present] if present else [])]

    document = {
        "format": FORMAT,
        "version": VERSION,
        "source": source.name,
        "matrices": [
            {
                "start": entry(f"printed({matrix.number})", matrix.position, matrix.problem),
                "rows": [[entry(c.text, c.position, c.problem) for c in r] for r in matrix.rows],
            }
            for matrix in matrices
        ],
    }
    return laid_out(document, width=_ROW_WIDTH) + "\n"


def read_snapshot(path: Path) -> tuple[str, list[PrintedMatrix]]:
    """The name of the source, and its matrices."""
    document = read_document(path, FORMAT, VERSION)
    match document:
        case {"source": str(source), "matrices": list(matrices)}:
            return source, [_matrix(m, n, source, path) for n, m in enumerate(matrices, 1)]
    raise _damaged(path, "its list of matrices")


def _matrix(stored: object, number: int, source: str, path: Path) -> PrintedMatrix:
    def cell(entry: object) -> PrintedCell:
        match entry:
            case [str(text), int(line), int(column)]:
                return PrintedCell(text, Position(source, line, column))
            case [str(text), int(line), int(column), dict(extras)]:
                file, problem = extras.get("file", source), extras.get("problem", "")
                if isinstance(file, str) and isinstance(problem, str):
                    return PrintedCell(text, Position(file, line, column), problem or None)
        raise _damaged(path, f"a cell of matrix {number}")

    match stored:
        case {"start": start, "rows": list(rows)} if all(isinstance(row, list) for row in rows):
            cells = tuple(tuple(map(cell, row)) for row in rows)
            return PrintedMatrix(number, cell(start).position, cells, cell(start).problem)
    raise _damaged(path, f"matrix {number}")


def _damaged(path: Path, part: str) -> InputError:
    return InputError(f"{path}: {part} is damaged", hint="write it again: corrigenda snapshot")
