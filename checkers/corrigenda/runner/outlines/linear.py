"""Rational combinations of variables, collected and written out again."""

from fractions import Fraction
from math import lcm

from corrigenda.language.terms import ONE, ZERO
from corrigenda.language.tree import Kind, Op, Term, as_term

LinearForm = dict[Term, Fraction]
"""The multiple of each variable, and of 1. None is zero."""


def linear_form(term: Term) -> LinearForm | None:
    if term.op is Op.VARIABLE:
        return {term: Fraction(1)}
    if term.op is Op.INTEGER:
        return _scaled({ONE: Fraction(1)}, term.value)
    if term.kind is not Kind.NUMBER or term.op not in _ARITHMETIC:
        return None
    forms = [form for arg in term.args if (form := linear_form(arg)) is not None]
    if len(forms) < len(term.args):
        return None
    first, last = forms[0], forms[-1]
    if term.op is Op.NEG:
        return _scaled(first, -1)
    if term.op in (Op.ADD, Op.SUB):
        sign = 1 if term.op is Op.ADD else -1
        total = {part: first.get(part, 0) + sign * last.get(part, 0) for part in first | last}
        return {part: Fraction(times) for part, times in total.items() if times}
    left, right = constant(first), constant(last)
    if term.op is Op.MUL:
        scalar, form = (right, first) if left is None else (left, last)
        return None if scalar is None else _scaled(form, scalar)
    if term.op is Op.DIV:
        return _scaled(first, 1 / right) if right else None
    return _scaled({ONE: Fraction(1)}, left % right) if right and left is not None else None


_ARITHMETIC = (Op.ADD, Op.SUB, Op.NEG, Op.MUL, Op.DIV, Op.MOD)


def constant(form: LinearForm) -> Fraction | None:
    return form.get(ONE, Fraction(0)) if set(form) <= {ONE} else None


def written(form: LinearForm) -> Term:
    """Over one denominator, with the constant last."""
    denominator = lcm(*(times.denominator for times in form.values()))
    total = None
    for part in sorted(form, key=lambda part: part == ONE):
        times = int(form[part] * denominator)
        if total is None:
            total = _multiple(times, part)
        else:
            total = total + _multiple(times, part) if times > 0 else total - _multiple(-times, part)
    return ZERO if total is None else total if denominator == 1 else total / denominator


def _multiple(times: int, part: Term) -> Term:
    if part == ONE:
        return as_term(times)
    return part if times == 1 else -part if times == -1 else times * part


def _scaled(form: LinearForm, factor: Fraction | int) -> LinearForm:
    return {part: times * factor for part, times in form.items() if factor}
