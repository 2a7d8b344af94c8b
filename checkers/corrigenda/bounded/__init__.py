"""Exact evaluation: a counterexample, or how far a statement holds."""

from corrigenda.algebra.errors import LimitReached, Undefined
from corrigenda.bounded.checking import check, check_at
from corrigenda.bounded.evaluation import block_of, coefficients_of, term_of, value_of
from corrigenda.bounded.outcome import Counterexample, Grid, Outcome, Status
from corrigenda.bounded.planning import DEFAULT_BOUND

__all__ = [
    "DEFAULT_BOUND",
    "Counterexample",
    "Grid",
    "LimitReached",
    "Outcome",
    "Status",
    "Undefined",
    "block_of",
    "check",
    "check_at",
    "coefficients_of",
    "term_of",
    "value_of",
]
