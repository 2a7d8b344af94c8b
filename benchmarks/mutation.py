"""Try to prove seeded false mutants of the bundled claims, with the bounded checker off.

Exits with 1 if one is proved. A mutant on which the search takes too long counts apart.
"""

import argparse
import multiprocessing
import sys
from collections import Counter
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from mutants import KINDS, false_mutants, gets_proved, proof_of, true_statements

_SECONDS_FOR_A_MUTANT = 60


def attack(statement: Any, seeds: list[str], results: Connection) -> None:
    proof = proof_of(statement) or []
    mutants = dict.fromkeys(mutant for seed in seeds for mutant in false_mutants(statement, seed))
    for mutant in mutants:
        results.send((mutant.kind, str(mutant), gets_proved(mutant, proof)))


def results_for(statement: Any, seeds: list[str]) -> Iterator[tuple[str, str, bool] | None]:
    """Each mutant's kind, its text and whether it was proved. None if the work was cut short."""
    results, far_end = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=attack, args=(statement, seeds, far_end)
    )
    process.start()
    far_end.close()
    try:
        while results.poll(_SECONDS_FOR_A_MUTANT):
            yield results.recv()
    except EOFError:
        process.join()
    process.kill()
    process.join()
    if process.exitcode:
        yield None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=2, help="mutants of each kind for a claim")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-k", default="", metavar="TEXT", help="only claims with this in their id")
    arguments = parser.parse_args()
    sys.setrecursionlimit(20_000)
    tried: Counter[str] = Counter()
    proved = cut_short = 0
    chosen = {name: each for name, each in true_statements().items() if arguments.k in name}
    for name, statement in chosen.items():
        seeds = [f"{arguments.seed} {name} {turn}" for turn in range(arguments.rounds)]
        for result in results_for(statement, seeds):
            if result is None:
                cut_short += 1
                print(f"cut short: {name}", flush=True)
                continue
            kind, text, was_proved = result
            tried[kind] += 1
            if was_proved:
                proved += 1
                print(f"PROVED a false mutant of {name}: {text}", flush=True)
    print(", ".join(f"{kind} {tried[kind]}" for kind in KINDS))
    print(f"{tried.total()} false mutants of {len(chosen)} claims: {proved} proved.")
    print(f"{cut_short} claims were cut short.")
    return int(proved > 0)


if __name__ == "__main__":
    sys.exit(main())
