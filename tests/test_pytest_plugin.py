import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from support import PASCAL_NOTE, PASCAL_SPEC

SPEC = """
claim gauss for n >= 0: sum(k, k = 0..n) = n(n + 1)/2
claim finite: 2^10 = 1024
erratum powers at 7 for n >= 0: 2^n = n + 1
    corrected for n >= 0: 2^n = sum(binomial(n, k), k = 0..n)
"""
SUMMARY = [
    "*line 7: powers: n = 2: as printed 3, should be 4",
    "3 claims: 1 proved, 1 checked, 1 refuted. 1 erratum confirmed.",
]


@pytest.fixture
def run(pytester):
    def run(text, *options):
        pytester.makefile(".claims", paper=text)
        return pytester.runpytest_subprocess("--claims-no-prove", *options)

    return run


def test_one_item_for_each_claim_and_a_closing_summary(run, pytester):
    result = run(SPEC, "-v", "--junitxml=out.xml")
    result.assert_outcomes(passed=2, xfailed=1)
    result.stdout.fnmatch_lines(
        ["paper.claims::gauss PASSED*", "paper.claims::powers XFAIL*", *SUMMARY]
    )
    cases = ElementTree.parse(pytester.path / "out.xml").findall(".//testcase")
    verdicts = [case.find(".//property[@name='verdict']").get("value") for case in cases]
    assert [case.get("name") for case in cases] == ["gauss", "finite", "powers"]
    assert verdicts == ["checked", "proved", "refuted"]


def test_choosing_claims(run):
    run(SPEC, "-k", "gauss or erratum").assert_outcomes(passed=1, xfailed=1, deselected=1)
    run(SPEC, "paper.claims::finite").assert_outcomes(passed=1)


def test_what_fails_says_why_with_no_traceback(run):
    result = run(
        "claim false for n >= 0: 2^n = n + 1\nclaim pole: 1/0 = 1\nerratum true: 1 = 1\n"
        "erratum still_false: 1 = 2 corrected: 1 = 3\nerratum undefined: 1/0 = 1"
    )
    result.assert_outcomes(failed=5)
    result.stdout.fnmatch_lines(
        [
            "*n = 2: 4 against 3",
            "*ivision by zero*",
            "*listed as an erratum*",
            "*correction is false",
        ]
    )
    assert not re.search(r"\.py\b|Traceback", result.stdout.str())


def test_strict(run):
    run(SPEC, "--claims-strict").assert_outcomes(passed=2, failed=1)


@pytest.mark.parametrize(
    ("text", "words"), [("claim c: 1 = y", "paper.claims:1:14: *"), ("# empty", "*has no claims*")]
)
def test_a_spec_that_cannot_run_is_a_collection_error(run, text, words):
    result = run(text)
    assert result.ret == 2
    result.stdout.fnmatch_lines([words])
    assert ".py" not in result.stdout.str()


def test_a_claim_can_be_skipped(run, pytester):
    pytester.makeconftest(
        "def pytest_collection_modifyitems(items):\n    items[0].add_marker('skip')"
    )
    run(SPEC, "-rs").stdout.fnmatch_lines(["SKIPPED * paper.claims*"])


def test_claims_inside_a_paper(pytester):
    comments = "".join(f"%! {line}\n" for line in PASCAL_SPEC.splitlines()[1:])
    pytester.makefile(".tex", note=PASCAL_NOTE + comments, plain=PASCAL_NOTE)
    for arguments in (["note.tex"], []):
        result = pytester.runpytest_subprocess(*arguments)
        result.assert_outcomes(failed=1)
        result.stdout.fnmatch_lines(["*note.tex:8:5: row 3, column 1: printed 4, should be 3"])


def test_several_processes(run):
    result = run(SPEC, "-n", "2")
    result.assert_outcomes(passed=2, xfailed=1, warnings=0)
    result.stdout.fnmatch_lines(SUMMARY)


def test_socket_workers_on_loopback(run, pytester):
    command = [sys.executable, "-u", "-m", "execnet.script.socketserver", "127.0.0.1:0"]
    servers = [
        subprocess.Popen(command, cwd=pytester.path, stdout=subprocess.PIPE, text=True)
        for _ in range(2)
    ]
    try:
        ports = [listening_port(server) for server in servers]
        hosts = [f"--tx=socket=127.0.0.1:{port}//chdir={pytester.path}" for port in ports]
        result = run(SPEC, "--dist=load", *hosts)
    finally:
        for server in servers:
            server.kill()
            server.communicate()
    result.assert_outcomes(passed=2, xfailed=1)
    result.stdout.fnmatch_lines(SUMMARY)


def listening_port(server):
    return next(m[1] for line in server.stdout if (m := re.search(r"'127.0.0.1', (\d+)", line)))


def test_other_suites_load_nothing_heavy(pytester):
    pytester.makepyfile(
        """
        import sys

        def test_light():
            assert "corrigenda.pytest_plugin" in sys.modules
            assert not {"flint", "lark", "z3", "sympy", "corrigenda.language"} & set(sys.modules)
        """
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
