"""What the paper's symbols stand for at one point of the text, in the claims language."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import Enum, auto

from corrigenda.language.errors import Position
from corrigenda.language.scope import FUNCTION_NAMES, RESERVED
from corrigenda.latex.syntax import Unreadable

INDEX_LETTERS = ("n", "m", "i", "j", "k", "ell")
MAX_DEFINITIONS_USED = 60
NO_TERM = "1/(0*n)"


class Sort(Enum):
    NUMBER = "a number"
    SERIES = "a series"
    MATRIX = "a matrix"


class Origin(Enum):
    PAPER = auto()  # the paper defines it
    HELPER = auto()  # the claims language needs a name where the paper has none
    PARAMETER = auto()
    ARBITRARY = auto()  # a sequence that the paper leaves open


@dataclass(frozen=True, eq=False)
class Definition:
    """A name of the claims language, and the statements that introduce it.

    `needs` has every definition that it rests on, in order. If the paper writes it as a function
    of the series' variable, `slot` is that argument's place in the brackets. A sequence
    `is_recursive` if a recurrence gives it.
    """

    name: str
    statements: str
    origin: Origin
    sort: Sort = Sort.NUMBER
    needs: tuple["Definition", ...] = ()
    slot: int | None = None
    position: Position | None = None
    is_sequence: bool = False
    is_recursive: bool = False

    @property
    def is_placeholder(self) -> bool:
        """Whether its letter is one that authors also use for any series, sequence or array."""
        return self.origin is Origin.PAPER and bool(re.fullmatch(r"[abdfghuvABMTZ]\d*", self.name))


@dataclass(frozen=True)
class Expression:
    """Text in the claims language. `indices` are its free integer variables.

    A continued fraction that ends in dots is cut off in `text`, and goes on in some other way in
    `other_ending`. A series that is printed only up to some power has that power as its `degree`.
    A sequence of polynomials in a `column_letter` stands for the matrix of their coefficients.
    """

    text: str
    sort: Sort
    uses: tuple[Definition, ...] = ()
    indices: frozenset[str] = frozenset()
    other_ending: str | None = None
    degree: int | None = None
    column_letter: str | None = None

    @property
    def is_cut_off(self) -> bool:
        return self.other_ending is not None or self.degree is not None

    def rests_on(self, origin: Origin) -> set[str]:
        return {each.name for each in needed_by(self.uses) if each.origin is origin}

    def within(self, template: str, sort: Sort) -> "Expression":
        """A larger expression, in which `{}` stands for this one."""
        text = self.text if re.fullmatch(r"\w+", self.text) else f"({self.text})"
        whole_argument = re.search(r"(?:\w\(|, )\{\}[,)]", template)
        return Expression(template.format(self.text if whole_argument else text), sort, self.uses)


def needed_by(uses: Iterable[Definition]) -> tuple[Definition, ...]:
    """These definitions and all that they rest on, each after those that it needs."""
    return tuple(dict.fromkeys(each for use in uses for each in (*use.needs, use)))


def preamble(uses: Iterable[Definition], from_zero: bool = False) -> str:
    """A recurrence has no terms before its first. With `from_zero`, no sequence has."""
    lines = []
    for each in needed_by(uses):
        if each.is_recursive or (from_zero and each.is_sequence):
            lines.append(f"let {each.name}(n) = {NO_TERM} if n < 0\n")
        lines.append(f"{each.statements}\n")
    return "".join(lines)


class Names:
    """`meanings` is keyed by a symbol and its number of indices, so that `c` and `c_n` differ.

    `letters` stand in printed cells, and so keep their own names as parameters. `functions` are
    written as `f(x)` somewhere in the paper, and `even` are the sequences with `a_{-n} = a_n`.
    """

    def __init__(
        self,
        letters: Collection[str] = (),
        functions: Collection[str] = (),
        even: Collection[str] = (),
    ) -> None:
        self.meanings: dict[tuple[str, int], Definition] = {}
        self.letters, self.functions, self._even = letters, functions, even
        self._taken = {*RESERVED, *FUNCTION_NAMES, *INDEX_LETTERS, *letters}
        self._counts: Counter[str] = Counter()
        self._shared: dict[tuple[str, Origin], Definition] = {}

    def fresh(self, symbol: str) -> str:
        name = symbol
        while name in self._taken:
            self._counts[symbol] += 1
            name = f"{symbol}{'_' * symbol[-1].isdigit()}{self._counts[symbol] + 1}"
        self._taken.add(name)
        return name

    @contextmanager
    def supposing(self, key: tuple[str, int], meaning: Definition) -> Iterator[None]:
        """Give a symbol a meaning for a while, as a recurrence needs to speak of itself."""
        before = self.meanings.get(key)
        self.meanings[key] = meaning
        try:
            yield
        finally:
            del self.meanings[key]
            if before:
                self.meanings[key] = before

    def parameter(self, symbol: str) -> Definition:
        key = (symbol, Origin.PARAMETER)
        if key not in self._shared:
            name = symbol if symbol in self.letters and symbol != "x" else self.fresh(symbol)
            self._shared[key] = Definition(name, f"parameter {name}", Origin.PARAMETER)
        return self._shared[key]

    def arbitrary(self, symbol: str) -> Definition:
        key = (symbol, Origin.ARBITRARY)
        if key not in self._shared:
            name = self.fresh(symbol)
            statement = f"sequence {name}{' even' * (symbol in self._even)}"
            self._shared[key] = Definition(name, statement, Origin.ARBITRARY)
        return self._shared[key]

    def is_arbitrary(self, symbol: str) -> bool:
        return (symbol, Origin.ARBITRARY) in self._shared

    def helper(self, stem: str, rest: str, sort: Sort, uses: Iterable[Definition]) -> Expression:
        """The name that `let NAME<rest>` defines, such as a sequence for `(n) = 2^n`."""
        key = (rest, Origin.HELPER)
        if key not in self._shared:
            name = self.fresh(stem)
            statement, needs = f"let {name}{rest}", needed_by(uses)
            self._shared[key] = Definition(name, statement, Origin.HELPER, needs=needs)
        definition = self._shared[key]
        return Expression(definition.name, sort, (definition,))

    def specialised(self, expression: Expression, values: Mapping[str, str]) -> Expression:
        """With numbers for these parameters, and a copy of each definition that has them."""
        texts = {name: text if text.isdigit() else f"({text})" for name, text in values.items()}
        copies: dict[Definition, Definition] = {}

        def rewritten(text: str) -> str:
            return re.sub(r"[A-Za-z]\w*", lambda word: texts.get(word[0], word[0]), text)

        def remaining(uses: Iterable[Definition]) -> tuple[Definition, ...]:
            return tuple(copies.get(use, use) for use in uses if use.name not in values)

        for each in needed_by(expression.uses):
            if any(need.name in values for need in each.needs):
                key = (rewritten(each.statements), Origin.HELPER)
                if key not in self._shared:
                    name = texts[each.name] = self.fresh(each.name)
                    statements, needs = rewritten(each.statements), remaining(each.needs)
                    self._shared[key] = replace(each, name=name, statements=statements, needs=needs)
                copies[each] = self._shared[key]
                texts[each.name] = copies[each].name
        return replace(expression, text=rewritten(expression.text), uses=remaining(expression.uses))


def limited_needs(uses: Iterable[Definition]) -> tuple[Definition, ...]:
    needs = needed_by(uses)
    if len(needs) > MAX_DEFINITIONS_USED:
        raise Unreadable(f"it rests on more than {MAX_DEFINITIONS_USED} definitions")
    return needs


def spelling(symbol: str) -> str:
    """A symbol as its author knows it: `calL` is `\\mathcal{L}`, and `f_bar` is `\\bar{f}`."""
    symbol = re.sub(r"^(bb|cal|bf|frak)([A-Za-z])(?![a-z])", r"\\math\1{\2}", symbol)
    return re.sub(r"^(.+)_(bar|hat|tilde|vec)$", r"\\\2{\1}", symbol)
