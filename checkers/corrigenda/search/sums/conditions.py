"""The region that a goal's conditions describe."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from corrigenda.language.terms import node
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.families import Library
from corrigenda.search.sums.obstacles import (
    Unsupported,
)
from corrigenda.search.sums.reader import Reader
from corrigenda.search.sums.region import Region

_OPPOSITE = {Op.EQ: Op.NE, Op.NE: Op.EQ, Op.LE: Op.LT, Op.LT: Op.LE}


def region_of(library: Library, variables: Sequence[str], conditions: Iterable[Term]) -> Region:
    """Conditions that are not understood are left out, which makes the region larger."""
    region = Region(library.names, tuple(variables))
    for condition in conditions:
        reader = Reader(library, region, slack=0)
        while condition.op is Op.NOT and condition.args[0].op is Op.NOT:
            condition = condition.args[0].args[0]
        if condition.op is Op.NOT and condition.args[0].op in _OPPOSITE:
            condition = node(_OPPOSITE[condition.args[0].op], *reversed(condition.args[0].args))
        try:
            if condition.op is Op.AND:
                region = region_of(library, variables, [*region.conditions(), *condition.args])
            elif condition.op in (Op.LE, Op.LT):
                region = region.where(reader.inequality(condition))
            elif condition.op in (Op.EQ, Op.NE):
                gap = reader.form(condition.args[0] - condition.args[1])
                region = region.where(gap, -gap) if condition.op is Op.EQ else region.avoiding(gap)
        except Unsupported:
            continue
        if region.is_empty:
            break
    return region
