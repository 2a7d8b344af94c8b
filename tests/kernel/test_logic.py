"""The rules of equality and induction: what each leaves to prove, and what it refuses."""

import pytest

from corrigenda.kernel import Rejected, Step, Theorem, compute, goals_of, verify
from corrigenda.kernel.theorem import apply_rule
from corrigenda.language import scope_of
from support import statement

PRELUDE = """sequence a
let ignore(n) = 1
"""
CASES = Step("cases")


def stated(text):
    return statement(f"{PRELUDE}claim it {text}")


def left_by(text, rule, /, **arguments):
    claim = stated(text)
    reduction, _ = apply_rule(goals_of(claim)[-1], rule, arguments, scope_of(*claim.sides))
    return [str(goal) for goal in reduction.goals]


def finished_by_cases(text, rule, /, **arguments):
    premises = (CASES,) * len(left_by(text, rule, **arguments))
    return verify(stated(text), [Step(rule, arguments, premises)])


def test_only_the_kernel_makes_a_theorem():
    with pytest.raises(TypeError):
        Theorem(stated(": 1 = 2"), (), object())


@pytest.mark.parametrize(
    ("text", "proved"),
    [
        (": 1 + 1 = 2", True),
        ("for 0 <= n <= 100: n + n = 2n", True),
        (": 1 + 1 = 3", False),
        ("for 0 <= n <= 100: [n = 100] = 0", False),
        ("for n >= 0: n = n", False),
        (": 1/(1 - x) = 1/(1 - x - x^900)", False),
        ("for 1 <= n <= 0: n = n", False),
        (": a(0)/a(0) = 1", False),
    ],
)
def test_computing_proves_only_what_is_finite_and_true(text, proved):
    assert (compute(stated(text), 5)[1] is not None) == proved


def test_a_statement_gives_a_goal_for_each_link_and_each_doubtful_condition():
    goals = goals_of(stated("for n >= 0, 1/(n - 3) > 0: n = 2 = 3"))
    assert [str(goal).split("  for")[0] for goal in goals] == [
        "@if(1/(n - 3) > 0, 1, 1) = 1",
        "n = 2",
        "2 = 3",
    ]


def test_an_ignored_argument_must_still_be_defined():
    (goal,) = goals_of(stated("for n >= 0: ignore(1/n) = 1"))
    assert "1/n" in str(goal)


@pytest.mark.parametrize("proofs", [[], [CASES], [CASES] * 3, [CASES, Step("cases", {}, (CASES,))]])
def test_every_goal_needs_exactly_one_proof(proofs):
    claim = stated("for n >= 0: n + n = 2n = n*2")
    assert verify(claim, [CASES, CASES]).statement == claim
    with pytest.raises(Rejected):
        verify(claim, proofs)


def test_via():
    assert left_by(": x = 2x", "via", middle="x^2") == ["x = x^2", "2*x = x^2"]


def test_rewrite_leaves_bound_variables_alone():
    assert left_by("for k >= 0: k + sum(k, k = 0..k) = 0", "rewrite", old="k", new="5") == [
        "k = 5  for k >= 0",
        "5 + sum(k, k = 0..5) = 0  for k >= 0",
    ]


def test_split():
    assert left_by("for n >= 0: n = 0", "split", condition="1/n < 2") == [
        "@if(1/n < 2, 1, 1) = 1  for n >= 0",
        "n = 0  for n >= 0, 1/n < 2",
        "n = 0  for n >= 0, @not(1/n < 2)",
    ]


def test_residues():
    assert left_by("for n >= 1: a(n) = 0", "residues", variable="n", modulus=2) == [
        "a(2*n + 0) = 0  for 2*n + 0 >= 1",
        "a(2*n + 1) = 0  for 2*n + 1 >= 1",
    ]


def test_point():
    assert finished_by_cases("for 3 <= n <= 3: n^2 = 9", "point", variable="n", value="3")
    with pytest.raises(Rejected):
        finished_by_cases("for 3 <= n <= 4: n^2 = 9", "point", variable="n", value="3")


def lemma(conditions=(), at="n", **use):
    uses = [{"at": {"m": at}, "times": "1", **use}]
    sides = {"left": "abs(m)", "right": "m"}
    return [{"variables": ["m"], "conditions": list(conditions), **sides, "uses": uses}]


def test_a_lemma_is_proved_and_used_within_its_range():
    assert finished_by_cases("for n >= 0: abs(n) = n", "lemmas", lemmas=lemma(["m >= 0"]))


@pytest.mark.parametrize(
    "arguments",
    [
        {"lemmas": lemma()},
        {"lemmas": lemma(["m >= 0"])},
        {"lemmas": lemma(["m >= 0"], when="n >= 0")},
        {"lemmas": [], "lead": "0"},
        {"lemmas": [], "lead": "n + 1"},
    ],
    ids=["false lemma", "out of range", "a case left", "zero lead", "lead with a root"],
)
def test_lemmas_that_do_not_give_the_goal(arguments):
    with pytest.raises(Rejected):
        finished_by_cases("for n >= -1: abs(n) = n", "lemmas", **arguments)


def hypothesis(at, when=None):
    return [{"at": {"n": at}, "times": "1", **({"when": when} if when else {})}]


def test_induction():
    arguments = {"measure": "n", "uses": hypothesis("n - 1", "n >= 1")}
    assert left_by("for n >= 0: a(n) = 0", "induction", **arguments) == [
        "[n - 1 >= 0 and n >= 0 and n - 1 <= n - 1] = 1  for n >= 0, n >= 1",
        "a(n) - 0 = [n >= 1]*1*(a(n - 1) - 0)  for n >= 0",
    ]


@pytest.mark.parametrize(
    ("measure", "uses"),
    [
        ("n", hypothesis("n")),
        ("n", hypothesis("n + 1")),
        ("-n", hypothesis("n + 1")),
        ("n", hypothesis("n - 1")),
        ("n", hypothesis("n - 1", "n >= 1")),
        ("n", hypothesis("n - 1/2", "n >= 1")),
        ("1/(n + 1)", hypothesis("n + 1")),
    ],
    ids=["itself", "upward", "no floor", "below range", "no base", "fraction", "endless descent"],
)
def test_circular_inductions(measure, uses):
    with pytest.raises(Rejected):
        finished_by_cases("for n >= 0: 1 = 0", "induction", measure=measure, uses=uses)


@pytest.mark.parametrize(
    ("rule", "arguments"),
    [
        ("via", {}),
        ("via", {"middle": 3}),
        ("via", {"middle": "k"}),
        ("via", {"middle": "riordan(1, x)"}),
        ("via", {"middle": "1 +"}),
        ("rewrite", {"old": "7", "new": "8"}),
        ("split", {"condition": "n"}),
        ("residues", {"variable": "n", "modulus": 0}),
        ("residues", {"variable": "n", "modulus": True}),
        ("residues", {"variable": "k", "modulus": 2}),
        ("point", {"variable": "n", "value": "1/2"}),
        ("point", {"variable": "n", "value": "n"}),
        ("lemmas", {"lemmas": [3]}),
        ("lemmas", {"lemmas": [{"variables": ["m", "m"], "left": "m", "right": "m"}]}),
        ("computation", {}),
        ("Goal", {}),
    ],
)
def test_malformed_steps(rule, arguments):
    with pytest.raises(Rejected):
        left_by("for n >= 0: n = n", rule, **arguments)
