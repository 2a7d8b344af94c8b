"""Plant one wrong cell at a time in a paper, and count how often a scan locates it.

python benchmarks/planted_typos.py PAPER.tex [--plants 200] [--seed 1]
"""

import argparse
import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from corrigenda.language.files import LINE_BREAK, read_file
from corrigenda.scan import scan_paper
from corrigenda.scan.sandbox import Sandbox

TARGET = 0.85


def slip(value: int, chance: random.Random) -> int:
    """Another integer, of a kind that a hand might type."""
    digits = str(abs(value))
    place = chance.randrange(len(digits))
    retyped = int(digits[:place] + str(chance.randrange(10)) + digits[place + 1 :])
    slips = [value + 1, value - 1, value + chance.randint(2, 9), -value, retyped]
    slips += [int(digits[::-1]), int(digits + digits[-1])]
    return chance.choice([each for each in slips if each != value])


def subject_of(finding):
    """What a finding is about, in a form that a longer or shorter number does not move."""
    if finding.matrix is None:
        return finding.position.line
    return finding.matrix, finding.row, finding.column


def planted(text: str, cell, value: int) -> str:
    starts = [0, *(match.end() for match in LINE_BREAK.finditer(text))]
    start = starts[cell.position.line - 1] + cell.position.column - 1
    if not text.startswith(cell.text, start):
        return text
    return f"{text[:start]}{value}{text[start + len(cell.text) :]}"


def trials(paper: Path, count: int, seed: int, copy: Path):
    """For each plant: where it is, the finding there if any, its right value, and other alarms."""
    sandbox = Sandbox()
    chance, text, clean = random.Random(seed), read_file(paper).text, scan_paper(paper, sandbox)
    known = {subject_of(finding) for finding in clean.findings}
    cells = [
        [
            ((matrix.number, i, j), cell)
            for i, row in enumerate(matrix.rows)
            for j, cell in enumerate(row)
            if re.fullmatch(r"-?\d+", cell.text)
            and (matrix.number, i, j) not in known
            and cell.position.file == clean.file
            and planted(text, cell, int(cell.text) + 1) != text
        ]
        for matrix in clean.matrices
    ]
    for _ in range(count):
        place, cell = chance.choice(chance.choice([each for each in cells if each]))
        value = slip(int(cell.text), chance)
        copy.write_text(planted(text, cell, value), encoding="utf-8")
        found = scan_paper(copy, sandbox).findings
        findings = {subject_of(finding): finding for finding in found}
        others = [each for key, each in findings.items() if key != place and key not in known]
        yield place, value, findings.get(place), cell.text, others


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", type=Path)
    parser.add_argument("--plants", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "planted.tex"
        for place, value, found, right, others in trials(
            options.paper, options.plants, options.seed, copy
        ):
            is_located = found is not None and found.expected == right
            tally["located"] += is_located
            tally["alarms"] += len(others)
            tally["harmful"] += sum(each.fixable for each in others)
            if others or not is_located:
                alarms = "".join(f"; also raised {subject_of(each)}" for each in others)
                verdict = "located" if is_located else "missed"
                print(f"(matrix, row, column) {place}, {right} as {value}: {verdict}{alarms}")
    share = tally["located"] / options.plants
    print(
        f"Located {tally['located']} of {options.plants} ({share:.1%}) with the right value."
        f" Findings elsewhere: {tally['alarms']}, of which {tally['harmful']} would be patched."
    )
    return 0 if share >= TARGET else 1


if __name__ == "__main__":
    sys.exit(main())
