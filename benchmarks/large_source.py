"""Time and memory of `corrigenda scan` on sources of up to 4 MB with 1,000 matrices.

python benchmarks/large_source.py
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import CORRIGENDA, machine, measure, table

BYTES_PER_MATRIX = 4_200
TYPO_EVERY = 10
MOST_SECONDS = 30
MOST_MEGABYTES = 1024
MOST_GROWTH = 1.5
"""The time for each byte at 4 MB, against that at 1 MB."""

PROSE = (
    "We recall that the entry $t_{n,k}$ counts the paths of length $n$ that end at height $k$,"
    " as is shown in \\cite{paths}, and that the same holds when the steps carry weights.\n"
)


def triangle(size: int, first: int, second: int) -> list[list[int]]:
    """The Riordan array (1/(1 - first*x), x/(1 - second*x)), from its row recurrence."""
    rows = [[1] + [0] * (size - 1)]
    for _ in range(size - 1):
        last = rows[-1]
        rows.append([first * last[0], *(last[k - 1] + second * last[k] for k in range(1, size))])
    return rows


def typeset(rows: list[list[int]], has_typo: bool = False) -> str:
    lines = [" & ".join(map(str, row)) for row in rows]
    if has_typo:
        lines[5] = " & ".join(str(value + (k == 3)) for k, value in enumerate(rows[5]))
    return "\\begin{pmatrix}\n" + " \\\\\n".join(lines) + "\n\\end{pmatrix}"


def described(size: int, chance: random.Random, has_typo: bool) -> str:
    """An example that defines an array, inverts it and prints it."""
    a, b = chance.randint(1, 10 ** (40 // size)), chance.randint(1, 9 if size < 10 else 2)
    return (
        f"Let $g(x) = \\frac{{1}}{{1-{a}x}}$ and $L = (g(x), \\frac{{x}}{{1-{b}x}})$. Then\n"
        f"$$L^{{-1}} = \\left(\\frac{{1+{b}x-{a}x}}{{1+{b}x}}, \\frac{{x}}{{1+{b}x}}\\right),$$\n"
        f"and $L$ begins $${typeset(triangle(size, a, b), has_typo)}.$$\n"
    )


def bare(chance: random.Random, has_typo: bool) -> str:
    """A matrix that only its structure constrains."""
    rows = triangle(20, chance.randint(2, 10**6), 1)
    return f"$${typeset(rows, has_typo)}$$\n"


def factorised(chance: random.Random, has_typo: bool) -> str:
    first, second = (triangle(8, chance.randint(1, 999), chance.randint(1, 9)) for _ in range(2))
    result = [[sum(a * b for a, b in zip(p, q, strict=True)) for q in second] for p in first]
    return f"$${typeset(result)} = {typeset(first, has_typo)} {typeset(second)}^T.$$\n"


SOURCES: dict[str, Callable[[random.Random, bool], str]] = {
    "8×8 arrays with formulas, in prose": lambda chance, typo: described(8, chance, typo),
    "26×26 arrays with formulas": lambda chance, typo: described(26, chance, typo),
    "20×20 arrays alone": bare,
    "products of 8×8 matrices, in prose": factorised,
}


def source(example: Callable[[random.Random, bool], str], matrices: int) -> tuple[str, int]:
    """The text of a paper, and the number of typos in it."""
    chance, parts, typos = random.Random(1), [], 0
    while matrices > 0:
        has_typo = len(parts) % TYPO_EVERY == 0
        body = example(chance, has_typo)
        count = body.count("\\begin{pmatrix}")
        padding = PROSE * ((count * BYTES_PER_MATRIX - len(body)) // len(PROSE) + 1)
        parts.append(f"{padding}\\begin{{example}}\n{body}\\end{{example}}\n")
        matrices, typos = matrices - count, typos + has_typo
    return "".join(parts), typos


def main() -> int:
    rows, is_met = [], True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "large.tex"
        for name, example in SOURCES.items():
            runs = []
            for matrices in (250, 500, 1000):
                text, typos = source(example, matrices)
                path.write_text(text)
                runs.append(measure([*CORRIGENDA, "scan", path, "--format", "json"], status=1))
                found = len(json.loads(runs[-1].output)["findings"])
                if found != typos:
                    sys.exit(f"{name}: {found} findings, but {typos} typos")
            seconds = [f"{run.cpu_seconds:.1f} s" for run in runs]
            rows.append(
                [name, f"{len(text) / 1e6:.1f} MB", *seconds, f"{runs[-1].megabytes:.0f} MB"]
            )
            is_met &= runs[-1].cpu_seconds < MOST_SECONDS and runs[-1].megabytes < MOST_MEGABYTES
            is_met &= runs[-1].cpu_seconds < 4 * MOST_GROWTH * runs[0].cpu_seconds
    print(table(["Source", "Size", "250 matrices", "500", "1,000", "Peak memory"], rows))
    print(f"\nProcessor time. {machine()}")
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
