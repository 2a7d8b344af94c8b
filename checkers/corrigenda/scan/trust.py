"""Whether a name still means what it did, so that a failure can be laid to the formula using it.

Papers reuse letters, often with no formula that says so. A definition is trusted in the scene
where it is made, in a scene where some equation bears it out, and everywhere if the paper never
gives its letter another meaning, unless that letter is a placeholder such as g.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

from corrigenda.latex.clauses import Clause
from corrigenda.latex.names import Definition
from corrigenda.scan import prose

Scene = tuple[int, int]
"""A passage, and how often the name has been put in doubt so far."""

Reliance = tuple[Definition, Scene]


@dataclass
class _History:
    key: Hashable
    inherited: frozenset[Reliance]
    scenes: set[Scene] = field(default_factory=set)
    proper_names: set[str] = field(default_factory=set)
    is_general: bool = False
    doubts: int = 0


class Trust:
    def __init__(self) -> None:
        self._histories: dict[Definition, _History] = {}
        self._meanings: Counter[Hashable] = Counter()

    def define(
        self, key: Hashable, definition: Definition, uses: Iterable[Definition], clause: Clause
    ) -> None:
        self._meanings[key] += 1
        self._histories[definition] = _History(key, self.reliances(uses, clause))
        self.restate(definition, clause)

    def restate(self, definition: Definition, clause: Clause) -> None:
        if history := self._histories.get(definition):
            history.scenes.add((clause.passage, history.doubts))
            history.proper_names |= prose.proper_names(clause)
            history.is_general |= not clause.example

    def doubt(self, definition: Definition, clause: Clause) -> None:
        """Note that `clause` may give the name a meaning that could not be read."""
        history = self._histories.get(definition)
        if history and not history.proper_names & prose.proper_names(clause):
            history.doubts += 1

    def reliances(self, uses: Iterable[Definition], clause: Clause) -> frozenset[Reliance]:
        found: set[Reliance] = set()
        for definition in uses:
            if history := self._histories.get(definition):
                found |= {(definition, (clause.passage, history.doubts)), *history.inherited}
            else:
                found |= self.reliances(definition.needs, clause)
        return frozenset(found)

    def confirm(self, reliances: Iterable[Reliance]) -> None:
        for definition, scene in reliances:
            self._histories[definition].scenes.add(scene)

    def is_current(self, definition: Definition, clause: Clause) -> bool:
        history = self._histories[definition]
        return (clause.passage, history.doubts) in history.scenes

    def has_lapsed(self, definition: Definition, clause: Clause) -> bool:
        """Whether it has been stated only in other examples."""
        return not (self._histories[definition].is_general or self.is_current(definition, clause))

    def objection(self, reliances: Iterable[Reliance]) -> str | None:
        """Why a failure may be the reading's fault. Ask once the whole paper has been read."""
        for definition, scene in sorted(reliances, key=lambda each: each[0].name):
            history = self._histories[definition]
            is_constant = self._meanings[history.key] == 1 and not scene[1]
            travels = history.is_general or len(history.scenes) > 1
            if definition.is_placeholder and not history.proper_names:
                travels = len(history.scenes) > 2
            if scene not in history.scenes and not (is_constant and travels):
                line = definition.position.line if definition.position else 0
                return f"a name may no longer mean what it did on line {line}"
        return None
