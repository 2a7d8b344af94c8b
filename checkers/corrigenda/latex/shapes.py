"""Patterns in a formula's tree that can be told without knowing what its names mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from corrigenda.latex.names import INDEX_LETTERS
from corrigenda.latex.syntax import Form, Node

SERIES_VARIABLES = ("x", "z", "t")
_OTHER_VARIABLES = ("y", "u", "w", "s", "v", "X", "xi", "zeta")


@dataclass(frozen=True)
class Head:
    """A side that could be what a definition defines: `L`, `c(x)`, `a_{n+1}`, `P_0(x)`.

    Each of `indices` is a letter plus a shift, or None plus a fixed value. `variable` is the
    series' variable, and `slot` its place in the brackets.
    """

    symbol: str
    indices: tuple[tuple[str | None, int], ...] = ()
    variable: str | None = None
    slot: int | None = None

    @property
    def is_fixed(self) -> bool:
        return bool(self.indices) and all(letter is None for letter, _ in self.indices)

    @property
    def key(self) -> tuple[str, int]:
        """With fixed indices, as in `g_1`, it is a name of its own."""
        if self.is_fixed:
            return "_".join([self.symbol, *(str(value) for _, value in self.indices)]), 0
        return self.symbol, len(self.indices)


def head_of(node: Node) -> Head | None:
    arguments: Sequence[Node] = ()
    if node.form is Form.ADJACENT and len(node.parts) == 2 and is_round(node.parts[1]):
        node, arguments = node.parts[0], node.parts[1].parts
    symbol, subscripts = subscripted(node)
    if symbol is None or (symbol in SERIES_VARIABLES and not subscripts):
        return None
    letters = [each.text if each.form is Form.SYMBOL else "" for each in arguments]
    variable = next((v for v in SERIES_VARIABLES + _OTHER_VARIABLES if v in letters), None)
    slot = letters.index(variable) if variable else None
    if any(each.form is Form.TERMS and each.symbols() - set(INDEX_LETTERS) for each in arguments):
        return None
    if len(subscripts) == 1 and is_letter_pair(subscripts[0]):
        subscripts = subscripts[0].parts
    written = [*subscripts, *(each for place, each in enumerate(arguments) if place != slot)]
    indices = [index for each in written if (index := _index_pattern(each))]
    named = [letter for letter, _ in indices if letter]
    if len(indices) < len(written) or len(set(named)) < len(named):
        return None
    return Head(symbol, tuple(indices), variable, slot)


def pair_of_heads(node: Node | None) -> list[Head]:
    """The two names of `(g(x), f(x))`, if that is what it is."""
    parts = node.parts if node and node.is_brackets("([", 2) else ()
    heads = [head for part in parts if (head := head_of(part)) and not head.key[1]]
    return heads if len(heads) == 2 else []


def _index_pattern(node: Node) -> tuple[str | None, int] | None:
    if node.form is Form.SYMBOL:
        return node.text, 0
    if (value := small_integer(node)) is not None:
        return None, value
    if node.form is Form.TERMS and node.text == "++" and node.parts[0].form is Form.SYMBOL:
        shift = small_integer(node.parts[1])
        return (node.parts[0].text, shift) if shift else None
    return None


def small_integer(node: Node) -> int | None:
    return int(node.text) if node.form is Form.NUMBER and len(node.text) <= 4 else None


def is_round(node: Node) -> bool:
    return node.form is Form.BRACKETS and node.text == "("


def is_symbol(node: Node, *names: str) -> bool:
    return node.form is Form.SYMBOL and node.text in names


def is_letter_pair(node: Node) -> bool:
    """As in `d_{nk}`."""
    letters = node.parts if node.form is Form.ADJACENT else ()
    return len(letters) == 2 and all(is_symbol(each, *INDEX_LETTERS) for each in letters)


def subscripted(node: Node) -> tuple[str | None, Sequence[Node]]:
    """The symbol and its subscripts, if that is all there is."""
    base, *subscripts = node.parts if node.form is Form.INDEXED else (node,)
    return (base.text if base.form is Form.SYMBOL else None), subscripts


def series_variable(nodes: Iterable[Node]) -> str:
    """The letter that these sides of one equation use as the variable of their series."""
    letters: set[str] = set()
    for node in nodes:
        if (head := head_of(node)) and head.variable:
            return head.variable
        parts = list(node.walk())
        transposes = {id(part.parts[1]) for part in parts if part.form is Form.POWER}
        letters |= {p.text for p in parts if p.form is Form.SYMBOL and id(p) not in transposes}
        for pair in (part for part in parts if part.is_brackets("([", 2)):
            own = pair.parts[1].symbols()
            is_telling = pair.parts[1].has(Form.FRACTION, Form.ROOT) and letters == own
            is_usual = own <= set(_OTHER_VARIABLES)
            if len(own) == 1 and (is_usual or is_telling) and own.isdisjoint(INDEX_LETTERS):
                return own.pop()
    return next((letter for letter in SERIES_VARIABLES if letter in letters), "x")


def factors_of(node: Node) -> list[Node]:
    """The factors of a product, in order. What follows a slash becomes a fraction `1/b`."""
    if node.form is Form.ADJACENT:
        return list(node.parts)
    if node.form is Form.FACTORS:
        dot = Node(Form.FACTORS, node.token)
        return [each for part in node.parts for each in (dot, *factors_of(part))][1:]
    if node.form is Form.FRACTION and node.text == "/":
        one = Node(Form.NUMBER, node.token, (), "1")
        return [*factors_of(node.parts[0]), Node(Form.FRACTION, node.token, (one, node.parts[1]))]
    return [node]


def is_dot(node: Node) -> bool:
    """Whether this is the mark that `factors_of` leaves for a `\\cdot`."""
    return node.form is Form.FACTORS and not node.parts


def without_power(node: Node, variable: str) -> tuple[Node, Node] | None:
    """Split `E x^e` into E and e, if the power of the variable is one of its factors."""
    one = Node(Form.NUMBER, node.token, (), "1")
    if is_symbol(node, variable):
        return one, one
    if node.form is Form.POWER and is_symbol(node.parts[0], variable):
        return one, node.parts[1]
    places = {Form.ADJACENT: len(node.parts), Form.FACTORS: len(node.parts), Form.FRACTION: 1}
    for place in range(places.get(node.form, 0)):
        if found := without_power(node.parts[place], variable):
            parts = (*node.parts[:place], found[0], *node.parts[place + 1 :])
            return replace(node, parts=parts), found[1]
    return None


def expansion_degrees(node: Node, variable: str) -> list[int] | None:
    """The power in each term of `1 + 2x + 5x^2 + ...`, or None if it is no such sum."""
    if node.form is not Form.TERMS or len(node.parts) < 3 or not _is_remainder(node.parts[-1]):
        return None
    degrees = []
    for term in node.parts[:-1]:
        coefficient, power = without_power(term, variable) or (term, None)
        degree = 0 if power is None else small_integer(power)
        if degree is None or variable in coefficient.symbols():
            return None
        degrees.append(degree)
    return degrees if degrees == sorted(set(degrees)) else None


def _is_remainder(node: Node) -> bool:
    big_o = node.form is Form.ADJACENT and is_symbol(node.parts[0], "O", "calO", "bfO")
    return big_o or node.form is Form.DOTS


def is_differential(node: Node) -> bool:
    """As in `\\frac{d}{dx}` and `\\frac{d^2 f}{dx^2}`."""
    if node.form is not Form.FRACTION or node.parts[1].form is not Form.ADJACENT:
        return False
    firsts = (factors_of(part)[0] for part in node.parts)
    return all(is_symbol(f.parts[0] if f.form is Form.POWER else f, "d") for f in firsts)


def determinant_of(node: Node) -> Node | None:
    """The M of `|M|` or `\\det M`."""
    if node.is_brackets("|"):
        return node.parts[0]
    is_call = node.form is Form.ADJACENT and len(node.parts) == 2
    return node.parts[1] if is_call and node.parts[0].text == "det" else None


def listed_terms(node: Node) -> Sequence[Node] | None:
    """The terms of a printed sequence, without its final dots."""
    if node.form is not Form.BRACKETS or node.text not in "([{⟨" or len(node.parts) < 4:
        return None
    *terms, last = node.parts
    if last.form is Form.ADJACENT and len(last.parts) == 2 and last.parts[1].form is Form.DOTS:
        terms.append(last.parts[0])
    elif last.form is not Form.DOTS:
        terms.append(last)
    return None if any(term.has(Form.DOTS, Form.INDEXED) for term in terms) else terms
