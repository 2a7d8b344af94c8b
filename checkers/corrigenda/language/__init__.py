"""The claims language: text to a typed tree with positions."""

from corrigenda.language.errors import InputError, Position
from corrigenda.language.scope import Scope, is_name, scope_of
from corrigenda.language.spec import parse_spec, parse_term

__all__ = ["InputError", "Position", "Scope", "is_name", "parse_spec", "parse_term", "scope_of"]
