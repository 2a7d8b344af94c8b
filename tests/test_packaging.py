import os
import subprocess
import sys
import zipfile

from support import ROOT


def test_the_wheel_certifies_the_bundled_paper_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)

    def corrigenda(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "corrigenda", *arguments],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": str(site)},
            capture_output=True,
            text=True,
            check=True,
        ).stdout

    report = corrigenda("check", "--no-prove", "--bound", "5")
    assert report.startswith(os.path.join("site", "corrigenda", "bundled", "spec"))
    assert "barry-hennessy.tex:431:46: row 1, column 5: printed 15, should be 16" in report
    assert "<math" in corrigenda("check", "--no-prove", "--bound", "5", "--format", "html")

    certificate = site / "corrigenda/bundled/proofs/barry-hennessy/H_is_LALt.json"
    assert "proved by" in corrigenda("explain", "H_is_LALt")
    certificate.write_text("{}")
    assert "certificate is rejected" in corrigenda("explain", "H_is_LALt")
