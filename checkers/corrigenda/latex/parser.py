"""Tokens of one expression to its tree."""

from collections.abc import Sequence

from corrigenda.latex.characters import is_letter
from corrigenda.latex.markup import DOTS, GAPS, TEXT, commands, skip_silent
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.tokens import MATRIX_MARK, Token, group_end, spelled

MAX_DEPTH = 40
MAX_TOKENS = 5_000
MAX_DIGITS = 4_000

COMPARISONS = {"=": "=", "<": "<", ">": ">", "\\le": "<=", "\\ge": ">=", "\\ne": "!="}
CLOSING = {"(": ")", "[": "]", "\\{": "\\}", "\\lfloor": "\\rfloor", "\\lceil": "\\rceil"}
CLOSING |= {"\\lvert": "\\rvert", "\\langle": "\\rangle"}

_SIZES = commands("left right middle") | {
    f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r", "m")
}
_SYNONYMS = {
    f"\\{name}": meaning
    for meaning, names in {
        "\\frac": "dfrac tfrac cfrac nicefrac sfrac",
        "\\binom": "dbinom tbinom",
        "\\le": "leq leqslant",
        "\\ge": "geq geqslant",
        "\\ne": "neq",
        "\\cdot": "times centerdot",
        "\\dots": " ".join(name[1:] for name in DOTS),
        "\\bmod": "mod",
        "\\{": "lbrace",
        "\\}": "rbrace",
        "[": "lbrack",
        "]": "rbrack",
        "|": "vert",
        "*": "ast",
        "\\top": "intercal",
    }.items()
    for name in names.split()
}
_FONTS = {
    f"\\{name}": prefix
    for prefix, names in {
        "bb": "mathbb Bbb mathds",
        "cal": "mathcal cal mathscr",
        "bf": "mathbf bf boldsymbol bm textbf",
        "frak": "mathfrak",
        "": "mathsf sf mathit it mathrm rm mathtt operatorname mathop text textrm mbox textit",
    }.items()
    for name in names.split()
}
_ACCENTS = {"\\bar": "bar", "\\overline": "bar", "\\hat": "hat", "\\widehat": "hat"}
_ACCENTS |= {"\\tilde": "tilde", "\\widetilde": "tilde", "\\vec": "vec"}
_OPERATORS = commands("exp log ln sin cos tan sec arctan sinh cosh tanh det min max")
_BRACES = {"\\underbrace": "_", "\\overbrace": "^"}
_INFIX = {"\\over": Form.FRACTION, "\\choose": Form.BINOMIAL}
_STOPS = {"", "+", "-", ",", "}", "/", "\\cdot", "\\bmod", "\\backslash", "*"}
_STOPS |= {*CLOSING.values(), *COMPARISONS, *_INFIX}


def normalized(tokens: Sequence[Token]) -> list[Token]:
    """The tokens without silent markup, and with one spelling for each thing."""
    result: list[Token] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        after = skip_silent(tokens, index)
        following = [t.text for t in tokens[index + 1 : index + 3]]
        if after > index:
            index = after
            continue
        if token.text in _SIZES:
            index += following[:1] == ["."]
        elif token.text in (".", "\\cdot") and following == [token.text] * 2:
            result.append(token.reading("\\dots"))
            index += 2
        elif token.text == "^" and (
            following[:1] == ["\\prime"] or _is_braced_prime(tokens, index)
        ):
            result.append(token.reading("'"))
            index = group_end(tokens, index + 1) - 1
        elif token.text == "{" and following[:1] == ["}"] and not _takes_argument(result):
            index += 1
        else:
            result.append(token.reading(_SYNONYMS.get(token.text, token.text)))
        index += 1
    return result


def _is_braced_prime(tokens: Sequence[Token], index: int) -> bool:
    return [token.text for token in tokens[index + 1 : index + 4]] == ["{", "\\prime", "}"]


def _takes_argument(before: Sequence[Token]) -> bool:
    return bool(before) and (before[-1].text in ("^", "_", "}") or before[-1].text in TEXT)


def parse(tokens: Sequence[Token]) -> Node:
    """Raises Unreadable."""
    if len(tokens) > MAX_TOKENS:
        raise Unreadable(f"it has more than {MAX_TOKENS:,} symbols")
    tokens = [token for token in normalized(tokens) if token.text not in GAPS]
    if not tokens:
        raise Unreadable("it is empty")
    parser = _Parser(tokens)
    node = parser.content()
    parser.expect("")
    return node


class _Parser:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self.rest = [tokens[-1].reading(""), *reversed(tokens)]
        self.depth = 0
        self.bars = 0

    @property
    def ahead(self) -> str:
        return self.rest[-1].text

    def take(self) -> Token:
        return self.rest.pop() if len(self.rest) > 1 else self.rest[0]

    def take_character(self) -> Token:
        token = self.take()
        if len(token.text) > 1 and token.text.isalnum():
            token, rest = token.split()
            self.rest.append(rest)
        return token

    def accept(self, text: str) -> bool:
        return self.ahead == text and bool(self.take())

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(self.rest[-1])

    def unexpected(self, token: Token) -> Unreadable:
        if not token.text:
            return Unreadable("it stops short, or a bracket is not closed")
        return Unreadable(f"{spelled([token])} is not understood here")

    def content(self) -> Node:
        """What braces may hold."""
        node = self.comparison()
        if self.ahead in _INFIX:
            return Node(_INFIX[self.take().text], node.token, (node, self.expression()))
        return node

    def comparison(self) -> Node:
        sides, signs = [self.expression()], []
        while self.ahead in COMPARISONS:
            signs.append(COMPARISONS[self.take().text])
            sides.append(self.expression())
        if not signs:
            return sides[0]
        return Node(Form.COMPARISON, sides[0].token, tuple(sides), " ".join(signs))

    def items(self) -> tuple[Node, ...]:
        items = [self.content()]
        while self.accept(","):
            items.append(self.content())
        return tuple(items)

    def expression(self) -> Node:
        first, terms, signs = self.rest[-1], [], ""
        while not signs or self.ahead in ("+", "-"):
            signs += self.take().text if self.ahead in ("+", "-") else "+"
            terms.append(self.term())
        return terms[0] if signs == "+" else Node(Form.TERMS, first, tuple(terms), signs)

    def term(self) -> Node:
        factors = [self.adjacent()]
        depth = self.depth
        while self.ahead in ("\\cdot", "*", "/", "\\bmod", "\\backslash"):
            sign = self.take().text
            operand = self.adjacent()
            if sign == "*" and not (_is_pair(factors[-1]) and _is_pair(operand)):
                raise Unreadable("* is read only between two Riordan pairs")
            if sign in ("\\cdot", "*"):
                factors.append(operand)
                continue
            self.descend()
            if sign == "/" and operand.form is Form.ADJACENT and not _is_call(operand):
                raise Unreadable("a/bc may mean a/(bc) or (a/b)c")
            if sign == "\\backslash":
                raise Unreadable("\\backslash has no fixed meaning")
            form = Form.FRACTION if sign == "/" else Form.MOD
            operands = (_joined(Form.FACTORS, factors), operand)
            factors = [Node(form, factors[0].token, operands, "/" if sign == "/" else "")]
        self.depth = depth
        return _joined(Form.FACTORS, factors)

    def adjacent(self) -> Node:
        factors = [self.scripted()]
        while self.ahead not in _STOPS and not (self.ahead == "|" and self.bars):
            factors.append(self.scripted())
        return _joined(Form.ADJACENT, factors)

    def descend(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise Unreadable(f"it is nested more than {MAX_DEPTH} deep")

    def scripted(self) -> Node:
        depth = self.depth
        self.descend()
        node = self.atom()
        while self.ahead in ("^", "_", "!", "'"):
            self.descend()
            if self.ahead in ("!", "'"):
                if self.ahead == "!" and node.form is Form.FACTORIAL:
                    raise Unreadable("double factorials are not read")
                form = Form.FACTORIAL if self.take().text == "!" else Form.PRIME
                node = Node(form, node.token, (node,))
                continue
            below, above = self.scripts()
            if below:
                node = Node(Form.INDEXED, node.token, (node, *below))
            if above:
                node = Node(Form.POWER, node.token, (node, above))
        self.depth = depth
        return node

    def scripts(self) -> tuple[tuple[Node, ...], Node | None]:
        below: tuple[Node, ...] = ()
        above = None
        while self.ahead in ("^", "_"):
            sign = self.take().text
            if (sign == "^" and above) or (sign == "_" and below):
                raise Unreadable(f"it has a double {sign}")
            if sign == "^":
                above = self.argument()
            elif self.accept("{"):
                below = self.items()
                self.expect("}")
            else:
                below = (self.argument(),)
        return below, above

    def argument(self) -> Node:
        if self.ahead.isdigit():
            token = self.take_character()
            return self.number(token, token.text)
        self.descend()
        node = self.atom()
        self.depth -= 1
        return node

    def number(self, token: Token, digits: str) -> Node:
        if not digits.isascii():
            raise self.unexpected(token)
        if len(digits) > MAX_DIGITS:
            raise Unreadable(f"a number has more than {MAX_DIGITS:,} digits")
        return Node(Form.NUMBER, token, (), digits.lstrip("0") or "0")

    def atom(self) -> Node:
        if self.ahead.isdigit():
            return self.digits()
        token = self.take_character()
        text = token.text
        if text.isalpha() and text.isascii():
            return Node(Form.SYMBOL, token, (), text)
        if text == "{":
            node = self.content()
            self.expect("}")
            return node
        if text in CLOSING or text == "|":
            return self.brackets(token)
        if text.startswith(MATRIX_MARK):
            return Node(Form.MATRIX, token, (), text[1:])
        if text in ("\\frac", "\\binom"):
            form = Form.FRACTION if text == "\\frac" else Form.BINOMIAL
            return Node(form, token, (self.argument(), self.argument()))
        if text == "\\sqrt":
            degree = self.atom().parts[0] if self.ahead == "[" else self.number(token, "2")
            return Node(Form.ROOT, token, (self.argument(), degree))
        if text in _BRACES:
            return self.braced(_BRACES[text])
        if text in ("\\sum", "\\prod"):
            return self.big_operator(token)
        if text in ("\\dots", "\\infty"):
            return Node(Form.DOTS if text == "\\dots" else Form.INFINITY, token)
        return self.name(token)

    def braced(self, script: str) -> Node:
        """What a brace spans, without the brace's label."""
        node = self.argument()
        if self.accept(script):
            del self.rest[max(1, len(self.rest) - group_end(self.rest[::-1], 0)) :]
        return node

    def digits(self) -> Node:
        token = self.take()
        digits = token.text
        while True:
            if [t.text for t in self.rest[-3:]] == ["}", ",", "{"]:
                del self.rest[-3:]
            if len(self.ahead) != 3 or not self.ahead.isdigit():
                break
            digits += self.take().text
        if self.ahead.isdigit():
            raise Unreadable("two numbers stand side by side")
        if self.ahead == ".":
            raise Unreadable("a decimal may be rounded")
        if self.ahead == "\\frac" and _is_numeric_fraction(self.rest[-8:-1]):
            raise Unreadable("a number before a fraction may be a mixed number")
        return self.number(token, digits)

    def brackets(self, opening: Token) -> Node:
        bars, self.bars = self.bars, int(opening.text == "|")
        items = self.items()
        self.expect(CLOSING.get(opening.text, "|"))
        self.bars = bars
        if len(items) == 1 and items[0].form is Form.MATRIX and opening.text in ("(", "["):
            return items[0]
        kind = {"\\lvert": "|", "\\{": "{", "\\lfloor": "⌊", "\\lceil": "⌈", "\\langle": "⟨"}
        return Node(Form.BRACKETS, opening, items, kind.get(opening.text, opening.text))

    def big_operator(self, token: Token) -> Node:
        below, high = self.scripts()
        limit = below[0] if len(below) == 1 else Node(Form.DOTS, token)
        signs = limit.text if limit.form is Form.COMPARISON else ""
        if signs == "=" and high:
            variable, low = limit.parts
        elif signs == ">=" and not high:
            (variable, low), high = limit.parts, Node(Form.INFINITY, token)
        elif signs == "<= <=" and not high:
            low, variable, high = limit.parts
        else:
            raise Unreadable(f"the limits of {token.text} are not of the form k = a to b")
        if variable.form is not Form.SYMBOL:
            raise Unreadable(f"{token.text} runs over more than one variable")
        name = "sum" if token.text == "\\sum" else "product"
        return Node(Form.BIG, token, (self.term(), variable, low, high), name)

    def name(self, token: Token) -> Node:
        text = token.text
        if text in _OPERATORS:
            return Node(Form.OPERATOR, token, (), text[1:])
        if text == "\\top":
            return Node(Form.SYMBOL, token, (), "T")
        if text in _FONTS and (word := self.word()):
            return Node(Form.OPERATOR, token, (), word)
        if text in _FONTS or text in _ACCENTS:
            inner = self.argument()
            if inner.form is Form.SYMBOL:
                name = f"{inner.text}_{_ACCENTS[text]}" if text in _ACCENTS else inner.text
                return Node(Form.SYMBOL, token, (), _FONTS.get(text, "") + name)
            if text in _FONTS and not inner.symbols():
                return inner
        elif text.startswith("\\") and is_letter(text):
            return Node(Form.SYMBOL, token, (), text[1:])
        raise self.unexpected(token)

    def word(self) -> str | None:
        texts = [token.text for token in self.rest[-3:]]
        if texts[::2] == ["}", "{"] and len(texts[1]) > 1 and texts[1].isalpha():
            del self.rest[-3:]
            return texts[1]
        return None


def _joined(form: Form, parts: Sequence[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(form, parts[0].token, tuple(parts))


def _is_pair(node: Node) -> bool:
    return (node.parts[0] if node.form is Form.POWER else node).is_brackets("([", 2)


def _is_call(node: Node) -> bool:
    named = node.parts[0].form in (Form.SYMBOL, Form.OPERATOR)
    return named and len(node.parts) == 2 and node.parts[1].is_brackets("(")


def _is_numeric_fraction(reversed_tokens: Sequence[Token]) -> bool:
    tokens = reversed_tokens[::-1]
    end = group_end(tokens, group_end(tokens, 0))
    return all(token.text.isdigit() or token.text in "{}" for token in tokens[:end])
