"""The bundled paper, end to end."""

import json
import random
import re
from dataclasses import replace

import pytest

from corrigenda import bounded
from corrigenda.language.terms import subterms, transform
from corrigenda.language.tree import Op
from corrigenda.runner.loading import load_spec
from corrigenda.runner.snapshot import read_snapshot, snapshot_path, snapshot_text
from support import PAPER, PAPER_SPEC, needs_shared

# Two independent exact computations agree on these: the line, the place, and the two values.
ERRORS = [
    (284, {"coefficient": 0}, {"u(0)", "u(0) + u(1)"}),
    (297, {"coefficient": 2}, {"8", "7"}),
    (314, {"row": 1, "column": 0}, {"-1", "1"}),
    (405, {"row": 3, "column": 0}, {"12", "17"}),
    (415, {"row": 3, "column": 0}, {"12", "17"}),
    (431, {"row": 1, "column": 5}, {"15", "16"}),
    (465, {"coefficient": 1}, {"4", "3"}),
    (487, {"row": 5, "column": 3}, {"3", "11"}),
    (487, {"row": 5, "column": 4}, {"1", "3"}),
    (498, {"row": 5, "column": 3}, {"3", "11"}),
    (498, {"row": 5, "column": 4}, {"1", "3"}),
    (504, {"row": 1, "column": 0}, {"-4", "2"}),
]
FAILING_PRODUCTS = (402, 435, 482)
MATRICES = read_snapshot(snapshot_path(PAPER_SPEC))[1]
CELLS = [cell for matrix in MATRICES for row in matrix.rows for cell in row]


def test_the_errors_are_found_from_the_snapshot_alone(corrigenda, tmp_path):
    for path in (PAPER_SPEC, snapshot_path(PAPER_SPEC)):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    finished = corrigenda("check", PAPER_SPEC.name, "--no-prove", "--format", "json")
    refuted = [claim for claim in finished.claims.values() if claim["verdict"] == "refuted"]
    found = [
        (claim["line"], example["at"], {example["left"], example["right"]})
        for claim in refuted
        for example in claim["counterexamples"]
        if claim["line"] not in FAILING_PRODUCTS
    ]
    assert finished.status == 0
    assert found == ERRORS
    assert {claim["line"] for claim in refuted} > set(FAILING_PRODUCTS)
    assert all(claim["corrected"] for claim in refuted)


def test_a_change_to_any_printed_cell_is_named():
    assert (len(MATRICES), len(CELLS)) == (31, 1116)
    direct = [c.statement for c in load_spec(PAPER_SPEC).claims if c.statement.begins]
    named = set()
    for stated in direct:
        subject, data = stated.sides
        for cell in (part for part in subterms(data) if part.op is Op.CELL and data.op is Op.TABLE):
            changed = cell.with_args(cell.args[0] + 1000)
            table = transform(data, lambda part, a=cell, b=changed: b if part == a else part)
            outcome = bounded.check(replace(stated, sides=(subject, table)), None)
            wrong = {(each.source, each.right) for each in outcome.counterexamples}
            assert (cell.value.position, str(int(cell.value.text) + 1000)) in wrong
            named.add((cell.value.position.line, cell.value.position.column))
    assert named == {(cell.position.line, cell.position.column) for cell in CELLS}


@needs_shared
def test_changed_cells_in_a_copy_of_the_paper(corrigenda, tmp_path):
    lines = PAPER.read_text().split("\n")
    by_line = {cell.position.line: cell for cell in random.Random(2).sample(CELLS, 40)}
    for line, cell in by_line.items():
        start = cell.position.column - 1
        rest = re.sub(r"^-?\d+", str(7000 + line), lines[line - 1][start:])
        lines[line - 1] = lines[line - 1][:start] + rest
    (tmp_path / "copy.tex").write_text("\n".join(lines))
    finished = corrigenda("check", "--no-prove", "--bound", 3, "--source", "copy.tex")
    assert finished.status == 1
    for line, cell in by_line.items():
        assert re.search(
            rf"copy.tex:{line}:{cell.position.column}: .* {7000 + line}\b", finished.out
        )


@needs_shared
def test_the_snapshot_is_up_to_date():
    written = snapshot_text(load_spec(PAPER_SPEC, PAPER).figures.matrices, PAPER)
    assert json.loads(written) == json.loads(snapshot_path(PAPER_SPEC).read_text())


@pytest.mark.parametrize("line", sorted({line for line, _, _ in ERRORS} | set(FAILING_PRODUCTS)))
def test_the_manual_lists_the_error(line):
    assert str(line) in (PAPER_SPEC.parent.parent / "docs" / "errata.md").read_text()
