"""Why an exact computation gives no value."""


class Undefined(ArithmeticError):
    """There is no value, or none that can be computed. The message says why."""

    origin: object = None
    """For a caller that evaluates expressions to note which one failed."""


class NotConcrete(Undefined):
    """An indeterminate stands where only a definite number will do."""


class LimitReached(Undefined):
    """The value may well exist, but it is too large to compute."""
