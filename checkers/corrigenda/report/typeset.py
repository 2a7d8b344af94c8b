"""Formulas of the claims language, as `language.printer` writes them, in LaTeX."""

from collections import deque
from dataclasses import dataclass

from lark import Token

from corrigenda.language.errors import InputError
from corrigenda.language.printer import show
from corrigenda.language.syntax import Passage, Syntax, lines_of, parse
from corrigenda.language.tree import Statement

_LONGEST_FORMULA = 4000
_GREEK = frozenset(
    """alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi
    psi omega Gamma Delta Theta Lambda Sigma Phi Psi Omega""".split()  # noqa: SIM905
)
_RELATIONS = {"LE": r"\le", "GE": r"\ge", "NE": r"\ne", "LT": "<", "GT": ">"}
# Arguments by number. $ marks one that keeps its brackets, since it stands beside other things.
_FORMS = {
    ("floor", 1): r"\left\lfloor #0 \right\rfloor",
    ("ceil", 1): r"\left\lceil #0 \right\rceil",
    ("abs", 1): r"\left| #0 \right|",
    ("sqrt", 1): r"\sqrt{#0}",
    ("binomial", 2): r"\binom{#0}{#1}",
    ("factorial", 1): "$0!",
    ("transpose", 1): r"{$0}^{t}",
    ("coeff", 2): r"\left[x^{#1}\right] $0",
    ("riordan", 2): r"\left(#0, #1\right)",
    ("exp_riordan", 2): r"\left[#0, #1\right]",
    ("sum", 2): r"\sum#1 $0",
    ("product", 2): r"\prod#1 $0",
    ("@series", 1): "$0",
    ("@not", 1): r"\neg $0",
    ("@terms", 2): r"\sum_{#1 \ge 0} $0 \, x^{#1}",
    ("@entries", 3): r"\left(#0\right)_{#1, #2 \ge 0}",
    ("@if", 3): r"\begin{cases} #1 & \text{if} \; #0 \\ #2 & \text{otherwise} \end{cases}",
}
_OPEN_ENDED = ("sum", "product", "coeff", "@terms")
_SUM, _OPEN, _PRODUCT, _ATOM = range(4)


@dataclass(frozen=True)
class _Piece:
    """`level` says how tightly it holds together. A big sum is open: it runs on to the right."""

    latex: str
    level: int = _ATOM

    def at(self, level: int) -> str:
        return self.latex if self.level >= level else rf"\left({self.latex}\right)"


def latex_of(formula: str) -> str | None:
    """None if the text is not a formula, or is too long to read."""
    if len(formula) > _LONGEST_FORMULA or "#" in formula:
        return None
    try:
        return _piece(parse(Passage(tuple(lines_of(formula, "<formula>"))), "expression")).latex
    except (InputError, RecursionError, IndexError):
        return None


def statement_latex(statement: Statement) -> str | None:
    sides = [latex_of(show(side)) for side in statement.sides]
    conditions = [latex_of(show(condition)) for condition in statement.conditions]
    if None in sides or None in conditions:
        return None
    equation = (r" \; \text{begins} \; " if statement.begins else " = ").join(filter(None, sides))
    return equation + (rf" \qquad ({', '.join(filter(None, conditions))})" if conditions else "")


def _piece(tree: Syntax | Token) -> _Piece:
    if isinstance(tree, Token):
        return _Piece(_symbol(tree))
    parts = tree.children
    if tree.data == "signed":
        return _signed(deque(parts))
    if tree.data == "square":
        return _Piece(rf"\left[{_listed(parts[1:])}\right]")
    if tree.data == "round":
        return _piece(parts[1]) if len(parts) == 2 else _Piece(_listed(parts[1:]), _SUM)
    if tree.data == "limits":
        return _Piece(f"_{{{_piece(parts[0]).latex}}}^{{{_piece(parts[1]).latex}}}")
    if tree.data == "relation":
        return _Piece(_RELATIONS[parts[0].type] if parts else "=")
    pieces = [_piece(part) for part in parts]
    if len(pieces) == 1:
        return pieces[0]
    if tree.data == "sum":
        return _Piece(" ".join([pieces[0].latex, *(each.at(_OPEN) for each in pieces[1:])]), _SUM)
    joint = r" \; \text{and} \; " if tree.data == "expression" else " "
    return _Piece(joint.join(each.latex for each in pieces), _SUM)


def _listed(parts: list[Syntax | Token]) -> str:
    return ", ".join(_piece(part).latex for part in parts)


def _symbol(token: Token) -> str:
    if token.type != "NAME":
        return {"ELLIPSIS": r"\ldots", "MINUS": "-"}.get(token.type, str(token))
    stem, _, rest = token.removeprefix("@").partition("_")
    if not rest and stem[1:].isdigit():
        stem, rest = stem[0], stem[1:]
    if stem in _GREEK:
        stem = f"{{\\{stem}}}"
    elif len(stem) != 1:
        stem = rf"\mathrm{{{stem}}}"
    return rf"{{{stem}_{{\text{{{rest.replace('_', ' ')}}}}}}}" if rest else stem


def _signed(items: deque[Syntax | Token]) -> _Piece:
    negative = _is_negated(items)
    product = _factor(items)
    over: tuple[_Piece, _Piece] | None = None
    while items:
        operator = items.popleft()
        inner_sign = _is_negated(items)
        factor = _negated(_factor(items), inner_sign)
        if operator == "/":
            # a/b/c is one fraction, not a tower.
            above, below = (over[0], _times(over[1], factor)) if over else (product, factor)
            product = _Piece(rf"\frac{{{above.latex}}}{{{below.latex}}}", _PRODUCT)
        elif operator == "mod":
            product = _Piece(rf"{product.at(_ATOM)} \bmod {factor.at(_ATOM)}", _SUM)
        else:
            product = _times(product, factor)
        over = (above, below) if operator == "/" else None
    return _negated(product, negative)


def _is_negated(items: deque[Syntax | Token]) -> bool:
    negative = False
    while isinstance(sign := items[0], Token) and sign.type in ("PLUS", "MINUS"):
        negative ^= items.popleft() != "+"
    return negative


def _negated(piece: _Piece, negative: bool) -> _Piece:
    return _Piece(f"-{piece.at(_OPEN)}", _SUM) if negative else piece


def _times(left: _Piece, right: _Piece) -> _Piece:
    after = right.at(_OPEN)
    could_mislead = after[0].isdigit() or after.startswith((r"\frac", r"\left(", r"{\left("))
    joint = r" \cdot " if could_mislead else r" \, "
    return _Piece(left.at(_PRODUCT) + joint + after, _OPEN if right.level == _OPEN else _PRODUCT)


def _factor(outer: deque[Syntax | Token]) -> _Piece:
    tree = outer.popleft()
    items = deque([tree] if isinstance(tree, Token) else tree.children)
    product = _power(items)
    while items:
        product = _times(product, _power(items))
    return product


def _power(items: deque[Syntax | Token]) -> _Piece:
    first = items.popleft()
    base = _piece(first)
    applies = isinstance(first, Token) and first.type == "NAME"
    while items and not isinstance(bracket := items[0], Token):
        arguments = bracket.children[1:]
        if bracket.data == "square" and len(arguments) == 2:
            base = _Piece(f"{{{base.at(_ATOM)}}}_{{{_listed(arguments)}}}")
        elif applies and base == _piece(first) and (str(first), len(arguments)) in _FORMS:
            base = _built_in(str(first), [_piece(each) for each in arguments])
        elif applies and bracket.data == "round":
            base = _Piece(rf"{base.latex}\left({_listed(arguments)}\right)")
        else:
            break
        items.popleft()
    if items and items[0] == "^":
        items.popleft()
        negative = _is_negated(items)
        exponent = _negated(_power(items), negative)
        return _Piece(f"{{{base.at(_ATOM)}}}^{{{exponent.latex}}}", _PRODUCT)
    return base


def _built_in(name: str, arguments: list[_Piece]) -> _Piece:
    latex = _FORMS[name, len(arguments)]
    is_open = name in _OPEN_ENDED
    for index, argument in enumerate(arguments):
        bracketed = argument.at(
            _OPEN if name in ("sum", "product") else _PRODUCT if is_open else _ATOM
        )
        latex = latex.replace(f"#{index}", argument.latex).replace(f"${index}", bracketed)
    return _Piece(latex, _OPEN if is_open else _PRODUCT if name == "transpose" else _ATOM)
