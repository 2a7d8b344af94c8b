"""The names in force, and what each stands for."""

import re
from collections.abc import Mapping

from corrigenda.language.builtins import BUILTINS
from corrigenda.language.syntax import INNER_WORDS
from corrigenda.language.terms import subterms
from corrigenda.language.tree import Arbitrary, Definition, Op, Term

Meaning = Definition | Arbitrary | Term
"""A `Term` here is a parameter."""

Scope = Mapping[str, Meaning]

FUNCTION_NAMES = frozenset(name for name in BUILTINS if name[0] != "@") | {
    "sum",
    "product",
    "printed",
}
# A user's own name hides a built-in function, so adding a function breaks no spec.
RESERVED = frozenset({"x", *INNER_WORDS})

_NAME = re.compile(r"[^\W\d]\w*")


def is_name(text: str) -> bool:
    return bool(_NAME.fullmatch(text)) and text not in RESERVED


def scope_of(*roots: Term) -> Scope:
    """The declared names that these terms use, directly or through definitions."""
    scope: dict[str, Meaning] = {}
    for term in subterms(*roots, through_definitions=True):
        if term.op is Op.PARAMETER:
            scope[term.value] = term
        elif term.op in (Op.CALL, Op.ARBITRARY):
            scope[term.value.name] = term.value
    return scope
