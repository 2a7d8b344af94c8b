"""Products of rational functions, replaced by closed forms. SymPy proposes, the kernel checks."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, reduce
from operator import add, mul, neg, pow, sub, truediv
from typing import Any

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.indices.entries import new_variables
from corrigenda.kernel.sums.forms import put, tidy
from corrigenda.language.terms import (
    ONE,
    contains,
    is_integer,
    is_total,
    node,
    subterms,
    transform,
    variable,
)
from corrigenda.language.tree import BINDERS, Kind, Op, Term, as_term
from corrigenda.search.prover import Prover, step
from corrigenda.search.sums.proofs import stated

_ARITHMETIC: dict[Op, Any] = {Op.ADD: add, Op.SUB: sub, Op.MUL: mul, Op.DIV: truediv}
_ARITHMETIC |= {Op.NEG: neg, Op.POW: pow}
_MAX_SIZE = 60


class _NoClosedForm(Exception):
    pass


def by_closed_forms(goal: Goal, prover: Prover) -> Step | None:
    outermost = list(dict.fromkeys(_binders(tidy(goal.left - goal.right))))
    products = [each for each in outermost if each.op is Op.PRODUCT and _closed(each) != each]
    forward = []
    for product in products:
        # A closed form holds down to the first empty product, and no further.
        test = node(Op.LE, tidy(product.args[1] - 1), product.args[2])
        if _always(goal, prover, test):
            forward.append(product)
        elif not _always(goal, prover, node(Op.NOT, test)):
            return prover.apply(goal, "split", condition=test)
    if forward:
        return _replace_products(goal, prover, forward)
    for whole in _binders(goal.left - goal.right):
        if whole.op is Op.SUM and contains(whole.args[0], Op.PRODUCT):
            (name,) = new_variables(goal, whole.value)
            summand = put(whole.args[0], {whole.value[0]: variable(name)})
            if (closed := transform(summand, _closed)) != summand:
                return prover.apply(goal, "rewrite_summand", sum=whole, index=name, summand=closed)
    return None


def _always(goal: Goal, prover: Prover, condition: Term) -> bool:
    try:
        prover.goals(goal.showing(condition), "cases")
    except Rejected:
        return False
    return True


def _replace_products(goal: Goal, prover: Prover, products: list[Term]) -> Step:
    """Each closed form is proved for every upper limit up to the product's own, by induction."""
    (name,) = new_variables(goal, "m")
    m, same = variable(name), {each: variable(each) for each in goal.variables}
    lemmas: list[dict[str, object]] = []
    uses, proofs = [], []
    for product in products:
        body, low, high = product.args
        partial = product.with_args(body, low, m)
        conditions = (*goal.conditions, node(Op.LE, tidy(low - 1), m), node(Op.LE, m, high))
        lemma = Goal((*goal.variables, name), conditions, partial, _closed(partial))
        earlier = [{name: m - 1}]
        proofs.append(prover.apply(lemma, "induction_by_cases", measure=m - low + 1, at=earlier))
        uses.append({"lemma": len(lemmas), "at": {**same, name: high}})
        lemmas.append(stated(lemma))
    rest = prover.goals(goal, "substitution", lemmas=lemmas, uses=uses)[len(lemmas) :]
    return step("substitution", [*proofs, *map(prover.prove, rest)], lemmas=lemmas, uses=uses)


def _binders(term: Term) -> Iterator[Term]:
    if term.op in BINDERS:
        yield term
    elif term.kind is Kind.NUMBER:
        for arg in term.args:
            yield from _binders(arg)


@lru_cache(maxsize=256)
def _closed(term: Term) -> Term:
    """A product in factorials, binomials and powers. Any other term is left as it is."""
    if term.op is not Op.PRODUCT or term.kind is not Kind.NUMBER:
        return term
    body, low, high = term.args
    parts = list(subterms(body, low))
    leaves = [part for part in parts if part.op in (Op.VARIABLE, Op.PARAMETER)]
    if len(parts) > _MAX_SIZE or not all(is_integer(end) and is_total(end) for end in (low, high)):
        return term
    if not all(part.op in _ARITHMETIC or not part.args for part in parts):
        return term
    import sympy

    k, count = variable(term.value[0]), variable("#count")
    terms = dict(enumerate(dict.fromkeys([k, count, *leaves])))
    symbols = {each: sympy.Symbol(f"v{place}", integer=True) for place, each in terms.items()}
    try:
        factor = sympy.factor(_to_sympy(put(body, {k.value: low + k}), symbols))
        if not factor.is_rational_function():
            return term
        value = sympy.product(factor, (symbols[k], 0, symbols[count] - 1))
        closed = _from_sympy(value, {symbol: each for each, symbol in symbols.items()})
    except _NoClosedForm:
        return term
    return put(closed, {count.value: high - low + 1})


def _to_sympy(term: Term, symbols: dict[Term, Any]) -> Any:
    import sympy

    if term in symbols:
        return symbols[term]
    if term.op is Op.INTEGER:
        return sympy.Integer(term.value)
    if term.op not in _ARITHMETIC or (term.op is Op.POW and not _is_small(term.args[1])):
        raise _NoClosedForm
    return _ARITHMETIC[term.op](*(_to_sympy(arg, symbols) for arg in term.args))


def _is_small(exponent: Term) -> bool:
    return exponent.op is Op.INTEGER and abs(exponent.value) <= _MAX_SIZE


def _from_sympy(value: Any, terms: dict[Any, Term]) -> Term:
    import sympy

    if value in terms:
        return terms[value]
    if value.is_Rational:
        return as_term(value.p) if value.q == 1 else as_term(value.p) / int(value.q)
    if value.is_Mul and (quotient := sympy.fraction(value, exact=True))[1] != 1:
        return _from_sympy(quotient[0], terms) / _from_sympy(quotient[1], terms)
    if value.is_Pow and not value.exp.is_integer:
        raise _NoClosedForm
    parts = [_from_sympy(arg, terms) for arg in value.args]
    if value.is_Add or value.is_Mul or value.is_Pow:
        return reduce(add if value.is_Add else mul if value.is_Mul else pow, parts)
    if isinstance(value, sympy.factorial):
        return node(Op.FACTORIAL, *parts)
    if isinstance(value, sympy.RisingFactorial):
        start, length = parts
        return node(Op.BINOMIAL, start + length - ONE, length) * node(Op.FACTORIAL, length)
    raise _NoClosedForm
