"""Specs from other hands get the verdicts that they are marked with."""

import pytest

from support import CASES, SHARED, needs_shared


@pytest.mark.parametrize(
    ("path", "claims", "errata"),
    [
        (CASES / "conventions.claims", 24, 2),
        pytest.param(SHARED / "cases" / "oeis.claims", 79, 1, marks=needs_shared),
    ],
    ids=["conventions", "oeis"],
)
def test_marked_verdicts(corrigenda, path, claims, errata):
    finished = corrigenda("check", path, "--format", "json")
    found = [(claim["kind"], claim["verdict"]) for claim in finished.claims.values()]
    assert finished.status == 0
    assert sorted(found) == [("claim", "proved")] * claims + [("erratum", "refuted")] * errata


def test_the_paper_in_other_words_is_proved(corrigenda):
    verdicts = corrigenda("check", CASES / "rewritten.claims", "--format", "json").verdicts
    assert [name for name, verdict in verdicts.items() if verdict != "proved"] == []
