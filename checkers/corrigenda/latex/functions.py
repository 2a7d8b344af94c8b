"""The named functions of a series, in the claims language. `{f}` is the argument."""

COEFFICIENTS = {
    "sine": "(n) = (-1)^((n - 1)/2)/factorial(n) if n mod 2 = 1",
    "cosine": "(n) = (-1)^(n/2)/factorial(n) if n mod 2 = 0",
    "arctangent": "(n) = (-1)^((n - 1)/2)/n if n mod 2 = 1",
}

FORMULAS = {
    "exp": "exp({f})",
    "log": "log({f})",
    "ln": "log({f})",
    "Rev": "reversion({f})",
    "rev": "reversion({f})",
    "sin": "gf({sine})({f})",
    "cos": "gf({cosine})({f})",
    "tan": "gf({sine})({f})/gf({cosine})({f})",
    "sec": "1/gf({cosine})({f})",
    "arctan": "gf({arctangent})({f})",
    "sinh": "(exp({f}) - exp(-({f})))/2",
    "cosh": "(exp({f}) + exp(-({f})))/2",
    "tanh": "(exp(2*({f})) - 1)/(exp(2*({f})) + 1)",
    "sech": "2/(exp({f}) + exp(-({f})))",
}
