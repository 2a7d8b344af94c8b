import pytest

from corrigenda.language import InputError, parse_spec, parse_term, scope_of
from corrigenda.language.printer import show
from corrigenda.language.tree import Kind
from support import CASES, ROOT, statement

PRELUDE = """
parameter r
sequence a
let c = 1/(1 - x)
let F(n) = n^2
let T = riordan(c, x)
"""


def sides(equation):
    return statement(f"{PRELUDE}claim it for n >= 0, k >= 0: {equation}").sides


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("-2^2", "-(2^2)"),
        ("2^3^2", "2^(3^2)"),
        ("1 - 2 - 3", "(1 - 2) - 3"),
        ("n/2*k", "(n/2)*k"),
        ("n + k mod 2", "n + (k mod 2)"),
        ("2*n mod 3", "(2*n) mod 3"),
        ("4x", "4*x"),
        ("4x^2", "4*(x^2)"),
        ("2(n+1)", "2*(n + 1)"),
        ("n(n+1)", "n*(n + 1)"),
        ("x(1-x)", "x*(1 - x)"),
        ("(1-x)(1+x)", "(1 - x)*(1 + x)"),
        ("sqrt(1-4x)(1+x)", "sqrt(1 - 4*x)*(1 + x)"),
        ("T^-1", "T^(-1)"),
        ("n − 2·k × 3", "n - 2*k*3"),
        ("[n ≤ k] + [n ≥ 2]", "[n <= k] + [n >= 2]"),
        ("1 + x²", "1 + x^2"),
        ("n\u00a0+\u00a01", "n + 1"),
    ],
)
def test_two_spellings_give_one_tree(written, meant):
    left, right = sides(f"{written} = {meant}")
    assert left == right


@pytest.mark.parametrize(("written", "other"), [("c(x^2)", "c*x^2"), ("-2^2", "(-2)^2")])
def test_spellings_that_differ(written, other):
    left, right = sides(f"{written} = {other}")
    assert left != right


@pytest.mark.parametrize(
    ("expression", "kind"),
    [
        ("(T*a)(n)", Kind.NUMBER),
        ("riordan(c, x)[n,k]", Kind.NUMBER),
        ("gf(a)(x^2)", Kind.SERIES),
        ("T*c", Kind.SERIES),
        ("hankel(F)", Kind.MATRIX),
    ],
)
def test_kinds(expression, kind):
    assert sides(f"{expression} = {expression}")[0].kind is kind


def test_the_parts_of_a_spec():
    spec = parse_spec(
        'paper "A # note"\nsource "note.tex"  # why\n\n'
        "erratum sums at 284 for n >= 0,\n  0 <= k <= n: n = k\n  # aside\n  corrected: 1 = 1\n"
    )
    (claim,) = spec.claims
    assert (spec.title, spec.source) == ("A # note", "note.tex")
    assert (claim.name, claim.is_erratum, claim.line, claim.position.line) == ("sums", True, 284, 4)
    assert [variable.name for variable in claim.statement.variables] == ["n", "k"]
    assert claim.statement.text == "for n >= 0, 0 <= k <= n: n = k"
    assert claim.correction.text == "1 = 1"


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("claim c: binomal(2, 1) = 2", (1, 10), "did you mean 'binomial'"),
        ("let catalan = x\nclaim c: catalam = x", (2, 10), "did you mean 'catalan'"),
        ("clam c: 1 = 1", (1, 1), "did you mean 'claim'"),
        ("claim c: 1/2x = x", (1, 13), "ambiguous"),
        ("claim c: 1 = 1\nclaim c: 2 = 2", (2, 7), "already a claim 'c', on line 1"),
        ("let f = x\nlet f = 2x", (2, 5), "already defined"),
        ("claim c: (1 + 2 = 3", (1, 10), "never closed"),
        ("claim c: 1 + = 3", (1, 14), "expected an expression"),
        ("claim c: 0.5 = 1/2", (1, 11), "write a fraction"),
        ("claim c: 2**3 = 8", (1, 12), "power with ^"),
        ("claim c: 1 < 2", (1, 12), "a claim is an equation"),
        ("  claim c: 1 = 1", (1, 3), "first column"),
        ("claim c: riordan(1, x) = x", (1, 10), "matrix"),
        ("claim c: floor(x) = 0", (1, 16), "expected a number"),
        ("claim c: binomial(1) = 1", (1, 18), "binomial(n, k)"),
        ("claim c for n <= 5: n = n", (1, 13), "no lower limit"),
        ("claim c: 1 = 1 corrected: 2 = 2", (1, 16), "only an erratum"),
        ("claim c: f = 1\nlet f = 1", (1, 10), "'f'"),
        ("let F(n) = 1\nlet F(0) = 2", (2, 5), "special cases first"),
        ("claim c: @series(1) = 1", (1, 10), "@series"),
        ("claim c: __import__(1) = 1", (1, 10), "__import__"),
    ],
)
def test_an_error_is_located_and_explained(text, place, words):
    with pytest.raises(InputError) as caught:
        parse_spec(text, "s.claims")
    message = str(caught.value).split("\n")
    assert message[0].startswith(f"s.claims:{place[0]}:{place[1]}: ")
    assert message[1] == "    " + text.split("\n")[place[0] - 1]
    assert message[2] == " " * (3 + place[1]) + "^"
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        ("(" * 50_000 + "1" + ")" * 50_000, "limit of 200"),
        ("2^" * 5_000 + "2", "powers are stacked"),
        ("2*" * 5_000 + "2", "1000 operations"),
        ("9" * 100_001, "100,000 digits"),
    ],
    ids=["brackets", "powers", "products", "digits"],
)
def test_a_limit_is_named_in_a_short_message(expression, words):
    with pytest.raises(InputError, match=words) as caught:
        parse_spec(f"claim c: {expression} = 1")
    assert len(str(caught.value)) < 500


def test_depth_and_length_within_the_limits_are_read():
    nested = "(" * 190 + "1" + " + 1)" * 190
    assert len(statement(f"claim c: {nested} = {' + '.join(['1'] * 5000)}").sides) == 2


def test_control_characters_in_a_message_are_spelled_out():
    with pytest.raises(InputError) as caught:
        parse_spec("claim c: \x1b[2J] = 1")
    assert "\x1b" not in str(caught.value)
    assert "\\x1b" in str(caught.value)


@pytest.mark.parametrize(
    "path", [*sorted(CASES.glob("*.claims")), ROOT / "spec/classical.claims"], ids=lambda p: p.name
)
def test_a_printed_term_is_read_back_as_itself(path):
    for claim in parse_spec(path.read_text(encoding="utf-8")).claims:
        names = [variable.name for variable in claim.statement.variables]
        for term in (*claim.statement.conditions, *claim.statement.sides):
            if term.kind is not Kind.TABLE:
                assert parse_term(show(term), scope_of(term), names, term.kind) == term
