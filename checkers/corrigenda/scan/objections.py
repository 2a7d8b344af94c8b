"""Why a failed equation may be no error. Each answer completes "the sides differ, but ..."."""

import re
from collections.abc import Iterable, Sequence, Set

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import Expression, Origin, Sort
from corrigenda.latex.syntax import Form
from corrigenda.scan import prose
from corrigenda.scan.figures import Figure

PARTICULAR = "its letters may stand for particular values"

_TO_SOLVE = "it may be an equation to solve, or a condition"
_POLYNOMIAL = re.compile(r"(?:[-+*^ x\d]|/\d)+")
_MONOMIAL = re.compile(r"-?(?:\d+\*)?x(?:\^\d+)?")
_CONCRETE = re.compile(r"[-+] (?:\d+\*)?x\b(?!\*[A-Za-z])|x(?:\^\d+)? [-+]|(?<![\w^])(?:[2-9]|1\d)")
_OPERATION = re.compile(r"riordan\(|reversion\(|derivative\(")
_GENERAL_TERM = re.compile(r"sum\(|coeff\(|\[n,k\]")


def to_clause(clause: Clause) -> str | None:
    if clause.uncertain:
        return "a line break leaves open where it ends"
    if prose.is_denied(clause):
        return "its sentence may deny it, or mean another kind of equality"
    nodes = (node for side in clause.sides if side.node for node in side.node.walk())
    if any(node.form is Form.PRIME and node.parts[0].text[-1:].isupper() for node in nodes):
        return "a prime may make a new name"
    return None


def to_parameters(
    left: Set[str], right: Set[str], clause: Clause, constrained: Set[str]
) -> str | None:
    """`constrained` are the parameters that some equation of the paper may tie to others."""
    is_particular = left != right or left & constrained or (left and prose.is_conditional(clause))
    return PARTICULAR if is_particular else None


def to_formulas(
    left: Expression, right: Expression, degree: int | None, clause: Clause, constrained: Set[str]
) -> str | None:
    """`degree` is that of the first term in which two series differ."""
    if left.rests_on(Origin.ARBITRARY) or right.rests_on(Origin.ARBITRARY):
        return "it has a sequence whose definition was not read"
    parameters = (side.rests_on(Origin.PARAMETER) for side in (left, right))
    if objection := to_parameters(next(parameters), next(parameters), clause, constrained):
        return objection
    if is_abstract(left, right):
        return "it may be a condition on any series or array with these names"
    if left.indices or right.indices:
        return _to_identity(left, right, clause)
    if left.sort is Sort.MATRIX:
        return None
    if prose.is_posed(clause) or prose.is_conditional(clause):
        return _TO_SOLVE
    if any(side.text.startswith("det([") for side in (left, right)) and not left.uses + right.uses:
        return None
    if not left.sort is right.sort is Sort.SERIES:
        return "it may be an equation to solve, or count from another index"
    return None if left.is_cut_off or right.is_cut_off else _to_series(left, right, degree, clause)


def is_abstract(left: Expression, right: Expression) -> bool:
    """As `f(f(x)) = x` is: nothing in it but placeholders says which objects it is about."""
    is_concrete = (
        left.is_cut_off or right.is_cut_off or _CONCRETE.search(f"{left.text} = {right.text}")
    )
    return not is_concrete and any(use.is_placeholder for use in left.uses + right.uses)


def _to_series(
    left: Expression, right: Expression, degree: int | None, clause: Clause
) -> str | None:
    if _POLYNOMIAL.fullmatch(right.text) and not _POLYNOMIAL.fullmatch(left.text):
        powers = [int(power or 1) for power in re.findall(r"x(?:\^(\d{1,6}))?", right.text)]
        if len(powers) > 1 and (degree or 0) > max(powers):
            return "only the first terms may be meant"
    texts = left.text, right.text
    if left.uses or right.uses or _OPERATION.search(" ".join(texts)):
        return None
    # A misprinted identity nearly always keeps its first term, and an equation in x seldom does.
    is_unlike = (
        len(clause.sides) == 2 and (degree or 0) <= 0 and not all("sqrt" in t for t in texts)
    )
    if is_unlike or prose.is_located(clause) or any(map(_MONOMIAL.fullmatch, texts)):
        return _TO_SOLVE
    return None


def _to_identity(left: Expression, right: Expression, clause: Clause) -> str | None:
    """Only a sum, a coefficient or an entry leaves no doubt that it is meant for all large n."""
    is_identity = _GENERAL_TERM.search(f"{left.text} {right.text}")
    has_plain_range = left.indices == right.indices and left.indices in ({"n"}, {"n", "k"})
    is_restricted = len(left.indices) > 1 and prose.has_a_side_condition(clause)
    if is_restricted or not (is_identity and has_plain_range):
        return "the range of its indices is not known"
    return _TO_SOLVE if prose.is_conditional(clause) or prose.is_posed(clause) else None


def to_figures(figures: Sequence[Figure], values: Iterable[str]) -> str | None:
    """Arrays that may be no matrices, or have another arithmetic. `values` are two that differ."""
    tables = [figure.printed for figure in figures]
    if all(len(rows) == 2 and len(rows[0]) == 1 for rows in tables):
        return "its columns may be binomial coefficients or the like"
    if all(len(rows) == 2 and _is_permutation(*rows) for rows in tables):
        return "its arrays may be permutations"
    is_binary = all(cell in ("0", "1") for rows in tables for row in rows for cell in row)
    if is_binary and len({value[-1] in "02468" for value in values}) == 1:
        return "it may be meant modulo 2"
    return None


def _is_permutation(top: Sequence[str | None], bottom: Sequence[str | None]) -> bool:
    return set(top) == set(bottom) == {str(place + 1) for place in range(len(top))}
