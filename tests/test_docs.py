"""The manual's examples are run.

A `claims` block is a whole spec, and must pass. If its first line is a comment with a file's name,
the page's `console` blocks can use that file, as they can a `latex` block named in the same way.
"""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def each_block(language):
    cases = [
        pytest.param(page, block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(blocks(page, language), 1)
    ]
    return pytest.mark.parametrize(("page", "block"), cases)


def write_named_files(page, folder):
    for block in blocks(page, "claims") + blocks(page, "latex"):
        if name := re.match(r"[#%] (\w+\.(?:claims|tex))\n", block):
            (folder / name[1]).write_text(block, encoding="utf-8")


@each_block("claims")
def test_a_spec_passes(check, tmp_path, page, block):
    write_named_files(page, tmp_path)
    finished = check(block, "--no-prove", "--format", "text")
    assert finished.status == 0, finished.out + finished.err


@each_block("console")
def test_a_command_prints_what_is_shown(tmp_path, page, block):
    write_named_files(page, tmp_path)
    for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        program, *arguments = shlex.split(command)
        is_certify = program == "scripts/certify"
        finished = subprocess.run(
            [sys.executable, "-m", "pytest" if is_certify else Path(program).name, *arguments],
            cwd=ROOT if is_certify else tmp_path,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, finished.stdout, flags), finished.stdout


@each_block("pycon")
def test_python_examples(page, block):
    earlier = blocks(page, "pycon")
    session = "\n".join(earlier[: earlier.index(block) + 1])
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
