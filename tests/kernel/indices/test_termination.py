import pytest

from index_proofs import claim, is_proved_by


def stops(term, definitions="", name="g", variables=("n",), condition="n >= 0", measure="n"):
    domain = {"name": name, "variables": variables, "condition": condition, "measure": measure}
    stated = claim(f"for n >= 0: {term} = {term}", definitions)
    return is_proved_by(stated, "well_founded", domains=[domain])


def test_a_recursion_that_stops_is_defined():
    assert stops("F(n) + [n > 0]*F(n - 1)", name="F")
    assert stops("g(n)", "let g(0) = 1\nlet g(n) = sum(g(k)*g(n - 1 - k), k = 0..n - 1)")
    assert stops("g(n)", "let g(0) = 1\nlet g(n) = derivative(x^2*g(n - 1))/n")
    assert stops("g(n, t)", "let g(0, y) = y\nlet g(n, y) = y*g(n - 1, y + 1)")
    assert stops("g[n,-1]", "let g[n,k] = g[n - 1,k] + 1", variables=("n", "k"))


@pytest.mark.parametrize(
    "arguments",
    [
        {"condition": "n >= 1"},
        {"condition": "n >= -1"},
        {"condition": "n >= n"},
        {"measure": "-n"},
        {"measure": "n - 3"},
        {"measure": "0"},
        {"variables": ("n", "k")},
        {"name": "a"},
    ],
)
def test_a_wrong_domain_is_rejected(arguments):
    assert not stops("F(n) + a(n)", **{"name": "F", **arguments})


@pytest.mark.parametrize(
    "body",
    [
        "g(n)",
        "g(n - 1/2)",
        "g(g(n - 1))",
        "1/g(n - 1)",
        "g(n - 1)^-1",
        "factorial(g(n - 1) - 1)",
        "[g(n - 1) = 0]/0",
        "sum(g(k), k = 0..n)",
        "sum(g(n - 1), n = 1..n + 1)",
        "coeff(1/(g(n - 1) + 0*x), 0)",
    ],
)
def test_a_body_that_may_be_undefined_is_rejected(body):
    assert not stops("g(n)", f"let g(0) = 0\nlet g(n) = {body}")


@pytest.mark.parametrize("body", ["g(n - 1, y)/y", "g(n - 1, 1/y)", "g(n - 1 + y, y)"])
def test_an_argument_that_is_passed_on_may_have_any_value(body):
    assert not stops("g(n, t - t)", f"let g(0, y) = 1\nlet g(n, y) = {body}")


def test_the_rule_proves_no_equation():
    domain = {"name": "F", "variables": ["n"], "condition": "n >= 0", "measure": "n"}
    assert not is_proved_by(claim("for n >= 0: F(n) = F(n + 1)"), "well_founded", domains=[domain])
