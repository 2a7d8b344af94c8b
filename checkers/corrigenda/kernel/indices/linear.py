"""Rules that compare sums term by term, by the coefficient of an arbitrary value.

A side that is linear in `a` is a constant plus a finite sum of c(m)*a(m). To find c(m), put
[i = m] for each a(i). A sum with such a factor has at most one term, so most sums disappear.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices.definedness import is_plainly_defined
from corrigenda.kernel.indices.entries import formulas, new_variables
from corrigenda.kernel.indices.pieces import Piece, branched, linear_arguments, pieces_of, total
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ZERO,
    all_of,
    guarded,
    is_integer,
    is_total,
    node,
    substitute,
    subterms,
    variable,
)
from corrigenda.language.tree import Arbitrary, Kind, Op, Term

_MARK = Arbitrary("@label", 1)


def coefficients_of_values(goal: Goal, arguments: Arguments) -> Reduction:
    """Both sides are linear in the arbitrary values called `name`: compare their coefficients."""
    values = arguments.scope.get(arguments.name("name"))
    if not isinstance(values, Arbitrary) or goal.left.kind is not Kind.NUMBER:
        raise Rejected("this rule compares numbers that are linear in an arbitrary sequence")
    reader = _Reader(values, tuple(new_variables(goal, "ml"[: values.indices])))
    sides = (formulas(goal.left), formulas(goal.right))
    naturals = (node(Op.LE, 0, index) for index in reader.indices)
    general = reader.goal(goal, *map(reader.coefficient, sides)).assuming(*naturals)
    rest = goal.equating(*(reader.constant(side) or ZERO for side in sides))
    value = show(Term(Op.ARBITRARY, Kind.NUMBER, reader.indices, values))
    heading = f"Both sides are linear in {values.name}. Compare the coefficients of `{value}`."
    return Reduction(_needed(goal, general, rest), (heading,))


def termwise(goal: Goal, arguments: Arguments) -> Reduction:
    """Give the terms of the sums labels, and show that the terms with each label cancel.

    `labels` has an item for each sum, in the order of writing. Its `by` gives the label of a
    term; without one, the sums inside come next. The terms with the labels in `ends` are set
    against all that has no label.
    """
    if goal.left.kind is not Kind.NUMBER:
        raise Rejected("only sums of numbers are compared term by term")
    labels = iter(arguments.parts("labels"))
    sides = [_labelled(formulas(s), labels, goal.variables) for s in (goal.left, goal.right)]
    reader = _Reader(_MARK, tuple(new_variables(goal.equating(*sides), "m")))
    ends = arguments.terms("ends", Kind.NUMBER, goal.variables)
    if not all(map(_is_index, ends)):
        raise Rejected("the ends must be plainly integers")
    coefficients = [reader.coefficient(side) for side in sides]
    others = (node(Op.NE, reader.indices[0], end) for end in ends)
    general = reader.goal(goal, *coefficients).assuming(*others)
    rests = [reader.constant(side) or ZERO for side in sides]
    for place, end in enumerate(ends):
        is_new = all_of(node(Op.NE, end, earlier) for earlier in ends[:place])
        for side, coefficient in enumerate(coefficients):
            rests[side] += guarded(is_new, substitute(coefficient, {reader.names[0]: end}))
    heading = f"Compare the sums term by term, with the index `{reader.names[0]}`."
    return Reduction(_needed(goal, general, goal.equating(*rests)), (heading,))


def sift(goal: Goal, arguments: Arguments) -> Reduction:
    """Turn the conditions inside sums into limits. An equation leaves a single term."""
    if goal.left.kind is not Kind.NUMBER:
        raise Rejected("only sums of numbers can be sifted")
    sides = (branched(formulas(side)) for side in (goal.left, goal.right))
    sifted = goal.equating(*(total(pieces_of(side)) for side in sides))
    return Reduction(_needed(goal, sifted), ("Keep only the terms that meet their conditions.",))


def _needed(goal: Goal, *comparisons: Goal) -> tuple[Goal, ...]:
    defined = (goal.equating(side, side) for side in map(formulas, (goal.left, goal.right)))
    goals = dict.fromkeys((*comparisons, *defined))
    return tuple(g for g in goals if g.left != g.right or not is_plainly_defined(g.left))


def _is_index(term: Term) -> bool:
    return is_integer(term) and is_total(term)


def _labelled(term: Term, labels: Iterator[Arguments], names: Sequence[str]) -> Term:
    """The term with a mark in each labelled summand. With 1 for the marks, it is the same."""
    args = list(term.args)
    if term.op is Op.SUM:
        names = (*names, *term.value)
        label = next(labels, None)
        if label and "by" in label:
            if not _is_index(index := label.term("by", Kind.NUMBER, names)):
                raise Rejected(f"the label `{show(index)}` is not plainly an integer")
            marked = args[0] * Term(Op.ARBITRARY, Kind.NUMBER, (index,), _MARK)
            return term.with_args(marked, *args[1:])
    for place in linear_arguments(term):
        args[place] = _labelled(args[place], labels, names)
    return term.with_args(*args)


@dataclass(frozen=True)
class _Reader:
    """Reads off the coefficient of the arbitrary value at the indices called `names`."""

    values: Arbitrary
    names: tuple[str, ...]

    @property
    def indices(self) -> tuple[Term, ...]:
        return tuple(map(variable, self.names))

    def goal(self, context: Goal, left: Term, right: Term) -> Goal:
        return Goal((*context.variables, *self.names), context.conditions, left, right)

    def occurs(self, term: Term) -> bool:
        return any(part.value == self.values for part in subterms(term, through_definitions=True))

    def coefficient(self, term: Term) -> Term:
        return total(self._pieces(branched(term)))

    def constant(self, term: Term) -> Term | None:
        """What is left when all the values are 0, or None for 0. The term is linear."""
        if not self.occurs(term):
            return None if term == ZERO else term
        parts = {place: self.constant(term.args[place]) for place in linear_arguments(term)}
        if not (all if term.op is Op.MUL else any)(parts.values()):
            return None
        args = (parts.get(place, part) or ZERO for place, part in enumerate(term.args))
        return term.with_args(*args)

    def _pieces(self, term: Term) -> list[Piece]:
        if not self.occurs(term):
            return []
        args = term.args
        places = [place for place, part in enumerate(args) if self.occurs(part)]
        if term.op is Op.ARBITRARY and not places:
            found = [Piece().provided(*map(node, [Op.EQ] * 2, args, self.indices))]
            if self.values.even:
                index = self.indices[0]
                found.append(Piece().provided(node(Op.EQ, -args[0], index), node(Op.LE, 1, index)))
            return found
        is_square = term.op is Op.MUL and len(places) > 1
        if is_square or not places or not set(places) <= set(linear_arguments(term)):
            raise Rejected(f"`{show(term)}` is not linear in {self.values.name}")
        return [p.within(term, place) for place in places for p in self._pieces(args[place])]
