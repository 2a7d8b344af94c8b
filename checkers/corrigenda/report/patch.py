"""A diff for `git apply` that corrects printed values and changes no other byte."""

import base64
import hashlib
import os
import re
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from corrigenda.language.errors import Position, printable
from corrigenda.language.files import TextFile, read_file
from corrigenda.latex.rewriting import replacement
from corrigenda.latex.syntax import Unreadable
from corrigenda.latex.tokens import Source

NOTE = b"# Not corrected: "
"""Each value that cannot be rewritten gets such a line at the top, which `git apply` ignores."""

_CONTEXT = 3
_BINARY_LINE = 52


def make_patch(fixes: Iterable[tuple[Position, str]]) -> bytes:
    """Paths start at the current folder, or else at the folder that holds the files."""
    by_file: dict[Path, dict[Position, str | None]] = defaultdict(dict)
    for position, value in fixes:
        values = by_file[Path(position.file).resolve()]
        values[position] = value if values.get(position, value) == value else None
    notes: list[str] = []
    diffs = []
    base = _base(list(by_file))
    for path, values in sorted(by_file.items()):
        file = read_file(path)
        old, new = (file.encoded(t) for t in (file.text, _corrected(file, values, notes)))
        if new != old and b"\0" in old:
            diffs.append(_binary_diff(path.relative_to(_repository(base)), old, new))
        elif new != old:
            diffs.append(_text_diff(path.relative_to(base), old, new))
    header = (NOTE + printable(note).replace("\n", " ").encode() + b"\n" for note in notes)
    return b"".join([*header, *diffs])


def _base(paths: list[Path]) -> Path:
    here = Path.cwd().resolve()
    if all(path.is_relative_to(here) for path in paths):
        return here
    return Path(os.path.commonpath([path.parent for path in paths]))


def _repository(folder: Path) -> Path:
    """Git reads the paths of its own binary format from the top of the repository."""
    return next((each for each in (folder, *folder.parents) if (each / ".git").exists()), folder)


def _corrected(file: TextFile, values: Mapping[Position, str | None], notes: list[str]) -> str:
    source = Source(str(file.path), file.text)
    pieces, done = [], 0
    for position in sorted(values, key=lambda each: (each.line, each.column)):
        start, value = source.line_starts[position.line - 1] + position.column - 1, values[position]
        try:
            if value is None or start < done:
                raise Unreadable("a macro prints more than one cell from here")
            end, latex = replacement(source, start, value)
        except Unreadable as reason:
            notes.append(f"{position}: {reason}")
            continue
        pieces += [file.text[done:start], latex]
        done = end
    return "".join([*pieces, file.text[done:]])


def _quoted(side: str, path: Path) -> bytes:
    name = os.fsencode(f"{side}/{path.as_posix()}")
    escaped = re.sub(rb'[^ -~]|["\\]', lambda match: b"\\%03o" % match[0][0], name)
    return name if escaped == name and b" " not in name else b'"' + escaped + b'"'


def _text_diff(path: Path, old: bytes, new: bytes) -> bytes:
    header = b"--- %b\n+++ %b\n" % (_quoted("a", path), _quoted("b", path))
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", content) for content in (old, new))
    if len(before) != len(after):
        return header + _hunk(0, [(b"-", x) for x in before] + [(b"+", x) for x in after])
    changed = [number for number, line in enumerate(before) if line != after[number]]
    spans: list[list[int]] = []
    for number in changed:
        if not spans or number - _CONTEXT > spans[-1][1]:
            spans.append([max(0, number - _CONTEXT), 0])
        spans[-1][1] = min(len(before), number + _CONTEXT + 1)
    return header + b"".join(
        _hunk(start, list(_marked(before[start:end], after[start:end]))) for start, end in spans
    )


def _marked(before: list[bytes], after: list[bytes]) -> Iterator[tuple[bytes, bytes]]:
    for old, new in zip(before, after, strict=True):
        yield from [(b" ", old)] if old == new else [(b"-", old), (b"+", new)]


def _hunk(start: int, lines: list[tuple[bytes, bytes]]) -> bytes:
    old, new = (sum(mark != other for mark, _ in lines) for other in (b"+", b"-"))
    body = b"".join(
        mark + line + (b"" if line.endswith(b"\n") else b"\n\\ No newline at end of file\n")
        for mark, line in lines
    )
    return b"@@ -%d,%d +%d,%d @@\n" % (start + 1, old, start + 1, new) + body


def _binary_diff(path: Path, old: bytes, new: bytes) -> bytes:
    """UTF-16 is not text to git, so the whole file goes in its binary format."""
    names = _quoted("a", path), _quoted("b", path)
    header = b"diff --git %b %b\nindex %b..%b\nGIT binary patch\n"
    return header % (*names, _blob_name(old), _blob_name(new)) + _literal(new) + _literal(old)


def _blob_name(content: bytes) -> bytes:
    blob = b"blob %d\0%b" % (len(content), content)
    return hashlib.sha1(blob, usedforsecurity=False).hexdigest().encode()


def _literal(content: bytes) -> bytes:
    packed = zlib.compress(content)
    lines = [b"literal %d" % len(content)]
    for start in range(0, len(packed), _BINARY_LINE):
        chunk = packed[start : start + _BINARY_LINE]
        length = ord("A") + len(chunk) - 1 if len(chunk) <= 26 else ord("a") + len(chunk) - 27
        lines.append(bytes([length]) + base64.b85encode(chunk, pad=True))
    return b"\n".join(lines) + b"\n\n"
