"""Formulas to clauses: chains of `=`, each with the sentence that it stands in.

One display may hold several clauses, and one clause may run over several displays.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from corrigenda.language.errors import Position
from corrigenda.latex.lines import RELATION, outermost, pieces_of
from corrigenda.latex.markup import RELATIONS
from corrigenda.latex.paper import Formula, Paper
from corrigenda.latex.parser import parse
from corrigenda.latex.shapes import pair_of_heads
from corrigenda.latex.syntax import Form, Node, Unreadable
from corrigenda.latex.tokens import MATRIX_MARK, Token, spelled

FORMULA = "$"
"""This stands for a clause in the words of a sentence."""

_SENTENCE_KEPT = 400
_ABBREVIATION = re.compile(r"\b(?:(?:[eo] \. )?g \. f|i \. e|e \. g|Eqs?|cf|resp) \.")
_FINITE_RING = re.compile(r"(?:\\mathbb ?\{?[FZ]\}?(?:_\{?[2-9pq]|/)|(?:\\\w+\{)?GF\}?\()")
_SENTENCE_END = re.compile(r"[.?¶]")
_JOINERS = {"=", "+", "-", "\\cdot"}


@dataclass(frozen=True)
class Side:
    """What stands between two `=`. A list without brackets is read as if it had round ones."""

    tokens: Sequence[Token]
    node: Node | None
    problem: str = ""

    @property
    def position(self) -> Position:
        return self.tokens[0].position

    @property
    def shows_a_matrix(self) -> bool:
        return any(token.text[0] == MATRIX_MARK for token in self.tokens)


@dataclass(frozen=True)
class Clause:
    """`before` is the prose since the last clause. `lead` and `rest` make up its sentence.

    It is `uncertain` when a line break leaves open where it ends.
    """

    sides: tuple[Side, ...]
    displayed: bool
    passage: int
    example: int
    before: str
    uncertain: bool = False
    lead: str = ""
    rest: str = ""

    @property
    def position(self) -> Position:
        return self.sides[0].position

    @property
    def latex(self) -> str:
        return " = ".join(spelled(side.tokens) for side in self.sides)


@dataclass
class _Run:
    """Tokens with no break among them, and the marks or words that came before."""

    formula: Formula
    before: str
    tokens: list[Token] = field(default_factory=list)
    has_equals: bool = False
    uncertain: bool = False
    is_compared: bool = False
    is_list: bool = False

    def extend(self, other: "_Run") -> None:
        repeated = self.tokens[-1].text == other.tokens[0].text in ("=", "+", "\\cdot")
        self.tokens += other.tokens[repeated:]
        self.has_equals |= other.has_equals
        self.uncertain |= other.uncertain
        self.is_compared = other.is_compared


def clauses_of(paper: Paper) -> list[Clause]:
    runs, ending = _runs(paper)
    clauses = [
        Clause(
            sides,
            run.formula.displayed,
            run.formula.passage,
            run.formula.example,
            _tidied(run.before),
            run.uncertain,
        )
        for run in _with_lists(_joined(_joined(runs, _has_a_sign_between), _may_be_a_factor))
        if (sides := tuple(_sides(run)))
    ]
    clauses = [each for clause in clauses for each in _with_members_named(clause)]
    return _in_sentences(clauses, _tidied(ending))


def _with_members_named(clause: Clause) -> list[Clause]:
    """`(g(x), f(x)) = (A, B)` says `g(x) = A` and `f(x) = B`, and then speaks of the pair."""
    for place, (left, right) in enumerate(pairwise(clause.sides)):
        names, values = left.node, right.node
        if names and values and pair_of_heads(names) and values.is_brackets(names.text, 2):
            members = [
                replace(clause, sides=tuple(Side([node.token], node) for node in pair))
                for pair in zip(names.parts, values.parts, strict=True)
            ]
            whole = replace(clause, sides=clause.sides[:place] + clause.sides[place + 1 :])
            return [members[0], replace(members[1], before=""), replace(whole, before="")]
    return [clause]


def _tidied(prose: str) -> str:
    prose = _ABBREVIATION.sub(lambda match: re.sub("[ .]", "", match[0]), prose)
    return " ".join(prose.split())


def _runs(paper: Paper) -> tuple[list[_Run], str]:
    runs: list[_Run] = []
    words: list[str] = []
    for formula in paper.formulas:
        words.append(formula.before)
        for piece in pieces_of(formula.tokens):
            if isinstance(piece, str):
                if piece == RELATION and runs and not "".join(words):
                    runs[-1].is_compared = True
                words.append(piece)
            else:
                has_equals = any(piece[index].text == "=" for index in outermost(piece))
                runs.append(_Run(formula, " ".join(words).strip(), piece, has_equals))
                is_modular = len(piece) < 20 and _FINITE_RING.match(spelled(piece))
                words = ["mod"] if is_modular else []
    return runs, " ".join([*words, paper.ending])


def _joined(runs: Sequence[_Run], continues: Callable[[_Run, _Run], bool]) -> list[_Run]:
    """Put back together what only the layout parted."""
    result: list[_Run] = []
    for run in runs:
        if result and continues(result[-1], run):
            result[-1].extend(run)
        else:
            result.append(run)
    return result


def _has_a_sign_between(last: _Run, run: _Run) -> bool:
    end, start = last.tokens[-1].text, run.tokens[0].text
    if start == "=" and last.has_equals and run.formula is last.formula:
        last.uncertain |= run.before not in ("", ",")
        return True
    is_next = not run.before or (run.before == "¶" and run.formula.displayed)
    last.uncertain |= is_next and start == "-" and run.has_equals and end not in _JOINERS
    return is_next and (end in _JOINERS or start in _JOINERS)


def _may_be_a_factor(last: _Run, run: _Run) -> bool:
    """A product may go on over a break with no sign. That is a guess, and is marked uncertain."""
    if run.before:
        return False
    if last.tokens[-1].text[0] == run.tokens[0].text[0] == MATRIX_MARK and run.has_equals:
        last.uncertain = run.uncertain = True
    is_condition = run.is_compared or any(token.text in RELATIONS for token in run.tokens)
    is_factor = not is_condition and (last.has_equals or not run.formula.displayed)
    last.uncertain |= is_factor
    return is_factor


def _with_lists(runs: Sequence[_Run]) -> Iterator[_Run]:
    start = 0
    while start < len(runs):
        end = start + 1
        while end < len(runs) and _is_item(runs[end], runs[end - 1]):
            end += 1
        first = runs[start]
        if end - start < 4:
            yield from runs[start:end]
        else:
            for run in runs[start + 1 : end]:
                first.tokens += [run.tokens[0].reading(","), *run.tokens]
            first.is_list = True
            yield first
        start = end


def _is_item(run: _Run, last: _Run) -> bool:
    plain = not run.has_equals and run.tokens[0].text[0] != MATRIX_MARK
    return plain and run.before == "," and last.tokens[-1].text[0] != MATRIX_MARK


def _sides(run: _Run) -> Iterator[Side]:
    tokens = run.tokens
    cuts = [index for index in outermost(tokens) if tokens[index].text == "="]
    for start, end in zip([-1, *cuts], [*cuts, len(tokens)], strict=True):
        part = tokens[start + 1 : end]
        if part and run.is_list and end == len(tokens):
            yield _side(part, [part[0].reading("("), *part, part[-1].reading(")")])
        elif part:
            yield _side(part, part)


def _side(tokens: Sequence[Token], bracketed: Sequence[Token]) -> Side:
    if len(tokens) == 1 and tokens[0].text[0] == MATRIX_MARK:
        return Side(tokens, Node(Form.MATRIX, tokens[0], (), tokens[0].text[1:]))
    try:
        return Side(tokens, parse(bracketed))
    except Unreadable as problem:
        return Side(tokens, None, str(problem))


def _in_sentences(clauses: Sequence[Clause], ending: str) -> list[Clause]:
    rests = []
    rest, following = "", ending
    for clause in reversed(clauses):
        rest = _SENTENCE_END.split(f"{following} {FORMULA} {rest}")[0][:_SENTENCE_KEPT].strip()
        rests.append(rest)
        following = clause.before
    result = []
    lead = "¶"
    for clause, rest in zip(clauses, reversed(rests), strict=True):
        lead = _SENTENCE_END.split(f"{lead} {clause.before}")[-1][-_SENTENCE_KEPT:].strip()
        result.append(replace(clause, lead=lead, rest=rest))
        lead += f" {FORMULA}"
    return result
