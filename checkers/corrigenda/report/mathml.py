"""LaTeX to MathML that is safe to put in a page, whoever wrote the LaTeX."""

import html
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

_LONGEST_LATEX = 20_000
_TAGS = frozenset(
    """mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover
    mtable mtr mtd mstyle mpadded mphantom""".split()  # noqa: SIM905
)
_ATTRIBUTES = frozenset(
    """mathvariant stretchy fence form linethickness displaystyle scriptlevel columnalign width
    minsize maxsize accent movablelimits""".split()  # noqa: SIM905
)


def mathml_of(latex: str | None, block: bool = False) -> Markup | None:
    """None if it cannot be typeset, and must be shown as text."""
    if not latex or len(latex) > _LONGEST_LATEX:
        return None
    try:
        inside = Markup().join(map(_written, convert_to_element(latex)))
    except Exception:  # The converter has no common class for its errors.
        return None
    return Markup('<math displaystyle="true">{}</math>' if block else "<math>{}</math>").format(
        inside
    )


def _written(element: Element) -> Markup:
    """The converter's own output is not escaped, so the tree is written out here."""
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = Markup().join(
        Markup(' {}="{}"').format(name, value)
        for name, value in element.attrib.items()
        if name in _ATTRIBUTES
    )
    text = html.unescape(element.text or "")
    if tag == "mi" and text.startswith("\\"):
        raise ValueError(f"{text} is not known")
    inside = escape(text) + Markup().join(map(_written, element))
    return Markup("<{0}{1}>{2}</{0}>").format(tag, attributes, inside)
