"""The one place where a user's bytes become text."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from corrigenda.language.errors import InputError

MAX_FILE_BYTES = 32 * 2**20
LINE_BREAK = re.compile(r"\r\n|\r|\n")

_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_TEXT = {
    b"%PDF-": "a PDF",
    b"%!PS": "a PostScript file",
    b"\x1f\x8b": "a gzip archive",
    b"PK\x03\x04": "a zip archive or a word-processor document",
    b"{\\rtf": "a rich-text document",
}


@dataclass(frozen=True)
class TextFile:
    """A decoded file. Line breaks and stray bytes are kept, so `encoded(text)` is its bytes."""

    path: Path
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    def encoded(self, text: str) -> bytes:
        return self.mark + text.encode(self.encoding, "surrogateescape")


def read_file(path: Path) -> TextFile:
    """Read a file in UTF-8, UTF-16, UTF-32, Windows-1252 or Latin-1."""
    try:
        with path.open("rb") as stream:
            raw = stream.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except ValueError:
        raise InputError(f"{path}: is not a valid file name") from None
    if len(raw) > MAX_FILE_BYTES:
        raise InputError(f"{path}: is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return decode(raw, path)


def decode(raw: bytes, path: Path) -> TextFile:
    for signature, description in _NOT_TEXT.items():
        if raw.startswith(signature):
            raise InputError(f"{path}: is {description}, not text; give the source file instead")
    mark, encodings = _candidate_encodings(raw)
    for encoding in encodings:
        try:
            text = _decoded(raw[len(mark) :], encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            raise InputError(f"{path}: is a binary file, not text")
        return TextFile(path, text, encoding, mark)
    raise InputError(f"{path}: starts as {encodings[0].upper()} but is not valid in that encoding")


def _decoded(raw: bytes, encoding: str) -> str:
    """A stray byte, as in one pasted name, must not turn the rest of a UTF-8 file into Latin-1."""
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8":
            text = raw.decode(encoding, "surrogateescape")
            if 2 * len(_STRAY_BYTE.findall(text)) <= len(_NOT_ASCII.findall(text)):
                return text
        raise


def _candidate_encodings(raw: bytes) -> tuple[bytes, tuple[str, ...]]:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return mark, (encoding,)
    # Without a mark, UTF-16 shows in the zero half of each ASCII character.
    head = raw[:4096]
    if 4 * head[1::2].count(0) > len(head):
        return b"", ("utf-16-le",)
    if 4 * head[0::2].count(0) > len(head):
        return b"", ("utf-16-be",)
    return b"", ("utf-8", "cp1252", "latin-1")
