"""What characters and commands mean, from pylatexenc's tables. It is imported on first need."""

import logging
import re
import unicodedata
from functools import cache
from typing import Any

# Where pylatexenc gives a text-mode command, or none.
_IN_MATHEMATICS = {"−": "-", "–": "-", "·": "\\cdot", "⋅": "\\cdot", "×": "\\times", "…": "\\dots"}
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True))


@cache
def commands_for(character: str) -> tuple[str, ...]:
    """The tokens that a pasted character stands for in a formula: `≤` is `\\leq`."""
    if character in _IN_MATHEMATICS:
        return (_IN_MATHEMATICS[character],)
    if character in _SUPERSCRIPTS:
        return ("^", _SUPERSCRIPTS[character])
    from pylatexenc.latexencode import unicode_to_latex

    latex = unicode_to_latex(character, unknown_char_warning=False)
    match = re.fullmatch(r"\{?\\ensuremath\{(\\[A-Za-z]+)\}\}?", latex)
    return (match[1] if match else character,)


@cache
def is_letter(command: str) -> bool:
    """Whether a command prints one Greek letter, or `\\ell`."""
    text = plain_text(command) if command[1:].isalpha() else ""
    return len(text) == 1 and (command == "\\ell" or "GREEK" in unicodedata.name(text, ""))


def plain_text(latex: str) -> str:
    """Running text, such as a title, without its markup."""
    try:
        return " ".join(_converter().latex_to_text(latex).split())
    except Exception:  # pylatexenc fails in many ways on a command that lacks its arguments.
        return latex


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    # It would warn on standard error of each command that is asked about without its arguments.
    logging.getLogger("pylatexenc").addHandler(logging.NullHandler())
    return LatexNodes2Text()
