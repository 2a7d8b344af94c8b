"""What the sentence around a formula says about it. Words are separated by single spaces."""

import re

from corrigenda.latex.clauses import FORMULA, Clause


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(words.split())})\b", re.IGNORECASE)


_DENIALS = _any_of(
    r"not never false fails? incorrect\w* wrong\w* erroneous\w* mis(?:print|tak)\w* whether unless"
    r" mod modulo congruen\w+ Boolean tropical Hadamard Kronecker entrywise characteristic(?!\Wp)"
    r" approximat\w+ asymptotic\w* tempt\w+ naive\w* would only\Wif"
)
_DEPARTURES = re.compile(
    r"\b(?:(?:not|non|no longer|almost|nearly|quasi)(?: -| quite| an?)* ?"
    r"(?:symmetric|Toeplitz|Hankel|(?<=a )Riordan)"
    r"|asymmetric|perturb|changing|changed|replac|altering|altered|except|apart from|but for"
    r"|not the same|differs)",
    re.IGNORECASE,
)
_PROBLEMS = _any_of(r"solv\w+ solutions? equations? roots? replac\w+ substitut\w+ set(?:ting)?")
_CONDITIONS = _any_of(r"if iff when(?:ever)? suppose assum\w+ provided requir\w+ must cases? such")
_SIDE_CONDITION = re.compile(rf"~|\b(?:for|with|where) \{FORMULA}", re.IGNORECASE)
_PARITIES = _any_of("odd even prime multiples? divisible otherwise")
_PLAIN_WORDS = _any_of(
    "the this thus then now hence so therefore for example instance we have consider that note"
    " recall riordan array matrix triangle exponential ordinary take let find obtain get see"
)
_FRESH_STARTS = _any_of("example instance take let consider now")
_BEGINS = re.compile(
    r"(?:[.,] )?(?:(?:which|that|and|It|This(?: matrix| array| triangle)?) )?(?:(?:then|thus) )?"
    r"(?:begins|starts)(?: with| as follows| as)?(?: :)?(?: ¶)*"
)
_HAS_TERM = re.compile(r"(?:, which )?has (?:the )?general (?:term|element|entry)(?: given by)?")
_DESCRIBED = re.compile(r"(?:be|(?:will |to )?denotes?|stands? for)\b")
_INTRODUCED = re.compile(r"\b(?:[Ww]here|[Hh]ere|[Ii]f|that|and|Now|case)(?: ,)?$")
_EXPLAINS = re.compile(rf"\{FORMULA} .*\b(?:where|with)\b|^Here\b")
_PROPER_NAME = re.compile(r"(?<=[a-z] )(?!Riordan)[A-Z][a-z]{3,}")


def _sentence(clause: Clause) -> str:
    return f"{clause.lead} {FORMULA} {clause.rest}"


def is_denied(clause: Clause) -> bool:
    """Whether the sentence may say that the formula is false, or true in another arithmetic."""
    return bool(_DENIALS.search(_sentence(clause)))


def tells_of_a_departure(clause: Clause) -> bool:
    """Whether the sentence may say that a matrix breaks a pattern on purpose."""
    return bool(_DEPARTURES.search(_sentence(clause)))


def frees_a_column(clause: Clause) -> bool:
    """An almost-Riordan array may have any first column."""
    return bool(re.search(r"almost(?: -)? Riordan", _sentence(clause), re.IGNORECASE))


def is_posed(clause: Clause) -> bool:
    """Whether the formula may be an equation to solve, or a substitution."""
    return bool(_PROBLEMS.search(_sentence(clause)))


def is_conditional(clause: Clause) -> bool:
    return bool(_CONDITIONS.search(_sentence(clause)) or _PARITIES.search(_sentence(clause)))


def has_a_side_condition(clause: Clause) -> bool:
    """As in "for k > n/2" or "with n = 2k"."""
    return bool(_SIDE_CONDITION.search(f"{clause.lead} {clause.rest}"))


def is_plain(words: str) -> bool:
    """Whether these words could not change which object is meant."""
    return not re.search(r"\w", _PLAIN_WORDS.sub("", words))


def says_begins(subject: Clause, figure: Clause) -> bool:
    """As in "The array `subject` begins `figure`"."""
    return _has_one_subject(subject) and bool(_BEGINS.fullmatch(figure.before))


def says_general_term(subject: Clause, term: Clause) -> bool:
    """As in "The array `subject` has general term `term`"."""
    return _has_one_subject(subject) and bool(_HAS_TERM.fullmatch(term.before))


def _has_one_subject(clause: Clause) -> bool:
    return FORMULA not in clause.lead and is_plain(clause.lead)


def keeps_its_subject(clause: Clause) -> bool:
    """As in "Let L = (g, f). Then `clause`", where L can have no other meaning."""
    words = clause.before.replace("begins", "")
    return is_plain(words) and not _FRESH_STARTS.search(words)


def is_located(clause: Clause) -> bool:
    """As in "at the point where `clause`"."""
    return bool(re.search(r"\b(?:where|at|which|for|to|by|with)$", clause.lead))


def introduces_a_name(clause: Clause) -> bool:
    """As in "let g(x) be ..." or "where g(x) is ...", which give a meaning in words."""
    is_described = clause.rest.startswith(("is the", "is a")) and _INTRODUCED.search(clause.lead)
    is_named = re.search(r"\b(?:denoted?(?: by)?|write|call(?:ed)?(?: it| this)?)$", clause.lead)
    return bool(_DESCRIBED.match(clause.rest) or is_described or is_named)


def explained_clauses(clause: Clause) -> int:
    """How many earlier clauses a "where ..." or "Here ..." may be explaining."""
    if not _EXPLAINS.search(clause.lead):
        return 0
    return clause.lead.count(FORMULA) + clause.lead.startswith("Here")


def proper_names(clause: Clause) -> set[str]:
    """Such as Catalan, by which a reader knows that a name has kept its meaning."""
    return set(_PROPER_NAME.findall(_sentence(clause)))


def mentions(clause: Clause, pattern: str) -> bool:
    """Whether the words that lead up to the clause have this pattern."""
    return bool(re.search(pattern, f"{clause.before[-200:]} {clause.lead}", re.IGNORECASE))
