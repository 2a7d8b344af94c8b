"""What a reading of a paper has established so far."""

from dataclasses import dataclass, field

from corrigenda.language.errors import Position
from corrigenda.latex.names import Definition
from corrigenda.scan.results import Finding, Skipped


@dataclass(frozen=True)
class Claim:
    """A statement of the paper in the claims language. `error` says why it is false, if it is.

    It becomes true once the wrong cells of its `matrices` are corrected, or as its `correction`.
    """

    position: Position
    statement: str
    uses: tuple[Definition, ...]
    ranges: str = ""
    error: str | None = None
    matrices: tuple[int, ...] = ()
    correction: str | None = None

    @property
    def body(self) -> str:
        return f"{f' for {self.ranges}' if self.ranges else ''}: {self.statement}"


@dataclass
class Record:
    """`equations` counts those that were judged. The `unclaimed` ones cannot be put as claims."""

    definitions: list[Definition] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    unclaimed: list[tuple[Position, str]] = field(default_factory=list)
    equations: int = 0

    def add(self, claim: Claim) -> None:
        self.equations += 1
        self.claims.append(claim)

    def skip(self, position: Position, reason: str, kind: str = "formula") -> None:
        self.skipped.append(Skipped(position, kind, reason))
