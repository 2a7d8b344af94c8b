import pytest

from corrigenda.kernel import Rejected
from index_oracle import counterexample
from index_proofs import claim, is_proved_by, reduction

TRUE = [
    "for n >= -9: n mod -3 = -((-n) mod 3)",
    "for n >= 0, m >= 0, 2n = 3m: floor(n/3) = m/2",
    "for n >= 0, n mod 2 = 1: (-1)^n = -1",
    "for n >= 0, k >= 0: binomial(n, k) = binomial(n, n - k)",
    "for n >= 0: binomial(n, n/2 + 1/4) = 0",
    "for n >= 0, k >= 0: binomial(-n, k) = (-1)^k*binomial(n + k - 1, k)",
    "for k >= 0: binomial(t, k + 1)/binomial(t, k) = (t - k)/(k + 1)",
    "for n >= 0: factorial(n + 2)/factorial(n) = (n + 1)*(n + 2)",
    "for n >= 1: (t*n + n - 1)/(t*n + n - 1) = 1",
    "for n >= 0: abs(n^2 + n + 1) - max(n, 2n) = n^2 - n + 1",
    "for n >= 2: (2^n - 3)/(2^n - 3) = [3^n > 8]",
    "for n >= 1, k >= 0: (1 - t^(2n))/(1 - t^n) + 0/(t^n + t^(-k)) = 1 + t^n",
    "for 0 <= n <= 999: floor(n/1000) = 0",
    "for n >= 0: sum(a(k), k = n + 2..n) + product(t, k = n..n + 1) = t^2",
    "for n >= 0: sum(a(k), k = 0..n + 1) = a(0) + sum(a(j), j = 1..n) + a(n + 1)",
]

FALSE = [
    ("for n >= 0: floor(n/(-2)) = -floor(n/2)", "n mod 2 = 1"),
    ("for n >= -1, k >= 0: binomial(n, k) = binomial(n, n - k)", "n = -1"),
    ("for k >= 0: binomial(t, k) = binomial(t, k + 1)*(k + 1)/(t - k + 1)", "not seen to equal"),
    ("for n >= 0: n*factorial(n - 1) = factorial(n)", "undefined"),
    ("for n >= 0: 0*factorial(n/2) = 0", "undefined"),
    ("for n >= 0: 0^(-1 - n)*0 = 0", "negative exponent"),
    ("for n >= 0: n^n = n*n^(n - 1)", "division by 0"),
    ("for n >= 0: ((-1)^(n/2))^2 = (-1)^n", "not an integer"),
    ("for n >= 0: t*n/(t*n) = 1", "division by 0"),
    ("for n >= 0: (n^2 - 49)/(n^2 - 49) = 1", "n = 7"),
    ("for n >= 1, k >= 1: 0/(n^2 - 2k^2 - 1) = 0", "could be 0"),
    ("for n >= 0, k >= 0: 0/(a(n) - a(k)) = 0", "0"),
    ("for n >= 0: 0/(2^n - 8) = 0", "could be 0"),
    ("for n >= 0, k >= 0: binomial(n, k)/binomial(n, k) = 1", "division by 0"),
    ("for n >= 3: 0/(2^n - 8) = 0", "could be 0"),
    ("for n >= -1: [2^n < 1] = 0", "no known sign"),
    ("for n >= 0: 0/(t^3 - t^n) = 0", "n = 3"),
    ("for n >= 0: 0/(t^n - (-t)^n) = 0", "division by 0"),
    ("for n >= 0: 0/((t^2 + t)^n - t^2*(t + 1)^2) = 0", "could be 0"),
    ("for n >= 0: a(n - 1)^n = a(n - 1)*a(n - 1)^abs(n - 1)", "n = 0"),
    ("for n >= 0: a(-n) = a(n)", "not seen to equal"),
    ("for n >= 0: e(n - 1) = [n >= 1]*e(n - 1)", "n = 0"),
    ("for n >= 0: sum(a(k), k = 3..n) = sum(a(k), k = 3..n - 1) + a(n)", "not seen to equal"),
    ("for n >= 0: sum(a(k + n), k = 0..n) = sum(a(n + n), n = 0..n)", "not seen to equal"),
    (
        "for n >= 0: sum(sum(i, i = 0..j), j = 0..n) = sum(sum(j, i = 0..j), j = 0..n)",
        "not seen to equal",
    ),
]


@pytest.mark.parametrize("text", TRUE)
def test_cases_accepts(text):
    assert counterexample(claim(text)) is None
    assert is_proved_by(claim(text), "cases")


@pytest.mark.parametrize(("text", "reason"), FALSE)
def test_cases_rejects(text, reason):
    assert counterexample(claim(text)) is not None
    with pytest.raises(Rejected) as failure:
        reduction(claim(text), "cases")
    assert reason in failure.value.reason


@pytest.mark.parametrize(
    "term", ["floor(t)", "a(t)", "binomial(n, t)", "2^t", "[t = t]", "min(a(n), 0)", "F(n) mod 2"]
)
def test_an_index_must_be_known_to_be_rational(term):
    with pytest.raises(Rejected, match="rational"):
        reduction(claim(f"for n >= 0: 0*({term}) = 0"), "cases")


@pytest.mark.parametrize("term", ["9^9^9", "(n + t + 1)^100000", "2^(n + 10^12)", "2^(10^12*n)"])
def test_huge_values_are_refused(term):
    with pytest.raises(Rejected, match="too large"):
        reduction(claim(f"for n >= 0: 0*{term} = 0"), "cases")


def test_an_opaque_term_must_be_defined_where_its_guard_holds():
    (left,) = reduction(claim("for n >= 0: [n > 3]*coeff(1/x, n - 2)*0 = 0"), "cases").goals
    assert str(left) == "coeff(1/x, n - 2) = coeff(1/x, n - 2)  for n >= 0, n > 3"


def test_the_explanation_gives_each_case():
    lines = reduction(claim("for n >= 0: n mod 2 = (1 - (-1)^n)/2"), "cases").explanation
    assert "Where `n mod 2 = 1`, `n >= 1`: both sides are `1`." in lines


def test_a_call_is_written_out_only_on_request():
    stated = claim("for n >= 0: F(n + 2) = F(n + 1) + F(n)")
    assert is_proved_by(stated, "cases", unfold=["F(2 + n)"])
    assert not is_proved_by(stated, "cases")
    assert not is_proved_by(stated, "cases", unfold=["F(n + 2)", "n"])


def lemma(left, right, condition="j >= 0"):
    at = [{"j": "n"}]
    return {"variables": ["j"], "conditions": [condition], "left": left, "right": right, "at": at}


def test_a_lemma_must_be_true_and_is_used_only_in_its_range():
    stated = claim("for n >= -2: sum(1, k = 0..n) = n + 1")
    assert not is_proved_by(stated, "cases", lemmas=[lemma("sum(1, k = 0..j)", "j + 1")])
    assert not is_proved_by(stated, "cases", lemmas=[lemma("0", "1", "j >= -2")])
    stated = claim("for n >= -1: sum(1, k = 0..n) = n + 1")
    assert is_proved_by(stated, "cases", lemmas=[lemma("sum(1, k = 0..j)", "j + 1")])


def test_induction_accepts():
    stated = claim("for n >= 0: sum(k, k = 1..n) = n*(n + 1)/2")
    assert is_proved_by(stated, "induction_by_cases", measure="n", at=[{"n": "n - 1"}])


@pytest.mark.parametrize(
    ("measure", "point"),
    [
        ("n", "n - 1"),  # The step holds, but the base does not.
        ("n", "n"),
        ("n", "n + 1"),
        ("-n", "n + 1"),  # It falls for ever.
        ("0", "n"),
        ("1/(n + 1)", "n + 1"),
        ("n", "n - 1/2"),
        ("t", "n - 1"),
    ],
)
def test_induction_rejects(measure, point):
    stated = claim("for n >= 0: sum(k, k = 1..n) = n*(n + 1)/2 + 1")
    assert not is_proved_by(stated, "induction_by_cases", measure=measure, at=[{"n": point}])


def test_the_hypothesis_is_not_divided_by_what_may_be_zero():
    # The hypothesis at n - 1 says nothing when n - 1 = 50.
    stated = claim("for n >= 0: (n - 50)*sum([k = 50], k = 0..n) = 0")
    assert not is_proved_by(stated, "induction_by_cases", measure="n", at=[{"n": "n - 1"}])
