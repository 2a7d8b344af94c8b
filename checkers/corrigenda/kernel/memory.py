"""A cache for questions about polynomials, which FLINT answers slowly in a wide ring."""

from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")
_REMEMBERED = 20_000


def remembered(function: Callable[[Any], T], most_terms: int = 4) -> Callable[[Any], T]:
    """Equal text means equal polynomials: each of the kernel's rings names its own generators."""
    answers: dict[str, T] = {}

    def cached(polynomial: Any) -> T:
        if len(polynomial) > most_terms:
            return function(polynomial)
        if (text := polynomial.str()) not in answers:
            if len(answers) >= _REMEMBERED:
                answers.clear()
            answers[text] = function(polynomial)
        return answers[text]

    return cached


def _factored(polynomial: Any) -> tuple[Any, tuple[tuple[Any, int], ...]]:
    content, factors = polynomial.factor()
    return content, tuple(factors)


factored = remembered(_factored, most_terms=60)
