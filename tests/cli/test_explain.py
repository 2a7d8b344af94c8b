import pytest

SPEC = """
sequence a
claim quarter_squares at 12 for n >= 0: floor(n/2)*floor((n + 1)/2) = floor(n^2/4)
claim squares for n >= 0: sum(binomial(n, k)^2, k = 0..n) = binomial(2n, n)
claim central_is_even for n >= 1: binomial(2n, n) mod 2 = 0
erratum powers for n >= 0: 2^n = n + 1
    corrected for n >= 0: 2^(n + 1) = 2^n + 2^n
"""


@pytest.fixture(autouse=True)
def spec(tmp_path):
    (tmp_path / "s.claims").write_text(SPEC)


@pytest.mark.parametrize(
    "arguments",
    [
        ("quarter_squares", "s.claims"),
        ("s.claims::quarter_squares",),
        ("s.claims", "quarter_squares"),
    ],
)
def test_a_proof_is_printed(corrigenda, arguments):
    finished = corrigenda("explain", *arguments)
    assert finished.status == 0
    assert finished.out.startswith("quarter_squares, line 12 of the paper")
    assert "Proof.\n\n1. floor(n/2)*floor((n + 1)/2) = floor(n^2/4) for n >= 0" in finished.out


def test_a_sum_shows_its_recurrence_and_certificate(corrigenda):
    short = corrigenda("explain", "s.claims::squares").out
    assert "certificate" in short
    assert len(corrigenda("explain", "s.claims::squares", "--full").out) > len(short)


def test_latex_for_a_paper(corrigenda):
    out = corrigenda("explain", "s.claims::squares", "--latex").out
    assert r"\sum_{k = 0}^{n} {\binom{n}{k}}^{2} = \binom{2 \, n}{n}" in out
    assert out.count("$") % 2 == 0
    assert out.count("{") == out.count("}")


def test_a_checked_claim_says_what_blocked_it(corrigenda):
    out = corrigenda("explain", "s.claims::central_is_even").out
    assert "checked up to" in out
    assert "Not proved: " in out
    assert "Proof." not in out


def test_an_erratum_shows_its_counterexample_and_proves_its_correction(corrigenda):
    out = corrigenda("explain", "s.claims::powers").out
    assert "n = 2: 4 against 3" in out
    assert "Proof of the correction." in out


def test_an_unknown_claim(corrigenda):
    finished = corrigenda("explain", "sqares", "s.claims")
    assert finished.status == 2
    assert "did you mean 'squares'?" in finished.err
