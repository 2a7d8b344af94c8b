"""Rules that evaluate or regroup sums."""

from dataclasses import dataclass

from corrigenda.kernel.arguments import Arguments
from corrigenda.kernel.goal import Goal, Reduction, Rejected
from corrigenda.kernel.indices.entries import new_variables
from corrigenda.kernel.sums.forms import Combination, combination, combine, put, tidy
from corrigenda.language.printer import show
from corrigenda.language.terms import (
    ONE,
    ZERO,
    all_of,
    guarded,
    is_integer,
    is_total,
    node,
    replace,
    summation,
    variable,
)
from corrigenda.language.tree import Kind, Op, Term

MAX_PEELED = 64


@dataclass(frozen=True)
class Telescope:
    """Sums whose terms, once combined, are G(k + 1) - G(k) for k from `low` to `high`.

    Every sum covers that range, and at most `below` terms before it and `above` terms after it.
    """

    sums: Combination
    name: str
    antidifference: Term
    low: Term
    high: Term
    below: int
    above: int

    def pointwise(self) -> tuple[Term, Term]:
        k = variable(self.name)
        combined = combine((times, _summand(whole, k)) for times, whole in self.sums)
        return combined, self._antidifference_at(k + 1) - self._antidifference_at(k)

    def value(self) -> Term:
        """The combination of the sums, with no sum left."""
        ends = [self.low - j for j in range(1, self.below + 1)]
        ends += [self.high + j for j in range(1, self.above + 1)]
        total = self._antidifference_at(self.high + 1) - self._antidifference_at(self.low)
        for times, whole in self.sums:
            peeled = (guarded(_covers(whole, k), _summand(whole, k)) for k in ends)
            total += times * combine((ONE, term) for term in peeled)
        return tidy(total)

    def limits(self) -> Term:
        """The condition, for every integer k, that the ranges are as described."""
        k = variable(self.name)
        inner = guarded(_between(self.low, self.high, k))
        outer = guarded(_between(self.low - self.below, self.high + self.above, k))
        nested = [node(Op.LE, self.low, self.high + 1)]
        for _, whole in self.sums:
            own = guarded(_covers(whole, k))
            nested += [node(Op.LE, inner, own), node(Op.LE, own, outer)]
        return tidy(all_of(dict.fromkeys(nested)))

    def _antidifference_at(self, index: Term) -> Term:
        return put(self.antidifference, {self.name: index})


def telescope(goal: Goal, arguments: Arguments) -> Reduction:
    """The left side is a combination of sums, and `certificate`*`term` its antidifference.

    The pointwise goal is an equation between defined values at every index of the range. So it
    covers the certificate's poles, and the places where a binomial's ratio formula fails.
    """
    name = _new_variable(goal, arguments)
    inside = (*goal.variables, name)
    certificate = arguments.term("certificate", Kind.NUMBER, inside)
    term = arguments.term("term", Kind.NUMBER, inside)
    low, high = (_integer(goal, arguments, key) for key in ("low", "high"))
    below, above = (arguments.integer(key, 0, MAX_PEELED) for key in ("below", "above"))
    antidifference = combine([(certificate, term)])
    plan = Telescope(combination(goal.left, Op.SUM), name, antidifference, low, high, below, above)
    everywhere = Goal(inside, goal.conditions, *plan.pointwise())
    core = _between(low, high, variable(name))
    goals = (
        everywhere.showing(plan.limits()),
        everywhere.assuming(*core.args),
        goal.equating(plan.value(), goal.right),
    )
    if antidifference == ZERO:
        return Reduction(goals, ("Write out the terms of the sums that do not cancel.",))
    g, r = new_variables(everywhere, "GR", antidifference)
    function = f"{g}({name}) = {show(term if certificate == ONE else variable(r) * term)}"
    explanation = (
        f"By creative telescoping. Take `{function}`"
        + ("." if certificate == ONE else f", with the certificate `{r} = {show(certificate)}`."),
        f"For `{show(low)} <= {name} <= {show(high)}` this is defined, and"
        f" `{show(everywhere.left)} = {g}({name} + 1) - {g}({name})`.",
        "Sum over that range" + (", and add the terms outside it." if below or above else "."),
    )
    return Reduction(goals, explanation)


def rewrite_summand(goal: Goal, arguments: Arguments) -> Reduction:
    """Replace the terms of a `sum` by those of `summand`, which are equal over its range."""
    whole, name = _sum(goal, arguments), _new_variable(goal, arguments)
    inside, k, (_, low, high) = (*goal.variables, name), variable(name), whole.args
    summand = arguments.term("summand", Kind.NUMBER, inside)
    termwise = Goal(inside, goal.conditions, _summand(whole, k), summand)
    rewritten = _replacing(goal, whole, summation(summand, name, low, high))
    if not is_total(low) or not is_total(high):
        raise Rejected("the limits of the sum are not plainly defined")
    return Reduction(
        (termwise.assuming(*_between(low, high, k).args), rewritten),
        (f"Write the terms of `{show(whole)}` as `{show(summand)}`.",),
    )


def cut_sum(goal: Goal, arguments: Arguments) -> Reduction:
    """Cut a `sum` in two, after the index `at`."""
    whole = _sum(goal, arguments)
    at = _integer(goal, arguments, "at")
    body, low, high = whole.args
    parts = whole.with_args(body, low, at) + whole.with_args(body, tidy(at + 1), high)
    return Reduction(
        (goal.showing(_between(low - 1, high, at)), _replacing(goal, whole, parts)),
        (f"Cut `{show(whole)}` after `{whole.value[0]} = {show(at)}`.",),
    )


def dissect_sum(goal: Goal, arguments: Arguments) -> Reduction:
    """Group the terms of a `sum` by the residue of the index modulo `modulus`."""
    whole = _sum(goal, arguments)
    modulus = arguments.integer("modulus", 2, 60)
    (name,), (_, low, high) = whole.value, whole.args
    parts = []
    for residue in range(modulus):
        body = _summand(whole, modulus * variable(name) + residue)
        part = summation(body, name, (low - residue) / modulus, (high - residue) / modulus)
        parts.append((ONE, tidy(part)))
    return Reduction(
        (_replacing(goal, whole, combine(parts)),),
        (f"Group the terms of `{show(whole)}` by `{name} mod {modulus}`.",),
    )


def _summand(whole: Term, index: Term) -> Term:
    return put(whole.args[0], {whole.value[0]: index})


def _between(low: Term, high: Term, index: Term) -> Term:
    return node(Op.AND, node(Op.LE, low, index), node(Op.LE, index, high))


def _covers(whole: Term, index: Term) -> Term:
    return _between(whole.args[1], whole.args[2], index)


def _new_variable(goal: Goal, arguments: Arguments) -> str:
    name = arguments.name("index")
    if name in goal.variables:
        raise Rejected(f"{name} is already a variable of the goal")
    return name


def _integer(goal: Goal, arguments: Arguments, key: str) -> Term:
    value = arguments.term(key, Kind.NUMBER, goal.variables)
    if not is_integer(value) or goal.definedness(value):
        raise Rejected(f"{show(value)} is not plainly an integer")
    return value


def _sum(goal: Goal, arguments: Arguments) -> Term:
    whole = arguments.term("sum", Kind.NUMBER, goal.variables)
    if whole.op is not Op.SUM:
        raise Rejected(f"{show(whole)} is not a sum")
    return whole


def _replacing(goal: Goal, old: Term, new: Term) -> Goal:
    sides = [tidy(goal.left), tidy(goal.right)]
    changed = [replace(side, tidy(old), new) for side in sides]
    if changed == sides:
        raise Rejected(f"{show(old)} does not occur in the goal")
    return goal.equating(*changed)
