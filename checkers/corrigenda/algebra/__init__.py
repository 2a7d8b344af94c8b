"""Exact series and infinite matrices, with no floating point and no fixed precision.

Numbers are Python's `int`, FLINT's `fmpz` and `fmpq`, or rational functions of parameters.

>>> t = parameter("t")
>>> moments = jfraction(t / (1 - X), 1 / (1 - X))
>>> moments.coefficients(4)
[1, t, t^2 + 1, t^3 + 3*t]
>>> hankel(moments).det(10)
1
"""

from corrigenda.algebra.continued import jfraction, sfraction
from corrigenda.algebra.errors import Undefined
from corrigenda.algebra.functions import parameter
from corrigenda.algebra.hankels import hankel
from corrigenda.algebra.matrices import Matrix, diagonal
from corrigenda.algebra.riordans import exp_riordan, riordan
from corrigenda.algebra.series import Series, X
from corrigenda.algebra.symbols import Scalar

__all__ = [
    "Matrix",
    "Scalar",
    "Series",
    "Undefined",
    "X",
    "diagonal",
    "exp_riordan",
    "hankel",
    "jfraction",
    "parameter",
    "riordan",
    "sfraction",
]
