"""Time whole runs of the bundled specs, of a one-line spec, and of specs with many claims."""

import argparse
import tempfile
from pathlib import Path

from measuring import CORRIGENDA, ROOT, machine, repeated, table

_SIZES = (1_000, 5_000, 10_000)
_SMALL_CLAIMS = (
    "claim c{i}: binomial({i} + 2, 2) = ({i} + 1)*({i} + 2)/2",
    "claim c{i} for n >= 0: (n + {i})^2 = n^2 + 2*{i}*n + {i}^2",
    "claim c{i}: 1/(1 - {i}*x) begins [1, {i}, {i}^2]",
    "claim c{i} for 0 <= n <= 5: sum(k + {i}, k = 0..n) = (n + 1)*(n/2 + {i})",
)


def runs(folder: Path) -> dict[str, list[str | Path]]:
    def spec(name: str, text: str) -> Path:
        (folder / f"{name}.claims").write_text(text + "\n")
        return folder / f"{name}.claims"

    one_line = spec("one", "claim binomial_sum for n >= 0: sum(binomial(n, k), k = 0..n) = 2^n")
    classical = ROOT / "spec" / "classical.claims"
    chosen: dict[str, list[str | Path]] = {
        "The paper, `--no-prove`": ["--no-prove"],
        "The paper, with its certificates": [],
        "The paper, `--no-certificates`": ["--no-certificates"],
        "The paper, `--no-certificates --jobs 2`": ["--no-certificates", "--jobs", "2"],
        "`spec/classical.claims`, `--no-certificates`": [classical, "--no-certificates"],
        "`tests/cases/proofs.claims`": [ROOT / "tests" / "cases" / "proofs.claims"],
        "One line (a binomial sum), `--no-prove`": [one_line, "--no-prove"],
        "One line (a binomial sum), proved": [one_line],
    }
    for size in _SIZES:
        lines = (_SMALL_CLAIMS[i % len(_SMALL_CLAIMS)].format(i=i) for i in range(size))
        chosen[f"{size:,} small claims, proved"] = [spec(f"many{size}", "\n".join(lines))]
    return chosen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("-k", default="", metavar="TEXT", help="only the rows with this text")
    arguments = parser.parse_args()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, words in runs(Path(folder)).items():
            if arguments.k in name:
                found = repeated([*CORRIGENDA, "check", *words], arguments.runs)
                rows.append([name, f"{found.seconds:.2f} s", f"{found.megabytes:.0f} MB"])
    print(f"Medians of {arguments.runs} runs on {machine()}.\n")
    print(table(["`corrigenda check`", "Time", "Peak memory"], rows))


if __name__ == "__main__":
    main()
