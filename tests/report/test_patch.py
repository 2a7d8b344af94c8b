import shutil
import subprocess

import pytest

from corrigenda.latex import read_paper
from corrigenda.report.patch import make_patch
from corrigenda.scan import scan_paper
from latex_support import BUNDLED_PAPER, written
from support import needs_shared

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def apply(patch, folder="."):
    subprocess.run(["git", "apply"], input=patch, cwd=folder, check=True, capture_output=True)


def patch_for(path, value):
    """Sets the second cell of the first matrix."""
    before = path.read_bytes()
    patch = make_patch([(read_paper(path).matrices[0].rows[0][1].position, value)])
    assert path.read_bytes() == before
    return patch


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(("newline", "ending"), [("\n", "\n"), ("\r\n", ""), ("\r", "\r")])
def test_no_other_byte_changes(tmp_path, encoding, newline, ending):
    text = (
        newline.join(["Schröder  ", "", "é\t$\\begin{matrix} 1 & 15 & 15", "\\end{matrix}$"])
        + ending
    )
    path = written(tmp_path, text.encode(encoding))
    apply(patch_for(path, "-6"))
    assert path.read_bytes() == text.replace("15", "-6", 1).encode(encoding)


@pytest.mark.parametrize(
    ("old", "value", "new"),
    [
        (r"- 12 \\", "7", r"7 \\"),
        (r"\mathbf{12}", "7", r"\mathbf{7}"),
        (r"\phantom{-}12\,", "-7", r"\phantom{-}-7\,"),
        (r"\frac{1}{2}", "-3/4", r"-\frac{3}{4}"),
        (r"1/2", "3/4", "3/4"),
        (r"r \left(r + 1\right) & 3", "2*r^10 + alpha", r"2 r^{10} + \alpha & 3"),
        (r"a_{1}", "a(12)", r"a_{12}"),
        (r"1{,}234", "1243", "1243"),
        ("1,234 & 5", "12345", "12,345 & 5"),
        (r"50\,000", "7", "7"),
        ("−12", "5", "5"),
        (r"& 3", "7", r"7 & 3"),
        ("12 % was 13\n", "7", "7 % was 13\n"),
    ],
)
def test_the_whole_value_is_replaced(tmp_path, old, value, new):
    frame = "$\\begin{{matrix}} 1 & {} \\end{{matrix}}$\n"
    path = written(tmp_path, frame.format(old))
    apply(patch_for(path, value))
    assert path.read_text() == frame.format(new)


def test_an_argument_of_a_macro_is_corrected_where_it_is_given(tmp_path):
    text = "\\def\\m#1#2{\\begin{matrix} #1 & #2 \\end{matrix}}\n$\\m{1}{22}$\n"
    path = written(tmp_path, text)
    apply(patch_for(path, "3"))
    assert path.read_text() == text.replace("22", "3")


@pytest.mark.parametrize(
    "source",
    [
        r"\def\z{0} $\begin{matrix} 1 & \z \end{matrix}$",
        r"\def\m{\begin{matrix} 1 & 2 \end{matrix}} $\m$",
        r"\def\m#1#2{\begin{matrix} #1 & #2 \end{matrix}} $\m 12 3$",
        r"$\begin{matrix} 1 \\ 2 & 3 \end{matrix}$",
    ],
)
def test_a_cell_that_is_not_written_out_is_left_with_a_note(tmp_path, source):
    patch = patch_for(written(tmp_path, source), "9")
    assert patch.startswith(b"# Not corrected: ")
    assert patch.count(b"\n") == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_awkward_name_below_the_top_of_a_repository(tmp_path, monkeypatch, encoding):
    subprocess.run(["git", "init", "-q"], check=True)
    (folder := tmp_path / "sub").mkdir()
    monkeypatch.chdir(folder)
    text = "$\\begin{matrix} 1 & 2 \\end{matrix}$\n"
    path = written(folder, text.encode(encoding), 'my "é" paper.tex')
    apply(patch_for(path, "3"))
    assert path.read_text(encoding) == text.replace("2", "3")


@needs_shared
def test_the_patched_paper_has_no_wrong_cell(corrigenda, tmp_path):
    paper = shutil.copyfile(BUNDLED_PAPER, tmp_path / "paper.tex")
    assert corrigenda("scan", "paper.tex", "--format", "patch", "-o", "fix.patch").status == 1
    apply((tmp_path / "fix.patch").read_bytes())
    assert [each.position.line for each in scan_paper(paper).findings] == [314, 465, 504]
