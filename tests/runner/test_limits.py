"""No claim can hang a run, exhaust its memory, or stop the others."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import flint
import pytest
import z3

from corrigenda import kernel, search

AROUND = "claim before: 1 = 1\n{}\nclaim after: 2 = 2\n"
HARD = "claim hard for n >= 0: n = n"
SLOW = "claim slow for n >= 0: sum(sum(j*k mod 7, j = 0..n), k = 0..n) mod 1 = 0"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's process limits")


def in_flint_for_ever():
    flint.fmpz((2**521 - 1) * (2**607 - 1)).factor()


def in_z3_for_ever():
    pigeons = z3.BitVecs(" ".join(f"p{i}" for i in range(33)), 5)
    z3.solve(*(a != b for i, a in enumerate(pigeons) for b in pigeons[:i]))


def too_much_in_flint():
    flint.fmpz_mat(20_000, 20_000)


def too_much_in_python():
    bytearray(2**30)


def too_much_in_z3():
    a, b, c = z3.BitVecs("a b c", 20_000)
    solver = z3.Solver()
    solver.add(a * b * c == a + 12345, a * c != b)
    solver.check()
    # Z3 may abort, raise, or give up and say why.
    raise z3.Z3Exception(solver.reason_unknown())


def crash():
    signal.raise_signal(signal.SIGSEGV)


def fault():
    raise ValueError("a bug")


TROUBLES = [
    (in_flint_for_ever, "time limit of 1 s"),
    (in_z3_for_ever, "time limit of 1 s"),
    pytest.param(too_much_in_flint, "memory limit of 100 MB", marks=linux_only),
    pytest.param(too_much_in_python, "memory limit of 100 MB", marks=linux_only),
    pytest.param(too_much_in_z3, "memory limit of 100 MB", marks=linux_only),
    (crash, "crashed its worker"),
    (fault, "ValueError: a bug"),
]


def limits(words):
    """Only the limit under test is low."""
    if "time" in words:
        return "--time-limit", 1, "--proof-time-limit", 1
    return "--memory-limit", 100


@pytest.mark.parametrize(("trouble", "words"), TROUBLES)
def test_trouble_in_a_check_is_that_claims_error(check, monkeypatch, trouble, words):
    usual = kernel.compute
    monkeypatch.setattr(
        kernel,
        "compute",
        lambda stated, bound: trouble() if stated.variables else usual(stated, bound),
    )
    finished = check(AROUND.format(HARD), *limits(words))
    assert finished.verdicts == {"before": "proved", "hard": "error", "after": "proved"}
    assert words in finished.claims["hard"]["detail"]
    assert (finished.status, finished.err) == (1, "")


@pytest.mark.parametrize(("trouble", "words"), TROUBLES[1:3] + TROUBLES[-2:])
def test_trouble_in_a_search_leaves_the_claim_checked(check, monkeypatch, trouble, words):
    monkeypatch.setattr(search, "find_proof", lambda statement: trouble())
    finished = check(AROUND.format(HARD), *limits(words))
    assert finished.verdicts == {"before": "proved", "hard": "checked", "after": "proved"}
    assert words in finished.claims["hard"]["not_proved"]
    assert finished.status == 0


def test_a_real_claim_that_takes_too_long(check):
    finished = check(AROUND.format(SLOW), "--bound", 10_000, "--time-limit", 1)
    assert finished.verdicts == {"before": "proved", "slow": "error", "after": "proved"}
    assert "--time-limit" in finished.claims["slow"]["detail"]


@linux_only
def test_absurd_sizes_are_refused_under_a_4_gb_cap(tmp_path):
    (tmp_path / "s.claims").write_text(
        "claim tower: 9^9^9^9 = 1\nclaim huge: factorial(10^12) = 1\n"
        "let f(n) = f(n + 1)\nclaim endless: f(0) = 1\n"
        "let s(0) = 0\nlet s(n) = s(n - 1) + n\nclaim deep: s(20000) = 200010000\n"
    )
    finished = subprocess.run(
        [sys.executable, "-m", "corrigenda", "check", tmp_path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30)),
        capture_output=True,
        text=True,
    )
    assert "4 claims: 1 proved, 3 error." in finished.stdout
    assert "time limit" not in finished.stdout
    assert (finished.returncode, finished.stderr) == (1, "")


def test_jobs_give_the_same_report_in_the_same_order(check):
    claims = [
        f"claim c{i} for n >= 0: (n + {i})^2 = n^2 + {2 * i}*n + {i * i + i % 2}" for i in range(12)
    ]
    spec = "\n".join([SLOW, *claims])
    alone = check(spec, "--no-prove")
    assert check(spec, "--no-prove", "--jobs", 3) == alone
    assert list(alone.verdicts.values()) == ["checked"] + ["checked", "refuted"] * 6


def processor_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return int(fields[11]) / os.sysconf("SC_CLK_TCK")


@linux_only
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_reports_what_is_finished_and_leaves_nothing(tmp_path, ending):
    (tmp_path / "s.claims").write_text(AROUND.format(SLOW))
    process = subprocess.Popen(
        [sys.executable, "-m", "corrigenda", "check", "s.claims", "--bound", "10000"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while not any(processor_seconds(pid) > 0.5 for pid in children.read_text().split()):
        assert process.poll() is None
        time.sleep(0.05)
    (os.killpg if ending == signal.SIGINT else os.kill)(process.pid, ending)
    out, err = process.communicate()
    assert (process.returncode, err) == (130, "")
    assert "1 claim: 1 proved. Interrupted, with 2 not finished." in out
    assert os.listdir(tmp_path) == ["s.claims"]
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
