"""Markup that changes how mathematics looks, but not what it says."""

from collections.abc import Sequence

from corrigenda.latex.tokens import Token, group_end


def commands(names: str) -> frozenset[str]:
    return frozenset(f"\\{name}" for name in names.split())


DOTS = commands("dots ldots cdots vdots ddots iddots adots udots dotsc dotsb dotsm dotso dotfill")
ROW_ENDS = commands("\\ cr crcr tabularnewline")
GAPS = commands("quad qquad")
TEXT = commands("text mbox hbox textrm textit textnormal textup textbf emph intertext")
RELATIONS = {"=", "<", ">"} | commands(
    "le leq leqslant ge geq geqslant ne neq equiv approx sim simeq cong in notin to mapsto coloneqq"
    " rightarrow leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow iff implies subset"
    " subseteq longrightarrow Longrightarrow Longleftrightarrow longleftrightarrow mid propto not"
)
SILENT = {"~", "\\", "\\ "} | commands(
    ", ; : ! > / displaystyle textstyle scriptstyle scriptscriptstyle nonumber notag limits hfill"
    " nolimits relax strut mathstrut hfil enspace thinspace negthinspace allowbreak displaybreak"
    " small footnotesize scriptsize tiny normalsize large Large qedhere protect xspace ensuremath"
    " huge Huge LARGE smallskip medskip bigskip noindent centering boldmath par mathnormal smash"
    " lefteqn"
)
# Commands that say nothing, with the number of arguments that go with them.
_SILENT_WITH_ARGUMENTS = {
    **dict.fromkeys(commands("label tag hspace vspace phantom hphantom vphantom mspace"), 1),
    **dict.fromkeys(commands("color cellcolor rowcolor noalign footnote index"), 1),
    **dict.fromkeys(commands("textcolor colorbox scalebox"), 1),
    **dict.fromkeys(commands("rule setlength addtolength resizebox multicolumn"), 2),
}
_EQUATION_NUMBERS = commands("eqno leqno")
_LENGTHS = commands("arraycolsep tabcolsep hskip kern mkern")
_UNITS = {"pt", "em", "ex", "mm", "cm", "mu"}
_EMPHASIS = TEXT | commands("mathbf boldsymbol bm pmb mathit mathrm mathsf mathtt boxed fbox")
_EMPHASIS |= commands("underline num")
_CELL_SILENT = SILENT | GAPS | commands("bf it rm")


def skip_silent(tokens: Sequence[Token], index: int) -> int:
    """The index after the silent command at `index`, or `index` if there is none."""
    text = tokens[index].text
    if text in SILENT:
        return index + 1
    if text in _EQUATION_NUMBERS:
        return len(tokens)
    if text in _LENGTHS:
        ends = (at for at in range(index, min(index + 7, len(tokens))) if tokens[at].text in _UNITS)
        return next(ends, index - 1) + 1
    if text not in _SILENT_WITH_ARGUMENTS:
        return index
    index += 1
    for optional in ("*", "["):
        if index < len(tokens) and tokens[index].text == optional:
            index = group_end(tokens, index, "[]")
    for _ in range(_SILENT_WITH_ARGUMENTS[text]):
        index = group_end(tokens, index)
    return index


def undecorated(tokens: Sequence[Token]) -> Sequence[Token]:
    """A cell without the spacing, colour and emphasis around its value."""
    while tokens:
        first, last = tokens[0].text, tokens[-1].text
        if start := (1 if first in _CELL_SILENT else skip_silent(tokens, 0)):
            tokens = tokens[start:]
        elif last in _CELL_SILENT:
            tokens = tokens[:-1]
        elif (first == "{" and last == "}" and group_end(tokens, 0) == len(tokens)) or (
            first == last == "$" and len(tokens) > 1
        ):
            tokens = tokens[1:-1]
        elif first in _EMPHASIS and _wraps_a_number(tokens):
            tokens = tokens[1:]
        elif (end := _trailing_silence(tokens)) < len(tokens):
            tokens = tokens[:end]
        else:
            break
    return tokens


def _wraps_a_number(tokens: Sequence[Token]) -> bool:
    """Bold type changes the meaning of a letter, but not of a number."""
    whole = group_end(tokens, 1) == len(tokens)
    return whole and not any(token.text.isalpha() for token in tokens)


def _trailing_silence(tokens: Sequence[Token]) -> int:
    for index in range(max(1, len(tokens) - 24), len(tokens)):
        if tokens[index].text in _SILENT_WITH_ARGUMENTS and skip_silent(tokens, index) >= len(
            tokens
        ):
            return index
    return len(tokens)
