"""A formula's tree to text in the claims language. What could mean two things is refused."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import replace

from corrigenda.latex import functions, shapes
from corrigenda.latex.names import INDEX_LETTERS, Definition, Expression, Names, Sort, spelling
from corrigenda.latex.pieces import Level, Piece, call, power, product, scalar
from corrigenda.latex.syntax import Form, Node, Unreadable

_ARRAY_LETTERS = ("R", "calR", "bfR", "bbR", "frakR")
_CONSTANTS = ("pi", "e")
_NOT_READ = {
    Form.MATRIX: "a printed matrix is used in a way that is not read",
    Form.DOTS: "its dots leave terms to be guessed",
    Form.INFINITY: "it has an infinite sum or limit",
    Form.COMPARISON: "it is a comparison",
}


def translate(
    node: Node, names: Names, variable: str, bound: Mapping[str, str] | None = None
) -> Expression:
    """`variable` is the series' letter, and `bound` gives the text for other letters.

    Raises Unreadable.
    """
    translator = _Translator(names, variable, bound or {})
    if degrees := shapes.expansion_degrees(node, variable):
        known = replace(node, parts=node.parts[:-1], text=node.text[:-1])
        return replace(translator.expression(known), degree=degrees[-1])
    expression = translator.expression(node)
    if not translator.has_ending:
        return expression
    translator.ending = "x"
    return replace(expression, other_ending=translator.read(node).text)


class _Translator:
    def __init__(self, names: Names, variable: str, bound: Mapping[str, str]) -> None:
        self.names, self.variable, self.bound = names, variable, dict(bound)
        self.uses: dict[Definition, None] = {}
        self.indices: set[str] = set()
        self.ending = ""
        self.has_ending = False

    def expression(self, node: Node) -> Expression:
        piece = self.read(node)
        return Expression(piece.text, piece.sort, tuple(self.uses), frozenset(self.indices))

    def use(self, definition: Definition) -> str:
        self.uses[definition] = None
        return definition.name

    def number(self, node: Node) -> Piece:
        piece = self.read(node)
        if piece.sort is not Sort.NUMBER:
            raise Unreadable(f"{piece.sort.value} stands where a number is needed")
        return piece

    def read(self, node: Node) -> Piece:
        parts = node.parts
        match node.form:
            case Form.NUMBER:
                return Piece(node.text)
            case Form.SYMBOL:
                return self.symbol(node.text)
            case Form.INDEXED:
                return self.indexed(node)
            case Form.TERMS:
                return self.terms(node)
            case Form.FRACTION if shapes.is_differential(node):
                raise Unreadable("of derivatives, only d/dx before a series is read")
            case Form.FRACTION if not node.text:
                return self.fraction(*parts)
            case Form.FACTORS | Form.ADJACENT | Form.FRACTION:
                return self.factors(deque(shapes.factors_of(node)))
            case Form.POWER if shapes.is_symbol(parts[0], "e") and "e" not in self.names.letters:
                return self.operator("exp", self.read(parts[1]))
            case Form.POWER | Form.PRIME | Form.FACTORIAL:
                return self.marked(self.read(parts[0]), node)
            case Form.ROOT:
                radicand, degree = scalar(self.read(parts[0])), self.number(parts[1])
                root = power(radicand, Piece(f"1/{degree.at(Level.ATOM)}", level=Level.PRODUCT))
                return call("sqrt", radicand, sort=radicand.sort) if degree.text == "2" else root
            case Form.BINOMIAL:
                return call("binomial", *map(self.number, parts))
            case Form.MOD:
                operands = (self.number(part).at(Level.ATOM) for part in parts)
                return Piece(" mod ".join(operands), level=Level.SUM)
            case Form.BRACKETS:
                return self.brackets(node)
            case Form.BIG:
                return self.big_operator(node)
            case Form.OPERATOR:
                raise Unreadable(f"{node.text} is not understood here")
        raise Unreadable(_NOT_READ[node.form])

    def symbol(self, symbol: str) -> Piece:
        if symbol in self.bound:
            return Piece(self.bound[symbol])
        if symbol == self.variable:
            return Piece("x", Sort.SERIES)
        is_letter = symbol in INDEX_LETTERS or symbol in self.names.letters
        meaning = self.names.meanings.get((symbol, 0))
        if meaning and not (is_letter and meaning.slot is not None):
            return Piece(self.use(meaning), meaning.sort)
        if symbol in INDEX_LETTERS and symbol not in self.names.letters:
            self.indices.add(symbol)
            return Piece(symbol)
        if reverted := self.reverted(symbol):
            return reverted
        if symbol == "I":
            return Piece("riordan(1, x)", Sort.MATRIX)
        is_small = symbol.islower() and symbol not in _CONSTANTS and "_" not in symbol
        if is_letter or (is_small and symbol not in self.names.functions):
            return Piece(self.use(self.names.parameter(symbol)))
        raise _undefined(symbol)

    def reverted(self, symbol: str) -> Piece | None:
        """A bar over a series is its reversion."""
        meaning = self.names.meanings.get((symbol.removesuffix("_bar"), 0))
        if symbol.endswith("_bar") and meaning and meaning.sort is Sort.SERIES:
            return Piece(f"reversion({self.use(meaning)})", Sort.SERIES)
        return None

    def lookup(
        self, symbol: str, indices: Sequence[Node]
    ) -> tuple[Definition | None, Sequence[Node]]:
        """The meaning of a symbol with these indices, and those that it takes as arguments."""
        meanings = self.names.meanings
        own_name = "_".join([symbol, *(index.text for index in indices)])
        if all(index.form is Form.NUMBER for index in indices) and (own_name, 0) in meanings:
            return meanings[own_name, 0], ()
        if len(indices) == 1 and shapes.is_letter_pair(indices[0]) and (symbol, 1) not in meanings:
            indices = indices[0].parts
        return meanings.get((symbol, len(indices))), indices

    def called(self, meaning: Definition, indices: Sequence[Node]) -> Piece:
        if not indices:
            return Piece(self.use(meaning), meaning.sort)
        return call(self.use(meaning), *map(self.number, indices), sort=meaning.sort)

    def indexed(self, node: Node) -> Piece:
        symbol, written = shapes.subscripted(node)
        if symbol is None:
            return self.collection(node.parts[0], written)
        meaning, indices = self.lookup(symbol, written)
        if meaning and (meaning.slot is None or not indices):
            return self.called(meaning, indices)
        whole = self.names.meanings.get((symbol, 0))
        if len(indices) == 2 and (symbol == "delta" or (whole and whole.sort is Sort.MATRIX)):
            row, column = (self.number(index).text for index in indices)
            return Piece(f"{self.use(whole)}[{row},{column}]" if whole else f"[{row} = {column}]")
        if len(indices) == 1 and symbol.islower() and not meaning:
            return self.called(self.names.arbitrary(symbol), indices)
        raise _undefined(symbol, " with an index" if len(indices) == 1 else " with indices")

    def collection(self, base: Node, subscripts: Sequence[Node]) -> Piece:
        """A matrix given by its entries, as in `(a_{i+j})_{i,j \\ge 0}`."""
        if base.is_brackets("([") and len(subscripts) == 2 and subscripts[1].text == ">=":
            row, (column, start) = subscripts[0], subscripts[1].parts
            if row.form is column.form is Form.SYMBOL and start.text == "0":
                entry = self.inside(base.parts[0], {row.text: "i", column.text: "j"})
                return self.helper("entries", f"[i,j] = {entry.text}", Sort.MATRIX, entry)
        raise Unreadable("a subscript on brackets is not read")

    def inside(self, node: Node, bound: Mapping[str, str]) -> Expression:
        """The body of a helper, which sees no variable from outside."""
        body = _Translator(self.names, self.variable, bound).expression(node)
        if (
            body.sort is not Sort.NUMBER
            or body.indices
            or node.symbols() & {*self.bound} - {*bound}
        ):
            raise Unreadable("its terms depend on other variables")
        return body

    def helper(self, stem: str, rest: str, sort: Sort, body: Expression | None = None) -> Piece:
        named = self.names.helper(stem, rest, sort, body.uses if body else ())
        return Piece(self.use(named.uses[0]), sort)

    def terms(self, node: Node) -> Piece:
        pieces = [self.read(part) for part in node.parts]
        sorts = {piece.sort for piece in pieces}
        if Sort.MATRIX in sorts and len(sorts) > 1:
            raise Unreadable("it adds a matrix and something else")
        if node.text == "+":
            return pieces[0]
        text = " ".join(
            f"{sign} {piece.at(Level.PRODUCT)}"
            for sign, piece in zip(node.text, pieces, strict=True)
        )
        text = text[2:] if text[0] == "+" else f"-{text[2:]}"
        return Piece(text, Sort.SERIES if Sort.SERIES in sorts else pieces[0].sort, Level.SUM)

    def fraction(self, above: Node, below: Node) -> Piece:
        numerator = scalar(self.read(above))
        ends_in_dots = (below.parts[-1] if below.form is Form.TERMS else below).form is Form.DOTS
        if ends_in_dots and numerator.sort is Sort.SERIES:
            self.has_ending = True
            known = replace(below, parts=below.parts[:-1], text=below.text[:-1])
            denominator = self.read(known) if known.parts else Piece("1")
            if self.ending:
                denominator = Piece(f"{denominator.text} + {self.ending}", Sort.SERIES, Level.SUM)
        else:
            denominator = scalar(self.read(below))
        sort = Sort.SERIES if Sort.SERIES in (numerator.sort, denominator.sort) else Sort.NUMBER
        text = f"{numerator.at(Level.PRODUCT)}/{denominator.at(Level.POWER)}"
        return Piece(text, sort, Level.PRODUCT)

    def marked(self, base: Piece, mark: Node) -> Piece:
        """Apply the power, prime or factorial that `mark` is."""
        if mark.form is Form.FACTORIAL and base.sort is Sort.NUMBER:
            return call("factorial", base)
        if mark.form is Form.PRIME and base.sort is Sort.SERIES:
            return call("derivative", base, sort=Sort.SERIES)
        if base.sort is Sort.MATRIX and is_transposition(mark):
            return call("transpose", base, sort=Sort.MATRIX)
        if mark.form is not Form.POWER:
            raise Unreadable(f"a ' or ! after {base.sort.value} is not read")
        if shapes.is_round(mark.parts[1]) and mark.parts[1].parts[0].form is not Form.TERMS:
            raise Unreadable("a bracketed superscript may be a label or a derivative")
        return power(base, self.number(mark.parts[1]))

    def brackets(self, node: Node) -> Piece:
        parts = node.parts
        if node.is_brackets("([", 2):
            first, second = (scalar(self.read(part)) for part in parts)
            if second.sort is Sort.SERIES:
                name = "riordan" if node.text == "(" else "exp_riordan"
                return call(name, first, second, sort=Sort.MATRIX)
        if node.is_brackets("[") and parts[0].form is Form.COMPARISON:
            start, *others = (self.number(side).text for side in parts[0].parts)
            links = zip(parts[0].text.split(), others, strict=True)
            return Piece(f"[{start}{''.join(f' {sign} {side}' for sign, side in links)}]")
        if node.is_brackets("⌊⌈"):
            return call("floor" if node.text == "⌊" else "ceil", self.number(parts[0]))
        if node.is_brackets("([{"):
            inner = self.read(parts[0])
            # Around a number, [n] and {n} have other meanings.
            if node.text == "(" or inner.sort is not Sort.NUMBER or inner.level is Level.SUM:
                return inner
        raise Unreadable("the meaning of its brackets is not known")

    def big_operator(self, node: Node) -> Piece:
        body, letter, low, high = node.parts
        start = self.number(low)
        if high.form is Form.INFINITY:
            term, exponent = shapes.without_power(body, self.variable) or (body, None)
            if node.text != "sum" or exponent != letter or low.form is not Form.NUMBER:
                raise Unreadable(_NOT_READ[Form.INFINITY])
            entry = self.inside(term, {letter.text: "n"})
            guard = "" if start.text == "0" else f" if n >= {start.text}"
            terms = self.helper("terms", f"(n) = {entry.text}{guard}", Sort.SERIES, entry)
            return call("gf", terms, sort=Sort.SERIES)
        end = self.number(high)
        outer, name = self.bound, bound_name(letter.text)
        self.bound = {**outer, letter.text: name}
        term_piece = scalar(self.read(body))
        self.bound = outer
        limits = Piece(f"{name} = {start.text}..{end.text}")
        return call(node.text, term_piece, limits, sort=term_piece.sort)

    def factors(self, rest: deque[Node]) -> Piece:
        pieces = []
        while rest:
            node = rest.popleft()
            if shapes.is_dot(node):
                continue
            if (exponent := self.extraction(node)) and rest:
                series = scalar(self.factors(rest))
                pieces.append(call("coeff", series, self.number(exponent)))
            elif self.is_derivation(node) and len(rest) == 1:
                pieces.append(call("derivative", scalar(self.factors(rest)), sort=Sort.SERIES))
            else:
                pieces.append(self.applied(node, rest) or self.read(node))
        if not pieces:
            raise Unreadable("it stops short")
        return product(pieces)

    def is_derivation(self, node: Node) -> bool:
        leaves = [each.text for each in node.walk() if not each.parts]
        return shapes.is_differential(node) and leaves == ["d", "d", self.variable]

    def extraction(self, node: Node) -> Node | None:
        """The n of `[x^n]`."""
        found = node.is_brackets("[") and shapes.without_power(node.parts[0], self.variable)
        if found and node.parts[0].form not in (Form.POWER, Form.SYMBOL):
            raise Unreadable("only [x^n] is read as a coefficient")
        return found[1] if found else None

    def applied(self, node: Node, rest: deque[Node]) -> Piece | None:
        """If `node` is a function, take its arguments from `rest` and give its value."""
        function, own_marks = _without_marks(node)
        if not rest or shapes.is_dot(rest[0]):
            return None
        bracket, marks = _without_marks(rest[0])
        if function.form is Form.OPERATOR:
            value = self.operator(function.text, self.operand(function.text, rest))
            marks = marks if shapes.is_round(bracket) else []
        elif not shapes.is_round(bracket):
            return None
        elif shapes.is_symbol(node, *_ARRAY_LETTERS) and self.is_array(node.text, bracket):
            value = self.read(bracket)
        elif found := self.value_at(function, own_marks, bracket.parts):
            value, own_marks = found, [mark for mark in own_marks if mark.form is not Form.PRIME]
        else:
            return None
        rest.popleft()
        for mark in own_marks:
            if mark.form is not Form.POWER or mark.parts[1].text.startswith("-"):
                raise Unreadable("f^{-1} may be a reciprocal or an inverse")
        for mark in (*own_marks, *marks):
            value = self.marked(value, mark)
        return value

    def is_array(self, letter: str, bracket: Node) -> bool:
        is_pair = len(bracket.parts) == 2 and self.variable in bracket.parts[1].symbols()
        return is_pair and (letter, 0) not in self.names.meanings

    def operand(self, name: str, rest: deque[Node]) -> Piece:
        bracket, marks = _without_marks(rest[0])
        if shapes.is_round(bracket) and not (marks and name in ("log", "ln")):
            return self.read(bracket)
        if marks or not (len(rest) == 1 or shapes.is_dot(rest[1])):
            raise Unreadable(f"it is not clear how far the argument of {name} reaches")
        return self.read(rest[0])

    def operator(self, name: str, argument: Piece) -> Piece:
        if name not in functions.FORMULAS or argument.sort is not Sort.SERIES:
            raise Unreadable(f"{name} of {argument.sort.value} is not read")
        formula = functions.FORMULAS[name]
        series = {
            stem: self.helper(stem, rest, Sort.SERIES).text
            for stem, rest in functions.COEFFICIENTS.items()
            if f"{{{stem}}}" in formula
        }
        level = Level.PRODUCT if "/" in formula else Level.ATOM
        return Piece(formula.format(f=argument.text, **series), Sort.SERIES, level)

    def value_at(
        self, function: Node, marks: Sequence[Node], arguments: Sequence[Node]
    ) -> Piece | None:
        """The value of `f(...)`, or None if the brackets are a factor."""
        symbol, subscripts = shapes.subscripted(function)
        if symbol is None or (not subscripts and symbol in (self.variable, *self.bound)):
            return None
        has_variable = any(self.variable in argument.symbols() for argument in arguments)
        family, indices = self.lookup(symbol, [*subscripts, *arguments])
        if family and family.slot is None and not has_variable:
            return self.called(family, indices)
        for slot, argument in enumerate(arguments):
            others = [*subscripts, *arguments[:slot], *arguments[slot + 1 :]]
            meaning, indices = self.lookup(symbol, others)
            if meaning and meaning.slot == slot and (has_variable or symbol not in INDEX_LETTERS):
                return self.composed(self.called(meaning, indices), marks, argument)
        is_variable = len(arguments) == 1 and shapes.is_symbol(arguments[0], self.variable)
        is_sum = len(arguments) == 1 and arguments[0].form is Form.TERMS
        if not is_sum and symbol in self.names.functions and not self.lookup(symbol, subscripts)[0]:
            if not (self.reverted(symbol) and len(arguments) == 1):
                raise _undefined(symbol)
            return self.composed(self.read(function), marks, arguments[0])
        whole = self.read(function)
        if whole.sort is Sort.SERIES and is_variable:
            return self.composed(whole, marks, arguments[0])
        if whole.sort is Sort.SERIES or (whole.sort is Sort.NUMBER and is_variable):
            raise Unreadable(f"the brackets after {symbol} may be an argument or a factor")
        return None

    def composed(self, series: Piece, marks: Sequence[Node], argument: Node) -> Piece:
        for mark in marks:
            series = self.marked(series, mark) if mark.form is Form.PRIME else series
        inner = scalar(self.read(argument))
        if inner.text == "x":
            return series
        outer = series.text if series.text.isidentifier() else f"gf({series.text})"
        return call(outer, inner, sort=inner.sort)


def is_transposition(mark: Node) -> bool:
    if mark.form is not Form.POWER:
        return mark.form is Form.PRIME
    return shapes.is_symbol(mark.parts[1], "t", "T") or mark.parts[1].text == "tr"


def bound_name(letter: str) -> str:
    """A name for a bound variable that can hide no definition."""
    return letter if letter in INDEX_LETTERS else f"{letter}_"


def _without_marks(node: Node) -> tuple[Node, list[Node]]:
    """A node without its powers, primes and factorials, and those, innermost first."""
    marks: list[Node] = []
    while node.form in (Form.POWER, Form.PRIME, Form.FACTORIAL):
        marks.insert(0, node)
        node = node.parts[0]
    return node, marks


def _undefined(symbol: str, suffix: str = "") -> Unreadable:
    return Unreadable(f"{spelling(symbol)}{suffix} has no definition that could be read")
