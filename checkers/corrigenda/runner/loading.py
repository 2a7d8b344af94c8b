"""Finding specs, and reading each with the printed data that it refers to."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from corrigenda.language import InputError, parse_spec
from corrigenda.language.figures import PrintedMatrix
from corrigenda.language.files import read_file
from corrigenda.language.spec import parse_lines
from corrigenda.language.tree import Claim
from corrigenda.runner.options import PAPER_SUFFIXES
from corrigenda.runner.snapshot import read_snapshot, snapshot_path

if TYPE_CHECKING:
    from corrigenda.latex import Paper

_PACKAGE = Path(__file__).resolve().parent.parent
_EMBEDDED_CLAIM = re.compile(r"^\s*%!\s*(?:claim|erratum)\s", re.MULTILINE)


@dataclass(eq=False)
class Figures:
    """Where a spec's printed matrices come from, once it has asked for them."""

    spec: Path
    override: Path | None = None
    may_use_snapshot: bool = True
    file: str | None = None
    from_snapshot: bool = False
    matrices: Sequence[PrintedMatrix] = field(default=(), repr=False)

    def __call__(self, source: str | None) -> Sequence[PrintedMatrix]:
        if self.file is None:
            self._read(self.override or (source_path(self.spec, source) if source else None))
        return self.matrices

    def _read(self, source: Path | None) -> None:
        snapshot = snapshot_path(self.spec)
        if source and (self.override or os.path.exists(source) or not self.may_use_snapshot):
            self.file, self.matrices = str(source), _read_paper(source).matrices
        elif self.may_use_snapshot and os.path.exists(snapshot):
            self.file, self.matrices = read_snapshot(snapshot)
            self.from_snapshot = True
        elif source:
            message = f"the source {source} is missing, and so is the snapshot {snapshot}"
            raise InputError(message, hint="give the LaTeX file with --source")
        else:
            hint = 'add the statement source "paper.tex", or give --source'
            raise InputError("there is no paper to take a printed matrix from", hint=hint)


@dataclass(frozen=True, eq=False)
class LoadedSpec:
    """`paper` is the LaTeX file that the claims' lines refer to, if one is known."""

    path: Path
    title: str | None
    claims: tuple[Claim, ...]
    figures: Figures
    paper: str | None


def load_spec(path: Path, source: Path | None = None, snapshots: bool = True) -> LoadedSpec:
    """Read a spec, or the claims inside a paper. Raises `InputError`."""
    figures = Figures(path, source, snapshots)
    if source:
        figures(None)
    if path.suffix.lower() in PAPER_SUFFIXES:
        return _load_embedded(path, figures)
    spec = parse_spec(read_file(path).text, str(path), figures)
    paper = figures.file or (spec.source and str(source_path(path, spec.source)))
    return LoadedSpec(path, spec.title, spec.claims, figures, paper)


def _load_embedded(path: Path, figures: Figures) -> LoadedSpec:
    from corrigenda.runner.embedded import lines_in

    paper = _read_paper(path)
    if figures.file is None:
        figures.file, figures.matrices = str(path), paper.matrices
    spec = parse_lines(lines_in(paper.claim_lines), str(path), figures)
    claims = tuple(replace(claim, line=claim.line or claim.position.line) for claim in spec.claims)
    return LoadedSpec(path, spec.title, claims, figures, str(path))


def _read_paper(path: Path) -> Paper:
    # Most specs have no paper, and start sooner without the LaTeX reader.
    from corrigenda.latex import read_paper

    return read_paper(path)


def source_path(spec: Path, source: str) -> Path:
    joined = os.path.join(spec.parent, source)
    tidy = os.path.normpath(joined)
    same = "\0" not in joined and os.path.realpath(tidy) == os.path.realpath(joined)
    return Path(tidy if same else joined)


def bundled_spec() -> Path:
    """The spec that `spec/default.txt` names: in a wheel, or else in a checkout."""
    root = _PACKAGE / "bundled"
    if not root.is_dir():
        root = _PACKAGE.parent.parent
    path = root / "spec" / read_file(root / "spec" / "default.txt").text.strip()
    here = Path.cwd().resolve()
    return path.relative_to(here) if path.is_relative_to(here) else path


def find_specs(paths: Iterable[Path]) -> list[Path]:
    """Each named file, and each spec below a named folder, once."""
    found: dict[str, Path] = {}
    for path in paths:
        specs = list(_specs_below(path)) if os.path.isdir(path) else [path]
        if not specs:
            raise InputError(f"{path}: has no .claims file, and no paper with %! claims")
        for spec in specs:
            found.setdefault(os.path.abspath(spec), spec)
    return list(found.values())


def _specs_below(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        if "pyvenv.cfg" in names:
            folders.clear()
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            path = Path(parent, name)
            if not name.startswith(".") and (path.suffix == ".claims" or has_own_claims(path)):
                yield path


def has_own_claims(path: Path) -> bool:
    """Whether this is a whole LaTeX document with claims. Chapters run with their document."""
    if path.suffix.lower() not in PAPER_SUFFIXES:
        return False
    try:
        text = read_file(path).text.replace("\r", "\n")
    except InputError:
        return False
    return "\\begin{document}" in text and bool(_EMBEDDED_CLAIM.search(text))
