"""How many of the classical identities corrigenda, SymPy and Maxima's `simplify_sum` prove.

A computer algebra system is given the difference of the sides, with its variables declared as
integers in their ranges, and scores if that simplifies to 0. It is helped as a user would help
it: it also gets each parity of a variable under a floor, and Binet's formulas, and its
questions are answered. Every attempt has the same limit of processor time.
Needs Debian's `maxima` and `maxima-share`.
"""

import argparse
import io
import json
import multiprocessing
import operator
import resource
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import sympy
from measuring import CORRIGENDA, ROOT, machine, measure, table

from corrigenda.kernel.goal import inline
from corrigenda.language import parse_spec
from corrigenda.language.terms import contains, substitute, subterms, variable
from corrigenda.language.tree import Kind, Op, Statement, Term

SPEC = ROOT / "spec" / "classical.claims"
ROUNDINGS = (Op.FLOOR, Op.CEIL, Op.MOD)

# How SymPy builds each node, and how Maxima writes it.
NODES: dict[Op, tuple[Callable[..., Any], str]] = {
    Op.ADD: (operator.add, "({} + {})"),
    Op.SUB: (operator.sub, "({} - {})"),
    Op.NEG: (operator.neg, "(-{})"),
    Op.MUL: (operator.mul, "({} * {})"),
    Op.DIV: (operator.truediv, "({} / {})"),
    Op.POW: (operator.pow, "({} ^ {})"),
    Op.MOD: (sympy.Mod, "mod({}, {})"),
    Op.FLOOR: (sympy.floor, "floor({})"),
    Op.CEIL: (sympy.ceiling, "ceiling({})"),
    Op.FACTORIAL: (sympy.factorial, "factorial({})"),
    Op.BINOMIAL: (sympy.binomial, "binomial({}, {})"),
    Op.EQ: (sympy.KroneckerDelta, "kron_delta({}, {})"),
    Op.IF: (lambda test, yes, no: no + test * (yes - no), "({2} + {0} * ({1} - {2}))"),
}
RANGES = {Op.SUM: (sympy.Sum, "sum"), Op.PRODUCT: (sympy.Product, "product")}
SEQUENCES = {"F": (sympy.fibonacci, "fib"), "L": (sympy.lucas, "lucas")}
# Maxima repeats a question until the answer fits it, so generic answers are offered in turn.
ANSWERS = (
    "(let ((answers (list '$pos '$nonzero '$no '$neg))) (nconc answers answers)"
    " (defun retrieve (&rest question) (declare (ignore question)) (pop answers)))"
)
LEAVES = (Op.INTEGER, Op.VARIABLE, Op.PARAMETER)


@dataclass(frozen=True)
class Problem:
    """A difference that is 0 at all natural values of its variables."""

    difference: Term
    binet: bool = False


def difference_of(statement: Statement) -> Term | None:
    """With each variable counted from its lower limit. None if the systems cannot express it."""
    left, right = map(inline, statement.sides)
    if left.kind is not Kind.NUMBER or not all(map(_is_expressible, subterms(left, right))):
        return None
    difference = left - right
    for each in reversed(statement.variables):
        difference = substitute(difference, {each.name: variable(each.name) + each.low})
    return difference


def _is_expressible(term: Term) -> bool:
    if term.op is Op.CALL:
        return term.value.name in SEQUENCES
    return term.op in (*NODES, *RANGES, *LEAVES)


def attempts(difference: Term) -> Iterator[list[Problem]]:
    """Lists of problems. To solve all of one list is to prove the identity."""
    ways = [[Problem(difference)]]
    rounded = {name for t in subterms(difference) if t.op in ROUNDINGS for name in t.free}
    for name in sorted(rounded & difference.free):
        halves = ({name: 2 * variable(name) + residue} for residue in range(2))
        ways.append([Problem(substitute(difference, half)) for half in halves])
    yield from ways
    if contains(difference, Op.CALL):
        yield from ([replace(problem, binet=True) for problem in way] for way in ways)


def limit_processor_time(seconds: int) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))


def to_sympy(term: Term, binet: bool) -> Any:
    args = [to_sympy(arg, binet) for arg in term.args]
    if term.op is Op.INTEGER:
        return sympy.Integer(term.value)
    if term.op is Op.PARAMETER:
        return sympy.Symbol(term.value)
    if term.op is Op.VARIABLE:
        return sympy.Symbol(term.value, integer=True, nonnegative=True)
    if term.op is Op.CALL:
        call = SEQUENCES[term.value.name][0](*args)
        return call.rewrite(sympy.sqrt) if binet else call
    if term.op in RANGES:
        natural, index = (
            to_sympy(variable(term.value[0]), binet),
            sympy.Dummy(term.value[0], integer=True),
        )
        index = natural if args[1].is_nonnegative else index
        return RANGES[term.op][0](args[0].subs(natural, index), (index, *args[1:]))
    return NODES[term.op][0](*args)


def sympy_solves(problem: Problem, seconds: int) -> bool:
    process = multiprocessing.get_context("fork").Process(target=_sympy, args=(problem, seconds))
    process.start()
    process.join()
    return process.exitcode == 0


def _sympy(problem: Problem, seconds: int) -> None:
    """One branch of a `Piecewise` is enough, though the others are left unproved."""
    limit_processor_time(seconds)
    sys.stderr = io.StringIO()  # An exception inside SymPy is just a failed attempt.
    value = sympy.piecewise_fold(to_sympy(problem.difference, problem.binet).doit())
    branches = [arg[0] for arg in value.args] if isinstance(value, sympy.Piecewise) else [value]
    simplifications = (
        sympy.simplify,
        lambda each: sympy.simplify(sympy.gammasimp(sympy.expand_func(each.rewrite(sympy.gamma)))),
        lambda each: sympy.simplify(sympy.expand(each)),
    )
    sys.exit(not any(simplify(each) == 0 for simplify in simplifications for each in branches))


def to_maxima(term: Term) -> str:
    args = [to_maxima(arg) for arg in term.args]
    if term.op in LEAVES:
        return f"({term.value})"
    if term.op is Op.CALL:
        return f"{SEQUENCES[term.value.name][1]}({args[0]})"
    if term.op in RANGES:
        return f"{RANGES[term.op][1]}({args[0]}, {term.value[0]}, {args[1]}, {args[2]})"
    return NODES[term.op][1].format(*args)


def maxima_solves(problem: Problem, seconds: int) -> bool:
    """The variables are taken to be positive, so their first values need no proof."""
    names = sorted(problem.difference.free)
    binet = "subst(lambda([n], %phi^n + (1 - %phi)^n), lucas, fibtophi(d))"
    script = [
        "load(simplify_sum)",
        f":lisp {ANSWERS}\n1",
        *(f"declare({name}, integer)$ assume({name} > 0)" for name in names),
        f"d: {to_maxima(problem.difference)}",
        f"declare(sum, linear)$ d: expand(subst((1 + sqrt(5))/2, %phi, {binet}))"
        if problem.binet
        else "d",
        "d: simplify_sum(ev(d, simpproduct))",
        "algebraic: true$ harmonic_number_expand: true",
        "doubled(z) := if featurep(ratsimp(z - 1/2), integer)"
        " then 4^(1 - z)*sqrt(%pi)*(2*z - 2)!/(z - 3/2)! else (z - 1)!",
        "ways: [ratsimp, radcan, lambda([e], radcan(expand(ev(e)))),"
        " lambda([e], radcan(minfactorial(ev(subst(doubled, gamma, makegamma(e)))))),"
        " lambda([e], radcan(minfactorial(makefact(e)))),"
        " lambda([e], radcan(minfactorial(factcomb(makefact(e))))),"
        " lambda([e], radcan(ev(makegamma(e), gamma_expand)))]",
        "for f in ways do if errcatch(apply(f, [d])) = [0] then (print(it_is_0), quit())",
    ]
    finished = subprocess.run(
        ["maxima", "--very-quiet"],
        input="$\n".join(script) + "$\n",
        capture_output=True,
        text=True,
        preexec_fn=lambda: limit_processor_time(seconds),
    )
    return finished.stdout.rstrip().endswith("it_is_0")


def proved_by_corrigenda(seconds: int) -> set[str]:
    options = ["--no-certificates", "--proof-time-limit", str(seconds), "--format", "json"]
    report = json.loads(measure([*CORRIGENDA, "check", SPEC, *options]).output)
    return {claim["id"] for claim in report["claims"] if claim["verdict"] == "proved"}


def group_of(difference: Term) -> str:
    if contains(difference, Op.CALL):
        return "Fibonacci and Lucas numbers"
    return "Binomial sums" if contains(difference, Op.BINOMIAL) else "Other sums and products"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=int, default=5, help="processor time for one attempt")
    seconds = parser.parse_args().seconds
    if not shutil.which("maxima"):
        sys.exit("maxima is not installed")
    claims = parse_spec(SPEC.read_text(encoding="utf-8")).claims
    proved = proved_by_corrigenda(seconds)
    groups: dict[str, list[list[bool]]] = {}
    for claim in claims:
        if (difference := difference_of(claim.statement)) is None:
            continue
        scores = [claim.name in proved] + [
            any(all(solves(problem, seconds) for problem in way) for way in attempts(difference))
            for solves in (sympy_solves, maxima_solves)
        ]
        print(claim.name, *map(int, scores), file=sys.stderr)
        groups.setdefault(group_of(difference), []).append(scores)
    groups["All"] = [scores for group in groups.values() for scores in group]
    rows = [
        [name, str(len(group)), *(str(sum(column)) for column in zip(*group, strict=True))]
        for name, group in groups.items()
    ]
    maxima = subprocess.check_output(["maxima", "--version"], text=True).strip()
    print(table(["Identities", "Number", "corrigenda", f"SymPy {sympy.__version__}", maxima], rows))
    print(f"\n{len(proved)} of all {len(claims)} claims are proved. {machine()}")


if __name__ == "__main__":
    main()
