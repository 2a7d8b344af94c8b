"""Why a goal cannot be attacked as it stands, and what would help."""

from dataclasses import dataclass

from corrigenda.kernel.goal import Rejected
from corrigenda.language.tree import Term
from corrigenda.search.sums.polynomials import Poly
from corrigenda.search.sums.region import Region


class Unsupported(Rejected):
    """The goal is outside these methods."""


class Singular(Unsupported):
    """A certificate, or a recurrence that it rests on, has a pole deep inside the range."""


class Obstacle(Exception):
    """The goal must first be divided or regrouped."""


@dataclass
class Unsettled(Obstacle):
    """Something depends on a linear form, which the range does not pin down."""

    form: Poly


class NeedsSign(Unsettled):
    """It matters whether the form is negative."""


class NeedsResidues(Unsettled):
    """The form has fractional coefficients, and its fractional part matters."""

    def division(self, region: Region) -> tuple[str, int]:
        """A variable, and the modulus whose residues settle its share."""
        moduli = ((name, int(region.slope(self.form, name).q)) for name in region.variables)
        return max(moduli, key=lambda pair: pair[1])


@dataclass
class NeedsCut(Obstacle):
    """The terms of a sum change their formula after the index `at`."""

    whole: Term
    at: Term


@dataclass
class NeedsDissection(Obstacle):
    """The terms of a sum have one formula for each residue of the index."""

    whole: Term
    modulus: int


@dataclass
class NeedsRegrouping(Obstacle):
    """A sum inside this one must be cut or dissected. `index` is the name that it was read with."""

    whole: Term
    index: str
    inner: Obstacle
