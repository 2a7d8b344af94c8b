"""`check` as a patch, and as annotations."""

import subprocess

import pytest

from support import PASCAL_NOTE, PASCAL_SPEC


@pytest.fixture(autouse=True)
def note(tmp_path):
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    return tmp_path / "note.tex"


def test_the_patch_changes_the_wrong_cell_only(check, note):
    patch = check(PASCAL_SPEC, "--format", "patch").out
    assert note.read_text() == PASCAL_NOTE
    subprocess.run(["git", "apply"], input=patch, text=True, check=True)
    assert note.read_text() == PASCAL_NOTE.replace("1 & 4", "1 & 3")
    assert check(PASCAL_SPEC, "--format", "patch").out == ""


def test_printed_matrices_do_not_correct_each_other(check):
    finished = check('source "note.tex"\nclaim c: printed(1)^2 = printed(1)', "--format", "patch")
    assert (finished.status, finished.out) == (1, "")


def test_a_disputed_cell_is_left_alone(check):
    rival = "claim rival: [[1,0,0,0], [1,1,0,0], [1,2,1,0], [1,5,3,1]] begins printed(1)"
    finished = check(PASCAL_SPEC + rival, "--format", "patch")
    assert finished.out == ""
    assert "note.tex:8:5: is left alone" in finished.err


def test_a_snapshot_cannot_be_patched(corrigenda, check, note):
    check(PASCAL_SPEC)
    corrigenda("snapshot", "s.claims")
    note.unlink()
    finished = check(PASCAL_SPEC, "--format", "patch")
    assert finished.status == 2
    assert "--source" in finished.err


def test_annotations_stand_at_the_papers_lines(check):
    spec = PASCAL_SPEC.replace("claim", "erratum") + "claim false at 3: 1 = 2\nclaim true: 1 = 1\n"
    spec += "claim nowhere: 1 = 3"
    *annotations, summary = check(spec, "--format", "github").out.splitlines()
    assert [line.split("::")[1] for line in annotations] == [
        "warning file=note.tex,line=8,col=5,title=as_printed",
        "error file=note.tex,line=3,col=1,title=false",
        "error file=s.claims,line=6,col=1,title=nowhere",
    ]
    assert "1 against 2" in annotations[1]
    assert summary.startswith("4 claims")


def test_a_file_name_cannot_start_a_command(corrigenda, tmp_path):
    (tmp_path / "a,b:%\n::stop.claims").write_text("claim c: 1 = 2")
    lines = corrigenda("check", ".", "--format", "github").out.splitlines()
    assert len(lines) == 2
    assert lines[0].startswith("::error file=a%2Cb%3A%25%0A%3A%3Astop.claims,line=1")
