"""The pages, as a browser lays them out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from support import PASCAL_NOTE, PASCAL_SPEC

HOSTILE = "<script>document.title='taken'</script><img src=x> & {{ 7*7 }}"
SPEC = f"""paper "{HOSTILE}"
{PASCAL_SPEC}
claim halves for n >= 0: floor(n/2) + ceil(n/2) = n
erratum geometric at 9: 1/(1 - x) = 1/(1 - 2x) + 0
    corrected: 1/(1 - x) = 1 + x/(1 - x)
"""
# The page allows no script, so it is looked at from a frame around it.
PROBE = """<iframe style="width: 800px" srcdoc="{page}" onload="
  const page = this.contentDocument, all = (s) => [...page.querySelectorAll(s)];
  const box = (e) => e.getBoundingClientRect();
  document.body.textContent = JSON.stringify({{
    title: all('h1')[0].textContent,
    sections: all('section').map((e) => e.id),
    active: all('script, img, link, iframe, [href], [src]').length,
    wrong: all('td.wrong').map((e) => [...e.children].map((c) => c.textContent)),
    marked: all('td.wrong').map((e) => this.contentWindow.getComputedStyle(e).outlineStyle),
    stacked: all('#errata mfrac').map((e) => box(e.children[0]).bottom <= box(e.children[1]).top),
    summaries: all('#claims summary').map((e) => e.textContent),
    steps: all('.step').length,
    overflows: page.documentElement.scrollWidth > 800,
  }});"></iframe>"""


@pytest.fixture
def seen(tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if browser is None:
        pytest.skip("needs Chromium")

    def look(page):
        (tmp_path / "probe.html").write_text(
            "<meta charset=utf-8>" + PROBE.format(page=html.escape(page)), encoding="utf-8"
        )
        flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
        flags += " disable-component-update disable-sync dump-dom"
        flags += " no-sandbox" * (os.geteuid() == 0)
        command = [browser, *(f"--{flag}" for flag in flags.split())]
        command += [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "probe.html").as_uri()]
        dom = subprocess.run(command, capture_output=True, text=True, timeout=120).stdout
        return json.loads(html.unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))

    return look


def test_the_page_of_a_check(check, seen, tmp_path):
    (tmp_path / "note.tex").write_text(PASCAL_NOTE)
    page = seen(check(SPEC, "--format", "html").out)
    assert page["title"] == HOSTILE
    assert (page["active"], page["overflows"]) == (0, False)
    assert page["sections"] == ["errata", "claims"]
    assert (page["wrong"], page["marked"]) == ([["4", "3"]], ["solid"])
    assert page["stacked"] == [True] * 6
    assert [line.split("\n")[1].split()[0] for line in page["summaries"]] == [
        "refuted",
        "proved",
        "refuted",
    ]
    assert page["steps"] >= 2


def test_the_page_of_a_scan(corrigenda, seen, tmp_path):
    note = PASCAL_NOTE.replace("\\[", "\\[ \\left(\\frac{1}{1-x}, \\frac{x}{1-x}\\right) =")
    (tmp_path / "note.tex").write_text(f"\\title{{{HOSTILE}}}" + note)
    page = seen(corrigenda("scan", "note.tex", "--format", "html").out)
    assert "<script>" in page["title"]
    assert (page["active"], page["wrong"]) == (0, [["4", "3"]])
