import json

import pytest

from support import PASCAL_NOTE, PASCAL_SPEC

RIGHT_NOTE = PASCAL_NOTE.replace("1 & 4", "1 & 3")


@pytest.fixture
def note(corrigenda, tmp_path):
    """The paper with its typo, after a snapshot of it has been written."""
    (tmp_path / "s.claims").write_text(PASCAL_SPEC)
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    assert "1 matrix and 16 cells" in corrigenda("snapshot", "s.claims").out
    return tmp_path / "note.tex"


def test_the_snapshot_stands_in_for_an_absent_source(check, note):
    with_source = check(PASCAL_SPEC)
    note.unlink()
    assert check(PASCAL_SPEC) == with_source
    assert "the snapshot of note.tex" in check(PASCAL_SPEC, "--format", "text").out


def test_it_holds_none_of_the_papers_words(note):
    assert "Pascal" not in note.with_name("s.snapshot.json").read_text()


def test_a_present_source_wins(check, note):
    note.write_text(RIGHT_NOTE)
    assert check(PASCAL_SPEC).verdicts == {"as_printed": "proved"}
    note.write_bytes(b"%PDF-1.5")
    assert check(PASCAL_SPEC).status == 2


def test_the_option_overrides_both(check, note):
    note.with_name("copy.tex").write_text(RIGHT_NOTE)
    assert check(PASCAL_SPEC, "--source", "copy.tex").verdicts == {"as_printed": "proved"}


def test_neither_source_nor_snapshot(check):
    finished = check(PASCAL_SPEC)
    assert finished.status == 2
    assert finished.err.startswith("s.claims:3:")
    assert "note.tex is missing" in finished.err


def test_a_snapshot_is_never_replaced_without_a_source(corrigenda, note):
    before = note.with_name("s.snapshot.json").read_bytes()
    note.write_text("No matrix here.")
    assert corrigenda("snapshot", "s.claims").status == 2
    note.unlink()
    assert corrigenda("snapshot", "s.claims").status == 2
    assert note.with_name("s.snapshot.json").read_bytes() == before


def test_a_cell_in_an_included_file_keeps_its_file(corrigenda, check, note):
    note.with_name("part.tex").write_text(PASCAL_NOTE.split("\n", 2)[2].split("\\end{doc")[0])
    note.write_text("\\input{part}")
    corrigenda("snapshot", "s.claims")
    note.unlink()
    (example,) = check(PASCAL_SPEC).claims["as_printed"]["counterexamples"]
    assert example["source"] == {"file": "part.tex", "line": 6, "column": 5}


def test_version_1_as_released(check, tmp_path):
    (tmp_path / "s.snapshot.json").write_text(
        """{"format": "corrigenda snapshot", "version": 1, "source": "note.tex", "matrices": [
        {"start": ["printed(1)", 4, 4], "rows": [[["1", 5, 1]], [["1", 6, 1], ["7", 6, 5]]]}]}"""
    )
    (example,) = check(PASCAL_SPEC).claims["as_printed"]["counterexamples"]
    assert (example["right"], example["source"]) == ("7", {"line": 6, "column": 5})


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda document: {**document, "version": 2}, "upgrade corrigenda"),
        (lambda document: {**document, "version": "1"}, "no valid version"),
        (lambda document: {**document, "matrices": 3}, "is damaged"),
        (lambda document: {**document, "matrices": [{"start": 1, "rows": [[1]]}]}, "is damaged"),
        (lambda document: [document], "is not a corrigenda snapshot"),
    ],
)
def test_a_damaged_snapshot(check, note, damage, words):
    note.unlink()
    path = note.with_name("s.snapshot.json")
    path.write_text(json.dumps(damage(json.loads(path.read_text()))))
    finished = check(PASCAL_SPEC)
    assert finished.status == 2
    assert words in finished.err
