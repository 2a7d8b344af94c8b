"""How the time and the memory of each workload grow with the bound.

python benchmarks/growth.py [--runs N] [BOUND ...]
"""

import argparse

from measuring import CORRIGENDA, WORKLOADS, machine, repeated, table

BOUNDS = (100, 200, 500, 1000)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the workloads at growing bounds.")
    parser.add_argument("bounds", nargs="*", type=int, default=BOUNDS, metavar="BOUND")
    parser.add_argument("--runs", type=int, default=3, help="runs of each (default: 3)")
    arguments = parser.parse_args()
    rows = []
    for spec in sorted(WORKLOADS.glob("*.claims")):
        command = [*CORRIGENDA, "check", str(spec), "--no-prove", "--bound"]
        results = [repeated([*command, str(n)], arguments.runs) for n in arguments.bounds]
        rows.append([spec.stem, *(f"{r.seconds:.2f} s, {r.megabytes:.0f} MB" for r in results)])
    print(table(["Workload", *(f"Bound {bound}" for bound in arguments.bounds)], rows))
    print(f"\nMedians of {arguments.runs} runs, on {machine()}.")


if __name__ == "__main__":
    main()
