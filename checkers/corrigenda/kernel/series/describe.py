"""Words for the reader of a proof. No verdict depends on them."""

from collections.abc import Sequence

from corrigenda.kernel.series.display import term_of
from corrigenda.kernel.series.field import Element
from corrigenda.kernel.series.polynomials import Y
from corrigenda.language.printer import show
from corrigenda.language.terms import fresh_name, variable
from corrigenda.language.tree import Kind, Term

MAX_SHOWN_TERMS = 60


def common_value(
    value: Element, kind: Kind, indices: Sequence[str], stretch: int
) -> tuple[str, ...]:
    """What both sides came to, with a short name for each series in it."""
    field = value.field
    taken = {str(term.value) for term in field.scalars.values()} | set(indices)
    names: dict[int, Term] = {Y: variable(second := fresh_name("y", taken))}
    if kind is Kind.MATRIX:
        subject = f"the same generating function, with `x` for rows and `{second}` for columns"
    elif indices:
        marks = ("x", second) if kind is Kind.NUMBER else (second,)
        power = "" if stretch == 1 else f"^{stretch}"
        pairs = (f"`{marks[place]}{power}` for `{index}`" for place, index in enumerate(indices))
        subject = f"the same generating function, with {' and '.join(pairs)}"
    else:
        subject = "the same normal form"
    if len(value.top) + len(value.bottom) > MAX_SHOWN_TERMS:
        return (f"Both sides have {subject}, a fraction of {len(value.top)} terms.",)
    lines = []
    for index in reversed(value.generators):
        if index in field.atoms:
            atom, place = field.atoms[index]
            taken.add(name := fresh_name("w", taken))
            names[index] = variable(name)
            at = "" if place == field.x else f", at `{show(term_of(place, names))}` in place of `x`"
            lines.append(f"Here `{name}` is `{show(atom.term())}`{at}.")
    return (f"Both sides have {subject}: `{show(term_of(value, names))}`.", *lines)
