"""The questions put to Z3. Only `unsat` is ever relied on, and each such answer is recorded.

The scripts use no `div` or `mod`, so the solver's Euclidean division never comes into play.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import Any

from corrigenda.kernel.goal import Rejected
from corrigenda.kernel.obligations import record

UNKNOWNS = 10
RESOURCE_LIMIT = 300_000

Form = tuple[int, ...]
"""An integer for each unknown, then a constant. As a bound, it says that the sum is >= 0."""

_DECLARATIONS = "".join(f"(declare-const u{index} Int)" for index in range(UNKNOWNS))


def impossible(bounds: Iterable[Form]) -> bool:
    """Whether no integers meet all these bounds."""
    question = tuple(sorted(bounds))
    if satisfiable(question):
        return False
    record(lambda: _script("QF_LIA", _assertions(question)))
    return True


@lru_cache(maxsize=200_000)
def satisfiable(bounds: tuple[Form, ...]) -> bool:
    # A new solver costs as much as twenty questions, so easy ones share a solver. What that has
    # been asked before can move its cost a little, but not across the gap between the two limits.
    assertions = _assertions(bounds)
    answer = _ask(_shared_context(), f"(push){assertions}(check-sat)(pop)")
    if answer == "unknown":
        answer = _ask_afresh(RESOURCE_LIMIT, assertions)
    if answer == "unknown":
        raise Rejected("Z3 could not settle a case within its resource limit")
    return answer == "sat"


def never(bounds: Iterable[Form], monomials: Sequence[tuple[int, Form]], relation: str) -> bool:
    """Whether Z3 shows that within the bounds a polynomial is never in this relation to 0.

    Each monomial is a coefficient, and an exponent for each unknown.
    """
    products = (
        _apply("*", [_numeral(factor), *(f"u{i}" for i, n in enumerate(powers) for _ in range(n))])
        for factor, powers in monomials
    )
    assertions = f"{_assertions(sorted(bounds))}(assert ({relation} {_apply('+', [*products])} 0))"
    if _nonlinear_answer(assertions) != "unsat":
        return False
    record(lambda: _script("QF_NIA", assertions))
    return True


@lru_cache(maxsize=4096)
def _nonlinear_answer(assertions: str) -> str:
    return _ask_afresh(RESOURCE_LIMIT // 10, assertions)


def _ask_afresh(limit: int, assertions: str) -> str:
    # Z3's default strategies give their attempts so many seconds each. Its core has no clock.
    return _ask(_context(limit), f"{assertions}(check-sat-using smt)")


def _script(logic: str, assertions: str) -> str:
    return f"(set-logic {logic})\n{_DECLARATIONS}\n{assertions}\n(check-sat)\n"


def _assertions(bounds: Iterable[Form]) -> str:
    return "".join(map(_assertion, bounds))


@lru_cache(maxsize=20_000)
def _assertion(bound: Form) -> str:
    parts = [f"(* {_numeral(n)} u{index})" for index, n in enumerate(bound[:-1]) if n]
    return f"(assert (>= {_apply('+', [*parts, _numeral(bound[-1])])} 0))"


def _apply(operator: str, operands: Sequence[str]) -> str:
    return operands[0] if len(operands) == 1 else f"({operator} {' '.join(operands)})"


def _numeral(value: int) -> str:
    if value.bit_length() > 2000:
        raise Rejected("an index has too many digits")
    return str(value) if value >= 0 else f"(- {-value})"


@cache
def _shared_context() -> Any:
    return _context(RESOURCE_LIMIT // 30)


def _context(limit: int) -> Any:
    import z3

    context, before = z3.Context(), z3.get_param("rlimit")
    z3.Z3_eval_smtlib2_string(context.ref(), f"(set-option :rlimit {limit}){_DECLARATIONS}")
    # The option is set for the whole process as well, where it would limit other users of Z3.
    z3.set_param("rlimit", before)
    return context


def _ask(context: Any, commands: str) -> str:
    import z3

    try:
        answer = str(z3.Z3_eval_smtlib2_string(context.ref(), commands)).strip()
    except z3.Z3Exception:
        answer = "unknown"
    if answer not in ("sat", "unsat"):
        # An interrupted solver may have kept some assertions.
        _shared_context.cache_clear()
        return "unknown"
    return answer
