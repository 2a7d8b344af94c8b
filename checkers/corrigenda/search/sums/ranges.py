"""Dividing a goal's range: into slices, by signs, by residues, and by regrouping its sums."""

from collections.abc import Iterable, Mapping

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.sums.forms import put, tidy
from corrigenda.language.printer import show
from corrigenda.language.terms import ZERO, integer_value, variable
from corrigenda.language.tree import Term
from corrigenda.search.prover import Prover, Tactic, step
from corrigenda.search.sums.obstacles import (
    NeedsCut,
    NeedsDissection,
    NeedsRegrouping,
    NeedsResidues,
    NeedsSign,
    Obstacle,
    Unsupported,
)
from corrigenda.search.sums.region import SLACK, Need, Region

Place = Mapping[str, int]

MAX_VALUES = 64


class FalseInstance(Rejected):
    """An instance with no variables left could not be confirmed, so another method is no use."""


def by_slices(goal: Goal, prover: Prover, region: Region) -> Step | None:
    """Take each layer in turn, if the range is narrow in some direction."""
    if region.is_empty:
        return prover.apply(goal, "slices", variable=goal.variables[0], start=ZERO, count=0)
    forms = [*region.forms, *(region.names[name] for name in region.variables)]
    widths = [region.maximum(form) - region.minimum(form) for form in forms]
    width, form = min(zip(widths, forms, strict=True), key=lambda pair: pair[0])
    if width >= (MAX_VALUES if len(goal.variables) == 1 else 2 * SLACK):
        return None
    slopes = {name: region.slope(form, name) for name in goal.variables if region.slope(form, name)}
    name = min(reversed(slopes), key=lambda name: abs(slopes[name]))
    if abs(slopes[name]) != 1:
        raise NeedsResidues(form / slopes[name])
    form *= slopes[name]
    start = region.names.expanded(region.names[name] - form + int(region.minimum(form)))
    arguments = {"variable": name, "start": start, "count": int(width) + 1}
    covered, *layers = prover.goals(goal, "slices", **arguments)
    proofs = []
    for offset, layer in enumerate(layers):
        value = tidy(start + offset)
        try:
            proofs.append(prover.prove(layer))
        except Rejected as failure:
            places = _moved(failure.places or [{}], name, value)
            case = f"`{name} = {show(value)}`"
            if not layer.variables:
                raise FalseInstance(f"computing does not confirm it at {case}", places) from None
            sort = FalseInstance if isinstance(failure, FalseInstance) else Rejected
            raise sort(f"{failure.reason}, with {case}", places) from None
    return step("slices", [prover.prove(covered), *proofs], **arguments)


def by_dividing(
    goal: Goal, prover: Prover, region: Region, obstacle: Obstacle, then: Tactic
) -> Step:
    """Do what the obstacle asks for."""
    match obstacle:
        case NeedsResidues():
            name, modulus = obstacle.division(region)
            arguments = {"variable": name, "modulus": modulus}
            proofs = []
            for residue, part in enumerate(prover.goals(goal, "residues", **arguments)):
                try:
                    proofs.append(prover.first_of(part, [then]))
                except Rejected as failure:
                    places = _moved(failure.places, name, modulus * variable(name) + residue)
                    raise Rejected(failure.reason, places) from None
            return step("residues", proofs, **arguments)
        case NeedsSign(form):
            return prover.apply(goal, "split", [then], condition=region.condition(Need(form)))
    rule, regrouping = _regrouping(goal, prover, obstacle)
    return prover.apply(goal, rule, [then], **regrouping)


def _regrouping(goal: Goal, prover: Prover, obstacle: Obstacle) -> tuple[str, dict[str, object]]:
    """The rule that regroups a sum, and its arguments."""
    match obstacle:
        case NeedsCut(whole, at):
            return "cut_sum", {"sum": whole, "at": at}
        case NeedsDissection(whole, modulus):
            return "dissect_sum", {"sum": whole, "modulus": modulus}
        case NeedsRegrouping(whole, index, inner) if whole.free <= set(goal.variables):
            summand = put(whole.args[0], {whole.value[0]: variable(index)})
            inside = Goal((*goal.variables, index), (), summand, summand)
            rule, arguments = _regrouping(inside, prover, inner)
            summand = prover.goals(inside, rule, **arguments)[-1].left
            return "rewrite_summand", {"sum": whole, "index": index, "summand": summand}
    raise Unsupported("the terms of an inner sum change their formula inside its range")


def _moved(places: Iterable[Place], name: str, value: Term) -> list[Place]:
    """Places in a goal where `value` stood for the variable, as places in the goal before."""
    moved = []
    for place in places:
        number = integer_value(put(value, place))
        moved.append(place if number is None else {**place, name: number})
    return moved
