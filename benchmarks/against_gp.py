"""Check the same claims with corrigenda and with PARI/GP, as whole processes, turn about.

    python benchmarks/against_gp.py [--runs N] [WORKLOAD ...]

The exit status is 1 if a workload misses its target. Debian's `pari-gp` provides `gp`.
"""

import argparse
import json
import shutil
import sys
from pathlib import Path

from measuring import CORRIGENDA, WORKLOADS, Measurement, machine, measure, summary, table

TARGETS = {"entries": 8, "hankel": 20, "product": 3, "arbitrary": 2}
"""How many times faster than GP each workload must be."""
MOST_MEGABYTES = 1024


def options_of(spec: Path) -> list[str]:
    """A workload's first line is a comment with its options."""
    return spec.read_text(encoding="utf-8").splitlines()[0].removeprefix("#").split()


def side_by_side(name: str, runs: int) -> tuple[int, Measurement, Measurement]:
    """The bound, our measurement and GP's. Both must find that the claim holds."""
    spec = WORKLOADS / f"{name}.claims"
    options = options_of(spec)
    bound = int(options[options.index("--bound") + 1])
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(measure([*CORRIGENDA, "check", spec, *options, "--format", "json"]))
        theirs.append(measure(["gp", "-q", "-s", "2G", spec.with_suffix(".gp")]))
        (claim,) = json.loads(ours[-1].output)["claims"]
        if (claim["verdict"], claim["bound"]) != ("checked", bound):
            sys.exit(f"{name} was not checked up to {bound}: {claim}")
        if theirs[-1].output.strip() != "holds":
            sys.exit(f"GP did not confirm {name}: {theirs[-1].output}")
    return bound, summary(ours), summary(theirs)


def main() -> int:
    parser = argparse.ArgumentParser(description="Time the workloads beside PARI/GP.")
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=", ".join(TARGETS))
    parser.add_argument("--runs", type=int, default=3, help="runs of each (default: 3)")
    arguments = parser.parse_args()
    if arguments.runs < 1 or not set(arguments.workloads) <= set(TARGETS):
        parser.error(f"give at least one run, and workloads among {', '.join(TARGETS)}")
    if not shutil.which("gp"):
        parser.error("gp is not installed: it is in Debian's pari-gp")
    rows, missed = [], []
    for name in arguments.workloads or TARGETS:
        bound, ours, theirs = side_by_side(name, arguments.runs)
        ratio = theirs.seconds / ours.seconds
        if ratio < TARGETS[name] or ours.megabytes > MOST_MEGABYTES:
            missed.append(name)
        times = [f"{ours.seconds:.2f} s", f"{theirs.seconds:.1f} s"]
        ratios = [f"{ratio:.1f}", f"{theirs.cpu_seconds / ours.cpu_seconds:.1f}", TARGETS[name]]
        memory = [f"{each.megabytes:.0f} MB" for each in (ours, theirs)]
        rows.append([name, str(bound), *times, *map(str, ratios), *memory])
    header = ["Workload", "Bound", "corrigenda", "GP", "Ratio", "CPU ratio", "Target"]
    print(table([*header, "Memory", "GP's memory"], rows))
    print(f"\nMedians of {arguments.runs} runs, on {machine()}.")
    if missed:
        print(f"Short of the target: {', '.join(missed)}.")
    return int(bool(missed))


if __name__ == "__main__":
    sys.exit(main())
