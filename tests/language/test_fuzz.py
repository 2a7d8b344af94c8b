"""Any text gives a spec or a located message."""

from hypothesis import given, settings
from hypothesis import strategies as st

from corrigenda.language import InputError, parse_spec
from corrigenda.language.builtins import BUILTINS

SEEDED = settings(max_examples=400, derandomize=True, database=None, deadline=None)
PRELUDE = "parameter r\nsequence a\nmatrix G\nlet c = 1/(1 - x)\nlet F(n) = n\nlet P(n) = x^n\n"
FUNCTIONS = [*BUILTINS, "a", "c", "F", "P", "printed", "sum", "product"]
ATOMS = ["0", "1", "2", "n", "x", "r", "a", "G", "c", "F", "P", "[1, 2]", "[1, ...]", "[[1], [2]]"]
WORDS = [
    *ATOMS,
    *FUNCTIONS,
    *'+-*/^()[],:=<>#"\n²ᵗ',
    *("..", "...", ">=", "\n  ", "mod", "if", "for", "at", "and", "begins", "corrected", "even"),
    *("\nlet", "\nclaim", "\nerratum", "\nsequence", "\nsource"),
]

expressions = st.recursive(
    st.sampled_from(ATOMS),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from([*"+-*/^", "mod", ""]), inner),
        st.builds(
            "{}({})".format, st.sampled_from(FUNCTIONS), st.lists(inner, max_size=4).map(", ".join)
        ),
        st.builds("{}[{}, {}]".format, inner, inner, inner),
        st.builds("[{} <= {}]".format, inner, inner),
        st.builds("sum({}, k = {}..{})".format, inner, inner, inner),
    ),
    max_leaves=6,
)


def assert_read_or_located(text):
    try:
        spec = parse_spec(text, "f.claims")
    except InputError as error:
        assert error.position.file == "f.claims"
        assert 1 <= error.position.line <= len(text.splitlines()) + 1
        assert "^" in str(error)
    else:
        assert all(len(claim.statement.sides) >= 2 for claim in spec.claims)


@SEEDED
@given(st.text(max_size=60), st.sampled_from(["", "claim c: ", "let f = "]))
def test_any_characters(text, start):
    assert_read_or_located(start + text)


@SEEDED
@given(
    st.lists(st.sampled_from(WORDS), max_size=14), st.sampled_from(["claim t", "let", "claim t:"])
)
def test_any_words(words, start):
    assert_read_or_located(f"{PRELUDE}{start} {' '.join(words)}")


@SEEDED
@given(expressions, st.sampled_from(["=", "begins"]), expressions)
def test_any_well_formed_claim(left, relation, right):
    assert_read_or_located(f"{PRELUDE}claim t for n >= 0: {left} {relation} {right}")


@SEEDED
@given(st.sampled_from(["f", "f(n)", "f[n,k]", "f(0)", "f(x)"]), expressions, expressions)
def test_any_well_formed_definition_and_range(head, body, limit):
    assert_read_or_located(f"{PRELUDE}let {head} = {body}\nclaim t for n >= {limit}: f = f")
