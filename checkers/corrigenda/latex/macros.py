"""Macro definitions, conditionals and \\input: the tokens that TeX would typeset."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from corrigenda.latex.stream import Stream
from corrigenda.latex.tokens import Token, environment_of, spelled

MAX_NESTING = 255
MAX_TOKENS_PER_USE = 200_000
MAX_TOKENS_MADE = 1_000_000
"""In all, beyond one for each character of the source."""

_PRIMITIVE_IFS = (
    r"if(?:x|num|dim|odd|case|cat|[mvh]mode|inner|void|[hv]box|eof|defined|csname|pdf)?"
)
_CONDITIONAL = re.compile(rf"\\(?:{_PRIMITIVE_IFS}|iftrue|iffalse)$")
# A macro that uses these is a program. It stays unexpanded, and formulas that use it are skipped.
_PROGRAMMING = re.compile(
    rf"\\(?:{_PRIMITIVE_IFS}|ifthenelse|expandafter|csname|futurelet|loop|foreach|\w*@.*)$"
)
_INVISIBLE = "\\relax"


@dataclass(frozen=True)
class Macro:
    """`body` has token texts and parameter numbers, counted from 0.

    `delimiters` has the text that ends each parameter, or None for an ordinary one. `prefix` must
    come before the first. An alias of a built-in command is `final`: it is not expanded again.
    """

    body: tuple[str | int, ...]
    delimiters: tuple[str | None, ...] = ()
    default: tuple[str, ...] | None = None
    prefix: tuple[str, ...] = ()
    starred: bool = False
    final: bool = False

    def keeps_place(self, parameter: int) -> bool:
        """Whether an argument is typeset once and on its own, so that it can be corrected."""
        joined = any(
            parameter in pair and all(isinstance(part, int) for part in pair)
            for pair in pairwise(self.body)
        )
        return self.body.count(parameter) == 1 and not joined


class Expander:
    def __init__(self, stream: Stream) -> None:
        self.stream = stream
        self._macros: dict[str, Macro | None] = {}
        self._saved: list[dict[str, Macro | None]] = []
        self._flags = {"\\iftrue": True, "\\iffalse": False}
        self._branches: list[bool] = []
        self._made = self._made_here = 0
        self._use: tuple[object, int] = (None, 0)
        self._global = False
        self._commands: dict[str, Callable[[Token], object]] = {}
        for names, handler in (
            ("newcommand renewcommand providecommand DeclareRobustCommand", self._new_command),
            ("newenvironment renewenvironment", self._new_environment),
            ("def gdef edef xdef", self._def),
            ("let", self._let),
            ("global", self._make_global),
            ("DeclareMathOperator", self._operator),
            ("DeclarePairedDelimiter", self._paired_delimiter),
            ("NewDocumentCommand RenewDocumentCommand", self._document_command),
            ("excludecomment lstnewenvironment DefineVerbatimEnvironment", self._new_verbatim),
            ("input include subfile", self._input),
            ("endinput", lambda _: stream.close_file()),
            ("begin end", self._computed_environment),
            ("newif", self._new_flag),
            ("else", self._else),
            ("fi", lambda _: self._branches and self._branches.pop()),
        ):
            self._commands |= {f"\\{name}": handler for name in names.split()}

    def next(self) -> Token | None:
        while (token := self.stream.next()) is not None:
            text = token.text
            if text[0] != "\\":
                if text == "{":
                    self._enter(token)
                elif text == "}":
                    self._leave()
                return token
            if macro := self._macros.get(text):
                if macro.final:
                    token = token.reading(str(macro.body[0]))
                    if not self._obey(token):
                        return token
                else:
                    self._expand(token, macro)
            elif not self._obey(token):
                return token
        return None

    def _obey(self, token: Token) -> bool:
        """Carry out a command that typesets nothing, if this is one."""
        text = token.text
        if text in self._commands:
            self._commands[text](token)
            return True
        if text in self._flags or _CONDITIONAL.match(text):
            return self._conditional(token)
        if text.startswith("\\begin{"):
            self._enter(token)
        elif text.startswith("\\end{"):
            self._leave()
        return False

    def _enter(self, token: Token) -> None:
        if len(self._saved) >= MAX_NESTING:
            raise token.error(f"braces and environments are nested more than {MAX_NESTING} deep")
        self._saved.append({})

    def _leave(self) -> None:
        if self._saved:
            self._macros.update(self._saved.pop())

    def _expand(self, use: Token, macro: Macro) -> None:
        arguments = self._arguments(use, macro)
        result: list[Token] = []
        for part in macro.body:
            if isinstance(part, str):
                self._spend(use, 1)
                result.append(Token(part, use.source, use.start, True))
            elif part < len(arguments):
                self._spend(use, len(arguments[part]))
                if macro.keeps_place(part):
                    result += arguments[part]
                else:
                    result += (Token(t.text, use.source, use.start, True) for t in arguments[part])
        self.stream.push(result)

    def _spend(self, use: Token, count: int) -> None:
        if self._use != (use.source, use.start):
            self._use, self._made_here = (use.source, use.start), 0
        self._made += count
        self._made_here += count
        if self._made_here > MAX_TOKENS_PER_USE:
            raise use.error(
                f"the macro here expands to more than {MAX_TOKENS_PER_USE:,} tokens",
                hint=f"does {use.text} use itself?",
            )
        if self._made > MAX_TOKENS_MADE + self.stream.characters:
            raise use.error(f"macros add more than {MAX_TOKENS_MADE:,} tokens to the paper")

    def _arguments(self, use: Token, macro: Macro) -> list[list[Token]]:
        stream = self.stream
        if macro.starred:
            stream.accept("*")
            stream.optional(use)
        for text in macro.prefix:
            stream.accept(text)
        arguments: list[list[Token]] = []
        for delimiter in macro.delimiters:
            if macro.default is not None and not arguments:
                given = stream.optional(use)
                default = [Token(text, use.source, use.start, True) for text in macro.default]
                arguments.append(default if given is None else given)
            elif delimiter is None:
                arguments.append(stream.argument(use))
            else:
                arguments.append(stream.until(delimiter, use))
        return arguments

    def _define(self, name: str, macro: Macro | None) -> None:
        if macro and any(isinstance(p, str) and _PROGRAMMING.match(p) for p in macro.body):
            macro = macro if macro.final else None
        if self._global:
            for saved in self._saved:
                saved.pop(name, None)
        elif self._saved:
            self._saved[-1].setdefault(name, self._macros.get(name))
        self._macros[name] = macro
        self._global = False

    def _make_global(self, _: Token) -> None:
        self._global = True

    def _name(self, command: Token) -> str:
        self.stream.accept("*")
        return spelled(self.stream.argument(command))

    def _signature(self, command: Token) -> tuple[tuple[None, ...], tuple[str, ...] | None]:
        count = spelled(self.stream.optional(command) or ()) or "0"
        if not re.fullmatch("[0-9]", count):
            raise command.error(f"{command.text} needs a number of arguments from 0 to 9")
        default = self.stream.optional(command)
        return (None,) * int(count), None if default is None else _texts(default)

    def _new_command(self, command: Token) -> None:
        name = self._name(command)
        parameters, default = self._signature(command)
        body = _body(self.stream.argument(command))
        if command.text != "\\providecommand" or not self._macros.get(name):
            self._define(name, Macro(body, parameters, default))

    def _document_command(self, command: Token) -> None:
        name, signature = self._name(command), self._name(command).replace(" ", "")
        body = _body(self.stream.argument(command))
        plain = set(signature) <= {"m"}
        self._define(name, Macro(body, (None,) * len(signature)) if plain else None)

    def _new_environment(self, command: Token) -> None:
        name = self._name(command)
        parameters, default = self._signature(command)
        opening, closing = (_body(self.stream.argument(command)) for _ in range(2))
        # Others keep their own \begin and \end, which say where an example starts and stops.
        marks = ("$", "\\[", "\\begin{", "\\left")
        if any(str(part).startswith(marks) for part in opening) and not any(
            _PROGRAMMING.match(str(part)) or part == f"\\begin{{{name}}}"
            for part in opening + closing
        ):
            self._define(f"\\begin{{{name}}}", Macro(opening, parameters, default))
            self._define(f"\\end{{{name}}}", Macro(closing))
        elif "\\comment" in opening or "\\verbatim" in opening:
            self.stream.verbatim.add(name)

    def _def(self, command: Token) -> None:
        name = spelled(self.stream.argument(command))
        pattern = _body(self.stream.until("{", command))
        body = _body(self.stream.until("}", command))
        if command.text in ("\\edef", "\\xdef"):
            body = tuple(part for item in body for part in self._current_body(command, item))
        self._global |= command.text in ("\\gdef", "\\xdef")
        starts = [index for index, part in enumerate(pattern) if isinstance(part, int)]
        prefix = tuple(map(str, pattern[: starts[0]] if starts else pattern))
        ends = [pattern[start + 1 : end] for start, end in pairwise([*starts, len(pattern)])]
        delimiters = tuple(str(end[0]) if end else None for end in ends)
        usable = name != "\\csname" and all(len(end) <= 1 for end in ends)
        self._define(name, Macro(body, delimiters, prefix=prefix) if usable else None)

    def _current_body(self, command: Token, part: str | int) -> tuple[str | int, ...]:
        macro = self._macros.get(str(part))
        body = macro.body if macro and not macro.delimiters else (part,)
        self._spend(command, len(body))
        return body

    def _let(self, command: Token) -> None:
        name = spelled(self.stream.argument(command))
        self.stream.accept("=")
        if meaning := self.stream.next():
            alias = Macro((meaning.text,), final=True)
            self._define(name, self._macros.get(meaning.text) or alias)

    def _operator(self, command: Token) -> None:
        name = self._name(command)
        text = _texts(self.stream.argument(command))
        self._define(name, Macro(("\\operatorname", "{", *text, "}")))

    def _paired_delimiter(self, command: Token) -> None:
        name = self._name(command)
        left, right = (_texts(self.stream.argument(command)) for _ in range(2))
        self._define(name, Macro(("\\left", *left, 0, "\\right", *right), (None,), starred=True))

    def _new_verbatim(self, command: Token) -> None:
        self.stream.verbatim.add(self._name(command))

    def _computed_environment(self, command: Token) -> None:
        if self.stream.accept("{"):
            name = self.stream.until("}", command)
            text = "".join(str(p) for t in name for p in self._current_body(command, t.text))
            text = f"{command.text}{{{text}}}"
            self.stream.push([command.reading(text if environment_of(text) else _INVISIBLE)])

    def _input(self, command: Token) -> None:
        if self.stream.accept("{"):
            tokens = self.stream.until("}", command)
        else:
            tokens = self._bare_file_name()
        name, end = "", None
        for token in tokens:
            name += " " * (end is not None and not token.made and token.start > end)
            name += "".join(map(str, self._current_body(command, token.text)))
            end = None if token.text[0] == "\\" else token.start + len(token.text)
        self.stream.include(command, name.strip('"'))

    def _bare_file_name(self) -> list[Token]:
        tokens: list[Token] = []
        while (token := self.stream.next()) is not None:
            apart = bool(tokens) and token.start > tokens[-1].start + len(tokens[-1].text)
            if apart or token.text[0] in "\\{}$":
                self.stream.push([token])
                break
            tokens.append(token)
        return tokens

    def _new_flag(self, command: Token) -> None:
        name = self._name(command)
        self._flags[name] = False
        for value in (True, False):

            def assign(_: Token, value: bool = value) -> None:
                self._flags[name] = value

            self._commands[f"\\{name[3:]}{str(value).lower()}"] = assign

    def _conditional(self, token: Token) -> bool:
        """Both branches of a condition that only TeX can decide are read, and it stays visible."""
        value = self._flags.get(token.text)
        if token.text == "\\if" and self.stream.accept("0"):
            value = False
        if value is not False or self._skip_branch(token):
            self._branches.append(value is not None)
        return value is not None

    def _else(self, token: Token) -> None:
        if self._branches and self._branches[-1]:
            self._branches.pop()
            self._skip_branch(token)

    def _skip_branch(self, opening: Token) -> bool:
        """Skip to the matching \\else or \\fi, and say whether it was \\else."""
        claims, depth = len(self.stream.claims), 0
        while (token := self.stream.next()) is not None:
            if token.text in self._flags or _CONDITIONAL.match(token.text):
                depth += 1
            elif depth == 0 and token.text in ("\\else", "\\fi"):
                del self.stream.claims[claims:]
                return token.text == "\\else"
            elif token.text == "\\fi":
                depth -= 1
        raise opening.error(f"{opening.text} is never closed by \\fi")


def _texts(tokens: Sequence[Token]) -> tuple[str, ...]:
    return tuple(token.text for token in tokens)


def _body(tokens: Sequence[Token]) -> tuple[str | int, ...]:
    parts: list[str | int] = []
    after_hash = False
    for text in _texts(tokens):
        if after_hash and text[0] in "123456789":
            parts += [int(text[0]) - 1, text[1:]] if text[1:] else [int(text[0]) - 1]
        elif after_hash or text != "#":
            parts.append(text)
        after_hash = text == "#" and not after_hash
    return tuple(parts)
