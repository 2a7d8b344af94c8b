import json
from dataclasses import dataclass

import pytest

from corrigenda.cli import main

pytest_plugins = ["pytester"]
# Some of these claims are false on purpose. Tests run them and look at the verdicts.
collect_ignore = ["cases"]


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def claims(self):
        """The claims of a JSON report, by name."""
        return {claim["id"]: claim for claim in json.loads(self.out)["claims"]}

    @property
    def verdicts(self):
        return {name: claim["verdict"] for name, claim in self.claims.items()}


@pytest.fixture
def corrigenda(capsys, tmp_path, monkeypatch):
    """Runs the command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as ending:
            status = ending.code
        return Finished(status, *capsys.readouterr())

    return run


@pytest.fixture
def check(corrigenda, tmp_path):
    """Writes s.claims and checks it, with a JSON report unless the options choose another."""

    def run(text, *options):
        (tmp_path / "s.claims").write_text(text, encoding="utf-8")
        return corrigenda("check", "s.claims", "--format", "json", *options)

    return run
