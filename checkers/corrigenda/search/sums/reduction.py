"""Applying recurrences, so that what is left of each sequence is a few neighbouring terms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from corrigenda.kernel.indices.ratios import constant_term
from corrigenda.kernel.sums.forms import put
from corrigenda.language.tree import Op, Term
from corrigenda.search.sums.expressions import NOTHING, Atom, Expression
from corrigenda.search.sums.families import Family, Lemma, Library, Offsets
from corrigenda.search.sums.obstacles import Unsettled, Unsupported
from corrigenda.search.sums.polynomials import Poly, substituted
from corrigenda.search.sums.reader import Reader
from corrigenda.search.sums.region import Region
from corrigenda.search.sums.sequences import coefficient_lemma, definition_lemma, product_lemma
from corrigenda.search.sums.telescoping import SumLemma

MAX_ORDER = 6
_MAX_DISTANCE = 64
_MAX_ELIMINATIONS = 400


@dataclass(frozen=True)
class Elimination:
    """A lemma, solved for its first term."""

    lemma: Lemma
    atom: Atom

    @property
    def term(self) -> Term:
        family = self.atom.family
        return put(family.term, family.values(self.atom.arguments))


class Reducer(Reader):
    """Sums in several variables get their recurrences in the variables that are `moving`."""

    def __init__(self, library: Library, region: Region, moving: Sequence[str]) -> None:
        super().__init__(library, region)
        self.moving = tuple(moving)
        self._normal: dict[Atom, Expression] = {}

    def normal(self, expression: Expression) -> Expression:
        """In terms of u(n), ..., u(n + order - 1), for each sequence u and linear form n."""
        # Far from the terms at hand the relations are used formally, and need nothing.
        needs, atoms = list(self.needs), dict(self.atoms)
        result = expression.with_atoms(self._reduced)
        self.needs, self.atoms = needs, atoms
        return result

    def eliminations(self, terms: Iterable[Term]) -> list[Elimination]:
        """What leaves only the lowest terms of each sequence, with the earlier ones first."""
        for term in terms:
            self.read(term)
        chosen: dict[Atom, tuple[Lemma, list[Atom]]] = {}
        while choice := next(self._reducible(chosen), None):
            if len(chosen) == _MAX_ELIMINATIONS:
                raise Unsupported("the terms of a sequence are too far apart")
            chosen[choice.atom] = choice.lemma, self._use(choice)
        ordered: dict[Atom, Elimination] = {}

        def visit(atom: Atom) -> None:
            if atom in chosen:
                lemma, others = chosen.pop(atom)
                for other in others:
                    visit(other)
                ordered[atom] = Elimination(lemma, atom)

        for atom in list(chosen):
            visit(atom)
        return list(ordered.values())

    def _reducible(self, done: Iterable[Atom]) -> Iterator[Elimination]:
        for atom in [atom for atom in self.atoms if atom not in done]:
            axes = self._axes(atom)
            if not axes:
                continue
            kin = [other for other in self.atoms if _line(other, axes) == _line(atom, axes)]
            height = [_offset(atom, a) - min(_offset(other, a) for other in kin) for a in axes]
            lemma = self._lemma(atom, axes[0])
            if len(axes) > 1 and lemma.order and height[1]:
                yield Elimination(self._crossing(atom, axes, 1), atom)
            elif height[0] >= lemma.order:
                yield Elimination(lemma, atom)

    def _use(self, use: Elimination) -> list[Atom]:
        """Note what an elimination needs, and give the terms that it brings in."""
        lemma, family = use.lemma, use.atom.family
        values = family.values(use.atom.arguments)
        inner = Reader(self.library, self.region)
        inner.need_nonzero(inner.polynomial(put(lemma.terms[0][0], values)))
        inner.read(put(lemma.right, values))
        others = [*(use.atom.back(offsets) for _, offsets in lemma.terms[1:]), *inner.atoms]
        self.atoms.update(dict.fromkeys(others))
        self.needs += inner.needs
        self.needs += [replace(n, form=self._at(n.form, use.atom)) for n in lemma.region.needs]
        return others

    def _at(self, form: Poly, atom: Atom) -> Poly:
        indices = map(self.names.index, atom.family.variables)
        return substituted(form, dict(zip(indices, atom.arguments, strict=True)))

    def _axes(self, atom: Atom) -> list[int]:
        """The arguments in which the atom's recurrences run."""
        if len(atom.arguments) == 1 or atom.family.term.op in (Op.CALL, Op.COEFF):
            return [0]
        return [
            axis
            for name in self.moving
            for axis, argument in enumerate(atom.arguments)
            if self.region.slope(argument, name)
        ][:2]

    def _reduced(self, atom: Atom) -> Expression:
        if atom not in self._normal:
            self._normal[atom] = self._one_step(atom)
        return self._normal[atom]

    def _one_step(self, atom: Atom) -> Expression:
        axes = self._axes(atom)
        if not axes:
            return Expression.of(atom)
        lemma, offset = self._lemma(atom, axes[0]), _offset(atom, axes[0])
        if len(axes) > 1 and lemma.order and (level := _offset(atom, axes[1])):
            return self._solved(self._crossing(atom, axes, 1 if level > 0 else -1), atom, 0)
        if 0 <= offset < lemma.order:
            return Expression.of(atom)
        if abs(offset) > _MAX_DISTANCE and lemma.order:
            raise Unsupported("the terms of a sequence are too far apart")
        return self._solved(lemma, atom, 0 if offset >= 0 else len(lemma.terms) - 1)

    def _solved(self, lemma: Lemma, atom: Atom, place: int) -> Expression:
        """The atom's normal form, from the instance of a lemma in which it has this place."""
        top = atom.back(-offset for offset in lemma.terms[place][1])
        values = atom.family.values(top.arguments)
        multipliers = [self.read(put(times, values)) for times, _ in lemma.terms]
        others = (
            self._reduced(top.back(offsets)) * multipliers[other]
            for other, (_, offsets) in enumerate(lemma.terms)
            if other != place
        )
        right = self.read(put(lemma.right, values)).with_atoms(self._reduced)
        return (right - sum(others, NOTHING)) * multipliers[place] ** -1

    def _lemma(self, atom: Atom, axis: int) -> Lemma:
        """The recurrence of least order in one argument."""
        steps = [_along(atom.family, {axis: back}) for back in range(MAX_ORDER + 1)]
        return self._found(atom, [steps[: order + 1] for order in range(MAX_ORDER + 1)])

    def _crossing(self, atom: Atom, axes: list[int], direction: int) -> Lemma:
        """A term of a sum, by terms one step away in the second argument."""
        order = self._lemma(atom, axes[0]).order
        beside = [_along(atom.family, {axes[0]: back, axes[1]: direction}) for back in range(order)]
        origin = _along(atom.family, {})
        return self._found(atom, [[origin, *beside[: count + 1]] for count in range(order)])

    def _found(self, atom: Atom, candidates: list[list[Offsets]]) -> Lemma:
        family, key = atom.family, tuple(candidates[-1])
        if key not in family.lemmas:
            try:
                family.lemmas[key] = self._derive(family, candidates)
            except Unsettled as obstacle:
                raise replace(obstacle, form=self._at(obstacle.form, atom)) from None
        return family.lemmas[key]

    def _derive(self, family: Family, candidates: list[list[Offsets]]) -> Lemma:
        step = candidates[-1][1]
        if family.term.op is Op.CALL:
            return definition_lemma(family, self.library)
        if family.term.op is Op.COEFF:
            return coefficient_lemma(family, self.library)
        if family.term.op is Op.PRODUCT:
            return product_lemma(family, self.library, step)
        moving = [name for name, offset in zip(family.variables, step, strict=True) if offset]

        def reducer(region: Region) -> Reducer:
            indices = [name for name in region.variables if name not in family.variables]
            return Reducer(self.library, region, [*indices, *moving])

        return replace(SumLemma(family, self.library, reducer).find(candidates), moving=moving)


def _along(family: Family, offsets: dict[int, int]) -> Offsets:
    return tuple(offsets.get(axis, 0) for axis in range(len(family.variables)))


def _offset(atom: Atom, axis: int) -> int:
    return int(constant_term(atom.arguments[axis]).floor())


def _line(atom: Atom, axes: list[int]) -> Atom:
    """What the terms that a recurrence can relate have in common."""
    return atom.back(_offset(atom, axis) * (axis in axes) for axis in range(len(atom.arguments)))
