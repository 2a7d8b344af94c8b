"""A stream of tokens over nested files, with push-back and TeX's ways to read an argument."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corrigenda.language.files import read_file
from corrigenda.latex.tokens import CLAIM_MARK, VERBATIM, Source, Token, tokenize

MAX_INPUTS = 5_000
MAX_INPUT_DEPTH = 30
MAX_REREAD_CHARACTERS = 2 * 2**20


@dataclass(frozen=True)
class _OpenFile:
    path: Path
    real_path: Path
    tokens: Iterator[Token]


class Stream:
    """Unexpanded tokens. `claims` gathers the `%!` lines passed, and `notes` the files left out."""

    def __init__(self, path: Path) -> None:
        self.folder = path.parent
        self.verbatim = set(VERBATIM)
        self.pending: list[Token] = []
        self.claims: list[Token] = []
        self.notes: list[tuple[Token, str]] = []
        self.characters = 0
        self._files: list[_OpenFile] = []
        self._held: list[list[Token]] = []
        self._sources: dict[Path, Source] = {}
        self._inputs = self._reread = 0
        self._open(path)

    def next(self) -> Token | None:
        while True:
            if self.pending:
                return self.pending.pop()
            if not self._files:
                return None
            token = next(self._files[-1].tokens, None)
            if token is None:
                self.close_file()
            elif token.text.startswith(CLAIM_MARK):
                self.claims.append(token)
            else:
                return token

    def push(self, tokens: Sequence[Token]) -> None:
        self.pending.extend(reversed(tokens))

    def accept(self, text: str) -> bool:
        """Read the next token only if it is this one."""
        token = self.next()
        if token is not None and token.text != text:
            self.pending.append(token)
        return token is not None and token.text == text

    def argument(self, command: Token) -> list[Token]:
        """A group without its braces, or else one command or character."""
        token = self.next()
        if token is None:
            raise command.error(f"the file ends before the argument of {command.text}")
        if token.text == "{":
            return self.until("}", token)
        if token.text == "}":
            self.pending.append(token)
            return []
        if len(token.text) > 1 and token.text[0] != "\\":
            token, rest = token.split()
            self.pending.append(rest)
        return [token]

    def optional(self, command: Token) -> list[Token] | None:
        return self.until("]", command) if self.accept("[") else None

    def until(self, closing: str, opening: Token) -> list[Token]:
        """The tokens before the next `closing` outside braces, which is read too."""
        tokens: list[Token] = []
        depth = 0
        while (token := self.next()) is not None:
            if depth <= 0 and token.text == closing:
                return tokens
            depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        raise opening.error(f"this {opening.text} is never closed by {closing}")

    @property
    def in_main_file(self) -> bool:
        return len(self._files) <= 1

    def close_file(self) -> None:
        if self._files:
            self._files.pop()
            self.pending[:] = self._held.pop()

    def include(self, command: Token, name: str) -> None:
        """Go on in another file, if it is inside the paper's folder."""
        path = self._find(command, name)
        if path is None:
            return
        if any(file.real_path == path.resolve() for file in self._files):
            raise command.error(f"{name} includes itself")
        self._inputs += 1
        if len(self._files) > MAX_INPUT_DEPTH:
            raise command.error(f"files include each other more than {MAX_INPUT_DEPTH} deep")
        if self._inputs > MAX_INPUTS:
            raise command.error(f"the paper includes files more than {MAX_INPUTS:,} times")
        if self._reread > MAX_REREAD_CHARACTERS:
            limit = MAX_REREAD_CHARACTERS // 2**20
            raise command.error(f"the paper includes the same files again, over {limit} MB in all")
        self._open(path)

    def _find(self, command: Token, name: str) -> Path | None:
        folders = [self.folder, *(file.path.parent for file in self._files[-1:])]
        reason = "there is no such file in the paper's folder"
        for path in (folder / file for folder in folders for file in (f"{name}.tex", name)):
            try:
                if not path.resolve().is_relative_to(self.folder.resolve()):
                    reason = "it is outside the paper's folder"
                elif path.is_file():
                    return path
            except (OSError, RuntimeError, ValueError):
                reason = "it is not a usable file name"
        self.notes.append((command, f"{command.text}{{{name}}} is not read: {reason}"))
        return None

    def _open(self, path: Path) -> None:
        source = self._sources.get(path.absolute()) or Source(str(path), read_file(path).text)
        real_path = path.resolve()
        if real_path in self._sources:
            self._reread += len(source.text)
        else:
            self.characters += len(source.text)
        self._sources[real_path] = source
        self._files.append(_OpenFile(path, real_path, tokenize(source, self.verbatim)))
        self._held.append(self.pending[:])
        self.pending.clear()
