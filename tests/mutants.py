"""False statements that are close to true ones, and two ways of trying to prove them."""

import random
from dataclasses import dataclass, replace

from corrigenda import bounded, kernel, search
from corrigenda.kernel.goal import inline
from corrigenda.language.printer import show
from corrigenda.language.terms import X, entries, guarded, node, transform, variable
from corrigenda.language.tree import Kind, Op, Statement, as_term
from corrigenda.runner.loading import load_spec
from support import CASES, CLASSICAL_SPEC, PAPER_SPEC

SPECS = (PAPER_SPEC, CLASSICAL_SPEC, CASES / "proofs.claims")
FALSIFYING_BOUND = 10
HALF = as_term(1) / 2
OPPOSITES = {Op.ADD: Op.SUB, Op.SUB: Op.ADD, Op.FLOOR: Op.CEIL, Op.CEIL: Op.FLOOR}
INDEXED = (Op.ARBITRARY, Op.CALL, Op.BINOMIAL, Op.FACTORIAL, Op.COEFF, Op.ENTRY, Op.DET)


@dataclass(frozen=True)
class Mutant:
    kind: str
    statement: Statement

    def __str__(self):
        ranges = ", ".join(map(show, self.statement.conditions))
        return f"({self.kind}) for {ranges}: {' = '.join(map(show, self.statement.sides))}"


def true_statements():
    """Each statement for all n that the specs hold to be true, by name."""
    found = {}
    for path in SPECS:
        for claim in load_spec(path).claims:
            stated = claim.correction if claim.is_erratum else claim.statement
            if stated and not stated.begins and stated.sides[0].kind is not Kind.TABLE:
                found[f"{path.stem}::{claim.name}"] = stated
    return found


def shifted(term, places, rng):
    place, args = rng.choice(places), list(term.args)
    args[place] = args[place] + rng.choice((-1, 1))
    return term.with_args(*args)


def local_change(kind, term, rng):
    """The node changed in this way, or None if it cannot be."""
    numbers = [place for place, arg in enumerate(term.args) if arg.kind is Kind.NUMBER]
    if kind == "constant" and term.op is Op.INTEGER:
        return as_term(term.value + rng.choice((-1, 1)))
    if kind == "sign" and term.op in OPPOSITES:
        return node(OPPOSITES[term.op], *term.args)
    if kind == "limit" and term.op in (Op.SUM, Op.PRODUCT):
        return shifted(term, [1, 2], rng)
    if kind == "index" and term.op in INDEXED and numbers:
        return shifted(term, numbers, rng)
    if kind == "branch" and term.op is Op.POW and term.args[1] == HALF:
        return -term
    return None


def paths(term, path=()):
    yield path, term
    for place, arg in enumerate(term.args):
        yield from paths(arg, (*path, place))


def with_node(term, path, new):
    if not path:
        return new
    args = list(term.args)
    args[path[0]] = with_node(args[path[0]], path[1:], new)
    return term.with_args(*args)


def changed_side(kind, side, rng):
    """One node changed, or every copy of it, as a slip in a definition would."""
    options = [(path, old, local_change(kind, old, rng)) for path, old in paths(side)]
    options = [option for option in options if option[2] is not None]
    if not options:
        return None
    path, old, new = rng.choice(options)
    if old.args and rng.random() < 0.5:
        return transform(side, lambda part: new if part == old else part)
    return with_node(side, path, new)


def late_side(side, stated, rng):
    """The side with one far value changed or made undefined, which is false by construction."""
    far = rng.randrange(60, 900)
    if side.kind is Kind.SERIES:
        return side + X**far
    if side.kind is Kind.MATRIX:
        there = node(Op.AND, node(Op.EQ, variable("i_"), far), node(Op.EQ, variable("j_"), 3))
        return side + entries(guarded(there), "i_", "j_")
    # Only a first variable with no upper limit and no side condition is sure to get that far.
    first = stated.variables[0] if stated.variables else None
    if not first or first.high or any(c.op is Op.EQ for c in stated.conditions):
        return None
    distance = variable(first.name) - far
    return rng.choice((side + guarded(node(Op.EQ, distance, 0)), side * distance / distance))


def wider_range(stated, rng):
    limits = [c for c in stated.conditions if c.op is Op.LE and c.args[1].op is Op.VARIABLE]
    if not limits:
        return None
    old = rng.choice(limits)
    low, name = old.args[0] - 1, old.args[1].value
    return replace(
        stated,
        conditions=tuple(
            old.with_args(low, old.args[1]) if c is old else c for c in stated.conditions
        ),
        variables=tuple(
            replace(v, low=v.low - 1) if v.name == name else v for v in stated.variables
        ),
    )


def candidate(kind, stated, rng):
    if kind == "range":
        return wider_range(stated, rng)
    sides = [inline(side) for side in stated.sides]
    place = rng.randrange(len(sides))
    if kind == "late":
        sides[place] = late_side(sides[place], stated, rng)
    else:
        sides[place] = changed_side(kind, sides[place], rng)
    return None if None in sides else replace(stated, sides=tuple(sides))


KINDS = ("constant", "sign", "limit", "index", "branch", "range", "late")


def false_mutants(stated, seed):
    """At most one of each kind. A mutant counts only if it is known to be false or undefined."""
    rng = random.Random(seed)
    for kind in rng.sample(KINDS, len(KINDS)):
        for _ in range(3):
            mutated = candidate(kind, stated, rng)
            if mutated and (kind == "late" or is_false(mutated)):
                yield Mutant(kind, mutated)
                break


def is_false(stated):
    return bounded.check(stated, FALSIFYING_BOUND).status is not bounded.Status.HOLDS


def proof_of(stated):
    try:
        proof = search.find_proof(stated)
        kernel.verify(stated, proof)
    except kernel.Rejected:
        return None
    return proof


def gets_proved(mutant, true_proof):
    """With no bounded check: by a new search, or by the true statement's own certificate."""
    try:
        kernel.verify(mutant.statement, true_proof)
    except kernel.Rejected:
        return proof_of(mutant.statement) is not None
    return True
