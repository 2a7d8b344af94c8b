"""What a bounded check finds, as plain data that can cross between processes."""

from dataclasses import dataclass
from enum import Enum

from corrigenda.language.errors import Position


class Status(Enum):
    HOLDS = "holds"
    REFUTED = "refuted"
    ERROR = "error"


@dataclass(frozen=True)
class Counterexample:
    """One place where two neighbouring sides differ.

    `at` has the claim's variables, then `row` and `column`, `index`, or `coefficient`. `left` and
    `right` are exact values in the claims language, never shortened. `link` counts the chain's
    `=` signs from 1. `source` is the printed cell that was compared, if one was, and
    `printed_side` ("left" or "right") says on which side. `given` has the arbitrary values of a
    concrete example, as in ("a(0)", "1"); those that it does not list are 0.
    """

    at: dict[str, int]
    left: str
    right: str
    link: int = 1
    source: Position | None = None
    printed_side: str = "right"
    given: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class Grid:
    """The leading blocks of both sides of a refuted matrix statement, for display."""

    left: tuple[tuple[str, ...], ...]
    right: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Outcome:
    """The result of a bounded check.

    `method` is "computation", "linear forms", "polynomials" or "examples". `exhaustive` means
    that every instance was computed exactly, with no assumption, so that HOLDS settles the
    statement. Otherwise `bound` says how far it holds. `detail` is one sentence: how arbitrary
    values were treated, or for ERROR what is undefined and at which values. `position` is the
    expression that is undefined.
    """

    status: Status
    method: str = "computation"
    bound: int | None = None
    exhaustive: bool = False
    detail: str = ""
    counterexamples: tuple[Counterexample, ...] = ()
    grid: Grid | None = None
    position: Position | None = None
