"""What terms evaluate to, and the shapes of compiled code."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from corrigenda.algebra.symbols import Scalar

Environment: TypeAlias = dict[str, Any]
"""The values of the free variables."""

ENCLOSING = "#terms"
"""The key, in an environment, of the product of the lengths of the enclosing loops."""

Code: TypeAlias = Callable[[Environment], Any]
"""A compiled term. By its kind it gives a `Scalar`, `Series`, `Matrix`, `Table` or `bool`."""

Sweep: TypeAlias = Callable[[Environment, Sequence[int]], Sequence[Scalar]]
"""A compiled number, at each of one or more values of one variable.

An arithmetic progression may come as a `range`.
"""
