"""The kernel: a statement and a certificate go in, and a `Theorem` or `Rejected` comes out."""

from corrigenda.kernel.goal import Goal, Rejected, Step
from corrigenda.kernel.theorem import Derivation, Theorem, compute, goals_of, verify

__all__ = ["Derivation", "Goal", "Rejected", "Step", "Theorem", "compute", "goals_of", "verify"]
