"""The search for proofs. It may be clever, slow or wrong: the kernel checks what it finds."""

from corrigenda.kernel import Rejected, Step, goals_of
from corrigenda.language import scope_of
from corrigenda.language.tree import Statement
from corrigenda.search.prover import Abandoned, Prover
from corrigenda.search.tactics import TACTICS

__all__ = ["find_proof"]


def find_proof(statement: Statement) -> list[Step]:
    """A proof for `kernel.verify`, or `Rejected` with what blocked it and where to look."""
    prover = Prover(scope_of(*statement.conditions, *statement.sides), TACTICS)
    try:
        return [prover.prove(goal) for goal in goals_of(statement)]
    except (Rejected, Abandoned) as failure:
        raise Rejected(str(failure), prover.places) from None
